"""Turns the README and docs/ into pages, with the sources they link to and the lab embedded."""

import os
import re
import shutil
from pathlib import Path

from tools.guide.chapter import EXCERPT, GUIDE, MEMBER
from tools.lib.java_tags import Tag, source_files
from tools.site import chapter
from tools.site.addresses import address_of, root_from, scenario_page, source_page
from tools.site.contents import markdown_files, title_of
from tools.site.markup import rendered
from tools.site.pages import code_block, write_page
from tools.site.sides.excerpt import Excerpts
from tools.site.sides.page import Edition

LANGUAGES = {".h": "cpp", ".cc": "cpp", ".inc": "cpp", ".java": "java"}


def write_source(out: Path, path: Path) -> None:
    if path.is_dir():
        files = sorted(each for each in path.iterdir() if each.is_file())
        for file in files:
            write_source(out, file)
        body = "<ul>" + "".join(f'<li><a href="{path.name}/{file.name}.html">{file.name}</a></li>'
                                for file in files) + "</ul>"
    else:
        text = path.read_text()
        language = LANGUAGES.get(path.suffix, "text")
        body = code_block(text, language, 1, len(text.splitlines()), anchors=True)
    write_page(out, source_page(path), str(path), f"<h1><code>{path}</code></h1>{body}", wide=True)


def write_markdown(out: Path, path: Path, tags: dict[str, Tag], new: Edition, old: Edition) -> None:
    root = root_from(address_of(path))

    def relink(match: re.Match[str]) -> str:
        target = Path(os.path.normpath(path.parent / match[2]))
        if target.suffix in (".png", ".svg") and target.exists():
            (out / target).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(target, out / target)
        elif target.match("lab/scenarios/*.scenario") and target.exists():
            return f'{match[1]}="{root}{scenario_page(target.stem)}'
        elif target.suffix != ".md" and target.exists():
            write_source(out, target)
        return f'{match[1]}="{root}{address_of(target)}'

    for name, *_ in EXCERPT.findall(path.read_text()):
        if Path(name).is_file() and not (out / source_page(Path(name))).exists():
            write_source(out, Path(name))
    html = re.sub(r'(?<= )(href|src)="(?!https?:|#)([^"#]+)', relink, rendered(path))
    is_chapter = path.parent == GUIDE.parent
    if is_chapter:
        named = set(MEMBER.findall(path.read_text()))
        html = chapter.complete(path, html, tags, Excerpts(new, old, named))
    write_page(out, address_of(path), title_of(path), html,
               assets=chapter.assets_of(html) if is_chapter else ())


def write_manual(out: Path, tags: list[Tag], new: Edition, old: Edition) -> None:
    by_name = {tag.name: tag for tag in sorted(tags, key=lambda tag: tag.engine == "java")}
    for path in source_files():
        write_source(out, path)
    for path in markdown_files():
        write_markdown(out, path, by_name, new, old)
