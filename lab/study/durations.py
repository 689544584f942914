"""Reads and writes times, which are nanoseconds inside."""

import re
import unicodedata
from fractions import Fraction

from lab.study.source import Word

SECOND = 10**9
UNITS = {
    "ns": 1,
    "us": 10**3,
    "ms": 10**6,
    "s": SECOND,
    "min": 60 * SECOND,
    "h": 3600 * SECOND,
    "d": 86400 * SECOND,
}
SPELLINGS = {
    "ns": "nanos nanoseconds",
    "us": "μs micros microseconds",
    "ms": "millis milliseconds",
    "s": "sec second seconds",
    "min": "m minute minutes",
    "h": "hour hours",
    "d": "day days",
}
UNIT_NAMED = {name: unit for unit, names in SPELLINGS.items() for name in (unit, *names.split())}
DURATION = re.compile(rf"([0-9]{{1,19}}(?:\.[0-9]{{1,9}})?)({'|'.join(UNIT_NAMED)})|0")
# Java's Long.MAX_VALUE. TimeUnit saturates there too.
FOREVER = 2**63 - 1
# The clock must stay far from that.
MAX_ELAPSED = 36_500 * UNITS["d"]

# In version 1 a step waits out a brief time, and no scenario lasts a long one.
BRIEF = SECOND
LONG = 600 * SECOND
MAX_WAITING = 60 * SECOND


def match_duration(text: str) -> re.Match[str] | None:
    return DURATION.fullmatch(unicodedata.normalize("NFKC", text).lower())


def read_duration(word: Word) -> int:
    match = match_duration(word.text)
    if not match:
        raise word.error(
            f"'{word.short}' is not a time; write it like 10ms, 1h or '1, TimeUnit.SECONDS'"
        )
    return min(int(Fraction(match[1]) * UNITS[UNIT_NAMED[match[2]]]), FOREVER) if match[1] else 0


def suits_version_1(nanos: int) -> bool:
    return nanos <= BRIEF or LONG <= nanos <= 1000 * UNITS["h"]


def format_duration(nanos: int) -> str:
    """Exactly, as in `59min 59.7s`."""
    if nanos <= 0:
        return "-" + format_duration(-nanos) if nanos else "0"
    parts = []
    for unit in ("d", "h", "min"):
        count, nanos = divmod(nanos, UNITS[unit])
        parts += [f"{count}{unit}"] if count else []
    if nanos:
        unit = next(each for each in ("s", "ms", "us", "ns") if nanos >= UNITS[each])
        parts.append(f"{nanos / UNITS[unit]:.9f}".rstrip("0").rstrip(".") + unit)
    return " ".join(parts)
