"""What a page of the guide gets on the site: Java beside its excerpts, the lab, and its way on."""

import re
from html import escape
from pathlib import Path

from tools.guide.chapter import EXCERPT, GUIDE, LAB, locate, minutes
from tools.lib.java_tags import PACKAGES, Tag
from tools.site.addresses import address_of, java_link, source_page
from tools.site.contents import chapters, title_of
from tools.site.jdk import SiteError
from tools.site.pages import highlighted_lines
from tools.site.scenarios import embedded_run
from tools.site.sides.excerpt import Excerpts

ROOT = "../../"
ASSETS = ("sides.css", "chapter.css", "sides.js")
DIAGRAM_ASSETS = ("mermaid.js", "diagrams.js")
CREDIT = ('<p class="credit">The Java beside the excerpts is OpenJDK\'s. Each class\'s '
          f'<a href="{ROOT}java/index.html">side-by-side page</a> ends with its licence.</p>')


def neighbours(path: Path) -> str:
    """The links from a page of the guide to the one before and the one after."""
    order = [GUIDE, *chapters()]
    place = order.index(path)
    links = [f'<a rel="{relation}" href="{order[index].stem}.html"><small>{label}</small>'
             f"{escape(title_of(order[index]))}</a>"
             for relation, label, index in (("prev", "Before", place - 1),
                                            ("next", "Next", place + 1)) if 0 <= index < len(order)]
    return f'<nav class="neighbours" aria-label="Chapters">{"".join(links)}</nav>'


def excerpt_html(page: Path, excerpt: tuple[str, ...], excerpts: Excerpts) -> str:
    name, _, language, code = excerpt
    path = Path(name)
    pieces = locate(code, path) if path.is_file() else None
    if not pieces:
        raise SiteError(f"{page} has an excerpt that is not in {name}. Run tools/check-guide.")
    if path.parts[0] in PACKAGES:
        return from_chapter(excerpts.html(path, pieces))
    whose = ": written for this guide, and not the JDK's" if language == "java" else ""
    lines = "\n".join(highlighted_lines(code, language)).rstrip()
    return (f'<figure class="excerpt alone"><figcaption><span><a href="{ROOT}{source_page(path)}'
            f'#L{pieces[0][0]}">{path}</a>{whose}</span></figcaption><pre class="code">{lines}'
            "</pre></figure>")


def from_chapter(html: str) -> str:
    return html.replace(' href="../', f' href="{ROOT}')


def complete(path: Path, html: str, tags: dict[str, Tag], excerpts: Excerpts) -> str:
    def link_member(match: re.Match[str]) -> str:
        tag = tags.get(match[1])
        return f'<a href="{ROOT}{java_link(tag.engine, tag.name)}">{match[0]}</a>' if tag \
            else match[0]

    text = path.read_text()
    found = EXCERPT.findall(text)
    html = re.sub(r"<code>([\w.]+#[^<]+)</code>", link_member, html)
    html = re.sub(r"<li>(?=\s*(<p>)?<strong>It is a myth that)", '<li class="myth">', html)
    html = re.sub(r"<p>Next: <a [^>]*>[^<]*</a>\.</p>\s*$", "", html)
    html = LAB.sub(lambda match: embedded_run(ROOT, match[1]), html)
    html = re.sub(r"<!-- excerpt (\d+) -->",
                  lambda match: excerpt_html(path, found[int(match[1])], excerpts), html)
    if path.name[0].isdigit():
        html = html.replace("</h1>", f'</h1><p class="length">About {minutes(text):.0f} minutes, '
                            f'and the exercises. <a href="{ROOT}{address_of(GUIDE)}">Contents</a>'
                            "</p>", 1)
    return (f'<article class="chapter">{html}{neighbours(path)}{CREDIT * excerpts.has_java}'
            f"</article>{from_chapter(excerpts.templates())}")


def assets_of(html: str) -> tuple[str, ...]:
    return ASSETS + DIAGRAM_ASSETS * ('class="diagram"' in html)
