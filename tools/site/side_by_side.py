"""A page per Java class, on which each member stands beside its port."""

import re
from collections import defaultdict
from html import escape
from pathlib import Path

from tools.lib.java_tags import Tag
from tools.site.deviations import deviations_in
from tools.site.doxygen import CppMember, Reference, Span
from tools.site.jdk import Jdk, outermost
from tools.site.pages import anchor_of, code_block, java_page, source_page, write_page

JDK8_FILE = ("https://github.com/openjdk/jdk8u/blob/master/jdk/src/share/classes/java/util/"
             "concurrent/locks/{}.java")


def spans_of(tag: Tag, member: CppMember) -> list[Span]:
    """The comment with the declaration, and the definition if that is elsewhere."""
    lines = tag.path.read_text().splitlines()
    first = last = tag.line
    if lines[first - 1].lstrip().startswith("///"):
        while lines[first - 2].lstrip().startswith("///"):
            first -= 1
        last = member.line
        while not re.search(r"[;{}](\s*//.*)?$", lines[last - 1]):
            last += 1
    body = None if member.is_class else member.body
    if not body or body.path == tag.path and first <= body.first <= last:
        return [Span(tag.path, first, max(last, body.last) if body else last)]
    above = body.path.read_text().splitlines()
    start = body.first
    while above[start - 2].strip() and not above[start - 2].rstrip().endswith(("}", ";")):
        start -= 1
    return [Span(tag.path, first, last), Span(body.path, start, body.last)]


def cpp_column(tag: Tag, member: CppMember, reference: Reference) -> str:
    parts = []
    spans = spans_of(tag, member)
    for span in spans:
        parts.append(f'<p class="place"><a href="../{source_page(span.path)}#L{span.first}">'
                     f"{span.path}</a>")
        if span is spans[0] and reference.documents(member):
            parts.append(f' · <a href="../{member.reference}">reference</a>')
        parts.append("</p>" + code_block(span.path.read_text(), "cpp", span.first, span.last))
    parts += [f'<p class="deviation"><b>Deviation.</b> {note.html()}</p>'
              for span in spans for note in deviations_in(span.path)
              if span.first <= note.line <= span.last]
    return "".join(parts)


def java_column(name: str, jdk: Jdk | None) -> str:
    file = outermost(name)
    if not jdk:
        return (f'<p class="place">See <a href="{JDK8_FILE.format(file)}">{file}.java in OpenJDK 8u'
                "</a>, or give JDK 8's sources to <code>tools/docs --jdk-src</code>.</p>")
    if name not in jdk.members:
        return '<p class="place">This JDK has no such member.</p>'
    first, last = jdk.members[name].first, jdk.members[name].last
    if "#" not in name:  # Only a class's head: its members have rows of their own.
        lines = jdk.texts[file].split("\n")
        last = next(number for number in range(first, last + 1) if "{" in lines[number - 1])
    return f'<p class="place">{file}.java</p>' + code_block(jdk.texts[file], "java", first, last)


def class_page(title: str, tags: list[Tag], jdk: Jdk | None, reference: Reference) -> str:
    """Java members that became one C++ member share a row."""
    ports: dict[str, list[tuple[Tag, CppMember]]] = defaultdict(list)
    for tag in tags:
        member = reference.member_at(tag)
        assert member, f"{tag.path}:{tag.line}: the check should have refused this"
        ports[tag.name].append((tag, member))
    names = sorted(ports, key=lambda name: jdk.members[name].first
                   if jdk and name in jdk.members else 0)
    rows: dict[tuple[tuple[Path, int], ...], list[str]] = defaultdict(list)
    for name in names:
        rows[tuple((tag.path, member.line) for tag, member in ports[name])].append(name)

    def label(name: str) -> str:
        return escape(re.sub(r"^\w+[.#]", "", name).replace(",", ", "))

    index = " ".join(f'<a href="#{anchor_of(name)}">{label(name)}</a>'
                     for name in sorted(names, key=label))
    parts = [f"<h1>{title}</h1><details><summary>{len(names)} members</summary>"
             f'<p class="index">{index}</p></details>']
    for group in rows.values():
        headings = " · ".join(
            f'<a id="{anchor_of(name)}" href="#{anchor_of(name)}">{label(name)}</a>'
            for name in group)
        java = "".join(dict.fromkeys(java_column(name, jdk) for name in group))
        cpp = "".join(cpp_column(tag, member, reference) for tag, member in ports[group[0]])
        parts.append(f"<h2>{headings}</h2>"
                     f'<div class="pair"><div>{java}</div><div>{cpp}</div></div>')
    if jdk and outermost(names[0]) in jdk.texts:
        parts.append("<h2>The notice on the Java source</h2>"
                     f'<pre class="code">{escape(jdk.licence(outermost(names[0])))}</pre>')
    return "\n".join(parts)


def write_side_by_side(out: Path, tags: list[Tag], jdks: dict[str, Jdk],
                       reference: Reference) -> None:
    by_page: dict[str, list[Tag]] = defaultdict(list)
    for tag in tags:
        by_page[java_page(tag.engine, tag.name)].append(tag)
    listed: dict[str, list[str]] = {"aqs": [], "queues": [], "executors": [], "juc": []}
    for address, own in sorted(by_page.items()):
        title = outermost(own[0].name) + (" (JDK 8)" if own[0].engine == "java8" else "")
        write_page(out, address, title, class_page(title, own, jdks.get(own[0].engine), reference),
                   wide=True)
        packages = [tag.path.parts[0] for tag in own]
        package = max(listed, key=packages.count)
        listed[package].append(f'<li><a href="../{address}">{title}</a></li>')
    write_page(out, "java/index.html", "Side by side", "<h1>Java beside C++</h1>" + "".join(
        f'<h2><code>{package}/</code></h2><ul class="columns">{"".join(items)}</ul>'
        for package, items in listed.items()))
