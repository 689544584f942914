"""The page that tells a learner what this is, and where to start."""

import re
from html import escape
from pathlib import Path
from string import Template

from tools.site import contents
from tools.site.pages import write_page

CHAPTER_ROW = re.compile(r"^\| (\d+) \| \[(.*?)\]\((.*?)\.md\) \| (.*?) \|$", re.MULTILINE)


def chapter_item(number: str, title: str, file: str, question: str) -> str:
    marked_up = re.sub(r"`(.*?)`", r"<code>\1</code>", escape(question))
    return (f'<li><a href="docs/guide/{file}.html"><i>{number}</i><b>{escape(title)}</b>'
            f"<span>{marked_up}</span></a></li>")


def write_front_page(out: Path) -> None:
    """The chapters and their questions are those of the guide's own table."""
    chapters = [chapter_item(*row) for row in CHAPTER_ROW.findall(contents.GUIDE.read_text())]
    template = Template(Path(__file__).with_name("front_page.html").read_text())
    body = template.substitute(chapters="\n".join(chapters), chapter_count=len(chapters),
                               scenario_count=len(contents.scenarios()))
    write_page(out, "index.html", "juc: java.util.concurrent in C++20", body,
               assets=["front_page.css"])
