"""Writes a run, or a puzzle, as one self-contained HTML page."""

import json
from html import escape
from pathlib import Path
from typing import Any

from lab.study.calls import summarise
from lab.study.comparison import Moment
from lab.study.durations import format_duration
from lab.study.listings import Listings
from lab.study.model import Scenario
from lab.study.mutation import read_mutation
from lab.study.narration import (
    SHOWN_IF_USED,
    format_value,
    is_shown,
    status_of,
    stopped_threads,
    telling_stand,
)
from lab.study.places import Places
from lab.study.points import Function
from lab.study.puzzle import Game, Puzzle, explore
from lab.study.runner import Detail, Runner
from lab.study.source import ScenarioError
from lab.study.state import START, Frame, State, Value
from tools.site.jdk import AQS, INSTALLED, SiteError
from tools.site.jdk8_sources import find_jdk8

ASSETS = Path(__file__).parent / "page"
SCRIPTS = ("objects.js", "code.js", "timeline.js", "page.js")


def find_listings(given: list[Path] | None, engine: str) -> Listings:
    """With the Java of the JDKs that are given, or else of those that are installed."""
    try:
        if given is None:
            given = [INSTALLED] if INSTALLED.exists() else []
            if not given:
                print("The page shows the C++ alone. For the Java too, install openjdk-17-source.")
            if engine == "jdk8" and (found := find_jdk8(False, {AQS})):
                given.append(found)
        return Listings.from_sources(given)
    except SiteError as failure:
        raise ScenarioError(str(failure)) from None


