"""A chapter's excerpt of the port, with the part of the Java that it ports beside it."""

import re
from itertools import groupby
from pathlib import Path

from tools.alignment.ports import Port
from tools.site.addresses import java_link, source_page
from tools.site.sides.columns import Line, Step
from tools.site.sides.listing import Listings, cell, grid, read_lines
from tools.site.sides.page import Edition
from tools.site.sides.row import label

# Such a line means nothing without the block that it opens.
OPENER = re.compile(r"\s*(try|} finally|} catch \(.*\)|} else) {\s*")


def gap() -> Line:
    return Line(0, "", "⋯", classes=["gap"])


def tidy(lines: list[Line], kept: set[int]) -> None:
    """Closes the gaps that hide no partnered line, and drops the openers of blocks not shown."""
    runs = [list(run) for _, run in groupby(lines, lambda line: line.number in kept)]
    for run in runs[1:-1]:
        if not any(line.groups for line in run):
            kept.update(line.number for line in run)
    for line in reversed(lines):
        if OPENER.fullmatch(line.text) and line.number + 1 not in kept:
            kept.discard(line.number)


def crop(steps: list[Step], path: Path, numbers: set[int]) -> list[Step]:
    """A Java line stays if its partner does. One with no partner goes with its step."""
    def is_wanted(line: Line) -> bool:
        return line.path == path and line.number in numbers

    groups = {group for step in steps for line in step.cpp if is_wanted(line)
              for group in line.groups}
    is_whole = all(is_wanted(line) for step in steps for line in step.cpp if line.path == path)
    kept = set()
    for index, step in enumerate(steps):
        # Java's comments belong to what follows them.
        following = steps[index + 1:index + 2] if step.is_commentary else []
        is_anchored = is_whole or any(map(is_wanted, (following[0] if following else step).cpp[:1]))
        stays = is_anchored
        for line in step.java:
            if line.groups and not is_whole:
                stays = bool(line.groups & groups)
            if stays:
                kept.add(line.number)
            stays = stays and is_anchored
    if not is_whole:
        tidy([line for step in steps for line in step.java], kept)
    cropped = [Step([line for line in step.java if line.number in kept],
                    list(filter(is_wanted, step.cpp)), step.is_commentary) for step in steps]
    return [step for step in cropped if step.java or step.cpp]


def mark_java_gaps(steps: list[Step]) -> None:
    last = None
    for step in steps:
        for line in list(step.java):
            if last and line.number > last + 1:
                step.java.insert(step.java.index(line), gap())
            last = line.number


def mark_cpp_gaps(steps: list[Step], pieces: list[range]) -> None:
    ends = [piece[-1] for piece in pieces[:-1]]
    for step in steps:
        step.cpp = [each for line in step.cpp for each in [line, *[gap()] * (line.number in ends)]]


class Excerpts:
    """Those of one page. Their links are written as from a page of java/."""

    def __init__(self, new: Edition, old: Edition, named: set[str]) -> None:
        """`named` has the members that the page gives in full."""
        self.named = named
        self.editions = {"java": new, "java8": old}
        self.listings = {engine: Listings(edition.calls, engine, engine, prefix=engine)
                         for engine, edition in self.editions.items()}
        self.has_java = False

    def owners(self, path: Path, edition: Edition) -> dict[int, Port]:
        """Where one function ports several of Java's, it stands beside the one that the page
        names, or else the one with the most steps."""
        ports = sorted((port for port in edition.ports.values() if not port.is_short_overload
                        and edition.jdk and port.name in edition.jdk.members),
                       key=lambda port: (port.name in self.named, len(port.partnered)))
        return {number: port for port in ports for member in port.definitions or port.declarations
                if member.path == path for number in range(member.first, member.last + 1)}

    def html(self, path: Path, pieces: list[range]) -> str:
        engine = "java8" if "jdk8" in path.parts else "java"
        edition, listings = self.editions[engine], self.listings[engine]
        owners = self.owners(path, edition)
        steps: list[Step] = []
        ports: list[Port] = []
        for port, run in groupby((each for piece in pieces for each in piece), owners.get):
            numbers = set(run)
            if port and edition.jdk:
                java = listings.java_lines(port.name, edition.jdk)
                part = crop(listings.steps(port, java, port), path, numbers)
                mark_java_gaps(part)
                steps += part
                ports.append(port)
            else:
                lines = read_lines(path.read_text(), "cpp", min(numbers), max(numbers))
                steps.append(Step([], [line for line in lines if line.number in numbers]))
        mark_cpp_gaps(steps, pieces)
        place = f'<a href="../{source_page(path)}#L{pieces[0][0]}">{path}</a>'
        if not ports:
            note = ("JDK 8's sources were not found" if not edition.jdk
                    else "the port's own, with no Java to set beside it")
            code = cell([line for step in steps for line in step.cpp], "cpp")
            return (f"<figure class=\"excerpt alone\"><figcaption><span>{place}: {note}</span>"
                    f'</figcaption><div class="sides code">{code}</div></figure>')
        self.has_java = True
        names = ", ".join(f'<a href="../{java_link(engine, port.name)}">{label(port.name)}</a>'
                          for port in dict.fromkeys(ports))
        return (f'<figure class="excerpt" data-columns="both"><figcaption><span>{edition.version}: '
                f"{names}</span><span>C++: {place}</span></figcaption>{grid(steps)}</figure>")

    def templates(self) -> str:
        return "".join(each.templates() for each in self.listings.values())
