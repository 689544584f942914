"""Reads fields, atomics, links and standard containers, trusting none of the bytes."""

import functools
import re
from typing import Callable, Iterator, Optional

import gdb

ADDRESS_MASK = (1 << 48) - 1  # A Link keeps a count above these bits.
FROZEN = 1  # An Edge keeps this flag in its address.
MAX_NODES = 20_000
MAX_TEXT = 1000
INTEGERS = {1: "char", 2: "short", 4: "int", 8: "long long"}


class Unreadable(Exception):
    """Its message stands in for what could not be read."""


class NoDebugInfo(Unreadable):
    def __init__(self, name: str) -> None:
        super().__init__(f"no debug info for {name}")


class Corrupt(Unreadable):
    def __init__(self, symptom: str) -> None:
        super().__init__(f"uninitialised or corrupt: {symptom}")


def plain(type_: gdb.Type) -> gdb.Type:
    return type_.strip_typedefs().unqualified()


def name_of(type_: gdb.Type) -> str:
    return plain(type_).tag or str(plain(type_))


def members(type_: gdb.Type) -> list[gdb.Field]:
    is_class = plain(type_).code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION)
    return plain(type_).fields() if is_class else []


def ancestry(type_: gdb.Type) -> Iterator[gdb.Type]:
    """The class, and then all its bases."""
    yield plain(type_)
    for member in members(type_):
        if member.is_base_class and member.type is not None:
            yield from ancestry(member.type)


def path_to(type_: gdb.Type, name: str) -> list[gdb.Field]:
    for member in members(type_):
        if member.name == name and not member.is_base_class:
            return [member]
    for member in members(type_):
        if (member.is_base_class or not member.name) and member.type is not None:
            rest = path_to(member.type, name)
            if rest:
                return [member, *rest]
    return []


def has(value: gdb.Value, name: str) -> bool:
    return bool(path_to(value.type, name))


def field(value: gdb.Value, *names: str) -> gdb.Value:
    """The first of these fields that the object has, in any base or anonymous union."""
    for name in names:
        path = path_to(value.type, name)
        if path:
            for member in path:
                value = value[member]
            return value
    for type_ in ancestry(value.type):
        if not members(type_) and type_.sizeof == 0:
            raise NoDebugInfo(name_of(type_))
    raise Unreadable(f"{name_of(value.type)} has no field {names[0]}")


def address_of(value: gdb.Value) -> int:
    if value.address is None:
        raise Unreadable("not in memory")
    return int(value.address)


def at(address: int, type_: gdb.Type) -> gdb.Value:
    return gdb.Value(address).cast(type_.pointer()).dereference()


def word_size() -> int:
    return gdb.lookup_type("char").pointer().sizeof


def integer_at(address: int, size: int, signed: bool = False) -> int:
    number = int(at(address, gdb.lookup_type("unsigned " + INTEGERS[size])))
    return number - (1 << 8 * size) if signed and number >> (8 * size - 1) else number


def word_at(address: int, index: int = 0, signed: bool = False) -> int:
    return integer_at(address + index * word_size(), word_size(), signed)


def integer(value: gdb.Value, signed: bool = False) -> int:
    """An integer, enum or bool, or an atomic one. Only the bytes matter, not what wraps them."""
    return integer_at(address_of(value), plain(value.type).sizeof, signed)


def number(value: gdb.Value, *names: str) -> int:
    return integer(field(value, *names), signed=True)


def pointer(handle: gdb.Value) -> int:
    """The address in a pointer, a smart pointer, an Edge or a Link. A sealed Link gives 0."""
    if has(handle, "word_"):
        return integer(field(handle, "word_")) & ADDRESS_MASK & ~FROZEN
    return word_at(address_of(handle))


def pointee(handle: gdb.Value) -> gdb.Value:
    """What a smart pointer points to, as the type that it declares."""
    return at(pointer(handle), plain(handle.type).template_argument(0))


def c_string_at(address: int) -> str:
    text = bytearray()
    while len(text) < 4 * MAX_TEXT and (byte := integer_at(address + len(text), 1)):
        text.append(byte)
    return text.decode("ascii", "replace")


