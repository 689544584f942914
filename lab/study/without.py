"""`--without`: the shortest race that fails once a line is gone, and the same on the whole code."""

import subprocess
from itertools import zip_longest

from lab.study.model import Scenario
from lab.study.mutation import mutation_files, read_mutation
from lab.study.narration import format_value, label_of, status_of, stopped_threads
from lab.study.paths import ROOT
from lab.study.points import Points
from lab.study.puzzle import Game, Puzzle, explore
from lab.study.runner import Runner
from lab.study.state import Frame
from lab.study.terminal import BOLD, COLUMN, DIM, GREEN, RED, YELLOW, paint, row, say


def show_mutation(name: str) -> None:
    mutation = read_mutation(name)
    say(f"Without a line: {mutation.description}", BOLD)
    for hunk in mutation.hunks:
        print(f"\n{mutation.path}:{hunk[0].number}")
        for change in hunk:
            print(
                paint(f"{change.sign} {change.text}", {"-": RED, "+": GREEN}.get(change.sign, DIM))
            )
    print()


def show_explored_race(name: str) -> int:
    """For a fault that lies between two atomic steps, or in memory, where the lab does not look."""
    say(
        "This one has no puzzle, so the controlled scheduler looks for the race. That takes a few"
        " minutes."
    )
    return subprocess.run(
        [ROOT / "tools/mutate", "--trace", mutation_files()[name]], check=False
    ).returncode


def describe(scenario: Scenario, frame: Frame, points: Points) -> dict[str, str]:
    """What a move has done, by subject."""
    state, before = frame.state, frame.before.facts()
    lines = {text.split()[0]: text for text in frame.outcomes() if " blocks " not in text}
    lines |= {
        thread: f"{thread} {status_of(scenario, frame, thread, points)}"
        for thread in stopped_threads(state)
        if state.of("calls", thread)
    }
    for (name, key), value in state.facts().items():
        if (
            key not in ("outcome", "thread", "ctl")
            and value != before.get((name, key), [])
            and value != "new"
        ):
            label = label_of(name, key)
            lines[label] = f"  {label} {format_value(key, value)}"
    return lines


def show_move(number: int, thread: str, games: tuple[Game, Game], points: Points) -> None:
    texts = [game.moves().get(thread) for game in games]
    print(paint(f"\n{number:>2}. {thread}: {texts[0] or texts[1]}", BOLD))
    left, right = (
        (
            describe(game.scenario, game.move(thread), points)
            if text
            else {thread: f"({thread} cannot move)"}
        )
        for game, text in zip(games, texts)
    )
    for key in {**left, **right}:
        row(
            left.get(key, ""), right.get(key, ""), YELLOW if left.get(key) != right.get(key) else ""
        )


def show_race(puzzle: Puzzle, broken: Runner, whole: Runner) -> int:
    say(puzzle.story)
    print(f"\n{puzzle.setup.strip()}\n")
    end = explore(puzzle, broken, until_won=True)[-1]
    if not end.is_won:
        say("No order of the moves fails.", RED)
        return 1
    games = Game(puzzle, broken), Game(puzzle, whole)
    print(paint(f"    {'without the line':{COLUMN}} | the whole code", BOLD))
    number = 0
    for number, thread in enumerate(end.path, 1):
        show_move(number, thread, games, whole.points)
    while games[1].moves():
        number += 1
        show_move(number, next(iter(games[1].moves())), games, whole.points)
    print(paint("\nAt the end", BOLD))
    ends = (
        [
            f"{label_of(name, key)} {format_value(key, value)}"
            for (name, key), value in sorted(game.facts().items())
            if f"{name}.{key}" in puzzle.won
        ]
        for game in games
    )
    for left, right in zip_longest(*ends, fillvalue=""):
        row(left, right, RED if left != right else "")
    print()
    say(puzzle.lesson, BOLD)
    return int(games[1].is_won())
