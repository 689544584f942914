"""Where each thing is in the site, relative to its root."""

import re
from pathlib import Path

from tools.site.jdk import outermost


def java_page(engine: str, name: str) -> str:
    return f"java/{outermost(name)}{'-jdk8' if engine == 'java8' else ''}.html"


def anchor_of(name: str) -> str:
    """`Outer.Inner#get(long,T[])` becomes `Inner.get-long-TArray-`."""
    inside = re.sub(r"^\w+[.#]", "", name)
    return re.sub(r"[(),]", "-", inside.replace("#", ".").replace("[]", "Array"))


def java_link(engine: str, name: str) -> str:
    return f"{java_page(engine, name)}#{anchor_of(name)}"


def source_page(path: Path) -> str:
    return f"source/{path}.html"


def root_from(address: str) -> str:
    return "../" * address.count("/")


def address_of(path: Path) -> str:
    """The page that shows a file of the repository."""
    if path.suffix == ".md":
        return "readme.html" if path == Path("README.md") else str(path.with_suffix(".html"))
    return str(path) if path.suffix in (".png", ".svg") else source_page(path)


def puzzle_page(name: str) -> str:
    return f"puzzles/{name}.html"


def scenario_page(name: str) -> str:
    return f"scenarios/{name}.html"
