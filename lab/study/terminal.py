"""Shows a run as text: each step, its outcome, and the fields that it changed."""

import os
import shutil
import sys
import textwrap
from itertools import zip_longest

from lab.study.comparison import Moment
from lab.study.scenario import Scenario
from lab.study.state import Frame, State, Value

COLUMN = 52
BOLD, DIM, RED, YELLOW = "1", "2", "1;31", "33"


def paint(text: str, style: str) -> str:
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return text if plain or not sys.stdout.isatty() else f"\033[{style}m{text}\033[0m"


def say(text: str, style: str = DIM) -> None:
    if text:
        print(paint(textwrap.fill(text, min(shutil.get_terminal_size().columns, 100)), style))


def format_value(key: str, value: Value | None) -> str:
    if isinstance(value, list):
        nodes = (item.split(":") for item in value)
        return "[" + ", ".join(name + (f"({' '.join(filter(None, rest))})" if rest else "")
                               for name, *rest in nodes) + "]"
    if key == "ctl" and value:
        bits = f"{int(value) % 2**32:032b}"
        return f"{bits[:3]} {bits[3:]}"
    return value or "-"


class Terminal:
    def __init__(self, scenario: Scenario, port_label: str) -> None:
        self.scenario = scenario
        self.port_label = port_label
        self.before = State()
        self.number = 0

    def show(self, moment: Moment) -> None:
        step = moment.port.step
        if step:
            self.number += 1
            print()
            say(step.note)
            print(paint(f"{self.number:>2}. {step.thread.text}: {step.text}", BOLD))
            others = moment.jvm.outcomes() if moment.jvm else []
            for ours, theirs in zip_longest(moment.port.outcomes(), others, fillvalue=""):
                self.row(ours, theirs, moment, moment.jvm is not None and ours != theirs)
        else:
            self.introduce(moment)
        self.show_changes(moment)
        for cycle in moment.port.state.deadlocks():
            say(f"Deadlock: {cycle}.", RED)
        if moment.deviation:
            say(f"A deliberate deviation: {moment.deviation}. Later steps are not compared.",
                YELLOW)
        elif moment.differences:
            say("The port and the JVM differ here. Later steps are not compared.", RED)
        self.before = moment.port.state

    def introduce(self, moment: Moment) -> None:
        say(self.scenario.title, BOLD)
        say(" ".join(self.scenario.introduction[1:]))
        print()
        for each in self.scenario.objects.values():
            if each.text:
                print(f"{each.name} = {each.text}")
        if moment.jvm:
            print(paint(f"    {self.port_label:{COLUMN}} | JVM", BOLD))

    def show_changes(self, moment: Moment) -> None:
        before, ours = self.before.facts(), moment.port.state.facts()
        theirs = moment.jvm.state.facts() if moment.jvm else {}
        for key in {**ours, **theirs}:
            name, field = key
            differs = key in moment.differences
            quiet = field in ("outcome", "thread") or ours.get(key) == "new"
            if differs and field != "outcome" or not quiet and ours.get(key) != before.get(key):
                label = f"{name} is" if field in ("task", "thread") else f"{name}.{field} ="
                self.row(f"  {label} {format_value(field, ours.get(key))}",
                         f"  {label} {format_value(field, theirs.get(key))}", moment, differs)

    @staticmethod
    def row(ours: str, theirs: str, moment: Moment, differs: bool) -> None:
        mark = "≠" if differs else "|"
        line = f"    {ours}"
        if moment.jvm:
            columns = (textwrap.wrap(each, COLUMN, subsequent_indent="      ")
                       for each in (ours, theirs))
            line = "\n".join(f"    {left:{COLUMN}} {mark} {right}".rstrip()
                             for left, right in zip_longest(*columns, fillvalue=""))
        print(paint(line, YELLOW if moment.deviation else RED) if differs else line)

    def conclude(self, last: Frame) -> None:
        print()
        for thread in sorted(filter(last.state.is_blocked, last.state.threads)):
            print(f"{thread} is still blocked in {last.doing[thread]}.")
        say(self.scenario.epilogue)