def string_at(address: int) -> str:
    """A libstdc++ std::string, quoted."""
    length = word_at(address, 1)
    data = b""
    if length:
        data = bytes(gdb.selected_inferior().read_memory(word_at(address), min(length, MAX_TEXT)))
    text = "".join("\\" + char if char in '"\\' else char if char.isprintable()
                   else repr(char)[1:-1] for char in data.decode("utf-8", "replace"))
    charset = gdb.target_charset()
    text = text.encode(charset, "backslashreplace").decode(charset)
    return f'"{text}"' + ("..." if length > MAX_TEXT else "")


@functools.cache
def find_type(name: str) -> Optional[gdb.Type]:
    # The demangler writes `array<long, 6ul>` where g++'s debug info has `array<long, 6>`.
    for spelling in dict.fromkeys([name, re.sub(r"\b(\d+)u?l{0,2}\b", r"\1", name)]):
        try:
            return gdb.lookup_type(spelling)
        except gdb.error:
            pass
    return None


@functools.cache
def type_info_name(type_info: int) -> str:
    """The name of the type that a std::type_info describes."""
    mangled = c_string_at(word_at(type_info, 1)).lstrip("*")
    if mangled and all(char.isalnum() or char in "_$." for char in mangled):
        try:
            text = gdb.execute(f"demangle -l c++ -- _ZTS{mangled}", to_string=True) or ""
            return text.strip().removeprefix("typeinfo name for ")
        except gdb.error:
            pass
    raise Corrupt("no valid type information")


def forget() -> None:
    """Drops what is cached, since the next value may belong to another run or program."""
    find_type.cache_clear()
    type_info_name.cache_clear()


def dynamic_name(address: int) -> str:
    """The class of a polymorphic object. This needs no debug info."""
    try:
        return type_info_name(word_at(word_at(address), -1))
    except (gdb.error, OverflowError):
        raise Corrupt("no valid vtable") from None


def type_from_vtable(address: int) -> Optional[gdb.Type]:
    """For classes whose name gdb spells differently: the `this` of the first virtual function."""
    try:
        block = gdb.block_for_pc(word_at(word_at(address)))
    except RuntimeError:
        return None
    function = None
    while block is not None:
        function, block = block.function or function, block.superblock
    if function is None or function.type is None or "::~" not in function.name:
        return None
    this = function.type.fields()[0].type
    return None if this is None else plain(this.target())


def whole_object(address: int) -> gdb.Value:
    """The polymorphic object that has a part at this address, as its own class."""
    name = dynamic_name(address)
    address += word_at(word_at(address), -2, signed=True)
    type_ = find_type(name)
    if type_ is None:
        type_ = type_from_vtable(address)
    if type_ is None:
        raise NoDebugInfo(name)
    return at(address, type_)


def follow(handle: gdb.Value) -> gdb.Value:
    """The polymorphic object that a handle points to."""
    return whole_object(pointer(handle))


def chain(address: int, link: str,
          read: Callable[[int], gdb.Value] = whole_object) -> Iterator[gdb.Value]:
    """The nodes of a list, from the one at this address."""
    seen: set[int] = set()
    while address:
        if address in seen:
            raise Corrupt("the links form a cycle")
        if len(seen) == MAX_NODES:
            raise Unreadable(f"more than {MAX_NODES} nodes")
        seen.add(address)
        node = read(address)
        yield node
        address = pointer(field(node, link))


def vector(value: gdb.Value) -> tuple[int, Callable[[int], gdb.Value]]:
    """A std::vector's size, and a function from index to element."""
    type_ = plain(value.type).template_argument(0)
    start, finish, end = (word_at(address_of(value), index) for index in range(3))
    size = plain(type_).sizeof
    if size == 0:
        raise NoDebugInfo(name_of(type_))
    if not start <= finish <= end or (finish - start) % size:
        raise Corrupt("an array has impossible bounds")
    return (finish - start) // size, lambda index: at(start + index * size, type_)


def map_entries(value: gdb.Value) -> Iterator[int]:
    """The address of each pair of a libstdc++ std::map, in no order."""
    # A node starts with four words: colour, parent, left and right.
    # The header's parent is the root.
    header = field(field(field(value, "_M_t"), "_M_impl"), "_M_header")
    pending, seen = [word_at(address_of(header), 1)], {0}
    while pending and len(seen) < MAX_NODES:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node + 4 * word_size()
            pending += [word_at(node, 2), word_at(node, 3)]
