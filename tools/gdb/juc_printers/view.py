"""What a printer shows, and how a failure to read becomes a note within it."""

from dataclasses import dataclass, field
from typing import Callable, Iterable, Union

import gdb

from .memory import MAX_NODES, Corrupt, Unreadable

Child = tuple[str, Union[gdb.Value, str]]

# gdb.error is a RuntimeError. The others are what nonsense in memory makes of arithmetic on it.
FAILURES = (Unreadable, RuntimeError, OverflowError, ValueError, LookupError)


@dataclass
class View:
    """Filled in step by step, so that what was read before a failure is still shown."""

    facts: list[str] = field(default_factory=list)
    children: list[Child] = field(default_factory=list)
    is_sequence: bool = False

    def add_list(self, label: str, entries: Iterable[str]) -> None:
        """Adds `label [a, b]`, or nothing if there are no entries."""
        shown: list[str] = []
        try:
            for entry in entries:
                if len(shown) == limit():
                    shown.append("...")
                    break
                shown.append(entry)
        except FAILURES as failure:
            shown.append(note(failure))
        if shown:
            self.facts.append(f"{label} [{', '.join(shown)}]")

    def add_elements(self, elements: Iterable[Union[gdb.Value, str]]) -> None:
        self.is_sequence = True
        for index, element in enumerate(elements):
            self.children.append((f"[{index}]", element))
            if index == limit():  # One too many, so that gdb ends the list with "...".
                break


def limit() -> int:
    elements = gdb.parameter("print elements")
    return elements if isinstance(elements, int) and elements > 0 else MAX_NODES


def note(failure: Exception) -> str:
    return f"<{failure if isinstance(failure, Unreadable) else Corrupt(str(failure))}>"


def attempt(read: Callable[[], str]) -> str:
    try:
        return read()
    except FAILURES as failure:
        return note(failure)


def named(names: tuple[str, ...], index: int, what: str) -> str:
    if not 0 <= index < len(names):
        raise Corrupt(f"{what} {index}")
    return names[index]


Describer = Callable[[gdb.Value, View], None]
