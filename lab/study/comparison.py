"""Runs a scenario on the port and perhaps on the JVM, and finds where they differ."""

from dataclasses import dataclass, field, replace
from typing import Iterator

from lab.study.runner import Runner
from lab.study.scenario import Scenario
from lab.study.state import Frame, State, Value


@dataclass(frozen=True)
class Moment:
    port: Frame
    jvm: Frame | None = None
    differences: list[tuple[str, str]] = field(default_factory=list)
    # Why they differ, if that is on purpose. Nothing is compared after that.
    deviation: str = ""

    @property
    def is_wrong(self) -> bool:
        return bool(self.differences) and not self.deviation


def without_stragglers(pool: dict[str, Value]) -> dict[str, Value]:
    """Once a scheduled pool has shut down and is empty, an idle worker may stay until a busy one
    finishes: tryTerminate tries to wake only one worker, and may pick the busy one."""
    busy = [worker for worker in pool["workers"] if worker != "-"]
    if pool["runState"] != "SHUTDOWN" or pool["workQueue"] or not busy:
        return pool
    return {**pool, "workers": busy, "workerCount": "", "ctl": ""}


def comparable_facts(scenario: Scenario, state: State, jdk8: bool) -> dict[tuple[str, str], Value]:
    scheduled = {name: without_stragglers(state.objects[name])
                 for name, each in scenario.objects.items()
                 if each.type == "ScheduledThreadPoolExecutor"}
    facts = replace(state, objects={**state.objects, **scheduled}).facts()
    for key, nodes in facts.items():
        # The JVM's nodes have JDK 17's statuses, and it unlinks cancelled ones at once.
        if jdk8 and key[1] == "queue":
            facts[key] = [node.rsplit(":", 1)[0] for node in nodes
                          if not node.startswith("head:") and not node.endswith(":CANCELLED")]
    return facts


def explain(scenario: Scenario, before: State, port: Frame, jvm: Frame) -> str:
    """The deliberate deviation that accounts for a difference in this step, if one does."""
    if jvm.state.is_spinning():
        return "the JDK's fair SynchronousQueue spins in clean(), on a stale cleanMe"
    if not port.step or port.step.target == "-":
        return ""
    declared = scenario.objects[port.step.target]
    ours, theirs = (each.state.events.get(port.step.thread.text, "") for each in (port, jvm))
    if (declared.type == "LinkedBlockingDeque" and ours == "threw InterruptedException"
            and theirs.startswith("returned")):
        return "the port's deque notices a pending interrupt even if it need not wait (JDK-8355726)"
    if ours == "threw RejectedExecutionException" and theirs == "threw StackOverflowError":
        return "with nothing to discard, the JDK's DiscardOldestPolicy recurses without end"
    if (port.step.method == "readLock.unlock" and ours == "returned"
            and theirs == "threw IllegalMonitorStateException"
            and has_condition(scenario, declared.name)):
        return "the JDK forgets the read holds of a writer that has awaited a condition"
    if port.step.method == "purge" and declared.type == "ScheduledThreadPoolExecutor":
        queues = (each.state.objects[declared.name]["workQueue"] for each in (port, jvm))
        if len({tuple(sorted(queue)) for queue in queues}) == 1:
            return "purge rebuilds the heap once, and the JDK's removes one task at a time"
    if declared.type == "Semaphore" and port.step.arguments and port.step.arguments[0][0] == "i":
        permits = int(str(before.objects[declared.name]["state"]))
        if permits - int(port.step.arguments[0][1]) < -2**31:
            return "the JDK's count of permits wraps round"
    return ""


def has_condition(scenario: Scenario, lock: str) -> bool:
    return any(each.settings.get("lock") == lock for each in scenario.objects.values())


def play(scenario: Scenario, port: Runner, jvm: Runner | None, jdk8: bool) -> Iterator[Moment]:
    theirs = jvm.run(scenario) if jvm else iter(())
    before = State()
    for ours in port.run(scenario):
        other = next(theirs, None)
        if other is None:
            yield Moment(ours)
            continue
        left, right = (comparable_facts(scenario, each.state, jdk8) for each in (ours, other))
        differences = [key for key in {**left, **right} if left.get(key) != right.get(key)]
        if differences:
            theirs = iter(())
        yield Moment(ours, other, differences,
                     explain(scenario, before, ours, other) if differences else "")
        before = ours.state
