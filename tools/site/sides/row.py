"""One member's row: its commentary, and its code beside its port."""

import re
from collections import Counter
from dataclasses import replace
from html import escape
from itertools import dropwhile, takewhile

import markdown

from tools.alignment.outline import CppMember, lines_of
from tools.alignment.ports import Port
from tools.site.addresses import address_of, anchor_of
from tools.site.contents import chapters_by_member
from tools.site.deviations import deviations_in
from tools.site.doxygen import Reference
from tools.site.jdk import Jdk, outermost
from tools.site.sides.columns import Line, Step
from tools.site.sides.javadoc import essays_of, javadoc_of
from tools.site.sides.listing import Listings, grid, place_of, prose
from tools.site.sides.notes import jdk8_notes

# A tag and the lines that continue it. A row shows these in other ways.
TAGGED = re.compile(r"^@(?:java8?|pairs|omits|deviation|throws|file)\b.*(?:\n(?!@).+)*", re.M)


def label(name: str) -> str:
    return escape(re.sub(r"^\w+[.#]", "", name).replace(",", ", "))


def fold(title: str, content: str) -> str:
    return f'<details class="fold"><summary>{title}</summary>{content}</details>' if content else ""


def comment_on(member: CppMember) -> str:
    lines = lines_of(member.path)[member.comment_start - 1:member.first - 1]
    text = "\n".join(re.sub(r"^\s*///? ?", "", line) for line in lines if "NOLINT" not in line)
    return str(markdown.markdown(TAGGED.sub("", text), extensions=["fenced_code", "tables"]))


def jdk8_note(port: Port) -> str:
    note = jdk8_notes().get(port.name) if port.engine == "java" else None
    if not note:
        return ""
    others = [f"<code>{label(name)}</code>" for name in note.counterparts if name != port.name]
    names = f"Look for {', '.join(others)}. " if others else ""
    return f'<p class="jdk8"><b>Coming from JDK 8:</b> {names}{prose(note.text)}</p>'


def design_notes(ports: list[Port]) -> str:
    """The comments that open the files of a class's port, or the class itself."""
    members = [member for port in ports for member in port.declarations + port.definitions]
    files = Counter(member.path for member in members)
    starts = [(path, 0) for path, count in files.items() if count >= 3]
    starts += [(member.path, member.last) for member in members if member.kind == "class"]
    notes = []
    for path, start in dict.fromkeys(starts):
        lines = dropwhile(lambda line: line in ("", "#pragma once"), lines_of(path)[start:])
        comment = [re.sub(r"^\s*///? ?", "", line) for line in
                   takewhile(lambda line: line.lstrip().startswith("//"), lines)]
        if len(comment) > 3 and not any("@java" in line for line in comment):
            text = "\n".join(line for line in comment if line != "@file")
            notes.append(f'<p class="place">{path}</p><pre>{escape(text)}</pre>')
    return fold("The port's design notes", "".join(notes))


class Rows:
    """Those of one page. `jdk` is what it shows, and None if those sources are not at hand."""

    def __init__(self, listings: Listings, jdk: Jdk | None, reference: Reference) -> None:
        self.listings = listings
        self.jdk = jdk
        self.reference = reference

    def java_names(self, port: Port) -> list[str]:
        """The members that the row shows. A port of JDK 17 may have others in JDK 8, or none."""
        if not self.jdk:
            return []
        note = jdk8_notes().get(port.name) if self.is_guest(port) else None
        return [name for name in (note.counterparts if note else [port.name])
                if name in self.jdk.members]

    def is_guest(self, port: Port) -> bool:
        return bool(self.jdk and self.jdk.has_old_aqs and port.engine != "java8")

    def code(self, port: Port) -> str:
        names = self.java_names(port)
        shown = replace(port) if self.is_guest(port) else port
        java: list[Line] = []
        if self.jdk and names:
            java = self.listings.java_lines(names[0], self.jdk)
        if self.jdk and shown is not port:
            shown.align(self.jdk, names[0] if names else "")
        further = [grid([Step(self.listings.java_lines(name, self.jdk), [])])
                   for name in names[1:] if self.jdk]
        return grid(self.listings.steps(shown, java, port)) + "".join(further)

    def java_commentary(self, port: Port) -> str:
        names = self.java_names(port)
        if not self.jdk or not names:
            return ""
        essays = [] if "#" in names[0] else essays_of(names[0], self.jdk)
        return fold("Javadoc", javadoc_of(names[0], self.jdk)) + fold(
            "The authors' design essay", "".join(f"<pre>{escape(each)}</pre>" for each in essays))

    def port_commentary(self, port: Port) -> str:
        members = list(dict.fromkeys(port.declarations + port.definitions))
        text = "".join(dict.fromkeys(map(comment_on, members)))
        if "#" not in port.name and len(text) > 400:
            text = fold("The port's description", text)
        return text + "".join(
            f'<p class="deviation"><b>Deviation.</b> {note.html()}</p>'
            for member in members for note in deviations_in(member.path)
            if member.comment_start <= note.line < member.first)

    def places(self, port: Port) -> str:
        links = dict.fromkeys(map(place_of, port.definitions or port.declarations))
        page = self.reference.page_of(port.declarations[0].path, port.declarations[0].first,
                                      port.declarations[0].last)
        taught = [f'<a href="../{address_of(entry.path)}">chapter {entry.number}</a>'
                  for entry in chapters_by_member().get(port.name, [])]
        return " · ".join([*taught, *links,
                           *([f'<a href="../{page}">reference</a>'] if page else [])])

    def row(self, port: Port, other_version: str | None, extra: str) -> str:
        """`other_version` is the address of its row for the other JDK. `extra` is commentary."""
        anchor = anchor_of(port.name)
        other = f' data-other="../{other_version}"' if other_version else ""
        title = outermost(port.name) if port.name == outermost(port.name) else label(port.name)
        return (f'<section class="row" id="{anchor}"{other}><header><h3><a href="#{anchor}">{title}'
                f'</a></h3><p class="place">{self.places(port)}</p></header>'
                f'<div class="about"><div>{self.java_commentary(port)}{jdk8_note(port)}</div>'
                f"<div>{self.port_commentary(port)}{extra}</div></div>{self.code(port)}</section>")
