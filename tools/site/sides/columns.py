"""Lays a Java method and its port out in two columns, with partners level."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from tools.alignment.outline import CppMember
from tools.alignment.pairing import Pairing
from tools.alignment.statements import Statement
from tools.site.sides.notes import DEVIATION, PLAIN, Notion, notions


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
    # The line of a partner that does not stand level with this Java line.
    elsewhere: int | None = None
    # The file of a C++ line.
    path: Path | None = None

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
    """Such a line is dimmed. It can be hidden too, if it is known to be none of Java's steps."""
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
        if any(map(is_ported, by_number[first].statements)) or statement.texts[0] == "super":
            continue
        while whole and first - 1 in by_number and by_number[first - 1].is_comment:
            first -= 1
            numbers.add(first)
        departs = any("departs" in by_number[number].classes for number in numbers)
        notion = None if departs else notion_of(statement, statements)
        classes = ["extra", "hideable"] if whole and notion else ["extra"]
        for line in (by_number[number] for number in numbers if number != member.first):
            if "extra" not in line.classes and not any(map(is_ported, line.statements)):
                line.classes += classes
                if line.number == statement.tokens[0].line:
                    line.why = notion or (DEVIATION if departs else PLAIN)


def notion_of(statement: Statement, statements: list[Statement]) -> Notion | None:
    """By a name in it, in its body, or in the head that it stands under. A test of a variable also
    goes with the statement before it, if that has set the variable."""
    related = [*statement.walk(), *(each for each in statements if statement in each.body)]
    before = statements[statements.index(statement) - 1]
    if statement.kind == "if" and (statement.texts[-2], "=") in pairwise(before.texts):
        related.append(before)
    return next((notions()[word] for each in related for word in each.texts if word in notions()),
                None)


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
    for index, step in enumerate(steps):
        point_to_distant_partners(step, steps[max(index - 2, 0):index + 3], pairing)
    return [step for step in steps if step.java or step.cpp]


def point_to_distant_partners(step: Step, around: list[Step], pairing: Pairing) -> None:
    near = {each for other in around for line in other.cpp for each in line.statements}
    for line in step.java:
        partners = [cpp for each in line.statements if each.tokens[0].line == line.number
                    and "this" not in each.texts for cpp in pairing.partners(each)]
        if partners and not near.intersection(partners):
            line.elsewhere = partners[0].tokens[0].line


def start_of_commentary(lines: list[Line]) -> int:
    end = len(lines)
    while end > 1 and (lines[end - 1].is_comment or not lines[end - 1].text.strip()):
        end -= 1
    return end
