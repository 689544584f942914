"""Turns the README and docs/ into pages, with the sources they link to and the lab embedded."""

import os
import re
import shutil
from functools import cache
from html import escape
from pathlib import Path

import markdown

from tools.lib.java_tags import Tag, source_files
from tools.site.addresses import address_of, java_link, root_from, scenario_page, source_page
from tools.site.contents import GUIDE, chapters, markdown_files, title_of
from tools.site.pages import code_block, write_page
from tools.site.scenarios import LAB, embedded_run


def write_source(out: Path, path: Path) -> None:
    if path.is_dir():
        files = sorted(each for each in path.iterdir() if each.is_file())
        for file in files:
            write_source(out, file)
        body = "<ul>" + "".join(f'<li><a href="{path.name}/{file.name}.html">{file.name}</a></li>'
                                for file in files) + "</ul>"
    else:
        text = path.read_text()
        language = "cpp" if path.suffix in (".h", ".cc", ".inc") else "text"
        body = code_block(text, language, 1, len(text.splitlines()), anchors=True)
    write_page(out, source_page(path), str(path), f"<h1><code>{path}</code></h1>{body}", wide=True)


@cache
def rendered(path: Path) -> str:
    return markdown.markdown(
        path.read_text(), extensions=["tables", "fenced_code", "codehilite", "toc"],
        extension_configs={"codehilite": {"css_class": "code", "guess_lang": False}})


def neighbours(path: Path) -> str:
    """The links from a page of the guide to the one before and the one after."""
    order = [GUIDE, *chapters()]
    place = order.index(path)
    links = [f'<a rel="{relation}" href="{order[index].stem}.html"><small>{label}</small>'
             f"{escape(title_of(order[index]))}</a>"
             for relation, label, index in (("prev", "Before", place - 1),
                                            ("next", "Next", place + 1)) if 0 <= index < len(order)]
    return f'<nav class="neighbours" aria-label="Chapters">{"".join(links)}</nav>'


def write_markdown(out: Path, path: Path, tags: dict[str, Tag]) -> None:
    root = root_from(address_of(path))

    def relink(match: re.Match[str]) -> str:
        target = Path(os.path.normpath(path.parent / match[2]))
        if target.suffix in (".png", ".svg") and target.exists():
            (out / target).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(target, out / target)
        elif target.suffix == ".scenario" and target.exists():
            return f'{match[1]}="{root}{scenario_page(target.stem)}'
        elif target.suffix != ".md" and target.exists():
            write_source(out, target)
        return f'{match[1]}="{root}{address_of(target)}'

    def link_member(match: re.Match[str]) -> str:
        tag = tags.get(match[1])
        if not tag:
            return match[0]
        return f'<a href="{root}{java_link(tag.engine, tag.name)}">{match[0]}</a>'

    html = re.sub(r'(?<= )(href|src)="(?!https?:|#)([^"#]+)', relink, rendered(path))
    if path.parent.name == "guide":
        html = re.sub(r"<code>([\w.]+#[^<]+)</code>", link_member, html)
        html = LAB.sub(lambda match: embedded_run(root, match[1]), html) + neighbours(path)
    write_page(out, address_of(path), title_of(path), html)


def write_manual(out: Path, tags: list[Tag]) -> None:
    by_name = {tag.name: tag for tag in sorted(tags, key=lambda tag: tag.engine == "java")}
    for path in source_files():
        write_source(out, path)
    for path in markdown_files():
        write_markdown(out, path, by_name)
