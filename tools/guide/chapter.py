"""Reads the guide's Markdown. docs/writing.md describes what a chapter may contain."""

import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

GUIDE = Path("docs/guide/README.md")
# A file's link on a line of its own, and then code from that file.
EXCERPT = re.compile(r"^\[`([^`\n]+)`\]\(([^)\n]+)\):\n\n```(cpp|java|text)\n(.*?)^```$",
                     re.DOTALL | re.MULTILINE)
# A command and what it prints: in a block for the reader, or in a comment for the check alone.
TRANSCRIPT = re.compile(r"^(```console|<!-- check)\n(.*?)^(?:```|-->)$", re.DOTALL | re.MULTILINE)
MEMBER = re.compile(r"`([\w.]+#[^`]+)`")
LAB = re.compile(r"<!-- lab: (.*?) -->")
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
CONTENTS_ROW = re.compile(r"^\| ([\d.]*) ?\| \[(.*?)\]\((.*?\.md)\) \| (.*?) \|$", re.MULTILINE)
GAP = "..."


@dataclass(frozen=True)
class Entry:
    """A row of the guide's table of contents. An appendix has no number."""

    part: str
    number: str
    title: str
    path: Path
    question: str


@cache
def contents() -> list[Entry]:
    return [Entry(part, number, title, GUIDE.parent / file, question)
            for part, text in sections(GUIDE.read_text(), 3)
            for number, title, file, question in CONTENTS_ROW.findall(text)]


def without_code(text: str) -> str:
    return FENCED.sub("", text)


def sections(text: str, level: int) -> list[tuple[str, str]]:
    """Each heading of that level, with what follows it as far as the next one that is no deeper."""
    hidden = FENCED.sub(lambda block: re.sub(r"[^\n]", " ", block[0]), text)
    headings = list(re.finditer(rf"^(#{{1,{level}}}) (.*)$", hidden, re.MULTILINE))
    ends = [each.start() for each in headings[1:]] + [len(text)]
    return [(each[2], text[each.end():end]) for each, end in zip(headings, ends)
            if len(each[1]) == level]


def target_of(page: Path, link: str) -> Path:
    return Path(os.path.normpath(page.parent / link.partition("#")[0]))


def locate(code: str, path: Path) -> list[range] | None:
    """The numbers of the file's lines that an excerpt shows, piece by piece, or None if it has
    others. Indentation does not count. Of several places, the one with the least gaps is meant."""
    lines = [line.strip() for line in path.read_text().splitlines()]
    pieces = [piece.strip("\n").split("\n") for piece in "\n".join(
        line.strip() for line in code.splitlines()).removesuffix(f"\n{GAP}").split(f"\n{GAP}\n")]

    def find(piece: list[str], start: int) -> range | None:
        return next((range(index + 1, index + 1 + len(piece)) for index in range(start, len(lines))
                     if lines[index:index + len(piece)] == piece), None)

    def from_line(start: int) -> list[range] | None:
        found: list[range] = []
        for piece in pieces:
            place = find(piece, found[-1].stop - 1 if found else start)
            if not place:
                return None
            found.append(place)
        return found

    places = [place for start, line in enumerate(lines) if line == pieces[0][0]
              if (place := from_line(start))]
    return min(places, key=lambda each: each[-1].stop - each[0].start) if places else None


def minutes(text: str) -> float:
    """To read it, without the exercises: 170 words of prose a minute, or 15 lines of code."""
    text = re.sub(r"<!--.*?-->|\]\(.*?\)", "", text.partition("\n## Exercises\n")[0], flags=re.S)
    code = sum(len(body.splitlines()) for _, body in FENCED.findall(text))
    return len(re.findall(r"\w\S*", without_code(text))) / 170 + code / 15
