"""Chooses a describer for a value, and adapts it to gdb's interface."""

from pathlib import Path
from typing import Iterator, Optional

import gdb
import gdb.printing

from . import executors, memory, queues, synchronizers, threads
from .view import FAILURES, Child, Describer, View, note

# By public class. A subclass is described as its nearest base here.
POLYMORPHIC: dict[str, Describer] = {
    "juc::AbstractQueuedSynchronizer": synchronizers.describe_synchronizer,
    "juc::ReentrantLock": synchronizers.describe_lock,
    "juc::ReentrantReadWriteLock": synchronizers.describe_read_write_lock,
    "juc::ReentrantReadWriteLock::ReadLock": synchronizers.describe_read_write_lock,
    "juc::ReentrantReadWriteLock::WriteLock": synchronizers.describe_read_write_lock,
    "juc::ArrayBlockingQueue": queues.describe_array_queue,
    "juc::LinkedBlockingQueue": queues.describe_linked_queue,
    "juc::LinkedBlockingDeque": queues.describe_linked_queue,
    "juc::PriorityBlockingQueue": queues.describe_heap_queue,
    "juc::DelayQueue": queues.describe_heap_queue,
    "juc::LinkedTransferQueue": queues.describe_lock_free_queue,
    "juc::ConcurrentLinkedQueue": queues.describe_lock_free_queue,
    "juc::SynchronousQueue": queues.describe_synchronous_queue,
    "juc::FutureTask": executors.describe_future_task,
    "juc::ThreadPoolExecutor": executors.describe_pool,
    "juc::ScheduledThreadPoolExecutor": executors.describe_pool,
}
DESCRIBERS: dict[str, Describer] = {
    **POLYMORPHIC,
    "juc::Semaphore": synchronizers.describe_semaphore,
    "juc::CountDownLatch": synchronizers.describe_latch,
    "juc::CyclicBarrier": synchronizers.describe_barrier,
    "juc::Condition": synchronizers.describe_condition,
    "juc::Thread": threads.describe_thread,
    "juc::Runnable": executors.describe_task_handle,
    "juc::Future": executors.describe_task_handle,
}
# An internal class is known by a field, and not by its name.
BY_FIELD: dict[str, Describer] = {
    "heap_": queues.describe_heap_queue,
    "outcome_": executors.describe_future_task,
    "executor_": executors.describe_delegate,
}
INTERFACES = {"juc::" + name for name in (
    "Lock", "ReadWriteLock", "AbstractQueue", "BlockingQueue", "BlockingDeque", "TransferQueue",
    "RunnableFuture", "Executor", "ExecutorService", "AbstractExecutorService",
    "ScheduledExecutorService")}


def class_name(type_: gdb.Type) -> str:
    """Without its template arguments. A class nested in a template keeps its whole name."""
    name, depth = memory.name_of(type_), 0
    for char in name[:-1]:
        depth += (char == "<") - (char == ">")
        if char == ">" and depth == 0:
            return name
    return name.partition("<")[0]


def describer_for(value: gdb.Value) -> Optional[Describer]:
    names = [class_name(type_) for type_ in memory.ancestry(value.type)]
    for name in names:
        if name in DESCRIBERS:
            return DESCRIBERS[name]
    if names[0].startswith("juc::") and INTERFACES.intersection(names):
        return next((BY_FIELD[name] for name in BY_FIELD if memory.has(value, name)), None)
    return None


def own_fields(value: gdb.Value) -> Iterator[Child]:
    """What the program's own subclasses add."""
    if not memory.name_of(value.type).startswith("juc::"):
        for member in memory.members(value.type):
            if member.is_base_class:
                yield from own_fields(value[member])
            elif member.name and not member.artificial and hasattr(member, "bitpos"):
                yield member.name, value[member]


class Summary:
    def __init__(self, name: str, view: View) -> None:
        self._name, self._view = name, view

    def to_string(self) -> str:
        return self._name + (f" ({', '.join(self._view.facts)})" if self._view.facts else "")


class SummaryWithChildren(Summary):
    def children(self) -> Iterator[Child]:
        return iter(self._view.children)

    def display_hint(self) -> Optional[str]:
        return "array" if self._view.is_sequence else None


def summarise(value: gdb.Value, describer: Describer) -> Summary:
    view = View()
    try:
        if any(class_name(type_) in POLYMORPHIC for type_ in memory.ancestry(value.type)):
            memory.dynamic_name(memory.address_of(value))  # Fails unless it has been constructed.
        describer(value, view)
        added = list(own_fields(value))
        view.is_sequence = view.is_sequence and not added
        view.children += added
    except FAILURES as failure:
        view.facts.append(note(failure))
    return (SummaryWithChildren if view.children else Summary)(memory.name_of(value.type), view)


class Printers(gdb.printing.PrettyPrinter):
    def __call__(self, value: gdb.Value) -> Optional[Summary]:
        try:
            if memory.plain(value.type).code in (gdb.TYPE_CODE_REF, gdb.TYPE_CODE_RVALUE_REF):
                value = value.referenced_value()
            if memory.plain(value.type).code != gdb.TYPE_CODE_STRUCT or value.address is None:
                return None
            memory.forget()
            if class_name(value.type) in INTERFACES:
                value = memory.whole_object(memory.address_of(value))
            describer = describer_for(value)
        except FAILURES:
            return None  # gdb prints it as it would without us.
        return None if describer is None else summarise(value, describer)


def register(types: Path) -> None:
    """`types` describes the library's classes to gdb, for a library built without debug info."""
    gdb.printing.register_pretty_printer(None, Printers("juc"), replace=True)
    if types.exists() and all(objfile.filename != str(types) for objfile in gdb.objfiles()):
        quoted = str(types).replace("\\", "\\\\").replace('"', '\\"')
        gdb.execute(f'add-symbol-file "{quoted}"', to_string=True)
