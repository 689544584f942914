"""Talks to a runner: lab/runner on the port, or lab/jvm on the JDK.

A runner reads lines of words:

    function NUMBER OFFSET | method NUMBER NAME | mark CALLER CALLEE MARK      see points.py
    reset DETAIL                              starts a scenario
    task NAME DURATION
    new NAME CLASS [SETTING VALUE]...
    call THREAD OBJECT METHOD [KIND:VALUE]... OBJECT is "-" for a command
    inside TASK OBJECT METHOD [KIND:VALUE]...
    resume THREAD
    advance NANOS | wait NANOS                version 2's time, and version 1's
    until THREAD EVENT...                     the port's thread is to pause at one of these
    follow THREAD EVENT FIRM_EVENTS           the JVM's is to pause where the port's did
    show

It answers `show` with the state, as lines of tab-separated columns, and then ".".
These have numbers:

    calls    a thread's events in this step        stack   its methods
    paused   the event at which it is paused       reached the firm events that led there
    places   the addresses that it ran             frames  its C++ stack
    times    when a task's runs began and ended    permit  1 if a thread has LockSupport's permit
    flag     1 if a thread's interrupt flag is set
"""

import os
import subprocess
from enum import IntEnum
from pathlib import Path

from lab.study.model import Scenario
from lab.study.paths import built
from lab.study.points import Points
from lab.study.state import State, Value

ASM = "/usr/share/java/asm.jar"
# A scenario's threads stay for good, since a deadlock cannot be undone.
THREADS_PER_PROCESS = 1500


class Detail(IntEnum):
    """How much the port says about C++ lines."""

    NONE = 0
    STANDS = 1
    LINES = 2


class RunnerError(Exception):
    pass


class Runner:
    def __init__(
        self, label: str, command: list[str], points: Points, engine: str = "jdk17"
    ) -> None:
        self.label = label
        self.command = command
        self.points = points
        self.engine = engine
        self.process: subprocess.Popen[str] | None = None
        self.threads = 0
        self.last = State()
        self.declared: set[tuple[str, str]] = set()

    @classmethod
    def port(cls, engine: str, mutant: str = "") -> "Runner":
        program = built(f"lab/puzzles/{mutant}" if mutant else f"lab/runner/{engine}")
        program = program if mutant else Path(os.environ.get("JUC_LAB_RUNNER", program))
        return cls(
            "port on JDK 8's AQS" if engine == "jdk8" else "port",
            [str(program)],
            Points(built(f"lab/runner/{engine}.methods"), program),
            engine,
        )

    @classmethod
    def jvm(cls, points: Points) -> "Runner":
        opened = [
            f"--add-opens=java.base/java.util{package}=ALL-UNNAMED"
            for package in ("", ".concurrent", ".concurrent.locks", ".concurrent.atomic")
        ]
        jar = os.environ.get("JUC_LAB_JAR", built("lab/jvm/runner.jar"))
        # The JDK's classes call the agent's hooks, so those must be on the boot class path.
        return cls(
            "JVM",
            [
                "java",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:ActiveProcessorCount=2",
                "-Xss512k",
                *opened,
                f"-Xbootclasspath/a:{jar}:{ASM}",
                f"-javaagent:{jar}",
                "Runner",
            ],
            points,
        )

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        if self.process:
            with self.process:
                self.process.kill()
        self.process = None

    def begin(self, scenario: Scenario, detail: Detail = Detail.NONE) -> State:
        self.threads += len(self.last.threads)
        orders = []
        if self.threads > THREADS_PER_PROCESS or not self.process:
            self.__exit__()
            self.process = subprocess.Popen(
                self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
            )
            self.threads = 0
            orders = self.points.orders(for_jvm=self.label == "JVM")
        self.declared.clear()
        return self.ask([*orders, f"reset {detail:d}", *self.declarations(scenario)])

    def obey(self, scenario: Scenario, orders: list[str]) -> State:
        return self.ask([*self.declarations(scenario), *orders])

    def declarations(self, scenario: Scenario) -> list[str]:
        """Those that have not been sent yet. A random scenario grows while it runs."""
        if len(self.declared) == len(scenario.tasks) + len(scenario.objects):
            return []
        lines = {
            ("task", name): f"task {name} {scenario.durations.get(name, -1)}"
            for name in scenario.tasks
        }
        for name, each in scenario.objects.items():
            settings = [word for pair in each.settings.items() for word in pair]
            lines["new", name] = " ".join(["new", name, each.type, *settings])
        fresh = [line for key, line in lines.items() if key not in self.declared]
        self.declared.update(lines)
        return fresh

    def ask(self, lines: list[str]) -> State:
        assert self.process and self.process.stdin and self.process.stdout
        self.process.stdin.write("\n".join([*lines, "show\n"]))
        self.process.stdin.flush()
        state = self.last = State()
        fields: dict[str, Value] = {}
        for line in self.process.stdout:
            if line == ".\n":
                return state
            kind, name, *values = line.rstrip("\n").split("\t")
            if kind == "object":
                fields = state.objects[name] = {}
            elif kind in ("field", "list"):
                fields[name] = values if kind == "list" else values[0]
            elif kind in ("event", "task"):
                (state.events if kind == "event" else state.tasks)[name] = " ".join(values).strip()
            elif kind == "thread":
                state.threads[name] = values[0]
                state.timers.update((name, int(left)) for left in values[1:])
            elif kind == "runner":
                state.runners[name] = values[0]
                state.calling.update([name] * int(values[1]))
            elif kind == "now":
                state.now = int(values[0])
            elif values:
                state.numbers.setdefault(kind, {})[name] = list(map(int, values))
        status = self.process.wait()
        self.__exit__()
        raise RunnerError(f"the {self.label} ended with status {status} during '{lines[-1]}'")
