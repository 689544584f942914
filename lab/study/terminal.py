"""Shows a run as text: each step, the methods that it went through, and what it changed."""

import os
import shutil
import sys
import textwrap
from itertools import zip_longest

from lab.study.calls import summarise
from lab.study.comparison import Moment
from lab.study.durations import format_duration
from lab.study.model import Scenario
from lab.study.narration import (
    SHOWN_IF_USED,
    format_value,
    is_shown,
    label_of,
    path_of,
    status_of,
    stopped_threads,
    telling_stand,
)
from lab.study.places import Places
from lab.study.state import START, Frame

COLUMN = 52
BOLD, DIM, RED, GREEN, YELLOW, CYAN = "1", "2", "1;31", "32", "33", "36"
# These differ only along with something that has a row of its own.
UNSHOWN = ("outcome", "thread", "time left", "runs", "calls")


def paint(text: str, style: str) -> str:
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return text if plain or not sys.stdout.isatty() else f"\033[{style}m{text}\033[0m"


def say(text: str, style: str = DIM, indent: int = 0) -> None:
    if text:
        width = max(min(shutil.get_terminal_size((100, 24)).columns, 110), 40)
        print(
            paint(
                textwrap.fill(
                    text,
                    width,
                    initial_indent=" " * indent,
                    break_on_hyphens=False,
                    subsequent_indent=" " * (indent + 4 * bool(indent)),
                ),
                style,
            )
        )


def row(ours: str, theirs: str | None, style: str = "") -> None:
    """In two columns, if there is another run. With a style, they differ."""
    line = f"    {ours}"
    if theirs is not None:
        columns = (
            textwrap.wrap(each, COLUMN, subsequent_indent="      ", break_on_hyphens=False)
            for each in (ours, theirs)
        )
        line = "\n".join(
            f"    {left:{COLUMN}} {'≠' if style else '|'} {right}".rstrip()
            for left, right in zip_longest(*columns, fillvalue="")
        )
    print(paint(line, style) if style else line)


class Terminal:
    def __init__(
        self, scenario: Scenario, places: Places, port_label: str, calls: str = "some"
    ) -> None:
        self.scenario = scenario
        self.places = places
        self.points = places.points
        self.port_label = port_label
        self.calls = calls
        self.number = 0

    def show(self, moment: Moment) -> None:
        frame = moment.port
        style = YELLOW if moment.deviation else RED
        if frame.step:
            self.number += 1
            print()
            say(frame.step.note)
            print(paint(f"{self.number:>2}. {frame.step.thread.text}: {frame.step.text}", BOLD))
            self.show_calls(frame)
            others = moment.jvm.outcomes() if moment.jvm else []
            for ours, theirs in zip_longest(frame.outcomes(), others, fillvalue=""):
                row(
                    ours,
                    theirs if moment.jvm else None,
                    style if moment.jvm and ours != theirs else "",
                )
        else:
            self.introduce(moment)
        self.show_changes(moment, style)
        self.show_stands(frame)
        for message in frame.messages:
            say(message, YELLOW, 4)
        for cycle in frame.state.deadlocks():
            say(f"Deadlock: {cycle}.", RED)
        if moment.deviation:
            say(
                f"A deliberate deviation: {moment.deviation}. Later steps are not compared.", YELLOW
            )
        elif moment.differences:
            say("The port and the JVM differ here. Later steps are not compared.", RED)

    def introduce(self, moment: Moment) -> None:
        say(self.scenario.title, BOLD)
        say(" ".join(self.scenario.introduction[1:]))
        print()
        for each in self.scenario.objects.values():
            if each.text:
                print(f"{each.name} = {each.text}")
        for name, nanos in self.scenario.durations.items():
            print(f"{name} = Task {format_duration(nanos)}")
        if moment.jvm:
            print(paint(f"    {self.port_label:{COLUMN}} | JVM", BOLD))

    def show_calls(self, frame: Frame) -> None:
        for thread in frame.state.numbers.get("calls", {}) if self.calls != "none" else ():
            say(
                f"{thread} ran {summarise(frame, thread, self.points, self.calls == 'all')}", DIM, 4
            )

    def show_changes(self, moment: Moment, style: str) -> None:
        frame = moment.port
        if self.scenario.version == 2 and frame.state.now != frame.before.now:
            print(f"      the time is {format_duration(frame.state.now - START)}")
        before, ours = frame.before.facts(), frame.state.facts()
        theirs = moment.jvm.state.facts() if moment.jvm else {}
        for key in dict.fromkeys([*ours, *theirs, *moment.differences]):
            name, field = key
            differs = key in moment.differences
            quiet = (
                field in UNSHOWN
                or ours.get(key) == "new"
                or not is_shown(self.scenario, field)
                or field in SHOWN_IF_USED
                and not ours.get(key)
                and not before.get(key)
            )
            if differs and field != "outcome" or not quiet and ours.get(key) != before.get(key):
                label = label_of(name, field)
                left, right = (
                    moment.differences[key]
                    if key not in ours and differs
                    else (ours.get(key), theirs.get(key))
                )
                row(
                    f"  {label} {format_value(field, left)}",
                    f"  {label} {format_value(field, right)}" if moment.jvm else None,
                    style if differs else "",
                )

    def show_stands(self, frame: Frame) -> None:
        """In full for those that have just moved."""
        state = frame.state
        still: dict[str, list[str]] = {}
        for thread in stopped_threads(state) if self.calls != "none" else ():
            status = status_of(self.scenario, frame, thread, self.points)
            stands = self.places.stands(state, thread)
            if not stands or status.startswith("runs"):
                still.setdefault(status, []).append(thread)
                continue
            stand = stands[telling_stand(stands, state, thread, self.points)]
            if state.of("calls", thread):
                say(
                    (
                        f"{thread} {status}: {path_of(state, thread, self.points)} "
                        f"({stand.function.path}:{stand.line})"
                    ),
                    CYAN,
                    4,
                )
            else:
                still.setdefault(f"{status} in {self.points.label(stand.number)}", []).append(
                    thread
                )
        groups = [
            ", ".join(threads) + " " + (status.replace("is ", "are ", 1) if threads[1:] else status)
            for status, threads in still.items()
        ]
        say("; ".join(groups), CYAN, 4)

    def conclude(self, last: Frame) -> None:
        print()
        state = last.state
        for name in sorted(last.doing):
            if name in state.calling or state.is_blocked(name):
                paused = (
                    state.threads[name if name in state.threads else state.runners[name]]
                    == "PAUSED"
                )
                print(f"{name} is still {'paused' if paused else 'blocked'} in {last.doing[name]}.")
        say(self.scenario.epilogue)
