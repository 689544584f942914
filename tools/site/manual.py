"""Turns the README and docs/ into pages, with the sources they link to and the lab embedded."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import markdown

from tools.lib.java_tags import Tag, source_files
from tools.site.pages import code_block, java_link, root_from, source_page, write_page

LAB = re.compile(r"<!-- lab: (.*?) -->")


def markdown_files() -> list[Path]:
    return [Path("README.md"), *sorted(Path("docs").rglob("*.md"))]


def address_of(path: Path) -> str:
    if path.suffix == ".md":
        return "index.html" if path == Path("README.md") else str(path.with_suffix(".html"))
    return str(path) if path.suffix in (".png", ".svg") else source_page(path)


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


def write_markdown(out: Path, path: Path, tags: dict[str, Tag]) -> None:
    root = root_from(address_of(path))

    def relink(match: re.Match[str]) -> str:
        target = Path(os.path.normpath(path.parent / match[2]))
        if target.suffix in (".png", ".svg") and target.exists():
            (out / target).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(target, out / target)
        elif target.suffix != ".md" and target.exists():
            write_source(out, target)
        return f'{match[1]}="{root}{address_of(target)}'

    def link_member(match: re.Match[str]) -> str:
        tag = tags.get(match[1])
        if not tag:
            return match[0]
        return f'<a href="{root}{java_link(tag.engine, tag.name)}">{match[0]}</a>'

    def embed(match: re.Match[str]) -> str:
        page = f"lab/{match[1].lstrip('-').replace(' ', '-')}.html"
        (out / "lab").mkdir(exist_ok=True)
        engine = "JUC_LAB_RUNNER_JDK8" if "--jdk8" in match[1] else "JUC_LAB_RUNNER"
        subprocess.run([sys.executable, "-m", "lab.study", "--html", out / page, *match[1].split()],
                       env={**os.environ, "JUC_LAB_RUNNER": os.environ[engine]}, check=True,
                       stdout=subprocess.DEVNULL)
        return (f'<iframe title="The scenario {match[1]}" src="{root}{page}"></iframe>'
                f'<p><a href="{root}{page}">Open it on a page of its own</a></p>')

    text = path.read_text()
    html = markdown.markdown(text, extensions=["tables", "fenced_code", "codehilite", "toc"],
                             extension_configs={"codehilite": {"css_class": "code",
                                                               "guess_lang": False}})
    html = re.sub(r'(?<= )(href|src)="(?!https?:|#)([^"#]+)', relink, html)
    if path.parent.name == "guide":
        html = re.sub(r"<code>([\w.]+#[^<]+)</code>", link_member, html)
        html = LAB.sub(embed, html)
    write_page(out, address_of(path), text.splitlines()[0].lstrip("# "), html)


def write_manual(out: Path, tags: list[Tag]) -> None:
    by_name = {tag.name: tag for tag in sorted(tags, key=lambda tag: tag.engine == "java")}
    for path in source_files():
        write_source(out, path)
    for path in markdown_files():
        write_markdown(out, path, by_name)
