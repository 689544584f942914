"""Takes a scenario's steps on the port, one by one."""

import re
from dataclasses import dataclass, field
from typing import Iterator

from lab.study.durations import LONG, MAX_ELAPSED, format_duration
from lab.study.model import Scenario, Step
from lab.study.points import ANY, EXIT
from lab.study.runner import Detail, Runner
from lab.study.source import Word, suggestion
from lab.study.state import Frame, State
from lab.study.vocabulary import CONTROLS

MAX_WAITS_IN_A_ROW = 100
# The runners' limit.
MAX_STARTED = 1000


def rank_elements(scenario: Scenario) -> dict[str, int]:
    """Numbers come first, by value, and then words."""
    labels = {value for step in scenario.steps for kind, value in step.arguments if kind == "e"}
    ordered = sorted(
        labels,
        key=lambda text: (0, int(text), text) if re.fullmatch(r"-?\d+", text) else (1, 0, text),
    )
    return {label: rank for rank, label in enumerate(ordered)}


@dataclass
class Errand:
    """An `until` that has not been met yet."""

    step: Step
    reached: dict[str, None] = field(default_factory=dict)


class Session:
    def __init__(self, scenario: Scenario, runner: Runner, detail: Detail = Detail.NONE) -> None:
        self.scenario = scenario
        self.runner = runner
        self.points = runner.points
        self.ranks = rank_elements(scenario)
        self.errands: dict[str, Errand] = {}
        self.missed: list[str] = []
        self.frame = Frame(None, runner.begin(scenario, detail), State(), {})

    @property
    def state(self) -> State:
        return self.frame.state

    def run(self, to_the_end: bool = True) -> Iterator[Frame]:
        """The start, and each step. Raises ScenarioError at one that cannot be taken."""
        yield self.frame
        for step in self.scenario.steps:
            if step.target != "-" or step.method not in CONTROLS:
                yield from self.await_timeout(step.thread, MAX_ELAPSED)
            yield self.take(step)
        if to_the_end:
            last = self.scenario.steps[-1]
            if last.target != "-" or last.method not in CONTROLS:
                yield from self.await_timeout(last.thread, LONG - 1)
            self.missed += [
                self.never_reached(thread, "has not reached")
                for thread, errand in self.errands.items()
                if errand.step.stops
            ]

    def await_timeout(self, caller: Word, limit: int) -> Iterator[Frame]:
        """A thread's next step comes after its timed wait, so that time passes by itself."""
        for _ in range(MAX_WAITS_IN_A_ROW if self.scenario.version == 2 else 0):
            left = self.state.timers.get(self.thread_of(caller.text))
            if left is None or left > limit or not self.is_busy(caller.text):
                return
            yield self.take(
                Step(
                    caller, "-", "advance", [("w", str(left))], f"waits for {format_duration(left)}"
                )
            )

    def is_task(self, name: str) -> bool:
        return name not in self.scenario.threads and name in (
            *self.scenario.tasks,
            *self.scenario.durations,
        )

    def thread_of(self, name: str) -> str:
        return self.state.runners.get(name, name) if self.is_task(name) else name

    def is_busy(self, name: str) -> bool:
        if self.thread_of(name) == name:
            return self.state.is_blocked(name)
        is_parked = self.state.threads[self.thread_of(name)].endswith("WAITING")
        return name in self.state.calling or not is_parked

    def take(self, step: Step) -> Frame:
        messages: list[str] = []
        last_calls = self.frame.last_calls
        if step.target == "-" and step.method == "advance":
            actor, orders = "", [self.advance(step)]
        elif step.target == "-" and step.method in CONTROLS:
            actor, orders = self.control(step, messages)
        else:
            actor, orders = step.thread.text, self.call(step, messages)
            last_calls = {**last_calls, actor: step}
        if self.scenario.version == 1:
            orders.append(f"wait {step.wait}")
        before, state = self.state, self.runner.obey(self.scenario, orders)
        if step.method == "advance" and state.now < before.now + int(step.arguments[0][1]):
            messages.append(
                f"The clock stops after {format_duration(state.now - before.now)}, since "
                "one step may take at most 10,000 timers."
            )
        messages += self.follow_errands(before, state)
        self.frame = Frame(step, state, before, last_calls, actor, tuple(orders), tuple(messages))
        return self.frame

    def advance(self, step: Step) -> str:
        if self.state.now + int(step.arguments[0][1]) > MAX_ELAPSED:
            raise step.thread.error("a scenario may last at most 100 years")
        return f"advance {step.arguments[0][1]}"

    def call(self, step: Step, messages: list[str]) -> list[str]:
        name = step.thread.text
        if self.is_task(name) and name not in self.state.runners and not self.scenario.marked:
            self.scenario.threads.add(name)
            messages.append(
                f"The task {name} is not running, so a new thread of that name makes this "
                "call. Give the thread another name, or let the task start first."
            )
        thread = self.existing_thread(step.thread) if self.is_task(name) else name
        if thread not in self.state.threads and len(self.state.threads) >= MAX_STARTED:
            raise step.thread.error(f"a run may start at most {MAX_STARTED:,} threads")
        if self.is_busy(name):
            raise step.thread.error(
                f"{name} cannot take this step: "
                + (
                    f"it is paused; write '{name}: continue' first"
                    if self.state.threads[thread] == "PAUSED"
                    else f"it is still blocked in {self.frame.doing.get(name, 'its task')}"
                )
            )
        arguments = [self.encode(step, kind, value) for kind, value in step.arguments]
        order = " ".join(
            ["call" if thread == name else "inside", name, step.target, step.method, *arguments]
        )
        return [*self.arm(thread, step), order]

    def encode(self, step: Step, kind: str, value: str) -> str:
        if kind == "e":
            return f"e:{self.ranks[value]}:{value}"
        return f"{kind}:{self.existing_thread(step.thread.saying(value)) if kind == 'h' else value}"

    def existing_thread(self, word: Word) -> str:
        name = word.text
        if self.is_task(name) and name not in self.state.runners:
            status = self.state.tasks.get(name, "new")
            raise word.error(
                f"the task {name} is not running: it has "
                + {"new": "not started", "interrupted": "been interrupted"}.get(status, status)
            )
        if self.scenario.is_worker(name) and name not in self.state.threads:
            raise word.error(f"no pool has started {name}")
        return self.thread_of(name)

    def control(self, step: Step, messages: list[str]) -> tuple[str, list[str]]:
        """`continue`, `step` or a bare `until`."""
        name = step.thread.text
        thread = self.existing_thread(step.thread) if self.is_task(name) else name
        status = self.state.threads.get(thread, "")
        if status == "PAUSED":
            self.errands.pop(thread, None)
            actor = next(
                (task for task in self.state.calling if self.state.runners[task] == thread), thread
            )
            return actor, [*self.arm(thread, step), f"resume {thread}"]
        is_yet_to_come = step.method == "until" and status != "TERMINATED"
        if not is_yet_to_come and (
            status in ("", "idle", "TERMINATED") or not step.stops and step.method != "step"
        ):
            why = {
                "": "it has not started",
                "idle": "it is not inside a call",
                "TERMINATED": "it has ended",
                "SPINNING": "it spins until another thread moves",
            }
            parked = "it is parked, and needs another thread to wake it"
            raise step.thread.error(f"{name} is not paused: {why.get(status, parked)}")
        messages.append(f"{thread} will pause once it gets there.")
        return "", self.arm(thread, step)

    def arm(self, thread: str, step: Step) -> list[str]:
        if not step.stops and (step.target, step.method) != ("-", "step"):
            return []
        self.errands[thread] = Errand(step)
        events = (
            [
                4 * number + EXIT * stop.after
                for stop in step.stops
                for number in self.points.called(stop.method.text)
            ]
            if step.stops
            else [ANY]
        )
        return [" ".join(["until", thread, *map(str, events)])]

    def follow_errands(self, before: State, state: State) -> list[str]:
        messages = []
        ended = {
            before.runners.get(name, name) if self.is_task(name) else name for name in state.events
        }
        for thread, errand in list(self.errands.items()):
            errand.reached.update(
                dict.fromkeys(self.points.label(event // 4) for event in state.of("calls", thread))
            )
            status = state.threads.get(thread)
            if (
                status != "PAUSED"
                and errand.step.stops
                and (thread in ended or status == "TERMINATED")
            ):
                messages.append(self.never_reached(thread, "never reached"))
            if status in ("PAUSED", "TERMINATED") or thread in ended:
                del self.errands[thread]
        self.missed += messages
        return messages

    def never_reached(self, thread: str, verb: str) -> str:
        errand = self.errands[thread]
        stops, names = errand.step.stops, list(errand.reached)
        text = f"{thread} {verb} {' or '.join(map(str, stops))}. "
        if not self.points.called(stops[0].method.text):
            text = f"{thread} {verb} {stops[0]}, which is no method that the lab can pause at"
            text += suggestion(stops[0].method.text, (name.split(".")[-1] for name in names)) or "."
            text += " "
        return stops[0].method.at(
            text
            + (f"It went through: {', '.join(names)}." if names else "It went through no method.")
        )
