"""Turns a file, however an editor saved it, into words that know where they stood."""

import codecs
import difflib
import re
import sys
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator

from lab.study.vocabulary import MAX_BYTES, MAX_NAME

# Chinese and Japanese keyboards give these.
FULL_WIDTH = str.maketrans("：＝（），、；．。＃／＜＞－＿＂＇“”‘’「」", ':=(),,;..#/<>-_"\'""\'\'""')
TOKEN = re.compile(
    r"""(?P<comment>\#|//) | "(?P<double>[^"]*)" | '(?P<single>[^']*)'
                     | (?<=\w)(?P<generic><[\w\s,?.<>\[\]]{0,200}>) | [:=]
                     | (?:(?!//|(?<=\w)<[\w\s,?.<>\[\]]{0,200}>)[^\s\u200b:=(),;\#])+""",
    re.VERBOSE,
)
# In `until FutureTask#run`, as the Javadoc writes it, the `#` begins no comment.
MEMBER = re.compile(r"^([^#]{0,200}\buntil\s+(?:after\s+)?[A-Z][\w.]*)#(?=\w)")


def shorten(text: str) -> str:
    shown = "".join(each if each.isprintable() else repr(each)[1:-1] for each in text[:61])
    return shown if len(text) <= 60 else shown[:40] + "…"


def suggestion(text: str, valid: Iterable[str]) -> str:
    """Names the valid word that is nearest, if one is near. `unlock` is near to `lock.unlock`."""
    typed = text[:100].lower()
    by_case = {word.lower(): word for word in valid}
    nearest = [word for word in by_case if word.endswith("." + typed)] or difflib.get_close_matches(
        typed, by_case, n=1, cutoff=0.7
    )
    return f"; did you mean '{by_case[nearest[0]]}'?" if nearest else ""


class ScenarioError(Exception):
    """A mistake in a scenario. The message starts with its place."""


@dataclass(frozen=True)
class Word:
    text: str
    file: str
    line: int
    column: int
    quoted: bool = False

    @property
    def short(self) -> str:
        """For a message."""
        return shorten(self.text)

    def at(self, text: str) -> str:
        return f"{self.file}:{self.line}:{self.column}: {text}"

    def error(self, cause: str, valid: Iterable[str] = ()) -> ScenarioError:
        return ScenarioError(self.at(cause + suggestion(self.text, valid)))

    def saying(self, text: str) -> "Word":
        return Word(text, self.file, self.line, self.column)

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
    return "".join(
        each for each in " ".join(comment.split()) if each.isprintable() or each in "\u200c\u200d"
    )


def split_line(line: str, name: str, number: int) -> tuple[list[Word], str | None]:
    """Java's brackets, commas, semicolons and type arguments count as spaces."""
    words: list[Word] = []
    for match in TOKEN.finditer(MEMBER.sub(r"\1.", line.translate(FULL_WIDTH))):
        quoted = match.lastgroup in ("double", "single")
        word = Word(match[0][1:-1] if quoted else match[0], name, number, match.start() + 1, quoted)
        if match["comment"]:
            return words, line[match.end():]
        if words and not quoted and re.match(r"\.[^\W\d]", word.text):  # As in `readLock().lock()`.
            words[-1] = words[-1].saying(words[-1].text + word.text)
        elif not match["generic"]:
            words.append(word)
    return words, None


def read_lines(text: str, name: str) -> Iterator[tuple[list[Word], str | None]]:
    """Each line's words and comment."""
    warned = False
    for number, line in enumerate(re.split(r"\r\r\n|\r\n|\r|\n", text), 1):
        words, comment = split_line(unicodedata.normalize("NFC", line), name, number)
        if "\ufffd" in line:
            garbled = Word("", name, number, line.index("\ufffd") + 1).error(
                "this is not text in UTF-8 or UTF-16; save the file as UTF-8"
            )
            if any("\ufffd" in word.text for word in words):
                raise garbled
            if not warned:
                print(f"warning: {garbled}", file=sys.stderr)
            warned = True
        yield words, None if comment is None else printable(comment)


def check_name(word: Word, what: str) -> str:
    if len(word.text) > MAX_NAME:
        raise word.error(f"{what} may have at most {MAX_NAME} characters")
    if not word.text.strip("-") or not all(
        unicodedata.category(each)[0] in "LMN" or each in "_-" for each in word.text
    ):
        raise word.error(f"{what} may have only letters, digits, _ and -, unlike '{word.short}'")
    if word.text in ("worker", "null", "head"):
        raise word.error(f"'{word.text}' has a meaning in the output; choose another name")
    return word.text
