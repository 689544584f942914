"""Runs Doxygen: once for the reference, and once for XML that says where in it a member is."""

import re
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from tools.lib.java_tags import TAG, source_files
from tools.site.addresses import java_link
from tools.site.jdk import SiteError

EVERYTHING = """
GENERATE_HTML = NO
GENERATE_XML = YES
XML_PROGRAMLISTING = NO
EXTRACT_ALL = YES
EXTRACT_PRIVATE = YES
EXTRACT_STATIC = YES
EXTRACT_ANON_NSPACES = YES
EXCLUDE_PATTERNS =
EXCLUDE_SYMBOLS =
WARNINGS = NO
WARN_IF_DOC_ERROR = NO
WARN_AS_ERROR = NO
"""


def as_link(match: re.Match[str]) -> str:
    label = match[2].replace("#", "\\#")
    version = "JDK 8" if match[1] == "java8" else "Java"
    return (f'<span class="java">{version}: <a href="../{java_link(match[1], match[2])}">'
            f"{label}</a></span>")


def stage(directory: Path) -> None:
    """Copies the sources to where they are included from, with the tags as links, line for line."""
    for path in source_files():
        target = directory / "juc" / str(path).removeprefix("juc/")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(TAG.sub(as_link, path.read_text()))
    shutil.copy("docs/reference.dox", directory)
    shutil.copy(Path(__file__).parent / "assets/reference.css", directory)


def run(directory: Path, overrides: str) -> None:
    done = subprocess.run(["doxygen", "-"], input=Path("docs/Doxyfile").read_text() + overrides,
                          cwd=directory, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SiteError("Doxygen failed:\n" + done.stderr.replace(f"{directory}/", ""))


def drop_dead_links(pages: Path) -> None:
    """Doxygen 1.9.4 links to a list of nested classes even if all are private, and it has none."""
    for page in pages.glob("*.html"):
        text = page.read_text()
        if 'name="nested-classes"' not in text:
            page.write_text(re.sub(r'<a href="#nested-classes">Classes</a>( &#124;)?', "", text))


def original(staged: str) -> Path:
    inner = Path(staged).relative_to("juc")
    return inner if inner.exists() and len(inner.parts) > 1 else Path(staged)


class Reference:
    def __init__(self, scratch: Path, out: Path) -> None:
        stage(scratch)
        run(scratch, f'\nHTML_OUTPUT = "{out / "reference"}"\n')
        drop_dead_links(out / "reference")
        run(scratch, EVERYTHING)
        self.out = out
        self.by_file: dict[Path, list[tuple[int, str]]] = defaultdict(list)
        for file in sorted((scratch / "xml").glob("*.xml")):
            for element in ElementTree.parse(file).iter():
                if element.tag == "memberdef" or element.tag == "compounddef" and \
                        element.get("kind") in ("class", "struct", "concept"):
                    self.add(element)
        for members in self.by_file.values():
            members.sort()

    def add(self, element: ElementTree.Element) -> None:
        place = element.find("location")
        if place is None or not place.get("file", "").startswith("juc/"):
            return
        is_class = element.tag == "compounddef"
        page, _, anchor = element.attrib["id"].rpartition("_1")
        link = f"{element.attrib['id']}.html" if is_class else f"{page}.html#{anchor}"
        for file, line in {("file", "line"), ("declfile", "declline")}:
            if file in place.attrib:
                self.by_file[original(place.attrib[file])].append(
                    (int(place.attrib[line]), f"reference/{link}"))

    def page_of(self, path: Path, first: int, last: int) -> str | None:
        """Where the reference has the member that is declared on those lines, if it is public."""
        address = next((link for line, link in self.by_file[path] if first <= line <= last), "")
        page, _, anchor = address.partition("#")
        exists = (self.out / page).is_file()
        return address if exists and (not anchor or f'id="{anchor}"' in
                                      (self.out / page).read_text()) else None
