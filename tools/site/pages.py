"""What a page is written with: the frame around it, highlighted code, and others' addresses."""

from collections.abc import Sequence
from functools import cache
from html import escape
from pathlib import Path

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from tools.site.addresses import root_from
from tools.site.sidebar import sidebar

# The frame's ids have a prefix, because headings and Java members become ids too.
TOP_BAR = """<header id="site-bar">
<button id="site-menu" aria-label="Contents" title="Contents" aria-controls="site-sidebar">
<svg viewBox="0 0 20 20" aria-hidden="true"><path d="M3 5h14M3 10h14M3 15h14"/></svg></button>
<a id="site-name" href="{root}index.html">juc</a>
<div id="site-search" role="search">
<input id="site-query" type="search" placeholder="Search members, chapters, scenarios"
 aria-label="Search" aria-keyshortcuts="/" role="combobox" aria-controls="site-hits"
 aria-expanded="false" autocomplete="off" autocapitalize="off" spellcheck="false"><kbd>/</kbd>
<div id="site-results" hidden><div id="site-hits" role="listbox" aria-label="Results"></div>
<p id="site-status" role="status"></p></div>
</div>
<button id="site-theme" aria-label="Dark mode" title="Light or dark">
<svg viewBox="0 0 20 20" aria-hidden="true"><circle cx="10" cy="10" r="7"/>
<path d="M10 3a7 7 0 0 1 0 14z" fill="currentColor"/></svg></button>
</header>"""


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


def asset_link(root: str, name: str) -> str:
    if name.endswith(".css"):
        return f'<link rel="stylesheet" href="{root}{name}">'
    return f'<script defer src="{root}{name}"></script>'


def write_page(out: Path, address: str, title: str, body: str, wide: bool = False,
               assets: Sequence[str] = ()) -> None:
    """`assets` names the stylesheets and scripts of tools/site/assets that only this page needs."""
    root = root_from(address)
    links = "\n".join(asset_link(root, name) for name in (
        "code.css", "site.css", "frame.css", "sidebar.js", "search-box.js", *assets))
    width = ' class="wide"' if wide else ""
    (out / address).parent.mkdir(parents=True, exist_ok=True)
    # theme.js is not deferred, so that a dark page never starts out white.
    (out / address).write_text(f"""<!DOCTYPE html>
<html lang="en" data-theme="light" data-root="{root}"{" data-wide" if wide else ""}>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<script src="{root}theme.js"></script>
{links}
<a id="site-skip" href="#site-main">Skip to the text</a>
{TOP_BAR.format(root=root)}
{sidebar(address)}
<main id="site-main"{width}>
{body}
</main>
</html>
""", encoding="utf-8")
