"""The page that tells a learner what this is, and where to start."""

import re
from html import escape
from pathlib import Path
from string import Template

from tools.guide.chapter import Entry
from tools.site import contents
from tools.site.addresses import address_of
from tools.site.pages import write_page


def chapter_item(entry: Entry) -> str:
    marked_up = re.sub(r"`(.*?)`", r"<code>\1</code>", escape(entry.question))
    return (f'<li><a href="{address_of(entry.path)}"><i>{entry.number}</i>'
            f"<b>{escape(entry.title)}</b><span>{marked_up}</span></a></li>")


def write_front_page(out: Path) -> None:
    """The chapters and their questions are those of the guide's own table."""
    parts = [f'<h3>{part}</h3><ol class="chapters">{"".join(map(chapter_item, entries))}</ol>'
             for part, entries in contents.parts().items()]
    count = sum(bool(entry.number) for entries in contents.parts().values() for entry in entries)
    template = Template(Path(__file__).with_name("front_page.html").read_text())
    body = template.substitute(parts="\n".join(parts), chapter_count=count,
                               scenario_count=len(contents.scenarios()))
    write_page(out, "index.html", "juc: java.util.concurrent in C++20", body,
               assets=["front_page.css"])
