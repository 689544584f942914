"""Where a call leads: to the row of a ported method, or to a helper that only the port has."""

import re
from collections.abc import Iterator

from tools.alignment.outline import CppMember, belongs_to, functions_by_name
from tools.alignment.ports import Port
from tools.alignment.statements import Statement
from tools.alignment.tokens import Token, after_group
from tools.alignment.words import declared_by
from tools.site.jdk import Jdk, outermost

# On an object, these are more likely the standard library's than one of the port's helpers.
COMMON = set("""add at back begin clear count data emplace empty end erase exchange find front get
                insert load lock release remove reserve reset run size store swap unlock""".split())


def calls_in(statements: list[Statement]) -> Iterator[tuple[Token, str | None, int]]:
    """Each call's name, what stands before its dot if it has one, and how many arguments it has."""
    for statement in statements:
        tokens, texts = statement.tokens, statement.texts
        type_tokens, declares = declared_by(statement)
        for index, token in enumerate(tokens[:-1]):
            is_template = re.match(r"<[\w:, <>]*> \(", " ".join(texts[index + 1:index + 12]))
            is_declared = bool(declares) and index == type_tokens.stop
            if token.is_name and not is_declared and (texts[index + 1] == "(" or is_template):
                has_receiver = index > 1 and texts[index - 1] in (".", "->")
                yield (token, texts[index - 2] if has_receiver else None,
                       count_arguments(tokens, texts.index("(", index)))


def count_arguments(tokens: list[Token], opener: int) -> int:
    index, commas = opener + 1, 0
    while tokens[index].text != ")":
        commas += tokens[index].text == ","
        index = after_group(tokens, index) if tokens[index].text in "([{" else index + 1
    return commas + (index > opener + 1)


def arity(name: str) -> int:
    return 0 if name.endswith("()") else name.count(",") + 1


class Calls:
    def __init__(self, ports: dict[str, Port], jdk: Jdk | None) -> None:
        self.ports = ports
        self.jdk = jdk
        self.ported = {member: port for port in reversed(ports.values())
                       for member in port.definitions}

    def in_java(self, port: Port) -> dict[tuple[int, str], Port]:
        """By line and name."""
        found = {}
        for token, receiver, arguments in calls_in(port.java):
            targets = (target for owner in self.classes_of(receiver, token, port)
                       for name, target in self.ports.items()
                       if name.startswith(f"{owner}#{token.text}(") and arity(name) == arguments)
            target = next(targets, None)
            if target:
                found[token.line, token.text] = target
        return found

    def classes_of(self, receiver: str | None, method: Token, port: Port) -> list[str]:
        """The classes that may declare the method, the likeliest first."""
        assert self.jdk
        outer, owner = outermost(port.name), port.name.partition("#")[0]
        names = [owner, outer, f"{outer}.{method.text}", method.text]
        if receiver == ")":
            names = ["Thread"]  # After `currentThread()`.
        elif receiver and receiver != "this":
            names = [owner] if receiver == "super" else [self.type_of(receiver, method.line, outer)]
            names = [f"{outer}.{names[0]}", *names]
        lineages = [each for name in names for each in self.jdk.lineage(name)]
        return [each for each in lineages if receiver != "super" or each != owner]

    def type_of(self, variable: str, line: int, outer: str) -> str:
        """From the nearest declaration above the line, or else the first below it."""
        assert self.jdk
        lines = self.jdk.lines(outer)
        declaration = re.compile(rf"^(?!\s*[/*]).*?\b([A-Z]\w*)(?:<[^=;]*>)? {variable}\b *[=;,):]")
        matches = map(declaration.search, lines[line - 1::-1] + lines[line:])
        return next((match[1] for match in matches if match), variable)

    def in_cpp(self, member: CppMember, engine: str,
               java: dict[str, Port]) -> dict[tuple[int, str], Port | list[CppMember]]:
        """By line and name. `java` has what the Java beside it calls, by name."""
        found: dict[tuple[int, str], Port | list[CppMember]] = {}
        for token, receiver, arguments in calls_in(member.statements or []):
            functions = functions_called(token.text, receiver, arguments, member, engine)
            target = java.get(token.text) or next(
                (self.ported[each] for each in functions if each in self.ported), None)
            if target or functions:
                found[token.line, token.text] = target or functions
        return found


def functions_called(name: str, receiver: str | None, arguments: int, caller: CppMember,
                     engine: str) -> list[CppMember]:
    """The overloads of that name in the one scope that the call can be told to mean."""
    candidates = [each for each in functions_by_name().get(name, [])
                  if belongs_to(each.path, engine) and each is not caller
                  and each.path.stem != "native_atomic"]
    choices = [] if receiver and name in COMMON else [candidates]
    if not receiver:
        choices = [[each for each in candidates if each.scope == caller.scope],
                   [each for each in candidates if each.path == caller.path], *choices,
                   [each for each in candidates if each.path.parts[0] == caller.path.parts[0]],
                   [each for each in candidates if len(each.parameters) == arguments]]
    return next((found for found in choices if len({each.scope for each in found}) == 1), [])
