"""The Java methods at which the lab looks, and can pause a thread.

A runner knows each by a number, and reports an event when a thread enters or leaves it. An event is
firm if the port and the JVM must agree on it, and otherwise loose.
"""

import fnmatch
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from lab.study.departures import DEPARTURES, NO_POINTS, ONLY_POINTS, Departure

ANY = -1
EXIT = 1
LOOSE = 2
HIDDEN = re.compile("|".join(map(fnmatch.translate, NO_POINTS.split())))


@dataclass(frozen=True)
class Function:
    """One of the port's."""

    java: str
    path: str
    first: int
    last: int


def is_point(name: str) -> bool:
    owner, _, method = name.partition("#")
    listed = ONLY_POINTS.get(owner.split(".")[0])
    if listed is not None:
        return method in listed.split()
    return (
        name in ("Thread#start", "Thread#interrupt")
        or method != owner.split(".")[-1]
        and not HIDDEN.match(name)
    )


class Points:
    def __init__(self, table: Path, program: Path) -> None:
        """`table` is from method_table.py."""
        rows = [line.split("\t") for line in table.read_text().splitlines()]
        rows = [row for row in rows if is_point(row[0].partition("(")[0])]
        # One C++ function may port several methods, such as `drainTo`. They share a number.
        groups: dict[str, set[str]] = {}
        for java, path, first, *_ in rows:
            name, place = java.partition("(")[0], f"{path}:{first}"
            merged = {name, place} | groups.get(name, set()) | groups.get(place, set())
            groups.update(dict.fromkeys(merged, merged))
        self.names = sorted(
            {tuple(sorted(name for name in group if "#" in name)) for group in groups.values()}
        )
        self.numbers = {name: number for number, names in enumerate(self.names) for name in names}

        symbols = {
            line[19:]: line[:16]
            for line in subprocess.check_output(
                ["nm", "--defined-only", "--no-sort", program], text=True
            ).splitlines()
        }
        self.base = int(symbols["__executable_start"], 16)
        self.functions = {
            int(symbols[symbol], 16) - self.base: Function(java, path, int(first), int(last))
            for java, path, first, last, *own in rows
            for symbol in own
            if symbol in symbols
        }
        self.marks = [
            (caller, callee, departure)
            for departure in DEPARTURES
            for caller in (self.matching(departure.callers) if departure.callers else [ANY])
            for callee in self.matching(departure.methods)
        ]

    def matching(self, patterns: str) -> list[int]:
        return sorted(
            {
                self.numbers[name]
                for pattern in patterns.split()
                for name in fnmatch.filter(self.numbers, pattern)
            }
        )

    def called(self, typed: str) -> list[int]:
        """A learner may write `offer`, `Sync.lock` or `ThreadPoolExecutor.getTask`."""
        return sorted(
            {
                number
                for name, number in self.numbers.items()
                if f".{name.replace('#', '.')}".endswith(f".{typed}")
            }
        )

    def label(self, number: int) -> str:
        """With its class only if that is a nested one."""
        owner, _, method = self.names[number][0].partition("#")
        return (
            f"{owner.split('.')[-1]}.{method}"
            if "." in owner and len(self.names[number]) == 1
            else method
        )

    def describe(self, event: int) -> str:
        return "after " * (event & EXIT) + self.label(event // 4)

    def departures_on(self, stack: list[int]) -> list[Departure]:
        calls = {*zip([ANY, *stack], stack), *((ANY, number) for number in stack)}
        return [departure for caller, callee, departure in self.marks if (caller, callee) in calls]

    def orders(self, for_jvm: bool) -> list[str]:
        """What a runner must know before its first scenario."""
        marks = [
            f"mark {caller} {callee} {departure.mark}" for caller, callee, departure in self.marks
        ]
        if for_jvm:
            return marks + [f"method {number} {name}" for name, number in self.numbers.items()]
        return marks + [
            f"function {self.numbers[function.java.partition('(')[0]]} {offset}"
            for offset, function in self.functions.items()
        ]
