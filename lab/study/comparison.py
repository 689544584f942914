"""Has the JVM follow the port's run, and finds where they differ."""

from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Iterable, Iterator

from lab.study.deviations import Difference
from lab.study.model import Scenario
from lab.study.points import ANY, Points
from lab.study.runner import Runner
from lab.study.state import Frame, State, Value

Key = tuple[str, str]
# A runner keeps no more events than this for one thread and step.
MAX_EVENTS_KEPT = 20_000


@dataclass(frozen=True)
class Moment:
    port: Frame
    jvm: Frame | None = None
    # What each side has, where they differ.
    differences: dict[Key, tuple[Value | None, Value | None]] = field(default_factory=dict)
    # Why they differ or cannot be compared, if that is on purpose. Nothing is compared after that.
    deviation: str = ""

    @property
    def is_wrong(self) -> bool:
        return bool(self.differences) and not self.deviation


def comparable_facts(state: State, jdk8: bool) -> dict[Key, Value]:
    facts = state.facts()
    for key, nodes in facts.items():
        # The JVM's nodes have JDK 17's statuses, and it unlinks cancelled ones at once.
        if jdk8 and key[1] == "queue":
            facts[key] = [
                node.rsplit(":", 1)[0]
                for node in nodes
                if not node.startswith("head:") and not node.endswith(":CANCELLED")
            ]
        # The JDK's dual queues name a node's thread only when that is about to park.
        if key[1] == "nodes":
            facts[key] = [
                (
                    node
                    if state.threads.get(node.split(":")[0], "").endswith("WAITING")
                    else "-:" + node.split(":")[1]
                )
                for node in nodes
            ]
    facts.update({(name, "time left"): str(left) for name, left in state.timers.items()})
    facts.update(
        {
            (name, "runs"): list(map(str, times))
            for name, times in state.numbers.get("times", {}).items()
        }
    )
    for name in state.numbers.get("flag", {}):
        if not state.is_blocked(name):
            facts[name, "interrupted"] = "true"
    if not jdk8:
        facts.update({(name, "permit"): "true" for name in state.numbers.get("permit", {})})
    return facts


def first_different_calls(
    ours: Frame, theirs: Frame, points: Points
) -> dict[Key, tuple[Value | None, Value | None]]:
    """How often a thread goes round while it spins is not compared."""
    found: dict[Key, tuple[Value | None, Value | None]] = {}
    for thread in ours.state.threads:
        sides = ours.state.firm_calls(thread), theirs.state.firm_calls(thread)
        if sides[0] == sides[1] or any(
            state.threads.get(thread) == "SPINNING"
            or len(state.of("calls", thread)) == MAX_EVENTS_KEPT
            for state in (ours.state, ours.before, theirs.state)
        ):
            continue
        index = next(
            index for index, (left, right) in enumerate(zip_longest(*sides)) if left != right
        )
        left, right = (
            [*map(points.describe, side[max(index - 2, 0):index + 3])] for side in sides
        )
        found[thread, "calls"] = left, right
    return found


def orders_for_jvm(frame: Frame) -> list[str]:
    """After a spin, the number of calls says nothing, so the first such event must do."""
    state = frame.state
    has_spun = {name for name, status in frame.before.threads.items() if status == "SPINNING"}
    return [
        f"follow {thread} {state.paused_at(thread)} {ANY if thread in has_spun else count}"
        for thread, (count,) in state.numbers.get("reached", {}).items()
    ] + [order for order in frame.orders if not order.startswith("until ")]


def is_drawing_probes(state: State, points: Points) -> bool:
    """The two sides go round a different number of times, so they go on with different queues."""
    number = points.numbers["ForkJoinPool#submissionQueue"]
    return any(
        status == "SPINNING" and number in state.of("stack", thread)
        for thread, status in state.threads.items()
    )


def is_clearing_a_moved_bin(frame: Frame, points: Points) -> bool:
    """The two sides go on with different bins, which may show only some steps later."""
    both = set(points.matching("ConcurrentHashMap#clear ConcurrentHashMap#helpTransfer"))
    for thread, events in frame.state.numbers.get("calls", {}).items():
        passed = [*frame.before.open_calls(thread), *(event // 4 for event in events)]
        if both.issubset(passed):
            return True
    return False


def why_not_comparable(frame: Frame, points: Points, jdk8: bool) -> str:
    if jdk8 and "PAUSED" in frame.state.threads.values():
        return "the JVM has JDK 17's AQS, so it cannot pause where this engine does"
    if is_drawing_probes(frame.state, points):
        return "a submitter spins for a queue, and draws a new probe in each round"
    if is_clearing_a_moved_bin(frame, points):
        return "the port's clear follows a forwarding node to two bins, and not to a whole table"
    return ""


def compare(
    scenario: Scenario, frames: Iterable[Frame], jvm: Runner | None, engine: str
) -> Iterator[Moment]:
    jdk8 = engine == "jdk8"
    before = State()
    for ours in frames:
        reason = why_not_comparable(ours, jvm.points, jdk8) if jvm else ""
        if not jvm or reason:
            jvm = None
            yield Moment(ours, deviation=reason)
            continue
        state = jvm.obey(scenario, orders_for_jvm(ours)) if ours.step else jvm.begin(scenario)
        theirs = replace(ours, state=state, before=before)
        left, right = (comparable_facts(each.state, jdk8) for each in (ours, theirs))
        differences = (
            {
                key: (left.get(key), right.get(key))
                for key in {**left, **right}
                if left.get(key) != right.get(key)
            }
            if left != right
            else {}
        )
        if not jdk8:
            differences |= first_different_calls(ours, theirs, jvm.points)
        yield Moment(
            ours,
            theirs,
            differences,
            Difference(scenario, ours, theirs, jvm.points).reason() if differences else "",
        )
        jvm, before = None if differences else jvm, state
