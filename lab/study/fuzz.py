"""Compares the port with the JVM on random scenarios, and shrinks what differs."""

import sys
from pathlib import Path
from typing import Callable

from lab.study.comparison import play
from lab.study.generator import Generator
from lab.study.runner import Runner, RunnerError
from lab.study.scenario import parse
from lab.study.source import ScenarioError


def shrink(lines: list[str], differs: Callable[[list[str]], bool]) -> list[str]:
    """Drops lines, the last first, until none can go."""
    while True:
        length = len(lines)
        for index in reversed(range(length)):
            shorter = lines[:index] + lines[index + 1:]
            if differs(shorter):
                lines = shorter
        if len(lines) == length:
            return lines


def save(name: str, title: str, lines: list[str]) -> Path:
    path = Path(f"{name}.scenario")
    path.write_text("\n".join([f"# {title}", "version 1", *lines, ""]), encoding="utf-8")
    return path


def fuzz(count: int, seed: int, port: Runner, jvm: Runner, jdk8: bool) -> int:
    """Returns the number of scenarios that differ."""
    def differs(lines: list[str]) -> bool:
        try:
            scenario = parse("\n".join(lines), "random")
        except ScenarioError:
            return False
        return any(moment.is_wrong for moment in play(scenario, port, jvm, jdk8))

    failed = deviating = steps = 0
    for number in range(count):
        lines = Generator(f"{seed}/{number}", port).generate()
        try:
            moments = list(play(parse("\n".join(lines), "random"), port, jvm, jdk8))
        except RunnerError as failure:
            path = save(f"failure-{seed}-{number}", "A runner failed here.", lines)
            raise RunnerError(f"{failure}. The scenario is in {path}") from None
        steps += sum(moment.jvm is not None for moment in moments[1:])
        deviating += any(moment.deviation for moment in moments)
        if any(moment.is_wrong for moment in moments):
            failed += 1
            path = save(f"difference-{seed}-{number}", "The port and the JVM differ here.",
                        shrink(lines, differs))
            print(f"Scenario {number} differs. See it with: tools/study --jvm {path}", flush=True)
        if sys.stderr.isatty():
            print(f"{number + 1} of {count}", end="\r", file=sys.stderr)
    print(f"{steps:,} steps compared; {deviating} scenarios met a deliberate deviation")
    print(f"{count - failed} passed, {failed} failed")
    return failed
