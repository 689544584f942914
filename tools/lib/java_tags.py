"""The links from the port to the JDK: `@java` tags in the sources, and the list of omissions.

A name is `Outer.Inner#member(ParameterType,...)`, with simple type names and no type arguments.
"""

import re
from dataclasses import dataclass
from pathlib import Path

PACKAGES = ("juc", "atomic", "aqs", "synchronizers", "queues", "executors", "collections")
OMISSIONS = Path("docs/omissions.md")
TAG = re.compile(r"@(java8?) ([\w.]+(?:#\S+)?)")


@dataclass(frozen=True)
class Tag:
    engine: str  # "java" or "java8"
    name: str
    path: Path
    line: int


@dataclass(frozen=True)
class Omission:
    pattern: str
    reason: str

    def covers(self, name: str) -> bool:
        return re.fullmatch(re.escape(self.pattern).replace(r"\*", ".*"), name) is not None


def source_files() -> list[Path]:
    return sorted(path for package in PACKAGES for path in Path(package).rglob("*")
                  if path.suffix in (".h", ".cc", ".inc"))


def read_tags() -> list[Tag]:
    return [Tag(match[1], match[2], path, number)
            for path in source_files()
            for number, line in enumerate(path.read_text().splitlines(), 1)
            for match in TAG.finditer(line)]


def read_omissions() -> list[Omission]:
    rows = re.findall(r"^\| (`.*`) \| (.+) \|$", OMISSIONS.read_text(), re.MULTILINE)
    return [Omission(pattern, reason)
            for patterns, reason in rows for pattern in re.findall(r"`(.*?)`", patterns)]


def simplify_parameters(parameters: str) -> str:
    """`java.util.List<? super E>, int` becomes `List,int`."""
    while "<" in parameters:
        parameters = re.sub(r"<[^<>]*>", "", parameters)
    return re.sub(r"[\w.$]+[.$](?=\w)|\s", "", parameters)
