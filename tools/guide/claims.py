"""Runs the commands that the guide quotes, and compares what they print with what it says."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lab.study.paths import built
from tools.guide.chapter import GAP, TRANSCRIPT

DEADLINE = 120
STEP = re.compile(r"\d+\. \S+: .*|At the end")


@dataclass(frozen=True)
class Claim:
    page: Path
    line: int
    command: str
    expected: str
    # A hidden one may also say `still FIELD = VALUE` and `never LINE`.
    is_hidden: bool


def claims_of(page: Path) -> Iterator[Claim]:
    text = page.read_text()
    for block in TRANSCRIPT.finditer(text):
        line = text.count("\n", 0, block.start()) + 1
        for part in filter(None, re.split(r"^(?=\$ )", block[2], flags=re.MULTILINE)):
            command, _, expected = part.partition("\n")
            yield Claim(page, line, command.removeprefix("$ "), expected, block[1] != "```console")


def output_of(command: str) -> str:
    """Raises ValueError if the command is of an unknown kind, or fails."""
    match shlex.split(command):
        case ["tools/study", *arguments]:
            words = [sys.executable, "-Bm", "lab.study", *arguments]
        case ["java", *arguments]:
            words = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", *arguments]
        case ["bazel", "run", target]:
            words = [str(built(target.removeprefix("//").replace(":", "/")))]
        case _:
            raise ValueError("only tools/study, java and bazel run can be checked")
    try:
        done = subprocess.run(words, text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, timeout=DEADLINE,
                              env={**os.environ, "COLUMNS": "100", "PYTHONUTF8": "1"})
    except (OSError, subprocess.TimeoutExpired) as failure:
        raise ValueError(str(failure)) from None
    if done.returncode != 0:
        raise ValueError(f"it exits with {done.returncode}:\n{done.stdout[-600:]}")
    return done.stdout


def pattern_of(text: str) -> str:
    return ".*".join(re.escape(piece.strip()) for piece in text.split(GAP))


def lines_of(text: str) -> list[str]:
    """The lab continues a long line eight spaces in."""
    joined = re.sub(r"\n {8}(?=\S)", " ", text)
    return [" ".join(line.split()) for line in joined.splitlines() if line.strip()]


def program_mismatch(expected: str, printed: str) -> str | None:
    """All of a program's output is quoted, except where the guide has a gap."""
    same = re.fullmatch(pattern_of("\n".join(lines_of(expected))), "\n".join(lines_of(printed)),
                        re.DOTALL)
    return None if same else f"it prints\n{printed}"


def lab_mismatch(claim: Claim, printed: str) -> str | None:
    """The guide may leave out any of the lab's lines, but must put each under its own step."""
    lines = lines_of(printed)
    starts = [0, *(index for index, line in enumerate(lines) if STEP.fullmatch(line)), len(lines)]
    step = position = 0
    for wanted in (line for line in lines_of(claim.expected) if line != GAP):
        word, _, rest = wanted.partition(" ")
        end = starts[step + 1]
        if claim.is_hidden and word == "never":
            holds = not any(re.fullmatch(pattern_of(rest), line)
                            for line in (lines[starts[step]:end] if step else lines))
        elif claim.is_hidden and word == "still":
            values = [line for line in lines[:end] if line.split()[:2] == rest.split()[:2]]
            holds = bool(values and re.fullmatch(pattern_of(rest), values[-1]))
        else:
            stop = len(lines) if STEP.fullmatch(wanted) else end
            found = next((index for index in range(position, stop)
                          if re.fullmatch(pattern_of(wanted), lines[index])), None)
            holds = found is not None
            if found is not None:
                position = found + 1
                step = max(number for number, start in enumerate(starts) if start <= found)
        if not holds:
            return f"'{wanted}' does not hold. That step prints\n" + "\n".join(
                lines[starts[step]:end])
    return None


def mismatch(claim: Claim, printed: str) -> str | None:
    if not claim.expected.replace(GAP, "").strip():
        return "the guide does not say what it prints"
    if claim.command.startswith("tools/study"):
        return lab_mismatch(claim, printed)
    return program_mismatch(claim.expected, printed)