class Page:
    def __init__(self, scenario: Scenario, places: Places, listings: Listings, engine: str) -> None:
        self.scenario = scenario
        self.places = places
        self.points = places.points
        self.listings = listings
        self.jdk8 = engine == "jdk8"
        self.methods: dict[str, dict[str, Any]] = {}
        self.by_line = {
            (function.path, line): function
            for function in self.points.functions.values()
            for line in range(function.first, function.last + 1)
        }

    def method(self, function: Function) -> int:
        if function.java not in self.methods:
            label = self.points.label(self.points.numbers[function.java.partition("(")[0]])
            self.methods[function.java] = {"label": label, **self.listings.of(function, self.jdk8)}
        return list(self.methods).index(function.java)

    def thread(self, frame: Frame, thread: str) -> dict[str, Any]:
        state = frame.state
        stands = self.places.stands(state, thread)
        lines = sorted(
            place
            for place in self.places.lines(state.of("places", thread))
            if place in self.by_line
        )
        order = [
            *frame.before.open_calls(thread),
            *(event // 4 for event in state.of("calls", thread)),
        ]
        ran = [
            function
            for number in dict.fromkeys(order)
            for function in dict.fromkeys(map(self.by_line.__getitem__, lines))
            if self.points.numbers[function.java.partition("(")[0]] == number
        ]
        is_stopped = thread in stopped_threads(state)
        return {
            "name": thread,
            "state": state.threads[thread],
            "status": status_of(self.scenario, frame, thread, self.points) if is_stopped else "",
            "stack": [
                [self.method(each.function), f"{each.function.path}:{each.line}"] for each in stands
            ],
            "focus": telling_stand(stands, state, thread, self.points),
            "calls": summarise(frame, thread, self.points) if state.of("calls", thread) else "",
            "methods": list(dict.fromkeys(map(self.method, ran))),
            "lines": [f"{path}:{line}" for path, line in lines],
        }

    def fields(self, state: State, name: str) -> list[tuple[str, Any]]:
        def drawn(key: str, value: Value) -> Value:
            if key == "delays":
                return [format_duration(int(each)) for each in value]
            return format_value(key, value) if key == "sizeCtl" else value

        return [
            (key, drawn(key, value))
            for key, value in state.objects[name].items()
            if is_shown(self.scenario, key) and (value or key not in SHOWN_IF_USED)
        ]

    def describe(self, moment: Moment) -> dict[str, Any]:
        frame, state = moment.port, moment.port.state
        return {
            "thread": frame.step.thread.text if frame.step else "",
            "call": frame.step.text if frame.step else "",
            "note": frame.step.note if frame.step else "",
            "outcomes": frame.outcomes(),
            "messages": frame.messages,
            "doing": frame.doing,
            "now": state.now - START,
            "clock": format_duration(state.now - START),
            # Lists, since JavaScript would put a name that is a number first.
            "threads": [self.thread(frame, thread) for thread in state.threads],
            "movers": list(state.numbers.get("calls", {})),
            "tasks": list(state.tasks.items()),
            "runs": [
                [task, [[time - START, format_duration(time - START)] for time in times[:400]]]
                for task, times in state.numbers.get("times", {}).items()
            ],
            "objects": [[name, self.fields(state, name)] for name in state.objects],
            "deadlocks": state.deadlocks(),
            "compared": moment.jvm is not None,
            "differences": [
                f"{name}.{key} is {format_value(key, theirs)}"
                for (name, key), (_, theirs) in moment.differences.items()
            ],
            "deviation": moment.deviation,
        }

    def render(self, title: str, data: dict[str, Any]) -> str:
        data |= {
            "types": [
                [name, each.text or each.type] for name, each in self.scenario.objects.items()
            ],
            "hasClock": self.scenario.version == 2,
            "methods": list(self.methods.values()),
        }
        # No comment may end the script.
        embedded = (
            json.dumps(data, separators=(",", ":")).replace("</", "<\\/").replace("<!", "\\u003c!")
        )
        script = "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in SCRIPTS)
        return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<style>{(ASSETS / "page.css").read_text(encoding="utf-8")}</style>
<header>
  <h1>{escape(title)}</h1>
  <nav>
    <button id="back" title="Left arrow">← Back</button>
    <span id="position"></span>
    <button id="forward" title="Right arrow or space">Next →</button>
  </nav>
</header>
<ol id="steps" start="0"></ol>
<main>
  <section id="moves"></section>
  <section id="story" aria-live="polite"></section>
  <section id="threads"></section>
  <section id="timeline"></section>
  <section id="objects"></section>
  <section id="calls"></section>
</main>
<section id="code"></section>
<script id="data" type="application/json">{embedded}</script>
<script>"use strict";
{script}</script>
</html>
"""


def render_run(
    scenario: Scenario, moments: list[Moment], places: Places, listings: Listings, engine: str
) -> str:
    page = Page(scenario, places, listings, engine)
    return page.render(
        scenario.title,
        {
            "introduction": " ".join(scenario.introduction[1:]),
            "epilogue": scenario.epilogue,
            "frames": list(map(page.describe, moments)),
        },
    )


def render_puzzle(puzzle: Puzzle, mutant: Runner, listings: Listings) -> str:
    """Positions that look alike share a frame."""
    positions = explore(puzzle, mutant, Detail.LINES)
    game = Game(puzzle, mutant)
    while game.moves():  # The moves may declare futures.
        game.move(next(iter(game.moves())))
    mutation = read_mutation(puzzle.name)
    with Places(mutant) as places:
        page = Page(game.scenario, places, listings, puzzle.engine)
        frames: dict[str, int] = {}
        described = [
            {
                "frame": frames.setdefault(
                    json.dumps(page.describe(Moment(each.frame))), len(frames)
                ),
                "won": each.is_won,
                "moves": each.moves,
            }
            for each in positions
        ]
        changes = [change for hunk in mutation.hunks for change in hunk if change.sign != " "]
        broken = page.by_line.get((mutation.path, changes[0].number))
        return page.render(
            puzzle.title,
            {
                "introduction": puzzle.story,
                "epilogue": "",
                "frames": list(map(json.loads, frames)),
                "puzzle": {
                    "goal": puzzle.goal,
                    "lesson": puzzle.lesson,
                    "positions": described,
                    "setup": [f"{step.thread.text}: {step.text}" for step in game.setup_steps],
                    "method": page.method(broken) if broken else None,
                    "changes": [
                        [change.sign, f"{mutation.path}:{change.number}", change.text]
                        for change in changes
                    ],
                },
            },
        )
