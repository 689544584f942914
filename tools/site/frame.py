"""Writes what surrounds the site's content: the assets, the ways in, and the search index."""

import shutil
from pathlib import Path

from pygments.formatters import HtmlFormatter

from tools.lib.java_tags import Tag
from tools.site.front_page import write_front_page
from tools.site.mermaid import copy_mermaid
from tools.site.scenarios import write_puzzles, write_scenarios
from tools.site.search_index import write_search_index

ASSETS = Path(__file__).parent / "assets"
LUNR = Path("/usr/share/javascript/lunr/lunr.min.js")
CODE_STYLES = {"light": "friendly", "dark": "github-dark"}
REFERENCE_LINKS = ('<nav class="site-links"><a href="../index.html">Start</a>'
                   '<a href="../docs/guide/README.html">Guide</a>'
                   '<a href="../java/index.html">Side by side</a>'
                   '<a href="../scenarios/index.html">Lab</a></nav>')


def write_assets(out: Path) -> None:
    for asset in (*ASSETS.iterdir(), LUNR):
        shutil.copyfile(asset, out / asset.name)
    colours = [line for theme, style in CODE_STYLES.items()
               for line in HtmlFormatter(style=style).get_style_defs(
                   f":where([data-theme={theme}]) .code").splitlines() if " .code ." in line]
    (out / "code.css").write_text("\n".join(colours) + "\n")


def adopt_reference(out: Path) -> None:
    """Doxygen's pages keep their own sidebar. They get the site's theme, and links back to it."""
    for page in (out / "reference").glob("*.html"):
        text = page.read_text(encoding="utf-8")
        text = text.replace("</head>", '<script src="../theme.js"></script></head>', 1)
        text = text.replace('<div id="titlearea">', f'<div id="titlearea">{REFERENCE_LINKS}', 1)
        page.write_text(text, encoding="utf-8")


def write_frame(out: Path, tags: list[Tag]) -> None:
    """Doxygen must have run already."""
    write_assets(out)
    copy_mermaid(out)
    adopt_reference(out)
    write_front_page(out)
    write_scenarios(out)
    write_puzzles(out)
    write_search_index(out, tags)
