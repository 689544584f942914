"""A page per Java class and JDK, on which each member stands beside its port."""

from collections import Counter, defaultdict
from html import escape
from pathlib import Path

from tools.alignment.ports import OF_BOTH_ENGINES, Port, of_the_package, share
from tools.site.addresses import anchor_of, java_link, java_page
from tools.site.doxygen import Reference
from tools.site.jdk import Jdk, outermost
from tools.site.pages import write_page
from tools.site.sides.calls import Calls
from tools.site.sides.listing import Listings
from tools.site.sides.notes import jdk8_notes
from tools.site.sides.reading_order import algorithm_of
from tools.site.sides.row import Rows, design_notes, fold, label

JDK8_FILE = ("https://github.com/openjdk/jdk8u/blob/master/jdk/src/share/classes/java/util/"
             "concurrent/locks/AbstractQueuedSynchronizer.java")
NO_SOURCES = f"""<p class="deviation">JDK 8's sources were not found, so the Java's column is empty.
Build the site with <code>tools/docs --download-jdk8</code>, or read
<a href="{JDK8_FILE}">the file in OpenJDK 8u</a>.</p>"""
CONTROLS = """<label><input type="checkbox" id="hide-extra"> Hide port-only lines</label>
<select id="columns" aria-label="Columns">
<option value="both">Java and C++</option><option value="lines">Line by line</option>
<option value="java">Java only</option><option value="cpp">C++ only</option></select>"""
LEGEND = """<p class="legend">Partners light up together. A <span class="is-call">call</span> leads
to its row, and a <span class="is-helper">helper</span> opens in place.
<span class="is-extra">Dim lines</span> are <a href="../docs/port-only.html">the port's own</a>,
and <span class="is-omitted">marked ones</span> have no partner.</p>"""
PACKAGES = ("executors", "aqs", "queues", "collections", "synchronizers", "atomic", "juc")


class Edition:
    """All the pages that show one JDK. `engine` is "java" for JDK 17, and "java8" for JDK 8."""

    def __init__(self, engine: str, jdk: Jdk | None, ports: dict[str, Port]) -> None:
        self.engine = engine
        self.jdk = jdk
        self.ports = ports
        self.calls = Calls(ports, jdk)
        self.classes: dict[str, list[Port]] = defaultdict(list)
        for port in sorted(ports.values(), key=self.position):
            self.classes[outermost(port.name)].append(port)

    def position(self, port: Port) -> int:
        member = self.jdk.members.get(port.name) if self.jdk else None
        return member.first if member else 100_000 * ("#" in port.name)

    @property
    def version(self) -> str:
        return f"JDK {self.jdk.version if self.jdk else 8}"

    def link_to(self, name: str) -> str | None:
        """The row here for a member of the other edition."""
        notes = jdk8_notes()
        names = [name, *(notes[name].counterparts if name in notes else []),
                 *(each for each, note in notes.items() if name in note.counterparts)]
        return next((java_link(self.engine, each) for each in names if each in self.ports), None)

    def sections(self, title: str) -> dict[str, list[Port]]:
        ports = self.classes[title]
        is_old_engine = title == OF_BOTH_ENGINES and self.engine == "java8"
        first = algorithm_of(title + "-jdk8" * is_old_engine, [port.name for port in ports])
        rest = [port for port in ports if port.name not in (title, *first)]
        return {"": [port for port in ports if port.name == title],
                "The algorithm": [self.ports[name] for name in first],
                "Fields, constants and nested classes": [p for p in rest if "(" not in p.name],
                "The other methods" if first else "Methods": [p for p in rest if "(" in p.name]}

    def toolbar(self, title: str, other: "Edition") -> str:
        links = {each.engine: (f'<b aria-current="page">{each.version}</b>' if each is self else
                               f'<a id="other-version" href="../{java_page(each.engine, title)}">'
                               f"{each.version}</a>")
                 for each in (self, other) if title in each.classes}
        versions = "".join(links[engine] for engine in sorted(links, reverse=True))
        return f'<div class="toolbar"><span class="versions">{versions}</span>{CONTROLS}</div>'

    def page(self, title: str, other: "Edition", reference: Reference) -> str:
        listings = Listings(self.calls, self.engine if title == OF_BOTH_ENGINES else "java",
                            self.engine)
        rows = Rows(listings, self.jdk, reference)
        sections = self.sections(title)
        parts = [f"<h1>{title} <small>{self.version}</small></h1>", self.toolbar(title, other),
                 LEGEND if self.jdk else NO_SOURCES]
        if self.engine == "java8" and title != OF_BOTH_ENGINES:
            parts.append('<p class="jdk8">The port follows JDK 17. Here it stands beside JDK 8\'s '
                         "Java, so the lines that have changed since have no partner.</p>")
        if sections["The algorithm"]:
            parts.append(f'<p class="index"><b>Start with:</b> {index(sections["The algorithm"])}'
                         "</p>")
        every = sorted(self.classes[title], key=lambda port: label(port.name).lower())
        parts.append(fold(f"All {len(every)} members", f'<p class="index">{index(every)}</p>'))
        for heading, ports in sections.items():
            parts += [f"<h2>{heading}</h2>"] if heading and ports else []
            notes = "" if heading else design_notes(every)
            parts += [rows.row(port, other.link_to(port.name), notes) for port in ports]
        if self.jdk and title in self.jdk.texts:
            parts.append("<h2>The notice on the Java source</h2>"
                         f'<pre class="code">{escape(self.jdk.licence(title))}</pre>')
        return "\n".join([*parts, listings.templates()])


