"""Finds the classes, functions and fields of the port's files, without compiling them."""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from pathlib import Path

from tools.alignment.statements import Statement, parse_body
from tools.alignment.tokens import CLOSER, Token, after_group, split_at_commas, tokenise
from tools.lib.java_tags import Tag, source_files

NO_FUNCTION = ("decltype", "JUC_TSA", "alignas", "requires", "noexcept", "static_assert")
LIST_OPENERS = ("(", "{")
CHECKING = re.compile(r"(require|check|throw|failure)[A-Z]|nonEmpty$")


@dataclass(eq=False)
class CppMember:
    kind: str  # "class", "function" or "field"
    path: Path
    scope: tuple[str, ...]
    name: str
    # From its first token to its last. For a class, to the opening brace.
    first: int
    last: int
    parameters: list[list[Token]] = field(default_factory=list)
    # None for a function that is only declared here.
    statements: list[Statement] | None = None
    outer: "CppMember | None" = None

    @property
    def comment_start(self) -> int:
        line = self.first
        while line > 1 and lines_of(self.path)[line - 2].lstrip().startswith("//"):
            line -= 1
        return line

    @property
    def text(self) -> str:
        return "\n".join(lines_of(self.path)[self.comment_start - 1:self.last])

    @property
    def parameter_names(self) -> list[str]:
        def name(tokens: list[Token]) -> str:
            texts = [token.text for token in tokens]
            return texts[texts.index("=") - 1] if "=" in texts else texts[-1]

        return [name(tokens) for tokens in self.parameters]


@cache
def lines_of(path: Path) -> list[str]:
    return path.read_text().splitlines()


class Outliner:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.tokens = tokenise(path.read_text()) + [Token("}", 0)]
        self.members: list[CppMember] = []
        self.read_scope(0, (), None)

    def text(self, index: int) -> str:
        return self.tokens[index].text

    def read_scope(self, index: int, scope: tuple[str, ...], outer: CppMember | None) -> int:
        """Returns the index after the closing brace."""
        while self.text(index) != "}":
            if self.text(index) in ("public", "protected", "private"):
                index += 2
            elif self.text(index) == ";":
                index += 1
            else:
                index = self.read_member(index, scope, outer)
        return index + 1

    def read_member(self, start: int, scope: tuple[str, ...], outer: CppMember | None) -> int:
        def add(kind: str, names: list[str], last: int) -> CppMember:
            self.members.append(CppMember(kind, self.path, (*scope, *names[:-1]), names[-1],
                                          self.tokens[start].line, self.tokens[last].line,
                                          outer=outer))
            return self.members[-1]

        head, stop = self.read_head(start)
        words = [self.text(index) for index in head]
        if self.text(stop) == "(":
            names = words[words.index("operator"):] if "operator" in words else words[-1:]
            if words[-2:-1] == ["~"]:
                names = words[-2:]
            before = words[:-len(names)]
            owners = qualified_name(before[:-1]) if before[-1:] == ["::"] else []
            return self.read_function(add("function", [*owners, "".join(names)], stop), stop)
        keyword = next((word for word in words
                        if word in ("namespace", "extern", "enum", "class", "struct", "union")), "")
        if self.text(stop) != "{" or not keyword:
            end = self.find(stop, (";",))
            member = add("field", words[-1:] or ["?"], end)
            if end > stop:
                member.statements = [Statement("plain", self.tokens[start:end], end=member.last)]
            return end + 1
        names = qualified_name([word for word in words[:(words + [":"]).index(":")]
                                if word not in ("final", keyword)])
        if keyword in ("namespace", "extern"):
            return self.read_scope(stop + 1, (*scope, *names), None)
        member = add("class", names or ["?"], stop)
        if keyword != "enum":
            return self.read_scope(stop + 1, (*scope, *names), member)
        while self.text(stop) != "}" and self.text(stop + 1) != "}":
            start, stop = stop + 1, self.find(stop + 1, (",", "}"))
            add("field", [self.text(start)], stop - 1)
        return self.find(stop, ("}",)) + 1

    def read_head(self, index: int) -> tuple[list[int], int]:
        """The tokens outside brackets, up to a function's parameters, a `{`, a `=` or a `;`."""
        head: list[int] = []
        while self.text(index) not in ("(", "{", "=", ";"):
            if self.text(index) == "operator":
                end = next(each for each in count(index + 2) if self.text(each) == "(")
                return head + list(range(index, end)), end
            if self.text(index) == self.text(index + 1) == "requires":
                index = after_group(self.tokens, self.find(index, ("{",)))
            elif self.text(index) in NO_FUNCTION and self.text(index + 1) == "(":
                index = after_group(self.tokens, index + 1)
            elif self.text(index) == "<" or self.text(index) == "[":
                index = after_group(self.tokens, index)
            elif self.text(index) == "&&" and self.text(index + 1) == "(":
                index = after_group(self.tokens, index + 1)
            else:
                head.append(index)
                index += 1
        return head, index

    def find(self, index: int, wanted: tuple[str, ...]) -> int:
        while self.text(index) not in wanted:
            index = after_group(self.tokens, index) if self.text(index) in CLOSER else index + 1
        return index

    def read_function(self, member: CppMember, opener: int) -> int:
        index = after_group(self.tokens, opener)
        member.parameters = split_at_commas(self.tokens[opener + 1:index - 1])
        index = self.find(index, (":", "{", ";"))
        initialisers = []
        while self.text(index) in (":", ","):
            end = after_group(self.tokens, self.find(index, LIST_OPENERS))
            tokens = self.tokens[index + 1:end]
            if tokens[0].text[0].isupper():  # It calls another constructor.
                tokens.insert(0, Token("super", tokens[0].line))
            initialisers.append(Statement("plain", tokens, end=tokens[-1].line))
            index = end
        end = index + 1
        if self.text(index) == "{":
            end = after_group(self.tokens, index)
            member.statements = initialisers + parse_body(self.tokens[index:end])
        member.last = self.tokens[end - 1].line
        return end


