"""Lists what the search box can find. assets/search.js indexes and ranks it in the browser."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from html import unescape
from pathlib import Path

from lab.study.puzzle import puzzles
from tools.guide.chapter import GUIDE, contents as guide_contents
from tools.lib.java_tags import Tag
from tools.site import contents
from tools.site.addresses import address_of, java_link, puzzle_page, scenario_page
from tools.site.markup import rendered
from tools.site.scenarios import classes_of
from tools.site.sides.notes import jdk8_notes

HEADING = re.compile(r'<h([1-3]) id="([^"]*)">(.*?)</h\1>', re.DOTALL)


@dataclass(frozen=True)
class Entry:
    kind: str
    name: str  # What someone who wants this entry would type.
    title: str
    context: str
    address: str
    text: str = ""
    weight: float = 0  # Orders the entries that match equally well.


def plain(html: str) -> str:
    text = re.sub(r'<pre class="diagram">.*?</pre>|<[^>]*>', "", html, flags=re.DOTALL)
    return " ".join(unescape(text).split())


def sections(path: Path) -> Iterator[Entry]:
    kind = "guide" if path.parent == GUIDE.parent else "manual"
    page, address = contents.title_of(path), address_of(path)
    parts = HEADING.split(rendered(path))[1:]
    for level, anchor, heading, body in zip(*(parts[start::4] for start in range(4))):
        if level == "1":
            name = re.sub(r"^([\d.]+ )?(The )?", "", page)
            # A chapter that is named after a member comes after that member.
            weight = -2 if re.fullmatch(r"[a-z]\w*", name) else 30
            yield Entry(kind, name, page, "", address, plain(body), weight=weight)
        else:
            yield Entry(kind, plain(heading), plain(heading), page, f"{address}#{anchor}",
                        plain(body))


def split_name(name: str) -> tuple[str, str, str]:
    """`Outer.Inner#get(long,T)` becomes `Outer.Inner`, `get` and `(long, T)`."""
    path, bracket, parameters = name.partition("(")
    owner, _, simple = path.replace("#", ".").rpartition(".")
    return owner, simple, bracket + re.sub(r", ?", ", ", parameters)


def classes() -> Iterator[Entry]:
    for package, links in contents.classes_by_package().items():
        for link in links:
            name, _, version = link.title.partition(" ")
            yield Entry("class", name, link.title, contents.PACKAGE_TITLES[package], link.address,
                        weight=90 if version else 100)


def members(tags: list[Tag]) -> Iterator[Entry]:
    """Of those with one name, a class comes first, and then what the guide teaches."""
    mentions = Counter({name: len(each) for name, each in contents.chapters_by_member().items()})
    titles = {entry.title for entry in guide_contents()}
    taught = Counter(name.partition("#")[0] for name in mentions.elements())
    for engine, name in dict.fromkeys((tag.engine, tag.name) for tag in tags):
        owner, simple, parameters = split_name(name)
        if owner:
            weight: float = 4 * min(mentions[name], 5) + 3 * (simple in titles)
            weight += 2 * (engine == "java") + (owner in taught)
            weight += taught[owner] / 1000  # A tie goes to the class that is taught most.
            yield Entry("member" if "#" in name else "class", simple, simple + parameters,
                        owner + (" (JDK 8)" if engine == "java8" else ""),
                        java_link(engine, name), weight=weight if "#" in name else 50)


def jdk8_names() -> Iterator[Entry]:
    for name, note in jdk8_notes().items():
        owner, simple, _ = split_name(name)
        for _, old, parameters in map(split_name, note.counterparts):
            if old != simple:
                yield Entry("JDK 8", old, old + parameters, f"now {owner}.{simple}",
                            java_link("java", name), weight=-1)


def scenarios() -> Iterator[Entry]:
    for name, scenario in contents.scenarios().items():
        text = [*scenario.introduction[1:], *(step.note for step in scenario.steps),
                scenario.epilogue, *dict.fromkeys(step.method for step in scenario.steps)]
        yield Entry("scenario", name, scenario.title, f"{name}: {', '.join(classes_of(scenario))}",
                    scenario_page(name), " ".join(filter(None, text)), weight=20)
    for name, puzzle in puzzles().items():
        yield Entry("scenario", name, puzzle.title, "a puzzle", puzzle_page(name), puzzle.story)


def index_script(tags: list[Tag]) -> str:
    """A script, because a page that was opened from a file may not fetch JSON."""
    entries = [*classes(), *members(tags), *jdk8_names(), *scenarios(),
               *(entry for path in contents.markdown_files() for entry in sections(path))]
    return f"window.searchEntries = {json.dumps([asdict(entry) for entry in entries])};\n"


def write_search_index(out: Path, tags: list[Tag]) -> None:
    (out / "search-index.js").write_text(index_script(tags))
