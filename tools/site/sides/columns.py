"""Lays a Java method and its port out in two columns, with partners level."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from tools.alignment.outline import CppMember
from tools.alignment.pairing import Pairing
from tools.alignment.statements import Statement
from tools.site.sides.notes import RESTATING, Notion, notions

OTHER_REASON = Notion("Plain C++", RESTATING)


@dataclass
class Line:
    number: int
    text: str
    html: str
    statements: list[Statement] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)
    # Lines with a group in common light up together.
    groups: set[int] = field(default_factory=set)
    why: Notion | None = None
    # Why this Java line has no partner.
    reason: str = ""

    @property
    def is_comment(self) -> bool:
        return not self.statements and self.text.lstrip().startswith(("//", "/*", "*"))


@dataclass
class Step:
    java: list[Line]
    cpp: list[Line]
    # Comments stand at the bottom of their cell, next to what they are about.
    is_commentary: bool = False


def attach(lines: list[Line], statements: list[Statement]) -> None:
    for line in lines:
        line.statements = [each for each in statements
                           if each.tokens[0].line <= line.number <= each.tokens[-1].line
                           and (line.number in each.lines or not each.body)]


def light_partners(lines: list[Line], pairing: Pairing) -> None:
    for line in lines:
        line.groups = {number for number, pair in enumerate(pairing.pairs)
                       if pair[0] in line.statements or pair[1] in line.statements}


def mark_omitted(lines: list[Line], pairing: Pairing, reasons: dict[Statement, str]) -> None:
    for line in lines:
        acting = [each for each in line.statements if each.acts]
        if acting and not any(map(pairing.partners, acting)):
            line.classes.append("omitted")
            line.reason = reasons.get(acting[0], "")


def mark_port_only(lines: list[Line], member: CppMember,
                   is_ported: Callable[[Statement], bool]) -> None:
    """Such a line is dimmed. It can be hidden too, unless it heads lines that are not."""
    statements = member.statements or []
    by_number = {line.number: line for line in lines}
    for statement in statements:
        if is_ported(statement) or not statement.acts and (
                not statement.body or any(map(is_ported, statement.walk()))):
            continue
        whole = not any(map(is_ported, statement.walk()))
        first = statement.tokens[0].line
        numbers = set(range(first, statement.end + 1)) if whole else set(statement.lines)
        if by_number[first].text.lstrip().startswith("}") and statement.body:
            numbers.discard(statement.end)  # That brace also closes what came before the `else`.
        if any(is_ported(each) for each in by_number[first].statements):
            continue
        while whole and first - 1 in by_number and by_number[first - 1].is_comment:
            first -= 1
            numbers.add(first)
        for line in (by_number[number] for number in numbers if number != member.first):
            if not line.classes and not any(map(is_ported, line.statements)):
                line.classes += ["extra", "hideable"] if whole else ["extra"]
                if line.number == statement.tokens[0].line:
                    line.why = notion_of(statement, statements) or OTHER_REASON


def notion_of(statement: Statement, statements: list[Statement]) -> Notion | None:
    """By a name in it, or in its body, or in the head that it stands under."""
    heads = [each for each in reversed(statements) if statement in each.body]
    return next((notions()[word] for each in [*statement.walk(), *heads] for word in each.texts
                 if word in notions()), None)


def first_line(statement: Statement, lines: list[Line]) -> int | None:
    return next((index for index, line in enumerate(lines) if statement in line.statements), None)


def lay_out(java: list[Line], cpp: list[Line], pairing: Pairing) -> list[Step]:
    """Each step begins with a level pair, and runs on to the next."""
    starts = [(0, 0)]
    for pair in pairing.level:
        left, right = first_line(pair[0], java), first_line(pair[1], cpp)
        if left and right and left > starts[-1][0] and right > starts[-1][1]:
            starts.append((left, right))
    steps = []
    for (left, right), (next_left, next_right) in pairwise([*starts, (len(java), len(cpp))]):
        sides = java[left:next_left], cpp[right:next_right]
        cuts = [start_of_commentary(side) for side in sides]
        steps.append(Step(sides[0][:cuts[0]], sides[1][:cuts[1]]))
        steps.append(Step(sides[0][cuts[0]:], sides[1][cuts[1]:], is_commentary=True))
    return [step for step in steps if step.java or step.cpp]


def start_of_commentary(lines: list[Line]) -> int:
    end = len(lines)
    while end > 1 and (lines[end - 1].is_comment or not lines[end - 1].text.strip()):
        end -= 1
    return end
