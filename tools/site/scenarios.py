"""Runs the lab's scenarios for the site, and gives each a page."""

import os
import re
import subprocess
import sys
from html import escape
from pathlib import Path

from lab.study.scenario import Scenario
from tools.site import contents
from tools.site.addresses import address_of, scenario_page
from tools.site.jdk import SiteError
from tools.site.pages import write_page

LAB = re.compile(r"<!-- lab: (.*?) -->")
THEME = '<link rel="stylesheet" href="../lab.css"><script src="../theme.js"></script>'


def record(page: Path, arguments: str) -> None:
    """Has the lab write its page, and makes that page follow the site's theme."""
    page.parent.mkdir(exist_ok=True)
    runner = os.environ["JUC_LAB_RUNNER_JDK8" if "--jdk8" in arguments else "JUC_LAB_RUNNER"]
    done = subprocess.run([sys.executable, "-m", "lab.study", "--html", page, *arguments.split()],
                          env={**os.environ, "JUC_LAB_RUNNER": runner}, check=False,
                          stdout=subprocess.DEVNULL)
    if done.returncode != 0:
        raise SiteError(f"tools/study {arguments} failed.")
    text = page.read_text(encoding="utf-8")
    page.write_text(text.replace("</style>", f"</style>{THEME}", 1), encoding="utf-8")


def embedded_run(out: Path, root: str, arguments: str) -> str:
    """`arguments` are those of tools/study."""
    page = f"lab/{arguments.lstrip('-').replace(' ', '-')}.html"
    if not (out / page).exists():
        record(out / page, arguments)
    return (f'<iframe title="The scenario {arguments}" src="{root}{page}"></iframe>'
            f'<p><a href="{root}{page}">Open it on a page of its own</a></p>')


def classes_of(scenario: Scenario) -> list[str]:
    declared = dict.fromkeys(each.type for each in scenario.objects.values() if each.text)
    return list(declared) or ["LockSupport"]


def further_reading(name: str, scenario: Scenario) -> str:
    pages = {link.title: link.address for links in contents.classes_by_package().values()
             for link in links}
    items = [f'<a href="../{address_of(path)}">Chapter {escape(contents.title_of(path))}</a>'
             for path in contents.chapters()
             if any(name in each.split() for each in LAB.findall(path.read_text()))]
    items += [f'<a href="../{pages[each]}">{each}, side by side</a>'
              for each in classes_of(scenario) if each in pages]
    items.append('<a href="../docs/lab.html#writing-a-scenario">Writing a scenario</a>')
    return "".join(f"<li>{item}</li>" for item in items)


def write_scenario(out: Path, name: str, scenario: Scenario) -> None:
    path = Path(f"lab/scenarios/{name}.scenario")
    text = re.sub(r"(?m)(?<!&)#.*", r'<span class="c1">\g<0></span>', escape(path.read_text()))
    write_page(out, scenario_page(name), scenario.title, f"""<h1>{escape(scenario.title)}</h1>
<p>This is a recorded run of the real classes. Press Next, or click a step and use the arrow keys.
To run it yourself: <code>tools/study {name}</code>.</p>
{embedded_run(out, "../", name)}
<h2>Read more</h2><ul>{further_reading(name, scenario)}</ul>
<h2>The scenario</h2><p class="place">{path}</p><pre class="code">{text}</pre>""")


def write_scenarios(out: Path) -> None:
    cards = []
    for name, scenario in contents.scenarios().items():
        write_scenario(out, name, scenario)
        cards.append(f'<a href="{name}.html"><small>{name}</small><b>{escape(scenario.title)}</b>'
                     f'<span>{", ".join(classes_of(scenario))}</span></a>')
    write_page(out, scenario_page("index"), "Lab scenarios", f"""<h1>Lab scenarios</h1>
<p>A scenario lets a few threads take turns with a real lock, queue or pool, and shows the private
fields after each step. <a href="../docs/lab.html">The lab</a> tells how to write your own.</p>
<div class="cards">{"".join(cards)}</div>""")
