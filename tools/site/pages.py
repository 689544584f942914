"""What all of the site's pages share: their addresses, their frame, and highlighted code."""

import re
from functools import cache
from html import escape
from pathlib import Path

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from tools.site.jdk import outermost

NAVIGATION = {"juc": "index.html", "Guide": "docs/guide/README.html",
              "Side by side": "java/index.html", "Reference": "reference/index.html",
              "Deviations": "deviations.html", "Lab": "docs/lab.html"}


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


@cache
def highlighted_lines(text: str, language: str) -> list[str]:
    """The whole file is highlighted, so that a piece of it starts in the right state."""
    lexer = get_lexer_by_name(language, stripnl=False)
    return str(highlight(text, lexer, HtmlFormatter(nowrap=True))).split("\n")


def code_block(text: str, language: str, first: int, last: int, anchors: bool = False) -> str:
    lines = highlighted_lines(text, language)
    rows = (f'<span class="line"{f" id=L{number}" if anchors else ""}><i>{number}</i>'
            f"{lines[number - 1]}</span>" for number in range(first, last + 1))
    return f'<pre class="code numbered">{"".join(rows)}</pre>'


def write_page(out: Path, address: str, title: str, body: str, wide: bool = False) -> None:
    root = root_from(address)
    links = "".join(f'<a href="{root}{target}">{name}</a>' for name, target in NAVIGATION.items())
    (out / address).parent.mkdir(parents=True, exist_ok=True)
    (out / address).write_text(f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="stylesheet" href="{root}site.css">
<nav>{links}</nav>
<main{' class="wide"' if wide else ""}>
{body}
</main>
</html>
""", encoding="utf-8")


def write_stylesheet(out: Path) -> None:
    colours = HtmlFormatter(style="friendly").get_style_defs(".code")
    own = (Path(__file__).parent / "assets/site.css").read_text()
    (out / "site.css").write_text(f"{colours}\n{own}")
