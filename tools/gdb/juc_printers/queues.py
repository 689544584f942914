"""The queues."""

from itertools import islice
from typing import Iterator, Union

import gdb

from . import memory
from .memory import Corrupt, field, has, number, pointer
from .synchronizers import condition_waiters
from .threads import waiter_names
from .view import View

UNBOUNDED = 2**31 - 1
GONE = 1 << 31  # In the status of an ElementNode.
MOST_WORDS = 255  # An ElementNode records no larger size than this.
DATA, FULFILLING = 1, 2  # In the mode of a TransferStack's node.


def element_in(slot: gdb.Value) -> gdb.Value:
    """What an Item holds, in an optional or a unique_ptr, or the task of a timer's slot."""
    if has(slot, "task"):
        return field(slot, "task")
    storage = field(slot, "storage_")
    type_ = memory.plain(storage.type).template_argument(0)
    if has(storage, "_M_payload"):
        if number(field(storage, "_M_payload"), "_M_engaged"):
            return memory.at(memory.address_of(storage), type_)
    elif pointer(storage):
        return memory.at(pointer(storage), type_)
    raise memory.Unreadable("an element is missing: in mid-update, or corrupt")


def add_size(view: View, size: int, capacity: int) -> None:
    if not 0 <= size <= capacity or capacity == 0:
        raise Corrupt(f"size {size}, capacity {capacity}")
    view.facts.append(f"size {size}")
    if capacity != UNBOUNDED:
        view.facts.append(f"capacity {capacity}")


def add_blocked(queue: gdb.Value, view: View) -> None:
    for label, name in ("takers", "notEmpty_"), ("takers", "available_"), ("putters", "notFull_"):
        if has(queue, name):
            view.add_list(label, condition_waiters(field(queue, name)))


def describe_array_queue(queue: gdb.Value, view: View) -> None:
    capacity, item = memory.vector(field(queue, "items_"))
    count, first = number(queue, "count_"), number(queue, "takeIndex_")
    add_size(view, count, capacity)
    add_blocked(queue, view)
    view.add_elements(element_in(item((first + index) % capacity)) for index in range(count))


def describe_linked_queue(queue: gdb.Value, view: View) -> None:
    """LinkedBlockingQueue, whose head is a dummy, and LinkedBlockingDeque, which has none."""
    add_size(view, number(queue, "count_"), number(queue, "capacity_"))
    add_blocked(queue, view)
    start = field(queue, "head_", "first_")
    type_ = memory.plain(start.type).target()
    nodes = memory.chain(pointer(start), "next", lambda address: memory.at(address, type_))
    dummies = 1 if has(queue, "head_") else 0
    view.add_elements(element_in(field(node, "item")) for node in islice(nodes, dummies, None))


def describe_heap_queue(queue: gdb.Value, view: View) -> None:
    size, slot = memory.vector(field(field(queue, "heap_"), "queue_"))
    add_size(view, size, UNBOUNDED)
    if size > 2:
        view.facts.append("in heap order")
    add_blocked(queue, view)
    view.add_elements(element_in(slot(index)) for index in range(size))


def parcel_element(parcel: gdb.Value) -> gdb.Value:
    return field(parcel, "element_").dereference()


def item_type(queue: gdb.Value) -> gdb.Type:
    """The Item that lies behind a queue's nodes. No field has that type, so it is found by name."""
    names = (memory.name_of(type_) for type_ in memory.ancestry(queue.type))
    own = next(name for name in names if name.startswith("juc::"))
    name = "juc::internal::Item" + own[own.index("<"):]
    type_ = memory.find_type(name)
    if type_ is None or type_.sizeof == 0:
        raise memory.NoDebugInfo(name)
    return type_


def element_behind(node: gdb.Value, queue: gdb.Value) -> Union[gdb.Value, str]:
    """The element of an ElementNode. This follows Cargo::makeNode and Cargo::placeOf."""
    item, word = item_type(queue), memory.word_size()
    end = memory.address_of(node) + node.type.sizeof
    place = end + -end % item.alignof
    if has(node, "waiter"):
        # A waiting producer copies its element or lends it, depending on traits that debug info
        # does not have. But a loan is larger than an Item, and the node knows its block's size.
        slack = item.alignof if item.alignof > node.type.alignof else 0
        words = (node.type.sizeof + item.sizeof + slack + 7) // 8
        if words >= MOST_WORDS:
            return "<too large to tell whether it is lent>"
        if memory.integer(field(node, "words_")) > words:
            # A Parcel begins with its state, and then has the element's address.
            return memory.at(memory.word_at(place + word), item.template_argument(0))
    return element_in(memory.at(place, item))


def describe_lock_free_queue(queue: gdb.Value, view: View) -> None:
    """LinkedTransferQueue, and ConcurrentLinkedQueue, whose nodes are all data and never wait."""
    data: list[gdb.Value] = []
    requests: list[gdb.Value] = []
    root = field(field(queue, "queue_", "list_"), "list_")
    head = pointer(field(memory.follow(root), "head_"))
    try:
        for node in memory.chain(head, "next"):
            if has(node, "isData") and not number(node, "isData"):
                if not number(node, "item"):
                    requests.append(node)
            elif not number(node, "status_") & GONE:
                data.append(node)
        view.facts.append(f"size {len(data)}")
    finally:  # A list that is too long or broken still has a start worth showing.
        view.add_list("takers", waiter_names(requests))
        view.add_list("transferrers", waiter_names(node for node in data if has(node, "waiter")))
        view.add_elements(element_behind(node, queue) for node in data)


def unmatched(transferer: gdb.Value) -> Iterator[tuple[bool, gdb.Value]]:
    """Whether it has data, and the node, for each party in the order that they will be served."""
    nodes = memory.chain(pointer(field(transferer, "head_")), "next")
    if has(transferer, "tail_"):
        for node in islice(nodes, 1, None):
            is_data, item = bool(number(node, "isData")), field(node, "item")
            if pointer(item) if is_data else not memory.integer(item):
                yield is_data, node
    else:
        for node in nodes:
            if not number(node, "mode") & FULFILLING and not number(node, "match"):
                yield number(node, "mode") == DATA, node


def describe_synchronous_queue(queue: gdb.Value, view: View) -> None:
    transferer = memory.follow(field(queue, "transferer_"))
    parties = list(unmatched(transferer))
    putters = [node for is_data, node in parties if is_data]
    if has(transferer, "tail_"):
        view.facts.append("fair")
    if not parties:
        view.facts.append("no waiters")
    view.add_list("takers", waiter_names([node for is_data, node in parties if not is_data]))
    view.add_list("putters", waiter_names(putters))
    view.add_elements(parcel_element(memory.follow(field(node, "item"))) for node in putters)
