"""Gives each of the lab's scenarios and puzzles a page."""

import re
from html import escape
from pathlib import Path

from lab.study.model import Scenario
from lab.study.puzzle import Puzzle, puzzles
from tools.guide.chapter import LAB
from tools.site import contents
from tools.site.addresses import address_of, puzzle_page, scenario_page
from tools.site.pages import write_page


def recording_of(arguments: str) -> str:
    """`arguments` are those of tools/study."""
    return f"lab/{arguments.lstrip('-').replace(' ', '-')}.html"


def embedded_run(root: str, arguments: str) -> str:
    page = root + recording_of(arguments)
    return (f'<iframe title="tools/study {arguments}" loading="lazy" src="{page}"></iframe>'
            f'<p><a href="{page}">Open it on a page of its own</a></p>')


def classes_of(scenario: Scenario) -> list[str]:
    declared = dict.fromkeys(each.type for each in scenario.objects.values() if each.text)
    return list(declared) or ["LockSupport"]


def further_reading(name: str, scenario: Scenario) -> str:
    pages = {link.title: link.address for links in contents.classes_by_package().values()
             for link in links}
    items = [f'<a href="../{address_of(path)}">The guide: {escape(contents.title_of(path))}</a>'
             for path in contents.chapters()
             if f"/{name}.scenario" in path.read_text()
             or any(name in each.split() for each in LAB.findall(path.read_text()))]
    items += [f'<a href="../{pages[each]}">{each}, side by side</a>'
              for each in classes_of(scenario) if each in pages]
    items.append('<a href="../docs/scenarios.html">Writing a scenario</a>')
    return "".join(f"<li>{item}</li>" for item in items)


def write_scenario(out: Path, name: str, scenario: Scenario) -> None:
    path = Path(f"lab/scenarios/{name}.scenario")
    text = re.sub(r"(?m)(?<!&)#.*", r'<span class="c1">\g<0></span>', escape(path.read_text()))
    write_page(out, scenario_page(name), scenario.title, f"""<h1>{escape(scenario.title)}</h1>
<p>This is a recorded run of the real classes. Press Next, or click a step and use the arrow keys.
To run it yourself: <code>tools/study {name}</code>.</p>
{embedded_run("../", name)}
<h2>Read more</h2><ul>{further_reading(name, scenario)}</ul>
<h2>The scenario</h2><p class="place">{path}</p><pre class="code">{text}</pre>""", wide=True)


def write_scenarios(out: Path) -> None:
    cards = []
    for name, scenario in contents.scenarios().items():
        write_scenario(out, name, scenario)
        cards.append(f'<a href="{name}.html"><small>{name}</small><b>{escape(scenario.title)}</b>'
                     f'<span>{", ".join(classes_of(scenario))}</span></a>')
    write_page(out, scenario_page("index"), "Lab scenarios", f"""<h1>Lab scenarios</h1>
<p>A scenario lets a few threads take turns with a real lock, queue or pool, and shows the private
fields after each step. It can pause a thread inside a method, to show a race. You can
<a href="../docs/scenarios.html">write your own</a>.</p>
<div class="cards">{"".join(cards)}</div>""")


def write_puzzle(out: Path, puzzle: Puzzle) -> None:
    write_page(out, puzzle_page(puzzle.name), puzzle.title, f"""<h1>{escape(puzzle.title)}</h1>
<p>The port has been broken in one place. Pick which thread moves next, until the program fails.
<code>tools/study --without {puzzle.name}</code> shows the answer.</p>
{embedded_run("../", f"--without {puzzle.name}")}""", wide=True)


def write_puzzles(out: Path) -> None:
    for puzzle in puzzles().values():
        write_puzzle(out, puzzle)
    cards = "".join(f'<a href="{name}.html"><b>{escape(puzzle.title)}</b>'
                    f"<span>Your goal: {escape(puzzle.goal)}</span></a>"
                    for name, puzzle in puzzles().items())
    write_page(out, puzzle_page("index"), "Puzzles", f"""<h1>Puzzles</h1>
<p>Each of these takes one line out of the port. You are the scheduler, and you win by losing a task
or a wake-up. Every move was recorded from the real code.</p>
<div class="cards">{cards}</div>""")
