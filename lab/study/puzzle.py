"""A race on a port with a line taken out, in which the player picks who moves.

Each file of lab/puzzles/ is named after one of tests/mutations/. docs/puzzles.md has its keys.
"""

import re
import tomllib
from collections import deque
from dataclasses import dataclass, field, replace
from functools import cache

from lab.study.model import Scenario
from lab.study.paths import ROOT
from lab.study.runner import Detail, Runner, RunnerError
from lab.study.scenario import Parser
from lab.study.session import Session
from lab.study.state import Frame, State, Value

MAX_POSITIONS = 3000


@dataclass(frozen=True)
class Puzzle:
    name: str
    title: str
    story: str
    goal: str
    lesson: str
    setup: str
    # For each thread that the player can move: its calls, and where each move of it ends.
    calls: dict[str, list[str]]
    stops: dict[str, str]
    # Patterns for facts such as `pool.runState`. The game is won if they hold once nobody can move.
    won: dict[str, str]
    engine: str = "jdk17"

    @property
    def movers(self) -> list[str]:
        return list(dict.fromkeys([*self.calls, *self.stops]))


@cache
def puzzles() -> dict[str, Puzzle]:
    return {
        path.stem: Puzzle(path.stem, **tomllib.loads(path.read_text(encoding="utf-8")))
        for path in sorted((ROOT / "lab/puzzles").glob("*.toml"))
    }


class Game:
    """One play of a puzzle. A runner has only one at a time."""

    def __init__(self, puzzle: Puzzle, runner: Runner, detail: Detail = Detail.NONE) -> None:
        self.puzzle = puzzle
        self.parser = Parser(puzzle.name)
        for line in ["version 2", *puzzle.setup.strip().splitlines()]:
            self.parser.add(line)
        self.scenario: Scenario = self.parser.scenario
        self.setup_steps = list(self.scenario.steps)
        self.session = Session(self.scenario, runner, detail)
        self.session.ranks = {label: ord(label) for label in "abcdefgh"}
        self.calls_made = dict.fromkeys(puzzle.movers, 0)
        self.outcomes: dict[str, list[str]] = {}
        for step in self.setup_steps:
            self.session.take(step)
        for thread, stops in puzzle.stops.items():
            if self.state.threads.get(thread, "idle") != "PAUSED" and (
                self.state.is_blocked(thread) or self.scenario.is_worker(thread)
            ):
                self.take(f"{thread}: until {stops}")
        self.frame = Frame(
            None,
            replace(
                self.state,
                events={},
                numbers={
                    kind: lists
                    for kind, lists in self.state.numbers.items()
                    if kind not in ("calls", "places")
                },
            ),
            State(),
            self.session.frame.last_calls,
        )

    @property
    def state(self) -> State:
        return self.session.state

    def take(self, line: str) -> Frame:
        self.parser.add(line)
        return self.session.take(self.scenario.steps[-1])

    def moves(self) -> dict[str, str]:
        """For each thread that can move, what it would do."""
        found = {}
        for thread, made in self.calls_made.items():
            if self.state.threads.get(thread) == "PAUSED":
                found[thread] = "continue"
            elif not self.state.is_blocked(thread) and made < len(
                self.puzzle.calls.get(thread, [])
            ):
                found[thread] = self.puzzle.calls[thread][made]
        return found

    def move(self, thread: str) -> Frame:
        text = self.moves()[thread]
        self.calls_made[thread] += text != "continue"
        stops = self.puzzle.stops.get(thread)
        frame = self.take(f"{thread}: {text}" + (f" until {stops}" if stops else ""))
        for name, outcome in frame.state.events.items():
            self.outcomes.setdefault(name, []).append(outcome)
        assert frame.step
        self.frame = replace(frame, step=replace(frame.step, text=text), messages=())
        return self.frame

    def is_won(self) -> bool:
        facts = {
            f"{name}.{key}": " ".join(value) if isinstance(value, list) else value
            for (name, key), value in self.facts().items()
        }
        return not self.moves() and all(
            re.fullmatch(pattern, facts.get(key, "")) for key, pattern in self.puzzle.won.items()
        )

    def facts(self) -> dict[tuple[str, str], Value]:
        """A thread's `outcome` is that of each call so far."""
        return self.state.facts() | {
            (name, "outcome"): list(each) for name, each in self.outcomes.items()
        }


@dataclass
class Position:
    path: tuple[str, ...]
    # The last move.
    frame: Frame
    is_won: bool
    # The numbers of the positions that follow.
    moves: list[int] = field(default_factory=list)


def replay(
    puzzle: Puzzle, runner: Runner, path: tuple[str, ...], detail: Detail = Detail.NONE
) -> Game:
    game = Game(puzzle, runner, detail)
    for thread in path:
        game.move(thread)
    return game


def explore(
    puzzle: Puzzle, runner: Runner, detail: Detail = Detail.NONE, until_won: bool = False
) -> list[Position]:
    """Every position, from the nearest. Each move is made on the real code, from the start.

    Two that look alike are not merged, since a paused thread's local variables may differ."""
    start = Game(puzzle, runner, detail)
    positions = [Position((), start.frame, start.is_won())]
    untried = deque((positions[0], thread) for thread in start.moves())
    while untried and not (until_won and positions[-1].is_won):
        parent, thread = untried.popleft()
        game = replay(puzzle, runner, (*parent.path, thread), detail)
        parent.moves.append(len(positions))
        positions.append(Position((*parent.path, thread), game.frame, game.is_won()))
        untried.extend((positions[-1], each) for each in game.moves())
        if len(positions) > MAX_POSITIONS:
            raise RunnerError(f"the puzzle {puzzle.name} has more than {MAX_POSITIONS:,} positions")
    return positions
