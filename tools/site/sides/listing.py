"""The HTML of a method's two columns, and of the helpers that can be opened inside them."""

import re
from collections.abc import Mapping
from html import escape
from itertools import accumulate

from tools.alignment.outline import CppMember
from tools.alignment.ports import Port
from tools.site.addresses import java_link, source_page
from tools.site.jdk import Jdk, outermost
from tools.site.pages import highlighted_lines
from tools.site.sides import columns
from tools.site.sides.calls import Calls
from tools.site.sides.columns import Line
from tools.site.sides.notes import PORT_ONLY

CALLED = re.compile(r'<span class="n[acfx]?">(\w+)</span>(?=<span class="[op]">(?:\(|&lt;))')
HINTS = ("pairs", "omits", "java", "java8")
TRAILING_TAG = re.compile(r'<span class="c1">///&lt; @java.*?</span>')
Targets = Mapping[tuple[int, str], Port | list[CppMember]]


def prose(text: str) -> str:
    return re.sub(r"`(.*?)`", r"<code>\1</code>", escape(text, quote=False))


def place_of(member: CppMember) -> str:
    return f'<a href="../{source_page(member.path)}#L{member.first}">{member.path}</a>'


def read_lines(text: str, language: str, first: int, last: int) -> list[Line]:
    """Without the indentation that they have in common."""
    plain, coloured = text.split("\n"), highlighted_lines(text, language)
    margin = min((len(line) - len(line.lstrip()) for line in plain[first - 1:last] if line.strip()),
                 default=0)
    strip = re.compile(rf"^((?:<span[^>]*>)*) {{0,{margin}}}")
    return [Line(number, plain[number - 1][margin:], strip.sub(r"\1", coloured[number - 1]))
            for number in range(first, last + 1)]


def tag_continued(previous: str, text: str) -> str:
    """The tag that a line of a `///` comment belongs to."""
    match = re.match(r"\s*///(?: @(\w+))?", text)
    return (match[1] or previous) if match else ""


class Listings:
    """Those of one page, which has each helper that they call once."""

    def __init__(self, calls: Calls, engine: str, edition: str, prefix: str = "") -> None:
        """`engine` is whose C++ it shows, and `edition` whose pages it links to. `prefix` keeps
        its ids apart from those of other Listings on the page."""
        self.calls = calls
        self.engine = engine
        self.edition = edition
        self.prefix = prefix
        self.helpers: dict[tuple[CppMember, ...], str] = {}

    def link_calls(self, lines: list[Line], targets: Targets) -> None:
        for line in lines:
            line.html = CALLED.sub(
                lambda name: self.call(name, targets.get((line.number, name[1]))), line.html)

    def call(self, name: re.Match[str], target: Port | list[CppMember] | None) -> str:
        if isinstance(target, Port):
            return f'<a href="../{java_link(self.edition, target.name)}">{name[0]}</a>'
        if not target:
            return name[0]
        key = self.helpers.setdefault(tuple(target), f"{self.prefix}helper{len(self.helpers)}")
        return f'<button data-opens="{key}" aria-expanded="false">{name[0]}</button>'

    def cpp_lines(self, member: CppMember, java_calls: dict[str, Port],
                  first: int | None = None) -> list[Line]:
        lines = read_lines(member.path.read_text(), "cpp", first or member.first, member.last)
        for line in lines:
            line.html = TRAILING_TAG.sub("", line.html)
            line.path = member.path
        columns.attach(lines, member.statements or [])
        self.link_calls(lines, self.calls.in_cpp(member, self.engine, java_calls))
        tags = list(accumulate((line.text for line in lines), tag_continued, initial=""))[1:]
        for line in (line for line, tag in zip(lines, tags) if tag == "deviation"):
            line.classes.append("departs")
        return [line for line, tag in zip(lines, tags) if tag not in HINTS]

    def java_lines(self, name: str, jdk: Jdk) -> list[Line]:
        first, last = jdk.members[name].first, jdk.members[name].last
        if "#" not in name:  # Only a class's head: its members have rows of their own.
            last = next(number for number in range(first, last + 1)
                        if "{" in jdk.lines(outermost(name))[number - 1])
        return read_lines(jdk.texts[outermost(name)], "java", first, last)

    def steps(self, port: Port, java: list[Line], original: Port) -> list[columns.Step]:
        """`original` is the port against the JDK that it follows, which says what is port-only."""
        java_calls = self.calls.in_java(port)
        columns.attach(java, port.java)
        self.link_calls(java, java_calls)
        columns.mark_omitted(java, port.pairing, port.reasons)
        cpp = []
        for member in port.declarations if port.is_short_overload else \
                port.definitions or port.declarations:
            lines = self.cpp_lines(member, {name: each for (_, name), each in java_calls.items()})
            if port.is_short_overload:
                columns.attach(lines, [partner for _, partner in port.pairing.pairs])
            elif original.partnered:
                columns.mark_port_only(lines, member, lambda each: bool(
                    original.pairing.partners(each) or port.pairing.partners(each)))
            cpp += lines
        columns.light_partners(java + cpp, port.pairing)
        return columns.lay_out(java, cpp, port.pairing)

    def templates(self) -> str:
        """Showing one helper may bring in more."""
        parts: list[str] = []
        while len(parts) < len(self.helpers):
            overloads, key = list(self.helpers.items())[len(parts)]
            shown = "".join(f'<p class="place">{place_of(each)}</p>'
                            + cell(self.cpp_lines(each, {}, each.comment_start), "cpp")
                            for each in overloads)
            parts.append(f'<template id="{key}"><div class="helper">{shown}</div></template>')
        return "\n".join(parts)


def cell(lines: list[Line], side: str, note: str = "") -> str:
    def shown(line: Line) -> str:
        indent = len(line.text) - len(line.text.lstrip())
        groups = f' data-groups="{" ".join(map(str, sorted(line.groups)))}"' if line.groups else ""
        why = (f'<a class="why" href="../{PORT_ONLY.with_suffix(".html")}#{line.why.anchor}" '
               f'title="{escape(line.why.title)}">why</a>') if line.why else ""
        if line.elsewhere:
            why = f'<small class="why" title="The line that ports it">→ {line.elsewhere}</small>'
        return (f'<div class="{" ".join(["ln", *line.classes])}"{groups}><i>{line.number}</i>'
                f'<code style="--indent:{indent}">{line.html}</code>{why}</div>')

    return f'<div class="{side}">{"".join(map(shown, lines))}{note}</div>'


def grid(steps: list[columns.Step]) -> str:
    """Each reason is given once, at the first line that it explains. The layout picks its side."""
    given = {""}
    parts = []
    for step in steps:
        reasons = [each for each in dict.fromkeys(line.reason for line in step.java)
                   if each not in given]
        given.update(reasons)
        note = "".join(f'<p class="reason">{prose(each)}</p>' for each in reasons)
        parts.append(f'<div class="step{" commentary" if step.is_commentary else ""}">'
                     f'{cell(step.java, "java", note)}{cell(step.cpp, "cpp", note)}</div>')
    return f'<div class="sides code">{"".join(parts)}</div>'
