"""Recognises the differences from the JVM's run that the port makes on purpose."""

from itertools import pairwise, takewhile

from lab.study.durations import FOREVER
from lab.study.model import Scenario
from lab.study.points import EXIT, LOOSE, Points
from lab.study.state import START, Frame, State

DUAL_QUEUES = "SynchronousQueue.*#transfer LinkedTransferQueue#xfer"
MAP_UPDATES = " ".join(
    f"ConcurrentHashMap#{name}" for name in "putVal replaceNode clear computeIfAbsent merge".split()
)
SPINS = {
    "ForkJoinTask#awaitDone": "the JDK's waiter spins if it gives up while a later one still waits",
    "*#cleanQueue": "the JDK's cleanQueue spins on a link that it has cleared itself (JDK-8386085)",
    "SynchronousQueue.TransferQueue#transfer": (
        "the JDK's fair SynchronousQueue spins until another thread uses it"
    ),
    "LinkedTransferQueue#awaitMatch": (
        "the JDK's waiter spins in place of parking if its predecessor has been unlinked"
    ),
}


class Difference:
    """A step in which the two runs differ."""

    def __init__(self, scenario: Scenario, port: Frame, jvm: Frame, points: Points) -> None:
        self.scenario, self.port, self.jvm, self.points = scenario, port, jvm, points

    def reason(self) -> str:
        """Empty if nothing accounts for it."""
        return (
            self.marked_call()
            or self.marked_wait()
            or self.early_exit()
            or self.outcome()
            or next(filter(None, map(self.in_lock_free_code, self.port.state.threads)), "")
            or self.in_dual_queue()
            or self.pool()
            or self.fork_join_pool()
            or next(filter(None, map(self.in_map, self.port.state.threads)), "")
        )

    def is_inside(self, state: State, thread: str, patterns: str) -> bool:
        return not set(self.points.matching(patterns)).isdisjoint(state.of("stack", thread))

    def has_passed(self, thread: str, patterns: str, frame: Frame | None = None) -> bool:
        """`thread` may be a task, for the thread that ran it."""
        numbers = self.points.matching(patterns)
        events = (frame or self.port).state.of(
            "calls", self.port.before.runners.get(thread, thread)
        )
        return any(event // 4 in numbers for event in events)

    def marked_call(self) -> str:
        """A thread stands in a call whose departure shows, or is paused at a loose one."""
        return next(
            (
                departure.reason
                for state in (self.port.state, self.port.before, self.jvm.state)
                for thread in state.threads
                for departure in self.points.departures_on(state.of("stack", thread))
                if departure.shows
                or state is self.port.state
                and (state.paused_at(thread) or 0) & LOOSE
                and self.jvm.state.paused_at(thread) != state.paused_at(thread)
            ),
            "",
        )

    def marked_wait(self) -> str:
        """A call that only one side makes has parked, or woken another thread."""
        signs = [4 * number + LOOSE for number in self.points.matching("LockSupport#*park")]
        for frame in self.port, self.jvm:
            for thread, events in frame.state.numbers.get("calls", {}).items():
                stack = list(frame.before.open_calls(thread))
                for event in events:
                    if event in signs:
                        return self.points.departures_on(stack)[-1].reason
                    stack = stack[:-1] if event & EXIT else [*stack, event // 4]
        return ""

    def leaves_right_after(self, inner: str, outer: str) -> bool:
        """Whether a thread of the port's has left a method as soon as a call in it had ended."""
        first, second = (
            {4 * number + EXIT for number in self.points.matching(each)} for each in (inner, outer)
        )
        return any(
            left & ~LOOSE in first and right & ~LOOSE in second
            for thread, events in self.port.state.numbers.get("calls", {}).items()
            for left, right in pairwise([*self.port.before.of("paused", thread), *events])
        )

    def early_exit(self) -> str:
        if self.leaves_right_after(
            "ReentrantLock#lockInterruptibly", "LinkedBlockingDeque#put* LinkedBlockingDeque#take*"
        ):
            return (
                "the port's deque notices a pending interrupt even if it need not wait"
                " (JDK-8355726)"
            )
        if self.leaves_right_after("*#poll", "*DiscardOldestPolicy#rejectedExecution"):
            return (
                "with nothing to discard, the port's DiscardOldestPolicy rejects, and the JDK's"
                " recurses"
            )
        return ""

    def outcome(self) -> str:
        for name, step in self.port.last_calls.items():
            ours, theirs = (each.state.events.get(name, "") for each in (self.port, self.jvm))
            declared = self.scenario.objects.get(step.target)
            if (
                ours == theirs == "threw InterruptedException"
                and self.has_passed(name, "*#reportInterruptAfterWait")
                and self.port.state.of("flag", name) != self.jvm.state.of("flag", name)
            ):
                return "JDK 8's await takes a second interrupt for the first, and 17's keeps it"
            if ours == theirs or not declared:
                continue
            if (
                step.method == "readLock.unlock"
                and theirs == "threw IllegalMonitorStateException"
                and any(
                    each.settings.get("lock") == declared.name
                    for each in self.scenario.objects.values()
                )
            ):
                return "the JDK forgets the read holds of a writer that has awaited a condition"
            if (
                declared.type == "Semaphore"
                and step.arguments
                and step.arguments[0][0] == "i"
                and (
                    int(str(self.port.before.objects[step.target]["state"]))
                    - int(step.arguments[0][1])
                    < -(2**31)
                )
            ):
                return "the JDK's count of permits wraps round"
        return ""

    def is_earlier(self, thread: str) -> bool:
        """Whether the port's thread has less time left to wait than the JVM's."""
        ours, theirs = (each.state.timers.get(thread, 0) for each in (self.port, self.jvm))
        return (
            ours < theirs
            or self.has_passed(thread, "*#tryCancel LinkedTransferQueue#unsplice")
            and self.port.state.now > START
        )

    def in_lock_free_code(self, thread: str) -> str:
        port, jvm, before = self.port.state, self.jvm.state, self.port.before
        if jvm.threads.get(thread) == "SPINNING" != port.threads[thread]:
            return next(
                (why for where, why in SPINS.items() if self.is_inside(jvm, thread, where)), ""
            )
        if port.threads[thread] == "SPINNING" != jvm.threads.get(thread) and self.is_inside(
            port, thread, "LinkedTransferQueue#transfer LinkedTransferQueue#tryTransfer"
        ):
            return "the port's transfer lends its argument, and waits until a remover has let go"
        callers = [thread, *(task for task, runner in before.runners.items() if runner == thread)]
        steps = [self.port.last_calls[name] for name in callers if name in self.port.last_calls]
        has_no_time = any(("d", "0") in step.arguments for step in steps)
        if has_no_time and self.has_passed(thread, "LinkedTransferQueue*", self.jvm):
            return "with no time to wait, the port's LinkedTransferQueue appends no node"
        was_paused = before.threads.get(thread) == "PAUSED"
        if was_paused and self.is_inside(jvm, thread, DUAL_QUEUES) and self.is_earlier(thread):
            return (
                "the port's dual queues count a timeout from the call's start, and the JDK's from"
                " its wait"
            )
        is_exchanging = self.is_inside(before, thread, "Exchanger#exchange")
        if was_paused and is_exchanging and before.now > START and self.is_earlier(thread):
            return "the port's Exchanger counts a timeout from the call's start"
        if self.is_inside(before, thread, "ConcurrentLinkedQueue#peek") and self.has_passed(
            thread, "ConcurrentLinkedQueue#forEachFrom"
        ):
            return "the port's peek copies the element last, and goes on if it has just been taken"
        clean = "SynchronousQueue.TransferQueue#clean"
        has_cleaned = self.has_passed(thread, clean) or self.is_inside(before, thread, clean)
        if has_cleaned and port.firm_calls(thread) != jvm.firm_calls(thread):
            return (
                "the port's fair SynchronousQueue also unlinks the cancelled nodes that the JDK's"
                " leaves behind"
            )
        return ""

    def in_dual_queue(self) -> str:
        before = self.port.before
        if any(
            self.is_inside(before, thread, DUAL_QUEUES) and status == "PAUSED"
            for thread, status in before.threads.items()
        ) and any(
            self.has_passed(thread, "LockSupport#unpark") for thread in self.port.state.threads
        ):
            return (
                "a node of the port's dual queues names its thread from the start, so a match may"
                " unpark it sooner"
            )
        taken = takewhile(lambda step: step is not self.port.step, self.scenario.steps)
        if (
            any(
                self.has_passed(thread, "LinkedTransferQueue#casHead", frame)
                for frame in (self.port, self.jvm)
                for thread in frame.state.threads
            )
            and self.port.state.objects == self.jvm.state.objects
            and any(step.method == "drainTo" for step in taken)
        ):
            return (
                "the port's drainTo has moved the head of the LinkedTransferQueue further than the"
                " JDK's"
            )
        return ""

    def pool(self) -> str:
        if self.port.step and any(
            kind in "wp" and int(value) >= FOREVER // 2 for kind, value in self.port.step.arguments
        ):
            return "the port's times saturate, where the JDK's wrap round (JDK-8338765)"
        for thread in self.port.state.threads:
            if self.has_passed(thread, "*#addWorkerFailed") or self.is_inside(
                self.port.before, thread, "*#addWorkerFailed"
            ):
                return (
                    "the port looks at the queue after a worker has failed to start, since a task"
                    " may depend on it"
                )
            if self.has_passed(thread, "ThreadPoolExecutor#remove") and (
                self.has_passed(thread, "*#delayedExecute")
                or self.is_inside(self.port.state, thread, "*#delayedExecute")
            ):
                return (
                    "the port takes back a task that is scheduled during a shutdown, since the"
                    " JDK's may never run"
                )
        if any(
            self.has_passed(thread, "ThreadPoolExecutor#purge")
            for thread in self.port.state.threads
        ):
            for name, fields in self.port.state.objects.items():
                ours, theirs = fields.get("workQueue", []), self.jvm.state.objects[name].get(
                    "workQueue", []
                )
                if "delays" in fields and ours != theirs and sorted(ours) == sorted(theirs):
                    return "purge rebuilds the heap once, and the JDK's removes one task at a time"
        return ""

    def fork_join_pool(self) -> str:
        if any(
            status == "SPINNING"
            and self.is_inside(self.port.state, thread, "ForkJoinPool#awaitWork")
            for thread, status in self.port.state.threads.items()
        ):
            return "a worker goes idle and back until a submitter moves, and is stopped at any step"
        for name, ours in self.port.state.objects.items():
            modes = ours.get("mode"), self.jvm.state.objects[name].get("mode")
            is_queued = any(tasks for key, tasks in ours.items() if key.endswith(" shared"))
            if modes[0] == "SHUTDOWN" != modes[1] and is_queued:
                return "the JDK's shutdown cancels a submission that no worker knows of yet"
            if modes[0] in ("STOP", "TERMINATED") and any(
                self.is_inside(self.port.before, thread, "ForkJoinPool#externalPush")
                for thread in self.port.before.threads
            ):
                return "the port's submitter looks at the pool again, which has stopped meanwhile"
        return ""

    def in_map(self, thread: str) -> str:
        before = self.port.before
        methods = self.points.matching(MAP_UPDATES)
        entered = [event // 4 for event in self.port.state.of("calls", thread) if not event & EXIT]
        updates = [number for number in before.open_calls(thread) + entered if number in methods]
        if len(updates) > 1 and self.is_inside(before, thread, "ConcurrentHashMap#computeIfAbsent"):
            return (
                "the port keeps a mapping function from changing or moving its own bin, which the"
                " JDK's notices only in some cases"
            )
        if before.paused_at(thread) == 4 * self.points.numbers["ConcurrentHashMap#get"] + EXIT:
            return "the port's get finds the node, and its caller reads the value"
        return ""
