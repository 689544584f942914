"""Turns the port's addresses into source lines."""

import re
import subprocess
from dataclasses import dataclass
from typing import Iterable

from lab.study.paths import source_path
from lab.study.points import EXIT, Function
from lab.study.runner import Runner
from lab.study.state import State

Place = tuple[str, int]


@dataclass(frozen=True)
class Stand:
    """Where a thread is in one of the methods on its stack."""

    number: int
    function: Function
    line: int


class Places:
    def __init__(self, runner: Runner) -> None:
        self.points = runner.points
        self.known: dict[int, Place] = {}
        self.process = subprocess.Popen(
            ["addr2line", "-e", runner.command[0]],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __enter__(self) -> "Places":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()

    def place(self, offset: int) -> Place:
        if offset not in self.known:
            assert self.process.stdin and self.process.stdout
            print(hex(max(self.points.base + offset, 0)), file=self.process.stdin, flush=True)
            match = re.match(r"(.*):(\d+)", self.process.stdout.readline())
            self.known[offset] = (source_path(match[1]), int(match[2])) if match else ("", 0)
        return self.known[offset]

    def lines(self, offsets: Iterable[int]) -> set[Place]:
        return set(map(self.place, offsets))

    def stands(self, state: State, thread: str) -> list[Stand]:
        """From the outermost method."""
        frames = state.of("frames", thread)
        numbers = iter(state.of("stack", thread))
        stands: list[Stand] = []
        for offset, caller, is_method in zip(frames[::3], frames[1::3], frames[2::3]):
            if stands:
                path, line = self.place(caller)
                last = stands[-1]
                if path == last.function.path and last.function.first <= line <= last.function.last:
                    stands[-1] = Stand(last.number, last.function, line)
            if function := self.points.functions.get(offset):
                stands.append(
                    Stand(
                        next(numbers) if is_method else stands.pop().number,
                        function,
                        function.first,
                    )
                )
        if stands and (state.paused_at(thread) or 0) & EXIT:
            stands[-1] = Stand(stands[-1].number, stands[-1].function, stands[-1].function.last)
        return stands
