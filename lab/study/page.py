"""Writes a run as one self-contained HTML page."""

import json
from html import escape
from pathlib import Path
from typing import Any

from lab.study.comparison import Moment
from lab.study.scenario import Scenario
from lab.study.terminal import format_value

ASSETS = Path(__file__).parent / "page"


def describe(moment: Moment) -> dict[str, Any]:
    frame = moment.port
    theirs = moment.jvm.state.facts() if moment.jvm else {}
    return {
        "thread": frame.step.thread.text if frame.step else "",
        "call": frame.step.text if frame.step else "",
        "note": frame.step.note if frame.step else "",
        "outcomes": frame.outcomes(),
        "doing": frame.doing,
        # Lists, since JavaScript would put a name that is a number first.
        "threads": list(frame.state.threads.items()),
        "tasks": list(frame.state.tasks.items()),
        "objects": [[name, list(fields.items())] for name, fields in frame.state.objects.items()],
        "deadlocks": frame.state.deadlocks(),
        "compared": moment.jvm is not None,
        "differences": [f"{name}.{key} is {format_value(key, theirs.get((name, key)))}"
                        for name, key in moment.differences],
        "deviation": moment.deviation,
    }


def render(scenario: Scenario, moments: list[Moment]) -> str:
    data = {
        "introduction": " ".join(scenario.introduction[1:]),
        "epilogue": scenario.epilogue,
        "types": [[name, each.text or each.type] for name, each in scenario.objects.items()],
        "frames": [describe(moment) for moment in moments],
    }
    embedded = json.dumps(data).replace("<", "\\u003c")  # so that no comment can end the script
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(scenario.title)}</title>
<style>{(ASSETS / "page.css").read_text()}</style>
<header>
  <h1>{escape(scenario.title)}</h1>
  <nav>
    <button id="back" title="Left arrow">← Back</button>
    <span id="position"></span>
    <button id="forward" title="Right arrow or space">Next →</button>
  </nav>
</header>
<ol id="steps" start="0"></ol>
<main>
  <section id="story" aria-live="polite"></section>
  <section id="threads"></section>
  <section id="objects"></section>
</main>
<script id="data" type="application/json">{embedded}</script>
<script>{(ASSETS / "page.js").read_text(encoding="utf-8")}</script>
</html>
"""
