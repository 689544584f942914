"""Rewrites a line that is written in Java into the lab's own words."""

import re
import unicodedata

from lab.study.durations import FOREVER, UNIT_NAMED
from lab.study.source import Word
from lab.study.vocabulary import UNBOUNDED

LITERAL = re.compile(r"(-?[0-9][0-9_]*(?:\.[0-9]+)?)[lL]?")
CONSTANTS = {"Integer.MAX_VALUE": str(UNBOUNDED), "Long.MAX_VALUE": str(FOREVER)}
PACKAGE = re.compile(r"^java\.(?:lang|time|util\.concurrent(?:\.locks)?)\.(?=[A-Z])")
# The class and the settings that each stands for. `n` is its argument.
FACTORIES = {
    "newFixedThreadPool": "ThreadPoolExecutor n n unbounded Abort 0",
    "newSingleThreadExecutor": "ThreadPoolExecutor 1 1 unbounded Abort 0",
    "newCachedThreadPool": f"ThreadPoolExecutor 0 {UNBOUNDED} 0 Abort 60s",
    "newWorkStealingPool": "ForkJoinPool n true",
    "newScheduledThreadPool": "ScheduledThreadPoolExecutor n",
    "newSingleThreadScheduledExecutor": "ScheduledThreadPoolExecutor 1",
}
# The only function with which the lab merges.
SUMS = ("Integer::sum", "Long::sum")
THREAD_METHODS = ("interrupt", "isInterrupted", "join")
# What a bare number means to these.
OWN_UNITS = {"Thread.sleep": "ms", "parkNanos": "ns", "awaitNanos": "ns"}


def number_in(word: Word) -> str | None:
    """A literal such as `60L` or `1_000`, in plain digits."""
    text = unicodedata.normalize("NFKC", CONSTANTS.get(word.text, word.text))
    match = None if word.quoted else LITERAL.fullmatch(text)
    return match[1].replace("_", "") if match else None


def unit_in(word: Word) -> str | None:
    name = PACKAGE.sub("", word.text).removeprefix("TimeUnit.")
    return None if word.quoted else UNIT_NAMED.get(name.lower())


def fold_times(words: list[Word], times_per_unit: int = 1) -> list[Word]:
    """`1, TimeUnit.SECONDS` and `Duration.ofSeconds(1)` become `1s`."""
    folded: list[Word] = []
    for word in words:
        unit = unit_in(word)
        before = folded[-1].text.partition("Duration.of")[2].lower() if folded else ""
        if unit and folded and number_in(folded[-1]):
            folded[-times_per_unit:] = [
                each.saying(f"{number_in(each)}{unit}") if number_in(each) else each
                for each in folded[-times_per_unit:]
            ]
        elif before in UNIT_NAMED and number_in(word):
            folded[-1] = folded[-1].saying(f"{number_in(word)}{UNIT_NAMED[before]}")
        else:
            folded.append(word)
    return folded


def is_preamble(words: list[Word]) -> bool:
    return len(words) == 2 and words[0].text == "import"


def split_assignment(words: list[Word]) -> tuple[Word | None, list[Word]]:
    """The variable of `final Type name = ...`, and what follows."""
    texts = [word.text for word in words[:6]]
    if "=" not in texts[1:]:
        return None, words
    index = texts.index("=", 1)
    return words[index - 1], words[index + 1:]


def construction(words: list[Word]) -> list[Word]:
    """What follows a declaration's `=`, as a class and its settings."""
    words = [
        word.saying(PACKAGE.sub("", word.text))
        for index, word in enumerate(words)
        if word.text != "Executors.defaultThreadFactory"
        and (word.text != "new" or not words[index + 1:index + 2])
    ]
    if not words:
        return words
    first, *rest = fold_times(words)
    if first.text.endswith(".newCondition"):
        return [first.saying("Condition"), first.saying(first.text.partition(".")[0])]
    factory = first.text.removeprefix("Executors.")
    if factory not in FACTORIES:
        if factory != first.text:
            raise first.part(len("Executors.")).error(
                f"the lab has no such factory; it has {', '.join(FACTORIES)}", FACTORIES
            )
        return [first, *rest]
    settings = FACTORIES[factory].split()
    rest = rest[2:] if len(rest) == 3 and rest[1].text == "=" else rest
    if len(rest) != ("n" in settings):
        raise first.error(
            f"{factory} takes {'the number of threads' if 'n' in settings else 'nothing'}"
        )
    return [rest[0] if each == "n" else first.saying(each) for each in settings]


def call(words: list[Word], caller: str, objects: set[str]) -> list[Word]:
    """A call, with Java's static methods and those of Thread turned into commands."""
    first, *arguments = words
    arguments = fold_times(arguments, 2 if re.search(r"\.schedule(At|With)", first.text) else 1)
    text = PACKAGE.sub("", first.text)
    owner, _, method = text.rpartition(".")
    if method == "merge" and "".join(each.text for each in arguments[2:]) in SUMS:
        arguments = arguments[:2]
    unit = OWN_UNITS.get(text) or OWN_UNITS.get(method)
    if method == "sleep" and owner not in objects:
        unit = unit or unit_in(first.saying(owner))
    if unit:
        arguments = [
            each.saying(f"{number_in(each)}{unit}") if number_in(each) else each
            for each in arguments
        ]
    if owner and owner.partition(".")[0] not in objects:
        if method in THREAD_METHODS:
            thread = caller if owner == "Thread.currentThread" else owner
            return [first.saying(method), first.saying(thread), *arguments]
        if owner in ("Thread", "LockSupport") or method == "sleep" and unit:
            return [first.saying(method), *arguments]
    return [first, *arguments]