def qualified_name(words: list[str]) -> list[str]:
    """The parts of the `A::B::C` that the words end with."""
    if not words or not re.fullmatch(r"\w+", words[-1]):
        return []
    return (qualified_name(words[:-2]) if words[-2:-1] == ["::"] else []) + words[-1:]


@cache
def members_of(path: Path) -> list[CppMember]:
    return Outliner(path).members


@cache
def functions_by_name() -> dict[str, list[CppMember]]:
    """Those that have a body."""
    found: dict[str, list[CppMember]] = {}
    for path in source_files():
        for member in members_of(path):
            if member.kind == "function" and member.statements is not None:
                found.setdefault(member.name, []).append(member)
    return found


@cache
def exceptions_of(function: str, depth: int = 3) -> frozenset[str]:
    """What a helper with a name such as `requireHeld` throws, itself or through others like it."""
    if depth == 0 or not CHECKING.match(function):
        return frozenset()
    words = {word for member in functions_by_name().get(function, [])
             for word in re.findall(r"\w+", member.text)}
    return frozenset(word for word in words if word.endswith(("Exception", "Error"))).union(
        *(exceptions_of(word, depth - 1) for word in words))


def exceptions_of_helpers(statement: Statement) -> frozenset[str]:
    return frozenset().union(*map(exceptions_of, statement.texts))


def member_at(tag: Tag) -> CppMember | None:
    """The member that the tag's comment belongs to."""
    trails = not lines_of(tag.path)[tag.line - 1].lstrip().startswith("//")
    return next((member for member in members_of(tag.path)
                 if (member.last == tag.line and member.kind != "class" if trails else
                     member.comment_start <= tag.line < member.first)), None)


def belongs_to(path: Path, engine: str) -> bool:
    """Whether a program on that AQS engine has the file."""
    return ("jdk17" if engine == "java8" else "jdk8") not in path.parts


def definition_of(member: CppMember, engine: str) -> CppMember | None:
    if member.kind != "function" or member.statements is not None:
        return member

    def words(function: CppMember) -> set[str]:
        return {token.text for tokens in function.parameters for token in tokens}

    candidates = [other for other in functions_by_name().get(member.name, [])
                  if other.scope == member.scope and belongs_to(other.path, engine)
                  and len(other.parameters) == len(member.parameters)]
    candidates.sort(key=lambda other: len(words(other) ^ words(member)))
    return candidates[0] if candidates else None
