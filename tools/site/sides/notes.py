"""What two of the manual's pages say about single names, for the rows to show or link to."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

PORT_ONLY = Path("docs/port-only.md")
JDK8 = Path("docs/jdk8.md")


@dataclass(frozen=True)
class Notion:
    title: str
    anchor: str


# The two sections that have no names.
DEVIATION = Notion("A marked deviation", "marked-deviations")
PLAIN = Notion("Plain C++", "plain-c")


@dataclass(frozen=True)
class Jdk8Note:
    # The members that do the job in JDK 8.
    counterparts: list[str]
    text: str


@cache
def notions() -> dict[str, Notion]:
    """The section that explains each port-only name."""
    sections = re.findall(r"^## (.*)\n\n\*\*Names:\*\*((?:.+\n)+)", PORT_ONLY.read_text(), re.M)
    return {name: Notion(title, re.sub(r"[^\w -]", "", title).lower().replace(" ", "-"))
            for title, names in sections for name in re.findall(r"`(\w+)`", names)}


@cache
def rewritten_since_jdk8() -> list[str]:
    """Patterns for the members of which one row says all, since JDK 8 has too little like them."""
    return re.findall(r"^\| `(\S+\*)` \|", JDK8.read_text(), re.MULTILINE)


@cache
def jdk8_notes() -> dict[str, Jdk8Note]:
    """By the member's name in JDK 17."""
    rows = re.findall(r"^\| `([^\s*]+)` \| (.*?) \| (.*) \|$", JDK8.read_text(), re.MULTILINE)
    return {name: Jdk8Note([name] if others == "the same" else re.findall(r"`(.*?)`", others), text)
            for name, others, text in rows}
