"""The code that the page shows: each method's C++, level with its Java if that is at hand."""

import re
from contextlib import chdir
from pathlib import Path
from typing import Any

from lab.study.paths import ROOT
from lab.study.points import Function
from tools.alignment.pairing import Pairing
from tools.alignment.ports import Port, find_ports
from tools.alignment.statements import Statement
from tools.lib.java_tags import read_tags
from tools.site.jdk import Jdk, outermost
from tools.site.sides import columns
from tools.site.sides.listing import HINTS, TRAILING_TAG, read_lines, tag_continued

# The page colours only keywords, comments and strings.
PLAIN = re.compile(r'<span class="[^kcs]\w*">(.*?)</span>')


def followers(statements: list[Statement]) -> list[tuple[int, int]]:
    """The lines of statements that make no call, each with that of the plain one before it.

    The compiler reports calls and the starts of basic blocks, and so misses these."""
    nested = {inner for each in statements for inner in each.body}
    blocks = [
        [each for each in statements if each not in nested],
        *(each.body for each in statements),
    ]
    return [
        (before.tokens[0].line, each.tokens[0].line)
        for block in blocks
        for before, each in zip(block, block[1:])
        if before.kind in ("plain", "declaration")
        and each.acts
        and (not each.body or each.kind == "if")
    ]


def certain_groups(line: columns.Line, pairing: Pairing) -> list[int]:
    """Of `if (done) return;` only the test is certain."""
    conditional = {
        inner for each in line.statements if each.kind in ("if", "loop") for inner in each.body
    }
    return [number for number in sorted(line.groups) if pairing.pairs[number][1] not in conditional]


class Listings:
    def __init__(self, jdks: dict[str, Jdk]) -> None:
        """`jdks` has the sources that are at hand, for the tags "java" and "java8"."""
        self.jdks = jdks
        with chdir(ROOT):
            tags = read_tags()
            self.ports = {engine: find_ports(engine, tags) for engine in ("java", "java8")}
        self.made: dict[tuple[str, str], dict[str, Any]] = {}

    @classmethod
    def from_sources(cls, paths: list[Path]) -> "Listings":
        with chdir(ROOT):
            classes = {outermost(tag.name) for tag in read_tags()}
        jdks = [Jdk(path, classes) for path in paths]
        return cls({"java8" if jdk.has_old_aqs else "java": jdk for jdk in jdks})

    def of(self, function: Function, jdk8: bool) -> dict[str, Any]:
        engine = "java8" if jdk8 and function.java in self.ports["java8"] else "java"
        if (engine, function.java) not in self.made:
            with chdir(ROOT):
                self.made[engine, function.java] = self.make(
                    self.ports[engine][function.java], self.jdks.get(engine)
                )
        return self.made[engine, function.java]

    @staticmethod
    def make(port: Port, jdk: Jdk | None) -> dict[str, Any]:
        """A line is its key, its number, its HTML, the pairs of statements that it is in, and
        those of them that have certainly run if it has."""
        java, keys = [], {}
        if jdk and port.name in jdk.members:
            port.align(jdk, port.name)
            member = jdk.members[port.name]
            java = read_lines(jdk.texts[outermost(port.name)], "java", member.first, member.last)
            columns.attach(java, port.java)
        cpp, after = [], []
        for definition in port.definitions:
            lines = read_lines(
                definition.path.read_text(), "cpp", definition.first, definition.last
            )
            columns.attach(lines, definition.statements or [])
            tag = ""
            for line in lines:
                tag = tag_continued(tag, line.text)
                keys[id(line)] = f"{definition.path}:{line.number}"
                cpp += [line] * (tag not in HINTS)
            after += [
                [f"{definition.path}:{number}" for number in pair]
                for pair in followers(definition.statements or [])
            ]
        columns.light_partners(java + cpp, port.pairing)
        rows = [
            [
                [
                    [
                        keys.get(id(line), ""),
                        line.number,
                        PLAIN.sub(r"\1", TRAILING_TAG.sub("", line.html)),
                        sorted(line.groups),
                        certain_groups(line, port.pairing),
                    ]
                    for line in side
                ]
                for side in (step.java, step.cpp)
            ]
            for step in columns.lay_out(java, cpp, port.pairing)
        ]
        return {
            "name": port.name,
            "java": f"JDK {jdk.version}" if jdk and java else "",
            "file": ", ".join(dict.fromkeys(str(each.path) for each in port.definitions)),
            "rows": rows,
            "after": after,
        }
