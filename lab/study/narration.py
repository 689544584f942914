"""The sentences that both the terminal and the page use."""

from itertools import groupby

from lab.study.durations import format_duration
from lab.study.model import Scenario
from lab.study.places import Stand
from lab.study.points import EXIT, Points
from lab.study.state import Frame, State, Value

# Shown only while they have something in them.
SHOWN_IF_USED = ("lock", "mainLock", "putLock", "takeLock", "nextTable")
TABLES = ("table", "nextTable")


def format_bins(bins: list[str]) -> str:
    """Leaves out the empty ones, and joins a run of forwarding nodes."""
    parts = []
    for text, run in groupby(enumerate(bins), lambda each: each[1]):
        indices = [str(index) for index, _ in run]
        kind, *entries = text.split(":")
        words = [" > ".join(entries), kind.removeprefix("list").removeprefix(", ")]
        shown = f"{words[0]} ({words[1]})" if all(words) else "".join(words)
        if kind != "empty":
            parts.append(f"[{'-'.join(dict.fromkeys([indices[0], indices[-1]]))}] {shown}")
    return "  ".join([f"{len(bins)} bins{':' * bool(parts)}", *parts]) if bins else "null"


def format_size_control(value: str) -> str:
    return f"resizing, {int(value) % 2**16 - 1} at work" if int(value) < -1 else value


def format_value(key: str, value: Value | None) -> str:
    if isinstance(value, list):
        if key in TABLES:
            return format_bins(value)
        if key == "delays":
            return "[" + ", ".join(format_duration(int(each)) for each in value) + "]"
        nodes = (item.split(":") for item in value)
        if key == "workers":
            return (
                "["
                + ", ".join(thread + (f"({task})" if task != "-" else "") for task, thread in nodes)
                + "]"
            )
        return (
            "["
            + ", ".join(
                name + (f"({' '.join(filter(None, rest))})" if rest else "")
                for name, *rest in nodes
            )
            + "]"
        )
    if key == "sizeCtl" and value:
        return format_size_control(value)
    if key == "ctl" and value:
        bits = f"{int(value) % 2**32:032b}"
        return f"{bits[:3]} {bits[3:]}"
    return value or "-"


def label_of(name: str, key: str) -> str:
    """What stands before a fact's value."""
    verb = {"task": "is", "thread": "is", "calls": "called"}.get(key)
    return f"{name} {verb}" if verb else f"{name}.{key} ="


def is_shown(scenario: Scenario, key: str) -> bool:
    """Version 1's clock is not the reader's business."""
    return key != "delays" or scenario.version == 2


def stopped_threads(state: State) -> list[str]:
    return [
        thread for thread, status in state.threads.items() if status not in ("idle", "TERMINATED")
    ]


def status_of(scenario: Scenario, frame: Frame, thread: str, points: Points) -> str:
    """What follows the thread's name."""
    state = frame.state
    event = state.paused_at(thread)
    if event is not None:
        return (
            f"is paused as it {'leaves' if event & EXIT else 'enters'} {points.label(event // 4)}"
        )
    tasks = [
        task
        for task, runner in state.runners.items()
        if runner == thread and task not in state.calling
    ]
    left = (
        f" for {format_duration(state.timers[thread])}"
        if thread in state.timers and scenario.version == 2
        else ""
    )
    if tasks:
        return f"runs {tasks[0]}{left}"
    return "spins" if state.threads[thread] == "SPINNING" else f"is parked{left}"


def path_of(state: State, thread: str, points: Points) -> str:
    return " › ".join(map(points.label, state.of("stack", thread)))


def telling_stand(stands: list[Stand], state: State, thread: str, points: Points) -> int:
    """A reader wants the caller of `park`, or of a method that is just being entered or left."""
    index = len(stands) - 1
    if index > 0 and (
        state.paused_at(thread) is not None or points.label(stands[index].number).startswith("park")
    ):
        index -= 1
    return index
