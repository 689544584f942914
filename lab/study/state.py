"""What a runner reports after a step, and what follows from it."""

from dataclasses import dataclass, field
from functools import cached_property

from lab.study.model import Step
from lab.study.points import EXIT, LOOSE

Value = str | list[str]
# The clock's reading when a scenario starts.
START = 10**9


@dataclass
class State:
    now: int = START
    # "idle", "PAUSED", "SPINNING", or a Thread.State.
    threads: dict[str, str] = field(default_factory=dict)
    # How long each timed wait has left.
    timers: dict[str, int] = field(default_factory=dict)
    # The steps that have just ended: "returned", "returned 1" or "threw SomeException".
    events: dict[str, str] = field(default_factory=dict)
    tasks: dict[str, str] = field(default_factory=dict)
    # For each running task its thread, and those of them that are inside a call.
    runners: dict[str, str] = field(default_factory=dict)
    calling: set[str] = field(default_factory=set)
    objects: dict[str, dict[str, Value]] = field(default_factory=dict)
    # Lists of numbers, by kind and then by thread or task. runner.py names the kinds.
    numbers: dict[str, dict[str, list[int]]] = field(default_factory=dict)

    def of(self, kind: str, name: str) -> list[int]:
        return self.numbers.get(kind, {}).get(name, [])

    def is_blocked(self, thread: str) -> bool:
        return self.threads.get(thread, "idle") != "idle"

    def paused_at(self, thread: str) -> int | None:
        return next(iter(self.of("paused", thread)), None)

    def open_calls(self, thread: str) -> list[int]:
        """The methods that it has entered and not left, from the outermost."""
        stack = self.of("stack", thread)
        return stack[:-1] if (self.paused_at(thread) or 0) & EXIT else stack

    def firm_calls(self, thread: str) -> list[int]:
        return [event for event in self.of("calls", thread) if not event & LOOSE]

    def facts(self) -> dict[tuple[str, str], Value]:
        """Everything but the calls, by object and field."""
        facts: dict[tuple[str, str], Value] = {}
        facts.update({(name, "outcome"): event for name, event in self.events.items()})
        facts.update({(name, "thread"): state for name, state in self.threads.items()})
        facts.update({(name, "task"): status for name, status in self.tasks.items()})
        facts.update(
            {
                (name, key): value
                for name, fields in self.objects.items()
                for key, value in fields.items()
            }
        )
        return facts

    def waits_for(self) -> dict[str, tuple[str, str]]:
        """For each parked thread that waits for a lock or a running task: that, and its thread."""
        edges = {
            node.split(":")[0]: (f"{name}, which {fields['owner']} holds", str(fields["owner"]))
            for name, fields in self.objects.items()
            if fields.get("owner", "null") != "null"
            for node in fields["queue"]
            if not node.startswith("head:")
        }
        edges |= {
            waiter: (f"{task}, which {runner} runs", runner)
            for task, runner in self.runners.items()
            for waiter in self.objects.get(task, {}).get("waiters", [])
        }
        return {
            thread: edge for thread, edge in edges.items() if self.threads.get(thread) == "WAITING"
        }

    def deadlocks(self) -> list[str]:
        edges = self.waits_for()
        cycles = []
        for start in edges:
            path = [start]
            while path[-1] in edges and edges[path[-1]][1] not in path:
                path.append(edges[path[-1]][1])
            if path[-1] in edges and edges[path[-1]][1] == start and start == min(path):
                cycles.append(
                    "; ".join(f"{thread} waits for {edges[thread][0]}" for thread in path)
                )
        return cycles + self.starved_pools()

    def starved_pools(self) -> list[str]:
        """Those whose every worker waits for a task that is still in the same pool's queue."""
        found = []
        for name, pool in self.objects.items():
            awaited = {
                waiter: task
                for task in pool.get("workQueue", [])
                for waiter in self.objects.get(task, {}).get("waiters", [])
                if self.threads.get(waiter) == "WAITING"
            }
            workers = [each.split(":") for each in pool.get("workers", [])]
            if workers and all(thread in awaited for _, thread in workers):
                found.append(
                    "; ".join(f"{task} waits for {awaited[thread]}" for task, thread in workers)
                    + f", which is in the queue of {name}, and no worker is free to take it"
                )
        return found


@dataclass(frozen=True)
class Frame:
    """One moment of a run."""

    step: Step | None
    state: State
    before: State
    # For each thread or task, the call that it began last.
    last_calls: dict[str, Step]
    # The thread or task that the step has set going, if any.
    actor: str = ""
    # What the port's runner was told.
    orders: tuple[str, ...] = ()
    # About points that were not reached, and the like.
    messages: tuple[str, ...] = ()

    @cached_property
    def doing(self) -> dict[str, str]:
        return {
            name: step.text.rpartition(" until ")[0] if step.stops else step.text
            for name, step in self.last_calls.items()
        }

    def outcomes(self) -> list[str]:
        """What returned, threw, blocked or woke."""
        state = self.state
        own = []
        status = state.threads.get(
            (
                state.runners.get(self.actor, self.actor)
                if self.actor in state.calling
                else self.actor
            ),
            "",
        )
        if self.actor in state.events:
            own = [f"{self.actor} {state.events[self.actor]}"]
        elif status.endswith("WAITING") and self.actor in self.doing:
            own = [f"{self.actor} blocks ({status})"]
        return own + [
            f"{name} wakes: {self.doing[name]} {event}"
            for name, event in sorted(state.events.items())
            if name != self.actor
        ]
