"""`-i`: takes a scenario's lines at a prompt. Each is tried by running all of them afresh."""

import readline
import signal
import sys
from pathlib import Path

from lab.study.comparison import compare
from lab.study.model import Scenario
from lab.study.places import Places
from lab.study.runner import Detail, Runner
from lab.study.scenario import Parser
from lab.study.session import Session
from lab.study.source import ScenarioError, read_lines
from lab.study.state import State
from lab.study.terminal import Terminal, say
from lab.study.vocabulary import CLASSES, COMMANDS, class_named

HELP = """Type a scenario, line by line. Tab completes names, methods and points.
  pool = ThreadPoolExecutor core=1 max=1     declares an object
  A: pool.execute t1 until offer             has a thread make a call, and pauses it
  A: step  |  A: continue                    lets it go on
  undo  |  list  |  save FILE  |  help  |  quit"""
WORDS = ("undo", "list", "save", "help", "quit")


class Prompt:
    def __init__(self, port: Runner, jvm: Runner | None, places: Places, calls: str) -> None:
        self.port, self.jvm, self.places, self.calls = port, jvm, places, calls
        self.lines: list[str] = []
        self.saved: list[str] = []
        self.scenario = Scenario("prompt")
        self.state = State()
        self.frames = 1
        self.seen: dict[str, None] = {}

    def run(self, text: str | None) -> int:
        """`text` is a scenario to go on from."""
        readline.set_completer_delims(" \t(,=")
        readline.set_completer(self.complete)
        readline.parse_and_bind("tab: complete")
        signal.signal(signal.SIGINT, signal.default_int_handler)
        print(HELP)
        self.replay(text.splitlines() if text else ["version 2"])
        self.saved = self.lines
        while True:
            try:
                line = input("\nlab> ").strip()
            except (EOFError, KeyboardInterrupt):
                line = "quit"
            if line in ("quit", "exit"):
                if self.lines != self.saved:
                    print("\nThis was not saved:", *self.lines, sep="\n")
                return 0
            try:
                self.obey(line)
            except (ScenarioError, OSError) as failure:
                sys.stdout.flush()
                print(failure, file=sys.stderr)

    def obey(self, line: str) -> None:
        word, _, rest = line.partition(" ")
        if line == "help":
            print(HELP)
        elif line == "list":
            print(*self.lines, sep="\n")
        elif line == "undo":
            self.undo()
        elif word == "save" and not rest.lstrip().startswith(("=", ":")):
            self.save(rest.strip())
        elif line:
            self.replay([*self.lines, line])

    def undo(self) -> None:
        if self.lines[-1:] in ([], ["version 2"]):
            print("There is nothing to undo.")
            return
        last = self.lines[-1]
        self.replay(self.lines[:-1])
        print(f"Undid: {last}")

    def save(self, name: str) -> None:
        if not name:
            raise ScenarioError("save needs a file's name, such as mine.scenario")
        path = Path(name).expanduser()
        if (
            path.exists()
            and path.read_text(encoding="utf-8", errors="replace").splitlines() != self.saved
        ):
            raise ScenarioError(f"{name} exists, and has something else in it; choose another name")
        path.write_text("\n".join([*self.lines, ""]), encoding="utf-8")
        self.saved = self.lines
        print(f"Wrote {name}. Run it with: tools/study {name}")

    def replay(self, lines: list[str]) -> None:
        """Keeps the lines only if they all work, and shows what is new."""
        parser = Parser("prompt")
        for words, comment in read_lines("\n".join(lines), "prompt"):
            parser.take(words, comment)
        scenario = parser.finish()
        frames = Session(scenario, self.port, Detail.STANDS).run(to_the_end=False)
        moments = list(compare(scenario, frames, self.jvm, self.port.engine))
        terminal = Terminal(scenario, self.places, self.port.label, self.calls)
        terminal.number = self.frames - 1
        for moment in moments[self.frames:]:
            terminal.show(moment)
        for warning in scenario.warnings[len(self.scenario.warnings):]:
            say(f"warning: {warning}")
        self.lines, self.scenario = lines, scenario
        self.state, self.frames = moments[-1].port.state, len(moments)
        self.seen.update(
            (self.port.points.label(event // 4), None)
            for moment in moments
            for events in moment.port.state.numbers.get("calls", {}).values()
            for event in events
        )

    def complete(self, text: str, index: int) -> str | None:
        before = readline.get_line_buffer()[:readline.get_begidx()]
        found = sorted(
            {
                word
                for word in self.candidates(before.replace("=", " = ").split())
                if word.startswith(text)
            }
        )
        return (
            found[index] + " " * (len(found) == 1 and not found[0].endswith("="))
            if index < len(found)
            else None
        )

    def candidates(self, before: list[str]) -> list[str]:
        callers = [*self.state.threads, *self.state.runners]
        if not before:
            return [*WORDS, *(f"{name}:" for name in (*callers, "main"))]
        if before[1:2] == ["="]:
            kind = CLASSES.get(before[2]) if before[2:] else None
            return [f"{setting.name}=" for setting in kind.settings] if kind else [*CLASSES, "Task"]
        if "until" in before:
            return [
                "after",
                *self.seen,
                *(name.partition("#")[2] for name in self.port.points.numbers),
            ]
        if len(before) == 1:
            return [
                "until",
                *COMMANDS.methods(),
                *(
                    f"{name}.{method}"
                    for name, each in self.scenario.objects.items()
                    for method in class_named(each.type).methods()
                ),
            ]
        return ["until", *callers, *self.scenario.tasks]