def index(ports: list[Port]) -> str:
    names = Counter(label(port.name).partition("(")[0] for port in ports)
    return " ".join(
        f'<a href="#{anchor_of(port.name)}">'
        f'{short if names[short := label(port.name).partition("(")[0]] == 1 else label(port.name)}'
        "</a>" for port in ports)


def overview(new: Edition, old: Edition) -> str:
    """Lists the classes by package, each with the share of its statements that have a partner."""
    def entry(title: str) -> str:
        partnered, count = share(new.classes[title])
        older = f'<a href="../{java_page("java8", title)}">JDK 8</a>' * (title in old.classes)
        figure = f"{partnered} of {count}" if count else ""
        return (f'<tr><td><a href="../{java_page("java", title)}">{title}</a><td>{older}'
                f"<td>{figure}")

    def package_of(title: str) -> str:
        homes = [port.declarations[0].path.parts[0] for port in new.classes[title]]
        return max(PACKAGES, key=homes.count)

    assert new.jdk
    partnered, count = share(of_the_package(list(new.ports.values()), new.jdk))
    return (f"<h1>Java beside C++</h1><p>Each page sets a class of {new.version} beside its port, "
            f"statement by statement. Of the {count:,} statements from java.util.concurrent, "
            f"{partnered:,} have a partner, and each of the others has a reason. See "
            '<a href="../docs/side-by-side.html">how they are paired</a>.</p>' + "".join(
                f"<h2><code>{package}/</code></h2><table><tr><th>class<th>also<th>with a partner"
                + "".join(entry(title) for title in sorted(new.classes)
                          if package_of(title) == package) + "</table>" for package in PACKAGES))


def editions(ports: dict[str, dict[str, Port]], jdks: dict[str, Jdk]) -> tuple[Edition, Edition]:
    """Both dictionaries are by engine. With JDK 8's sources, every class gets a page for it."""
    guests = {name: port for name, port in ports["java"].items()
              if "java8" in jdks and outermost(name) != OF_BOTH_ENGINES}
    return (Edition("java", jdks["java"], ports["java"]),
            Edition("java8", jdks.get("java8"), guests | ports["java8"]))


def write_side_by_side(out: Path, new: Edition, old: Edition, reference: Reference) -> None:
    for edition, other in (new, old), (old, new):
        for title in edition.classes:
            write_page(out, java_page(edition.engine, title), f"{title} ({edition.version})",
                       edition.page(title, other, reference), wide=True,
                       assets=("sides.css", "sides.js", "toolbar.js"))
    write_page(out, "java/index.html", "Side by side", overview(new, old))
