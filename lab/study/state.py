"""What a runner reports after a step, and what follows from it."""

from dataclasses import dataclass, field

from lab.study.scenario import Step

Value = str | list[str]


@dataclass
class State:
    # "idle", or the Thread.State of one that is still inside a step.
    threads: dict[str, str] = field(default_factory=dict)
    # The steps that have just ended: "returned", "returned 1" or "threw SomeException".
    events: dict[str, str] = field(default_factory=dict)
    tasks: dict[str, str] = field(default_factory=dict)
    objects: dict[str, dict[str, Value]] = field(default_factory=dict)

    def is_spinning(self) -> bool:
        """A runner reports a thread that still runs only if it has recognised a livelock."""
        return "RUNNABLE" in self.threads.values()

    def is_blocked(self, thread: str) -> bool:
        return self.threads.get(thread, "idle") != "idle"

    def facts(self) -> dict[tuple[str, str], Value]:
        """Everything, by object and field."""
        facts: dict[tuple[str, str], Value] = {}
        facts.update({(name, "outcome"): event for name, event in self.events.items()})
        facts.update({(name, "thread"): state for name, state in self.threads.items()})
        facts.update({(name, "task"): status for name, status in self.tasks.items()})
        facts.update({(name, key): value for name, fields in self.objects.items()
                      for key, value in fields.items()})
        return facts

    def waits_for(self) -> dict[str, tuple[str, str]]:
        """For each thread that is queued on a lock which has an owner: the lock and that owner."""
        return {node.split(":")[0]: (name, str(fields["owner"]))
                for name, fields in self.objects.items() if fields.get("owner", "null") != "null"
                for node in fields["queue"] if not node.startswith("head:")}

    def deadlocks(self) -> list[str]:
        edges = self.waits_for()
        cycles = []
        for start in edges:
            path = [start]
            while path[-1] in edges and edges[path[-1]][1] not in path:
                path.append(edges[path[-1]][1])
            if path[-1] in edges and edges[path[-1]][1] == start and start == min(path):
                cycles.append("; ".join(f"{thread} waits for {edges[thread][0]}, which "
                                        f"{edges[thread][1]} holds" for thread in path))
        return cycles


@dataclass(frozen=True)
class Frame:
    """One moment of a run."""

    step: Step | None
    state: State
    # For each thread, the step that it took last.
    doing: dict[str, str]

    def outcomes(self) -> list[str]:
        """What returned, threw, blocked or woke."""
        if not self.step:
            return []
        actor = self.step.thread.text
        own = self.state.events.get(actor) or f"blocks ({self.state.threads[actor]})"
        return [f"{actor} {own}"] + [f"{name} wakes: {self.doing[name]} {event}"
                                     for name, event in sorted(self.state.events.items())
                                     if name != actor]
