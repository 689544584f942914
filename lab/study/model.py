"""A scenario, once it has been read."""

import re
from dataclasses import dataclass, field

from lab.study.durations import BRIEF
from lab.study.source import Word
from lab.study.vocabulary import POOLS

WORKER = re.compile(r"worker-[1-9][0-9]*")


@dataclass(frozen=True)
class Declaration:
    name: str
    type: str
    settings: dict[str, str]
    text: str = ""


@dataclass(frozen=True)
class Stop:
    """Where a thread is to pause."""

    method: Word
    after: bool

    def __str__(self) -> str:
        return "after " * self.after + self.method.short


@dataclass(frozen=True)
class Step:
    thread: Word
    target: str  # "-" for a command.
    method: str
    arguments: list[tuple[str, str]]  # Each one's kind and value.
    text: str
    note: str = ""
    stops: tuple[Stop, ...] = ()

    @property
    def wait(self) -> int:
        """The time that passes in this step, in version 1."""
        return sum(
            int(value) for kind, value in self.arguments if kind in "dw" and int(value) <= BRIEF
        )


@dataclass
class Scenario:
    name: str
    # What its `version` line says, and the version by whose clock it runs.
    marked: int | None = None
    version: int = 1
    engine: str | None = None
    introduction: list[str] = field(default_factory=list)
    epilogue: str = ""
    objects: dict[str, Declaration] = field(default_factory=dict)
    tasks: list[str] = field(default_factory=list)
    durations: dict[str, int] = field(default_factory=dict)
    # Those that the lab starts: neither workers nor tasks.
    threads: set[str] = field(default_factory=set)
    steps: list[Step] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.introduction[0] if self.introduction else self.name

    @property
    def has_pool(self) -> bool:
        return any(each.type in POOLS for each in self.objects.values())

    def is_worker(self, name: str) -> bool:
        return self.has_pool and WORKER.fullmatch(name) is not None
