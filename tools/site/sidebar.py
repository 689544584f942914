"""The table of contents beside every page."""

import re
from dataclasses import dataclass
from functools import cache
from html import escape

from lab.study.puzzle import puzzles
from tools.guide.chapter import GUIDE
from tools.site import contents
from tools.site.addresses import address_of, puzzle_page, root_from, scenario_page
from tools.site.contents import Link


@dataclass(frozen=True)
class Group:
    title: str
    items: list["Link | Group"]

    def holds(self, address: str) -> bool:
        return any(item.holds(address) if isinstance(item, Group) else item.address == address
                   for item in self.items)


@cache
def outline() -> Group:
    return Group("", [
        Link("Start here", "index.html"),
        Group("The guide", [
            Link("Overview", address_of(GUIDE)),
            *(Group(part, [Link(contents.title_of(each.path), address_of(each.path))
                           for each in entries]) for part, entries in contents.parts().items())]),
        Group("Side by side", [
            Link("All classes", "java/index.html"),
            *(Group(contents.PACKAGE_TITLES[package], [*links])
              for package, links in contents.classes_by_package().items()),
            Link("Deviations from Java", "deviations.html")]),
        Group("Lab scenarios", [
            Link("All scenarios", scenario_page("index")),
            *(Link(name, scenario_page(name)) for name in contents.scenarios())]),
        Group("Puzzles", [
            Link("All puzzles", puzzle_page("index")),
            *(Link(puzzle.title, puzzle_page(name)) for name, puzzle in puzzles().items())]),
        Group("Manual", [Link(contents.title_of(path), address_of(path))
                         for path in contents.manual_pages()]),
        Link("C++ reference", "reference/index.html")])


def sidebar(address: str) -> str:
    """Only the groups around the current page are open. The front page opens the guide."""
    root = root_from(address)
    # A class's page for JDK 8 counts as the class's own, unless it is listed itself.
    current = address if outline().holds(address) else address.replace("-jdk8.html", ".html")
    opened = address_of(GUIDE) if current == "index.html" else current

    def render(item: Link | Group) -> str:
        if isinstance(item, Group):
            return (f"<details{' open' if item.holds(opened) else ''}><summary>{item.title}"
                    f"</summary>{''.join(map(render, item.items))}</details>")
        mark = ' aria-current="page"' if item.address == current else ""
        title = re.sub(r"(?<=[a-z])(?=[A-Z])", "<wbr>", escape(item.title))
        return f'<a href="{root}{item.address}"{mark}>{title}</a>'

    items = "".join(map(render, outline().items))
    return f'<nav id="site-sidebar" aria-label="Contents">{items}</nav>'
