"""What can be checked in the guide without running anything."""

import re
from collections.abc import Iterator
from pathlib import Path

from tools.guide.chapter import (EXCERPT, FENCED, GUIDE, LAB, MEMBER, contents, locate, minutes,
                                 sections, target_of, without_code)

MOST_MINUTES = 24
MYTH = "- **It is a myth that "
ANSWER = re.compile(r"\n<details>\n<summary>Answer</summary>\n\n\S.*\n\n</details>\n", re.DOTALL)
EXERCISE_FILES = ("docs/guide/programs/*", "exercises/scenarios/*")


def stale_excerpts(page: Path, text: str) -> Iterator[str]:
    for name, link, _, code in EXCERPT.findall(text):
        if target_of(page, link) != Path(name) or not Path(name).is_file():
            yield f"the excerpt's link must name one file, and has {name} and {link}"
        elif not locate(code, Path(name)):
            yield f"{name} does not have these lines, in this order:\n{code}"
    for language, code in FENCED.findall(EXCERPT.sub("", text)):
        if language in ("cpp", "java"):
            yield f"this code does not say which file it is from: {code.splitlines()[0]}"


def unknown_names(page: Path, text: str, members: set[str]) -> Iterator[str]:
    prose = without_code(text)
    for name in MEMBER.findall(prose):
        if name not in members:
            yield f"no @java tag has {name}"
    for link in re.findall(r"\]\((?!https?:|#)([^)\s]+)\)", prose):
        if not target_of(page, link).exists():
            yield f"the link to {link} is broken"
    for arguments in LAB.findall(text):
        if not re.search(rf"tools/study {re.escape(arguments)}(?![\w-])", " ".join(text.split())):
            yield f"a reader without the site needs the command `tools/study {arguments}`"


def missing_parts(text: str) -> Iterator[str]:
    parts = dict(sections(text, 2))
    for title, body in sections(parts.get("Why that line is there", ""), 3):
        if not LAB.search(body):
            yield f"'{title}' has no race from the lab"
    for line in without_code(parts.get("Misconceptions", "")).splitlines():
        if re.match(r"[^\s<$-]|- ", line) and not line.startswith(MYTH):
            yield f"a misconception must begin with '{MYTH}': {line}"
    exercises = sections(parts.get("Exercises", ""), 3)
    if not exercises:
        yield "it has no exercises"
    yield from (f"'{title}' has no folded answer" for title, body in exercises
                if not ANSWER.search(body + "\n"))
    if minutes(text) > MOST_MINUTES:
        yield f"it takes {minutes(text):.0f} minutes to read, so split it"


def problems_of(page: Path, members: set[str]) -> list[str]:
    text = page.read_text()
    problems = [*stale_excerpts(page, text), *unknown_names(page, text, members)]
    if page.name[0].isdigit():
        problems += missing_parts(text)
    return [f"{page}: {problem}" for problem in problems]


def problems_of_the_whole() -> Iterator[str]:
    """The table of contents is right, and nothing that was made for the guide is left out of it."""
    listed = {entry.path: entry for entry in contents()}
    for page in sorted({*GUIDE.parent.glob("*.md"), *listed} - {GUIDE}):
        if page not in listed or not page.exists():
            yield f"{page} must exist, and be in the table of {GUIDE}"
        elif page.read_text().split("\n")[0].split() != [
                "#", *listed[page].number.split(), *listed[page].title.split()]:
            yield f"{page} has another title in {GUIDE}"
    text = "".join(page.read_text() for page in listed if page.exists())
    embedded = {arguments.split()[-1] for arguments in LAB.findall(text)}
    for path in *Path("lab/scenarios").glob("*.scenario"), *Path("lab/puzzles").glob("*.toml"):
        if path.stem not in embedded:
            yield f"no chapter embeds {path}"
    for pattern in EXERCISE_FILES:
        for path in Path().glob(pattern):
            if not re.search(rf"^\$ .*{re.escape(str(path))}$", text, re.MULTILINE):
                yield f"no chapter checks what {path} prints"
