"""Runnables, futures and pools."""

from typing import Iterator, Optional, Union

import gdb

from . import memory, threads
from .memory import address_of, field, has, number, pointer
from .view import View, attempt, named

TASK_STATES = ("NEW", "COMPLETING", "NORMAL", "EXCEPTIONAL", "CANCELLED", "INTERRUPTING",
               "INTERRUPTED")
RUN_STATES = ("RUNNING", "SHUTDOWN", "STOP", "TIDYING", "TERMINATED")
COUNT_BITS = 29
# Behind a Future or a Runnable, these are no FutureTasks.
OTHER_FUTURES = ("juc::internal::fork_join::", "juc::internal::completable::")
MOVED_WITHOUT_THROWING = ("std::__cxx11::basic_string<", "std::vector<", "std::shared_ptr<",
                          "std::unique_ptr<")


def is_boxed(type_: gdb.Type, buffer: gdb.Value) -> Optional[bool]:
    """Whether an Any keeps this type on the heap, or None if there is no telling."""
    name = memory.name_of(type_)
    if type_.sizeof > buffer.type.sizeof or type_.alignof > memory.word_size():
        return True
    if type_.code != gdb.TYPE_CODE_STRUCT or name.startswith(MOVED_WITHOUT_THROWING):
        return False
    # It now depends on whether moving can throw, which debug info does not record. But a program
    # that boxes the type has the box's type, and an unoptimised one has the accessor.
    space = " " if name.endswith(">") else ""
    accessor = gdb.lookup_global_symbol(f"juc::Any::content<{name}{space}>")
    if accessor is not None and accessor.type is not None:
        return memory.name_of(accessor.type.target().target()) != name
    return False if memory.find_type(f"std::default_delete<{name}{space}>") is None else None


def held_type(any_: gdb.Value) -> Optional[str]:
    operations = pointer(field(any_, "operations_"))
    return memory.type_info_name(memory.word_at(operations)) if operations else None


def held_value(any_: gdb.Value, name: str) -> Union[gdb.Value, str]:
    buffer, type_ = field(any_, "buffer_"), memory.find_type(name)
    boxed = None if type_ is None else is_boxed(memory.plain(type_), buffer)
    if type_ is None or boxed is None:
        return f"<a {name}, in or behind the buffer at {address_of(buffer):#x}>"
    return memory.at(memory.word_at(address_of(buffer)) if boxed else address_of(buffer), type_)


def failure_in(outcome: gdb.Value) -> str:
    if held_type(outcome) != "juc::ExecutionException":
        return "<a bare std::exception_ptr>"
    # A Throwable is a vtable and a pointer to its Details, which start with the message.
    return memory.string_at(memory.word_at(address_of(field(outcome, "buffer_")), 1))


def task_waiters(task: gdb.Value) -> Iterator[str]:
    stack = list(memory.chain(pointer(field(task, "waiters_")), "next"))
    yield from threads.waiter_names(reversed(stack))


def describe_future_task(task: gdb.Value, view: View) -> None:
    state = named(TASK_STATES, number(task, "state_"), "state")
    view.facts.append(state)
    outcome = field(task, "outcome_")
    if state == "NORMAL" and (name := held_type(outcome)):
        view.children.append(("result", held_value(outcome, name)))
    elif state == "EXCEPTIONAL":
        view.facts.append(f"threw {failure_in(outcome)}")
    elif state == "NEW":
        runner = field(task, "runner_")
        if pointer(runner):
            record = memory.plain(runner.type).template_argument(0).target()
            name = attempt(lambda: threads.record_name(memory.at(pointer(runner), record)))
            view.facts.append(f"running on {name}")
        if has(task, "period_") and number(task, "period_"):
            period = number(task, "period_")
            view.facts.append(f"{'period' if period > 0 else 'fixed delay'} {abs(period)} ns")
        view.add_list("waiters", task_waiters(task))


def describe_task_handle(handle: gdb.Value, view: View) -> None:
    """A Runnable or a Future."""
    address = pointer(field(handle, "task_"))
    if not address:
        view.facts.append("empty")
        return
    name = memory.dynamic_name(address)
    if name.startswith("juc::Runnable::"):
        view.facts.append(name[name.index("<") + 1:-1].strip())
        return
    task = memory.whole_object(address)
    if has(task, "outcome_") or (name.startswith("juc::") and not name.startswith(OTHER_FUTURES)):
        describe_future_task(task, view)
    else:
        view.facts.append(f"{name} at {address_of(task):#x}")


def describe_pool(pool: gdb.Value, view: View) -> None:
    run_state, workers = divmod(number(pool, "ctl_"), 1 << COUNT_BITS)
    view.facts += [named(RUN_STATES, run_state + 1, "run state"), f"workers {workers}",
                   f"core {number(pool, 'corePoolSize_')}",
                   f"maximum {number(pool, 'maximumPoolSize_')}",
                   f"largest {number(pool, 'largestPoolSize_')}"]
    view.children.append(("queue", memory.follow(field(pool, "workQueue_"))))


def describe_delegate(service: gdb.Value, view: View) -> None:
    view.children.append(("executor", memory.follow(field(service, "executor_"))))
