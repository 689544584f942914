"""AbstractQueuedSynchronizer and what is built on it, for both engines."""

from typing import Iterator

import gdb

from . import memory, threads
from .memory import address_of, field, has, number, pointer
from .view import View

SHARED_SHIFT = 16
JDK17_COND = 2
JDK8_CONDITION = -2


def sync_of(owner: gdb.Value) -> gdb.Value:
    sync = field(owner, "sync_")
    if memory.plain(sync.type).code == gdb.TYPE_CODE_REF:
        sync = sync.referenced_value()
    elif has(sync, "fair_"):
        sync = field(sync, "fairSync_" if number(sync, "fair_") else "nonfairSync_")
    memory.dynamic_name(address_of(sync))  # Fails unless it has been constructed.
    return sync


def queued_threads(sync: gdb.Value) -> Iterator[str]:
    """First in line first. As in Java, only the links from the tail backwards are complete."""
    head, nodes = pointer(field(sync, "head_")), []
    for node in memory.chain(pointer(field(sync, "tail_")), "prev"):
        if address_of(node) == head:
            break
        nodes.append(node)
    for node in reversed(nodes):
        name = threads.waiter_name(node)
        if name is not None:
            yield name + (" (shared)" if number(node, "shared") else "")


def owner_of(sync: gdb.Value) -> str:
    owner = number(sync, "exclusiveOwnerThread_")
    # The state is taken before the owner is recorded, and given up after that is cleared.
    return threads.name_by_id(owner) if owner else "a thread that is acquiring or releasing it"


def add_queue(owner: gdb.Value, sync: gdb.Value, view: View) -> None:
    either = field(owner, "sync_")
    if has(either, "fair_") and number(either, "fair_"):
        view.facts.append("fair")
    view.add_list("waiters", queued_threads(sync))


def describe_synchronizer(sync: gdb.Value, view: View) -> None:
    view.facts.append(f"state {number(sync, 'state_')}")
    if number(sync, "exclusiveOwnerThread_"):
        view.facts.append(f"owned by {owner_of(sync)}")
    view.add_list("waiters", queued_threads(sync))


def describe_lock(lock: gdb.Value, view: View) -> None:
    sync = sync_of(lock)
    holds = number(sync, "state_")
    if holds < 0:
        raise memory.Corrupt(f"hold count {holds}")
    view.facts += [f"locked by {owner_of(sync)}", f"holds {holds}"] if holds else ["unlocked"]
    add_queue(lock, sync, view)


def readers(sync: gdb.Value) -> Iterator[str]:
    first = number(sync, "firstReader_")
    if first:
        yield f"{threads.name_by_id(first)} x{number(sync, 'firstReaderHoldCount_')}"
    key = number(field(sync, "readHolds_"), "key_")
    for _, record in sorted(threads.records().items()):
        size, entry = memory.vector(field(record, "counters", "counters_"))
        for counter in map(entry, range(min(size, memory.MAX_NODES))):
            if number(counter, "key") == key and number(counter, "count"):
                yield f"{threads.record_name(record)} x{number(counter, 'count')}"


def describe_read_write_lock(lock: gdb.Value, view: View) -> None:
    sync = sync_of(lock)
    reads, writes = divmod(memory.integer(field(sync, "state_")), 1 << SHARED_SHIFT)
    if writes:
        view.facts += [f"write-locked by {owner_of(sync)}", f"write holds {writes}"]
    if reads:
        view.facts.append(f"read holds {reads}")
        view.add_list("readers", readers(sync))
    if not reads and not writes:
        view.facts.append("unlocked")
    add_queue(lock, sync, view)


def describe_semaphore(semaphore: gdb.Value, view: View) -> None:
    sync = sync_of(semaphore)
    view.facts.append(f"permits {number(sync, 'state_')}")
    add_queue(semaphore, sync, view)


def describe_latch(latch: gdb.Value, view: View) -> None:
    sync = sync_of(latch)
    view.facts.append(f"count {number(sync, 'state_')}")
    add_queue(latch, sync, view)


def condition_waiters(condition: gdb.Value) -> Iterator[str]:
    """A waiter that has timed out or been interrupted stays on the list for a while."""
    implementation = memory.follow(field(condition, "implementation_"))
    for node in memory.chain(pointer(field(implementation, "firstWaiter_")), "nextWaiter"):
        if has(node, "waitStatus"):
            waiting = number(node, "waitStatus") == JDK8_CONDITION
        else:
            waiting = bool(number(node, "status") & JDK17_COND)
        name = threads.waiter_name(node) if waiting else None
        if name is not None:
            yield name


def describe_condition(condition: gdb.Value, view: View) -> None:
    handle = field(condition, "implementation_")
    if not pointer(handle):
        view.facts.append("empty")
    elif not (name := memory.dynamic_name(pointer(handle))).startswith("juc::"):
        view.facts.append(f"implemented by {name}")
    else:
        view.add_list("waiters", condition_waiters(condition))
        view.facts = view.facts or ["no waiters"]


def describe_barrier(barrier: gdb.Value, view: View) -> None:
    lock = sync_of(field(barrier, "lock_"))
    parties, missing = number(barrier, "parties_"), number(barrier, "count_")
    if not 0 <= missing <= parties:
        raise memory.Corrupt(f"{missing} of {parties} parties to come")
    view.facts += [f"parties {parties}", f"arrived {parties - missing}"]
    if number(memory.pointee(field(barrier, "generation_")), "broken"):
        view.facts.append("broken")
    if number(lock, "state_"):  # For any length of time, only while the barrier's action runs.
        view.facts.append(f"locked by {owner_of(lock)}")
    view.add_list("waiters", condition_waiters(field(barrier, "trip_")))
