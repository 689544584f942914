"""Turns Markdown into HTML, leaving a comment where a chapter has something more."""

import re
from functools import cache
from html import escape
from itertools import count
from pathlib import Path

import markdown

from tools.guide.chapter import EXCERPT, TRANSCRIPT

DIAGRAM = re.compile(r"^```mermaid\n(.*?)^```$", re.DOTALL | re.MULTILINE)
# Markdown inside HTML is left alone, so these tags stand aside until it has been converted.
FOLDS = re.compile(r"^(<details>\n<summary>.*</summary>|</details>)$", re.MULTILINE)


@cache
def rendered(path: Path) -> str:
    """The Nth excerpt becomes `<!-- excerpt N -->`, from 0."""
    numbers = count()
    text = EXCERPT.sub(lambda _: f"<!-- excerpt {next(numbers)} -->", path.read_text())
    text = TRANSCRIPT.sub(lambda block: block[0] if block[1] == "```console" else "", text)
    text = DIAGRAM.sub(lambda block: f'<pre class="diagram">{escape(block[1])}</pre>', text)
    html = markdown.markdown(
        FOLDS.sub(r"<!-- fold \1 -->", text),
        extensions=["tables", "fenced_code", "codehilite", "toc"],
        extension_configs={"codehilite": {"css_class": "code", "guess_lang": False}})
    return re.sub(r"<!-- fold (.*?) -->", r"\1", html, flags=re.DOTALL)
