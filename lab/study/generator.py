"""Makes random scenarios. It runs each on the port as it grows, to know who can do what."""

import random
from typing import Iterator

from lab.study.model import Declaration
from lab.study.runner import Runner
from lab.study.scenario import Parser
from lab.study.session import Session
from lab.study.state import Frame, State
from lab.study.vocabulary import CLASSES, class_named

THREADS = ("A", "B", "C", "D")
RANKS = {str(number): number for number in range(1, 7)}
# These end all that is interesting about a pool, so they are usually passed over.
RARE = ("shutdown", "shutdownNow", "awaitTermination", "clear", "drainTo")
COMMON = (
    "lock",
    "unlock",
    "await",
    "signal",
    "put",
    "take",
    "execute",
    "submit",
    "schedule",
    "acquire",
    "release",
    "get",
    "transfer",
    "countDown",
    "thenApply",
    "writeLock",
    "readLock",
    "arriveAndAwaitAdvance",
)


class Generator:
    def __init__(self, seed: str, runner: Runner) -> None:
        self.random = random.Random(seed)
        self.runner = runner
        # The JVM cannot follow the JDK 8 engine's pauses, nor the order in which it wakes threads.
        self.races = runner.engine == "jdk17"
        self.parser = Parser("random")
        self.scenario = self.parser.scenario
        self.lines: list[str] = []
        self.state = State()
        # The points that each method has gone through so far, which make likely stops.
        self.seen: dict[str, dict[str, None]] = {}

    def generate(self) -> Iterator[Frame]:
        self.add("version 2")
        if not self.races:
            self.add(f"engine {self.runner.engine}")
        for number in range(self.random.choice((1, 1, 2))):
            self.declare(f"x{number}", self.random.choice(list(CLASSES)))
        session = Session(self.scenario, self.runner)
        session.ranks = RANKS
        yield session.frame
        for _ in range(self.random.randint(8, 40)):
            self.state = session.state
            self.add(self.line(session))
            frame = session.take(self.scenario.steps[-1])
            self.learn(frame)
            yield frame

    def learn(self, frame: Frame) -> None:
        for thread in frame.state.threads:
            points = map(self.runner.points.describe, frame.state.firm_calls(thread)[:200])
            self.seen.setdefault(frame.doing.get(thread, "worker").split()[0], {}).update(
                dict.fromkeys(points)
            )

    def add(self, line: str) -> None:
        self.lines.append(line)
        self.parser.add(line)

    def line(self, session: Session) -> str:
        chance, choose = self.random.random, self.random.choice
        paused, parked = (
            [thread for thread, status in self.state.threads.items() if status.endswith(ending)]
            for ending in ("PAUSED", "WAITING")
        )
        if paused and chance() < 0.2 + 0.1 * len(paused):
            ways = ("step", "step", "continue", "continue", "continue" + self.stop(""))
            return f"{choose(paused)}: {choose(ways)}"
        if self.races and parked and chance() < 0.1 and self.seen:
            return f"{choose(parked)}: {choose(('step', self.stop('').strip() or 'step'))}"
        if self.races and self.state.timers and chance() < 0.1:
            return f"main: advance {choose(('50ms', '100ms', '300ms'))}"
        free = [
            name
            for name in (*THREADS, *(self.state.runners if self.races else ()))
            if not session.is_busy(name)
        ]
        # One thread stays free to interrupt the others.
        if len(free) <= 1 and chance() < 0.7 or not free:
            return "main: advance 100ms" if session.is_busy("main") else f"main: {self.command()}"
        call = self.call()
        stop = self.stop(call) if self.races and chance() < 0.4 else ""
        return f"{self.choose_thread(free)}: {call}{stop}"

    def stop(self, call: str) -> str:
        """A point that such a call has passed, or else one that any has."""
        points = list(
            self.seen.get(call.partition(" ")[0])
            or dict.fromkeys(point for each in self.seen.values() for point in each)
        )
        chosen = self.random.sample(points, min(len(points), 2))
        return f" until {' or '.join(chosen)}" if chosen else ""

    def declare(self, name: str, type_name: str) -> None:
        choose = self.random.choice
        if type_name == "Condition":
            self.declare(f"{name}lock", choose(("ReentrantLock", "ReentrantReadWriteLock")))
        core = choose((0, 1, 2) if type_name == "ThreadPoolExecutor" else (1, 2))
        if type_name == "Phaser" and name == "x0" and choose((True, False)):
            self.declare("root", "Phaser")
        values = {
            "parent": "root" if "root" in self.scenario.objects else "-",
            "lock": f"{name}lock",
            "core": core,
            "max": max(core, choose((1, 2, 3))),
            "queue": choose((0, 1, 2, "unbounded")),
            "keepAlive": choose(("1h", "200ms")),
        }
        settings = [
            f"{setting.name}="
            + str(
                values.get(
                    setting.name, choose((1, 2, 3) if setting.numbers else setting.words or ("",))
                )
            )
            for setting in CLASSES[type_name].settings
        ]
        self.add(" ".join([name, "=", type_name, *settings]))

    def choose_thread(self, free: list[str]) -> str:
        """Favours owners, or most calls on a lock or condition would only throw."""
        owners = [fields.get("owner") for fields in self.state.objects.values()]
        return self.random.choices(free, [4 if thread in owners else 1 for thread in free])[0]

    def command(self) -> str:
        if self.state.runners and self.random.random() < 0.7:
            ending = self.random.choice(("finish", "finish", "fail"))
            return f"{ending} {self.random.choice(list(self.state.runners))}"
        if not self.state.threads:
            return "interrupted"
        name = self.random.choice(("interrupt",) * 6 + ("unpark",) * self.races)
        return f"{name} {self.random.choice(list(self.state.threads))}"

    def call(self) -> str:
        while self.random.random() > 0.15:
            objects = list(self.scenario.objects.values())
            target = self.random.choices(objects, [6 if each.text else 1 for each in objects])[0]
            signatures = [each.split("/") for each in class_named(target.type).signatures.split()]
            weights = [
                (
                    1
                    if name in RARE or name.startswith(("get", "is", "has")) and name != "get"
                    else 9 if name.split(".")[-1] in COMMON else 3
                )
                for name, _ in signatures
            ]
            method, kinds = self.random.choices(signatures, weights)[0]
            # An asynchronous stage is left out, since the port gives its pool another task.
            if "x" not in kinds and ("r" not in kinds or self.scenario.tasks):
                arguments = [self.argument(target, method, kind) for kind in kinds]
                return " ".join([f"{target.name}.{method}", *arguments])
        return self.command()

    def argument(self, target: Declaration, method: str, kind: str) -> str:
        if kind == "o":
            objects = self.scenario.objects.values()
            return self.random.choice([each.name for each in objects if each.type == target.type])
        if kind in "tfks":
            task = f"t{len(self.scenario.tasks) + 1}"
            if self.races and self.random.random() < 0.2:
                self.add(f"{task} = Task {self.random.choice(('0', '70ms'))}")
            return task
        # A wait of no length gives up the lock, and races with the thread that this wakes.
        timeouts = (
            ("2h",) if target.type == "Condition" and not self.races else ("0", "150ms", "2h")
        )
        delays = ("100ms", "1h") if method == "setKeepAliveTime" else ("0", "100ms", "250ms", "1h")
        return self.random.choice(
            {
                "b": ("true", "false"),
                "d": timeouts,
                "w": delays,
                "p": ("100ms", "1h"),
                "e": tuple(RANKS),
                "i": ("-1", "0", "1", "1", "2", "2", "3"),
                "r": tuple(self.scenario.tasks),
            }[kind]
        )
