"""Reads the patches of tests/mutations/."""

import re
from dataclasses import dataclass
from pathlib import Path

from lab.study.paths import ROOT


@dataclass(frozen=True)
class Change:
    """One line of a hunk. An added line has the number of the line that it comes before."""

    sign: str
    number: int
    text: str


@dataclass(frozen=True)
class Mutation:
    description: str
    path: str
    hunks: list[list[Change]]


def mutation_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted((ROOT / "tests/mutations").glob("*.patch"))}


def start_of(hunk: str, path: str, stated: int) -> int:
    """Where the hunk applies. Like `patch`, it allows for the file's having grown or shrunk."""
    wanted = [line[1:] for line in hunk.splitlines() if not line.startswith("+")]
    lines = (ROOT / path).read_text(encoding="utf-8").splitlines()
    starts = [index + 1 for index in range(len(lines))
              if lines[index:index + len(wanted)] == wanted]
    return min(starts, key=lambda start: abs(start - stated), default=stated)


def read_mutation(name: str) -> Mutation:
    head, *parts = re.split(
        r"^@@ -(\d+).*\n", mutation_files()[name].read_text(), flags=re.MULTILINE
    )
    path = head.rpartition("+++ b/")[2].strip()
    hunks = []
    for first, body in zip(parts[::2], parts[1::2]):
        number, changes = start_of(body, path, int(first)), []
        for line in body.splitlines():
            changes.append(Change(line[:1] or " ", number, line[1:]))
            number += not line.startswith("+")
        hunks.append(changes)
    return Mutation(head.splitlines()[0], path, hunks)
