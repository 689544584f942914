"""The `@deviation` notes, and the page that lists them all."""

import re
from dataclasses import dataclass
from functools import cache
from html import escape
from itertools import groupby, takewhile
from pathlib import Path

from tools.lib.java_tags import source_files
from tools.site.addresses import source_page
from tools.site.pages import write_page

NOTE = re.compile(r"@deviation (.*(?:\n\s*/// (?!@).*)*)")
BUG = re.compile(r"JDK-\d{7}")


@dataclass(frozen=True)
class Deviation:
    path: Path
    line: int
    text: str

    def html(self) -> str:
        text = re.sub(r"`(.*?)`", r"<code>\1</code>", escape(self.text))
        return BUG.sub(r'<a href="https://bugs.openjdk.org/browse/\g<0>">\g<0></a>', text)

    def subject(self) -> str:
        """What the note is about: its comment's first sentence, and the code that follows."""
        lines = [line.strip() for line in self.path.read_text().splitlines()]
        above = takewhile(lambda line: line.startswith("///"), reversed(lines[:self.line - 1]))
        comment = " ".join(line[4:] for line in reversed(list(above)))
        sentence = re.split(r"@|(?<=\.) ", comment)[0]
        code = next(line for line in lines[self.line:]
                    if line and not line.startswith(("//", "template")))
        return f"// {sentence}\n{code}" if sentence else code


@cache
def deviations_in(path: Path) -> list[Deviation]:
    text = path.read_text()
    return [Deviation(path, text.count("\n", 0, match.start()) + 1,
                      re.sub(r"\n\s*///", "", match[1])) for match in NOTE.finditer(text)]


def listing(deviations: list[Deviation]) -> str:
    parts = []
    for path, group in groupby(deviations, lambda each: each.path):
        parts.append(f"<h3><code>{path}</code></h3>")
        parts += [f'<pre class="code subject">{escape(each.subject())}</pre>'
                  f'<p class="deviation">{each.html()} '
                  f'<a href="{source_page(path)}#L{each.line}">Line&nbsp;{each.line}</a></p>'
                  for each in group]
    return "\n".join(parts)


def write_deviations(out: Path) -> None:
    every = [each for path in source_files() for each in deviations_in(path)]
    write_page(out, "deviations.html", "Deviations", f"""<h1>Where the port departs from Java</h1>
<p>These are the {len(every)} <code>@deviation</code> notes in the source.
<a href="docs/architecture.html">Architecture</a> has the differences that apply everywhere, and
<a href="docs/omissions.html">What is not ported</a> the rest.</p>
<h2>Reported JDK bugs that the port fixes</h2>
{listing([each for each in every if BUG.search(each.text)])}
<h2>All others</h2>
{listing([each for each in every if not BUG.search(each.text)])}""")
