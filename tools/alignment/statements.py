"""Splits a method's body, in either language, into statements."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tools.alignment.tokens import CLOSER, Token, after_group

# The keyword that opens a statement with a body, and the statement's kind.
COMPOUND = {"if": "if", "else": "else", "for": "loop", "while": "loop", "do": "do",
            "switch": "switch", "synchronized": "plain", "try": "try", "catch": "catch",
            "finally": "finally"}
SIMPLE = {"return": "return", "throw": "throw", "break": "break", "continue": "continue"}
# These do nothing themselves.
PUNCTUATION = {"else", "do", "try", "catch", "finally", "label", "declaration"}
IN_A_TYPE = {"::", "<", ">", "*", "&", "&&", "[", "]", ".", "?", ","}


@dataclass(eq=False)
class Statement:
    """One with a body is only its head, such as `if (...)`. A lambda counts as a body too."""

    kind: str
    tokens: list[Token]
    body: list["Statement"] = field(default_factory=list)
    # Its last line, with the body.
    end: int = 0

    @property
    def lines(self) -> set[int]:
        return {token.line for token in self.tokens}

    @property
    def texts(self) -> list[str]:
        return [token.text for token in self.tokens]

    @property
    def acts(self) -> bool:
        return self.kind not in PUNCTUATION

    def walk(self) -> Iterator["Statement"]:
        yield self
        for inner in self.body:
            yield from inner.walk()


def declaration(tokens: list[Token]) -> tuple[int, list[str]]:
    """Where the first name stands if the tokens declare variables, and the names; else 0, []."""
    angles = 0
    for index, token in enumerate(tokens):
        following = tokens[index + 1].text if index + 1 < len(tokens) else ";"
        if not token.is_name and (token.text not in IN_A_TYPE or index == 0) or \
                token.text in ("new", "delete", "assert", "instanceof", *SIMPLE):
            break
        angles += (token.text == "<") - (token.text == ">")
        after_type = index > 0 and (tokens[index - 1].is_name or
                                    tokens[index - 1].text in (">", "*", "&", "&&", "]"))
        if token.is_name and after_type and angles == 0 and following in "=;,({:":
            return index, [token.text, *further_names(tokens[index:])]
    return 0, []


def further_names(tokens: list[Token]) -> Iterator[str]:
    index = 0
    while index + 1 < len(tokens) and tokens[index].text != ";":
        if tokens[index].text == "," and (index + 2 == len(tokens) or
                                          tokens[index + 2].text in "=,;"):
            yield tokens[index + 1].text
        index = after_group(tokens, index) if tokens[index].text in CLOSER else index + 1


class Parser:
    def __init__(self, tokens: list[Token], is_java: bool) -> None:
        self.tokens = tokens
        self.is_java = is_java
        self.index = 0

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.index + ahead].text

    def take_until(self, end: int) -> list[Token]:
        taken, self.index = self.tokens[self.index:end], end
        return taken

    def statements(self) -> list[Statement]:
        """A block's statements, or else the next one with any `else` that belongs to it."""
        if self.peek() == "{":
            self.index += 1
            found = []
            while self.peek() != "}":
                found += self.statements()
            self.index += 1
            return found
        if self.peek() == "@":  # An annotation.
            self.index = after_group(self.tokens, self.index + 2)
        if self.peek() in ("case", "default") or self.peek(1) == ":":
            colon = next(index for index in range(self.index, len(self.tokens))
                         if self.tokens[index].text == ":")
            return [self.finish(Statement("label", self.take_until(colon + 1)))]
        return self.compound() if self.peek() in COMPOUND else self.simple()

    def finish(self, statement: Statement) -> Statement:
        statement.end = self.tokens[self.index - 1].line
        return statement

    def compound(self) -> list[Statement]:
        keyword = self.peek()
        end = self.index + 1 + (self.peek(1) == "constexpr")
        if self.tokens[end].text == "(" and keyword != "else":
            end = after_group(self.tokens, end)
        statement = Statement(COMPOUND[keyword], self.take_until(end))
        statement.body = self.statements()
        for each in statement.body if keyword == "switch" else []:
            each.kind = "label" if each.kind == "break" else each.kind
        self.finish(statement)
        sequels = {"if": ("else",), "do": ("while",), "try": ("catch", "finally"),
                   "catch": ("catch", "finally")}.get(keyword, ())
        return [statement, *(self.compound() if self.peek() in sequels else [])]

    def simple(self) -> list[Statement]:
        statement = Statement(SIMPLE.get(self.peek(), "plain"), [])
        while self.peek() != ";":
            if self.peek() == "{" and self.opens_block():
                statement.body += self.statements()
            else:
                whole = self.peek() == "{"
                statement.tokens += self.take_until(
                    after_group(self.tokens, self.index) if whole else self.index + 1)
        self.index += 1
        start, names = declaration(statement.tokens)
        if self.is_java and names and set(statement.texts[start:]) <= {*names, ","}:
            statement.kind = "declaration"
        return [self.finish(statement)] if statement.tokens else []

    def opens_block(self) -> bool:
        """Whether the brace opens a lambda's body, and not a list of values or a class."""
        index = self.index + 1
        if self.tokens[index].text in COMPOUND:
            return True
        while self.tokens[index].text not in ";}":
            nests = self.tokens[index].text in CLOSER
            index = after_group(self.tokens, index) if nests else index + 1
        return self.tokens[index].text == ";"


def parse_body(block: list[Token], is_java: bool = False) -> list[Statement]:
    """Every statement between the braces, in the order in which they begin."""
    return [each for outer in Parser(block, is_java).statements() for each in outer.walk()]
