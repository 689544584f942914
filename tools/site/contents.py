"""What the site has: its chapters, manual pages, classes and scenarios, each in reading order."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

from lab.study.model import Scenario
from lab.study.scenario import parse
from tools.guide.chapter import GUIDE, MEMBER, Entry, contents
from tools.lib.java_tags import Tag, read_tags
from tools.site.addresses import java_page
from tools.site.jdk import outermost

PACKAGE_TITLES = {"aqs": "Locks and synchronizers", "queues": "Queues", "executors": "Executors",
                  "collections": "Collections", "synchronizers": "Synchronizers without AQS",
                  "atomic": "Atomics and adders", "juc": "Threads, time and exceptions"}


@dataclass(frozen=True)
class Link:
    title: str
    address: str


def markdown_files() -> list[Path]:
    return [Path("README.md"), *sorted(Path("docs").rglob("*.md"))]


def title_of(path: Path) -> str:
    return "README" if path == Path("README.md") else path.read_text().split("\n")[0].lstrip("# ")


def chapters() -> list[Path]:
    return [entry.path for entry in contents()]


def parts() -> dict[str, list[Entry]]:
    return {part: list(entries) for part, entries in groupby(contents(), lambda entry: entry.part)}


@cache
def chapters_by_member() -> dict[str, list[Entry]]:
    """Those that give the member's full name."""
    found = defaultdict(list)
    for entry in contents():
        for name in set(MEMBER.findall(entry.path.read_text())) if entry.number else ():
            found[name].append(entry)
    return dict(found)


def manual_pages() -> list[Path]:
    """In the order of the README's table, and then any that it does not list."""
    listed = re.findall(r"^\| \[.*?\]\((docs/.*?\.md)\)", Path("README.md").read_text(), re.M)
    pages = [path for path in markdown_files() if path.parent != GUIDE.parent]
    ordered = dict.fromkeys([Path("README.md"), *map(Path, listed), *pages])
    return [path for path in ordered if path in pages]


@cache
def scenarios() -> dict[str, Scenario]:
    return {path.stem: parse(path.read_text(), path.stem)
            for path in sorted(Path("lab/scenarios").glob("*.scenario"))}


@cache
def classes_by_package() -> dict[str, list[Link]]:
    """A class belongs to the package that has most of its tags."""
    by_page: dict[str, list[Tag]] = defaultdict(list)
    for tag in read_tags():
        by_page[java_page(tag.engine, tag.name)].append(tag)
    classes: dict[str, list[Link]] = {package: [] for package in PACKAGE_TITLES}
    for address, tags in by_page.items():
        title = outermost(tags[0].name) + (" (JDK 8)" if tags[0].engine == "java8" else "")
        package = max(classes, key=[tag.path.parts[0] for tag in tags].count)
        classes[package].append(Link(title, address))
    return {package: sorted(links, key=lambda link: link.title)
            for package, links in classes.items()}
