"""Talks to a runner: lab/runner on the port, or lab/jvm on the JDK.

A runner reads lines of words:

    task NAME
    new NAME CLASS [SETTING VALUE]...
    step THREAD WAIT_NANOS OBJECT METHOD [KIND:VALUE]...     OBJECT is "-" for a command
    show
    reset

It answers `step` and `show` with the state, as lines of tab-separated columns, and then ".".
"""

import os
import subprocess
from pathlib import Path
from typing import Iterator

from lab.study.scenario import Scenario, Step
from lab.study.state import Frame, State, Value

# Each deadlocked thread stays for good, so a process is used for only so many scenarios.
SCENARIOS_PER_PROCESS = 200


class RunnerError(Exception):
    pass


def rank_elements(scenario: Scenario) -> dict[str, int]:
    """Numbers come first, by value, and then words."""
    labels = {value for step in scenario.steps for kind, value in step.arguments if kind == "e"}
    ordered = sorted(labels, key=lambda text: (0, int(text), text) if text.isdecimal()
                     else (1, 0, text))
    return {label: rank for rank, label in enumerate(ordered)}


class Runner:
    def __init__(self, label: str, command: list[str]) -> None:
        self.label = label
        self.command = command
        self.process: subprocess.Popen[str] | None = None
        self.uses = 0
        self.declared: set[tuple[str, str]] = set()

    @classmethod
    def port(cls, jdk8: bool = False) -> "Runner":
        program = os.environ.get("JUC_LAB_RUNNER", "bazel-bin/lab/runner/runner")
        return cls("port on JDK 8's AQS" if jdk8 else "port", [program])

    @classmethod
    def jvm(cls) -> "Runner":
        opened = [f"--add-opens=java.base/java.util.concurrent{package}=ALL-UNNAMED"
                  for package in ("", ".locks", ".atomic")]
        jar = Path(os.environ.get("JUC_LAB_JAR", "bazel-bin/lab/jvm/runner.jar"))
        return cls("JVM", ["java", "-XX:TieredStopAtLevel=1", "-Xss256k", *opened, "-cp", str(jar),
                           "Runner"])

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        if self.process:
            with self.process:
                self.process.kill()
        self.process = None

    def run(self, scenario: Scenario) -> Iterator[Frame]:
        """The start, and each step. It stops before a step whose thread is still blocked."""
        frame = Frame(None, self.begin(scenario), {})
        yield frame
        ranks = rank_elements(scenario)
        for step in scenario.steps:
            if frame.state.is_blocked(step.thread.text):
                return
            doing = {**frame.doing, step.thread.text: step.text}
            frame = Frame(step, self.take(scenario, step, ranks), doing)
            yield frame

    def begin(self, scenario: Scenario) -> State:
        if self.uses % SCENARIOS_PER_PROCESS == 0 or not self.process:
            self.__exit__()
            self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE,
                                            stdout=subprocess.PIPE, encoding="utf-8")
        self.uses += 1
        self.declared.clear()
        return self.ask(["reset", *self.declarations(scenario), "show"])

    def take(self, scenario: Scenario, step: Step, ranks: dict[str, int]) -> State:
        arguments = [f"e:{ranks[value]}:{value}" if kind == "e" else f"{kind}:{value}"
                     for kind, value in step.arguments]
        line = ["step", step.thread.text, str(step.wait), step.target, step.method, *arguments]
        return self.ask([*self.declarations(scenario), " ".join(line)])

    def declarations(self, scenario: Scenario) -> list[str]:
        """Those that have not been sent yet. A random scenario grows while it runs."""
        lines = {("task", name): f"task {name}" for name in scenario.tasks}
        for name, each in scenario.objects.items():
            settings = [word for pair in each.settings.items() for word in pair]
            lines["new", name] = " ".join(["new", name, each.type, *settings])
        fresh = [line for key, line in lines.items() if key not in self.declared]
        self.declared.update(lines)
        return fresh

    def ask(self, lines: list[str]) -> State:
        assert self.process and self.process.stdin and self.process.stdout
        print(*lines, sep="\n", file=self.process.stdin, flush=True)
        state = State()
        fields: dict[str, Value] = {}
        for line in self.process.stdout:
            if line == ".\n":
                if state.is_spinning():
                    self.uses = 0  # The next scenario gets a new process.
                return state
            kind, name, *values = line.rstrip("\n").split("\t")
            if kind == "object":
                fields = state.objects[name] = {}
            elif kind in ("field", "list"):
                fields[name] = values if kind == "list" else values[0]
            else:
                table = {"thread": state.threads, "event": state.events, "task": state.tasks}[kind]
                table[name] = " ".join(values).strip()
        status = self.process.wait()
        self.__exit__()
        raise RunnerError(f"the {self.label} ended with status {status} during '{lines[-1]}'")
