"""Turns a file, however an editor saved it, into words that know where they stood."""

import codecs
import difflib
import re
import sys
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator

from lab.study.vocabulary import MAX_BYTES


class ScenarioError(Exception):
    """A mistake in a scenario. The message starts with its place."""


@dataclass(frozen=True)
class Word:
    text: str
    file: str
    line: int
    column: int

    def error(self, cause: str, valid: Iterable[str] = ()) -> ScenarioError:
        by_case = {word.lower(): word for word in valid}
        nearest = difflib.get_close_matches(self.text.lower(), by_case, n=1, cutoff=0)
        hint = f"; did you mean '{by_case[nearest[0]]}'?" if nearest else ""
        return ScenarioError(f"{self.file}:{self.line}:{self.column}: {cause}{hint}")

    def part(self, start: int, end: int | None = None) -> "Word":
        return Word(self.text[start:end], self.file, self.line, self.column + start)


def read_text(path: Path, name: str) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as failure:
        raise ScenarioError(f"{name}: {failure.strerror}") from None
    if len(data) > MAX_BYTES:
        raise ScenarioError(f"{name}: a scenario may have at most {MAX_BYTES:,} bytes")
    return decode(data, name)


def decode(data: bytes, name: str) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.count(0) > len(data) // 8:  # UTF-16 with no mark: ASCII leaves every other byte zero.
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8"
    # Bytes of a legacy code page get a warning in a comment, and are refused anywhere else.
    return data.decode(encoding, errors="replace").replace("\ufeff", "").rstrip("\x1a")


def printable(comment: str) -> str:
    """Drops what could steer a terminal, but keeps the joiners that Persian and emoji need."""
    return "".join(each for each in " ".join(comment.split())
                   if each.isprintable() or each in "\u200c\u200d")


def read_lines(text: str, name: str) -> Iterator[tuple[list[Word], str | None]]:
    """Each line's words and comment. Java's brackets, commas and semicolons count as spaces."""
    warned = False
    for number, line in enumerate(re.split(r"\r\r\n|\r\n|\r|\n", text), 1):
        code, *comment = re.split(r"#|//", unicodedata.normalize("NFC", line), maxsplit=1)
        if "\ufffd" in line:
            garbled = Word("", name, number, line.index("\ufffd") + 1).error(
                "this is not text in UTF-8 or UTF-16; save the file as UTF-8")
            if "\ufffd" in code:
                raise garbled
            if not warned:
                print(f"warning: {garbled}", file=sys.stderr)
            warned = True
        words = [Word(match[0], name, number, match.start() + 1)
                 for match in re.finditer(r"[:=]|[^\s\u200b:=(),;]+", code)]
        yield words, printable(comment[0]) if comment else None
