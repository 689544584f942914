"""Makes random scenarios. It runs each on the port as it grows, to know which threads are free.

It leaves out what the JDK does not make deterministic; docs/lab.md has the list.
"""

import random

from lab.study.runner import Runner
from lab.study.scenario import Declaration, Parser
from lab.study.source import read_lines
from lab.study.state import State
from lab.study.vocabulary import CLASSES, class_named

THREADS = ("A", "B", "C", "D")
RANKS = {str(number): number for number in range(1, 7)}
# These end all that is interesting about a pool, so they are usually passed over.
RARE = ("shutdown", "shutdownNow", "awaitTermination", "clear", "drainTo")
COMMON = ("lock", "unlock", "await", "signal", "put", "take", "execute", "submit", "schedule",
          "acquire", "release", "get", "transfer", "countDown")


class Generator:
    def __init__(self, seed: str, runner: Runner) -> None:
        self.random = random.Random(seed)
        self.runner = runner
        self.parser = Parser("random")
        self.scenario = self.parser.scenario
        self.lines: list[str] = []
        self.state = State()

    def generate(self) -> list[str]:
        for number in range(self.random.choice((1, 1, 2))):
            self.declare(f"x{number}", self.random.choice(list(CLASSES)))
        self.state = self.runner.begin(self.scenario)
        for _ in range(self.random.randint(8, 30)):
            free = [thread for thread in THREADS if not self.state.is_blocked(thread)]
            # One thread stays free to interrupt the others.
            if len(free) <= 1 and self.random.random() < 0.7 or not free:
                self.add(f"main: {self.command()}")
            else:
                thread = self.choose_thread(free)
                self.add(f"{thread}: {self.call()}")
            self.state = self.runner.take(self.scenario, self.scenario.steps[-1], RANKS)
        return self.lines

    def add(self, line: str) -> None:
        self.lines.append(line)
        self.parser.take(*next(read_lines(line, "random")))

    def declare(self, name: str, type_name: str) -> None:
        choose = self.random.choice
        if type_name == "Condition":
            self.declare(f"{name}lock", choose(("ReentrantLock", "ReentrantReadWriteLock")))
        core = choose((0, 1, 2) if type_name == "ThreadPoolExecutor" else (1, 2))
        values = {"lock": f"{name}lock", "core": core, "max": max(core, choose((1, 2, 3))),
                  "queue": choose((0, 1, 2, "unbounded")), "keepAlive": "1h"}
        settings = [f"{setting.name}=" + str(values.get(setting.name, choose(
                        (1, 2, 3) if setting.numbers else setting.words or ("",))))
                    for setting in CLASSES[type_name].settings]
        self.add(" ".join([name, "=", type_name, *settings]))

    def choose_thread(self, free: list[str]) -> str:
        """Favours owners, or most calls on a lock or condition would only throw."""
        owners = [fields.get("owner") for fields in self.state.objects.values()]
        return self.random.choices(free, [4 if thread in owners else 1 for thread in free])[0]

    def command(self) -> str:
        running = [name for name, status in self.state.tasks.items() if status == "running"]
        if running and self.random.random() < 0.7:
            ending = self.random.choice(("finish", "finish", "fail"))
            return f"{ending} {self.random.choice(running)}"
        if not self.state.threads:
            return "interrupted"
        return f"interrupt {self.random.choice(list(self.state.threads))}"

    def call(self) -> str:
        while self.random.random() > 0.15:
            objects = list(self.scenario.objects.values())
            target = self.random.choices(objects, [6 if each.text else 1 for each in objects])[0]
            signatures = [each.split("/") for each in class_named(target.type).signatures.split()]
            weights = [1 if name in RARE else 9 if name.split(".")[-1] in COMMON else 3
                       for name, _ in signatures]
            method, kinds = self.random.choices(signatures, weights)[0]
            if self.is_possible(target, method, kinds):
                arguments = [self.argument(target, method, kind) for kind in kinds]
                return " ".join([f"{target.name}.{method}", *arguments])
        return self.command()

    def is_possible(self, target: Declaration, method: str, kinds: str) -> bool:
        if "r" in kinds:
            return bool(self.scenario.tasks)
        if method == "setCorePoolSize":
            # New workers race through cancelled tasks, while the loop looks whether any are left.
            return not any(self.state.objects.get(task, {}).get("state", "NEW") != "NEW"
                           for task in self.state.objects[target.name]["workQueue"])
        return True

    def argument(self, target: Declaration, method: str, kind: str) -> str:
        if kind in "tf":
            return f"t{len(self.scenario.tasks) + 1}"
        # A wait of no length gives up the lock, and races with the thread that this wakes.
        timeouts = ("2h",) if target.type == "Condition" else ("0", "2h")
        delays = ("1h",) if method == "setKeepAliveTime" else ("0", "1h")
        return self.random.choice({"b": ("true", "false"), "d": timeouts, "w": delays, "p": ("1h",),
                                   "e": tuple(RANKS), "i": ("-1", "0", "1", "1", "2", "2", "3"),
                                   "r": tuple(self.scenario.tasks)}[kind])
