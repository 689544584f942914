"""Finds members in a JDK's sources, which are read at build time and never committed."""

import re
import subprocess
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from tools.lib.java_tags import simplify_parameters

INSTALLED = Path("/usr/lib/jvm/openjdk-17/lib/src.zip")
WANTED = re.compile(r"(?:^|/)java/(?:lang|util(?:/concurrent(?:/locks|/atomic)?)?)/(\w+)\.java$")
AQS = "AbstractQueuedSynchronizer"
VERSION = "VersionProps"


class SiteError(Exception):
    pass


@dataclass(frozen=True)
class Member:
    name: str
    first: int
    last: int
    parents: list[str]


def outermost(name: str) -> str:
    return re.split(r"[.#]", name)[0]


def read_sources(path: Path, classes: set[str]) -> dict[str, tuple[str, bytes]]:
    """For each of the classes that is there, its file's name and content."""
    def wanted(names: list[str]) -> dict[str, str]:
        matches = ((WANTED.search(name), name) for name in names)
        return {match[1]: name for match, name in matches if match and match[1] in classes}

    if path.is_dir():
        found = wanted([str(each) for each in path.rglob("*.java")])
        return {name: (file, Path(file).read_bytes()) for name, file in found.items()}
    if not path.exists():
        raise SiteError(f"{path} does not exist. It should be a JDK's src.zip, such as Debian's "
                        f"openjdk-17-source puts at {INSTALLED}.")
    try:
        with zipfile.ZipFile(path) as archive:
            return {name: (file, archive.read(file))
                    for name, file in wanted(archive.namelist()).items()}
    except (zipfile.BadZipFile, OSError) as failure:
        raise SiteError(f"{path} is not a JDK's src.zip: {failure}") from None


def version_of(path: Path, texts: dict[str, str]) -> str | None:
    """Later JDKs have it in a source file, and JDK 8 in a file beside its src.zip."""
    release = path.parent / "release"
    text = texts.get(VERSION) or (release.read_text() if release.is_file() else "")
    match = re.search(r'(?:VERSION_NUMBER|JAVA_VERSION)\s*=\s*"([\d._]+)"', text)
    return match[1].replace("1.8.0_", "8u") if match else None


class Jdk:
    def __init__(self, path: Path, classes: set[str]) -> None:
        sources = read_sources(path, classes | {AQS, VERSION})
        if AQS not in sources:
            raise SiteError(f"{path} has no java/util/concurrent/locks/{AQS}.java, so it is not a "
                            "JDK's sources.")
        self.texts = {name: data.decode(errors="replace") for name, (_, data) in sources.items()}
        self.concurrent = {name for name, (file, _) in sources.items() if "/concurrent/" in file}
        self.members: dict[str, Member] = {}
        with tempfile.TemporaryDirectory() as directory:
            files = [Path(directory, f"{name}.java") for name in self.texts]
            for file in files:
                file.write_text(self.texts[file.stem], encoding="utf-8")
            listing = subprocess.check_output(
                ["java", Path(__file__).with_name("Members.java"), *files], text=True)
        for line in listing.splitlines():
            name, first, last, parents = line.split("\t")
            name = re.sub(r"\((.*)\)", lambda match: f"({simplify_parameters(match[1])})", name)
            self.members[name] = Member(name, int(first), int(last),
                                        simplify_parameters(parents).split(","))
        self.version = version_of(path, self.texts) or ("8" if self.has_old_aqs else "9 or later")

    @property
    def has_old_aqs(self) -> bool:
        return f"{AQS}#addWaiter(Node)" in self.members

    def lines(self, name: str) -> list[str]:
        return self.texts[name].split("\n")

    def members_of(self, name: str) -> list[str]:
        """Those of a class, and of the classes inside it."""
        return [each for each in self.members if each.startswith((f"{name}#", f"{name}."))]

    def licence(self, name: str) -> str:
        """The comments that open the class's file."""
        return re.split(r"^package ", self.texts[name], maxsplit=1, flags=re.MULTILINE)[0].strip()

    def lineage(self, name: str) -> list[str]:
        parents = self.members[name].parents if name in self.members else []
        nested = [f"{outermost(name)}.{parent}" for parent in parents]
        parents = [inner if inner in self.members and inner != name else parent
                   for parent, inner in zip(parents, nested)]
        return [name] + [each for parent in parents if parent for each in self.lineage(parent)]
