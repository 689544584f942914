"""Compares the port with the JVM on random scenarios, and shrinks what differs."""

import sys
from collections import Counter
from pathlib import Path
from typing import Callable

from lab.study.comparison import compare
from lab.study.generator import Generator
from lab.study.runner import Runner, RunnerError
from lab.study.scenario import parse
from lab.study.session import Session
from lab.study.source import ScenarioError


def shrink(lines: list[str], differs: Callable[[list[str]], bool]) -> list[str]:
    """Drops lines, the last first, until none can go. The first is the version."""
    while True:
        length = len(lines)
        for index in reversed(range(1, length)):
            shorter = lines[:index] + lines[index + 1:]
            if not lines[index].startswith("engine ") and differs(shorter):
                lines = shorter
        if len(lines) == length:
            return lines


def save(name: str, title: str, lines: list[str]) -> Path:
    path = Path(f"{name}.scenario")
    path.write_text("\n".join([f"# {title}", *lines, ""]), encoding="utf-8")
    return path


def fuzz(count: int, seed: int, port: Runner, jvm: Runner) -> int:
    """Returns the number of scenarios that differ."""

    def differs(lines: list[str]) -> bool:
        try:
            scenario = parse("\n".join(lines), "random")
            return any(
                moment.is_wrong
                for moment in compare(scenario, Session(scenario, port).run(), jvm, port.engine)
            )
        except ScenarioError:
            return False

    failed = steps = pauses = calls = 0
    deviations: Counter[str] = Counter()
    for number in range(count):
        generator = Generator(f"{seed}/{number}", port)
        try:
            for moment in compare(generator.scenario, generator.generate(), jvm, port.engine):
                state = moment.port.state
                steps += moment.port.step is not None
                pauses += len(state.numbers.get("reached", {}))
                calls += (
                    sum(
                        len(state.firm_calls(thread))
                        for thread, status in state.threads.items()
                        if "SPINNING" not in (status, moment.port.before.threads.get(thread))
                    )
                    // 2
                )
                if moment.differences or moment.deviation:
                    break
        except RunnerError as failure:
            path = save(f"failure-{seed}-{number}", "A runner failed here.", generator.lines)
            raise RunnerError(f"{failure}. The scenario is in {path}") from None
        if moment.deviation:
            deviations[moment.deviation] += 1
        if moment.is_wrong:
            failed += 1
            path = save(
                f"difference-{seed}-{number}",
                "The port and the JVM differ here.",
                shrink(generator.lines, differs),
            )
            print(f"Scenario {number} differs. See it with: tools/study --jvm {path}", flush=True)
        if sys.stderr.isatty():
            print(f"{number + 1} of {count}", end="\r", file=sys.stderr)
    races = f", with {pauses:,} pauses and {calls:,} calls" if generator.races else ""
    print(
        f"{steps:,} steps compared{races}; {deviations.total()} scenarios met a deliberate"
        " deviation"
    )
    for reason, times in deviations.most_common():
        print(f"{times:6} {reason}")
    print(f"{count - failed} passed, {failed} failed")
    return failed
