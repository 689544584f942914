"""Thread handles, and the names of the threads that own or wait."""

from typing import Iterable, Iterator, Optional

import gdb

from . import memory
from .memory import address_of, field, number, pointer
from .view import FAILURES, View, named

STATES = ("NEW", "RUNNABLE", "BLOCKED", "WAITING", "TIMED_WAITING", "TERMINATED")
CACHE_LINE = 64
FAMILY_SHIFT = 48  # Above these bits, an id says which copies of the library it belongs to.


def registry() -> gdb.Value:
    """The ThreadRegistry. Nothing else here knows where it lives."""
    # ThreadRegistry::instance()::registry is a ProcessWide: whole cache lines of room for the
    # object, and then a pointer to the one in use, which may lie in another copy of the library.
    shared = gdb.parse_and_eval("&'_ZZN3juc8internal14ThreadRegistry8instanceEvE8registry'")
    kind = gdb.lookup_type("juc::internal::ThreadRegistry")
    room = (kind.sizeof + CACHE_LINE - 1) // CACHE_LINE * CACHE_LINE
    return memory.at(memory.word_at(int(shared) + room), kind)


def records() -> dict[int, gdb.Value]:
    """The ThreadRecords by id. It is empty if the registry cannot be read."""
    try:
        entries = field(registry(), "records_")
        record = memory.plain(entries.type).template_argument(1).template_argument(0)
        return {memory.integer_at(pair, 8): memory.at(memory.word_at(pair + 8), record)
                for pair in memory.map_entries(entries)}
    except FAILURES:
        return {}


def record_name(record: gdb.Value) -> str:
    return memory.string_at(address_of(field(field(record, "name", "name_"), "value_")))


def id_text(thread_id: int) -> str:
    family, serial = divmod(thread_id, 1 << FAMILY_SHIFT)
    return f"{serial} of family {family}" if family else str(serial)


def name_by_id(thread_id: int) -> str:
    try:
        return record_name(records()[thread_id])
    except FAILURES:
        return f"thread #{id_text(thread_id)}"


def record_of(thread: gdb.Value) -> gdb.Value:
    return memory.pointee(field(thread, "record_"))


def waiter_name(node: gdb.Value) -> Optional[str]:
    """The thread that waits on a node, if one still does."""
    waiter = field(node, "waiter", "thread")
    if not number(waiter, "present_"):
        return None
    record = record_of(field(waiter, "thread_"))
    try:
        return record_name(record)
    except memory.NoDebugInfo:
        return f"thread at {address_of(record):#x}"


def waiter_names(nodes: Iterable[gdb.Value]) -> Iterator[str]:
    return (name for name in map(waiter_name, nodes) if name is not None)


def describe_thread(thread: gdb.Value, view: View) -> None:
    if not pointer(field(thread, "record_")):
        view.facts.append("empty")
        return
    record = record_of(thread)
    state = named(STATES, number(record, "state_"), "state")
    view.facts += [record_name(record), f"id {id_text(number(record, 'id', 'id_'))}", state]
    if number(record, "interrupted_"):
        view.facts.append("interrupted")
