"""What a statement says, with the differences between the two languages' spelling taken out."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass

from tools.alignment.statements import COMPOUND, SIMPLE, Statement, declaration
from tools.alignment.tokens import Token

# Grammar, types, and the ways to reach a value that Java reads or writes directly.
SILENT = {*COMPOUND, *SIMPLE, *"""
    auto bool boolean byte char const constexpr double final float instanceof int long new short
    template this typename unsigned void size_t ptrdiff_t int64_t uint8_t Nanos
    std chrono internal juc static_cast const_cast reinterpret_cast dynamic_cast move forward
    load store get getAcquire getOpaque setRelease setOpaque lazySet putReference putInt
    putIntOpaque fill isNull isPresent optional has_value nanoseconds toNanos weak_ordering
    memory_order_relaxed memory_order_acquire memory_order_release
    Engine engine Ref WeakRef make_shared make_unique makeNode makeShared Base
    E T V Integer Long Object Objects System Math LockSupport Thread TimeUnit NANOSECONDS U unsafe
""".split()}

# The first word of a line stands for the others.
SYNONYMS = {word: line.split()[0] for line in """
    null nullptr nullopt NO_THREAD
    compareAndSet compare_exchange_strong compare_exchange_weak weakCompareAndSet
    compareAndSet compareAndSetInt compareAndSetReference weakCompareAndSetReference
    compareAndSet compareAndSwapInt compareAndSwapObject
    getAndAdd getAndIncrement getAndDecrement addAndGet fetch_add fetch_sub
    getAndSet exchange
    getAndBitwiseAndInt fetch_and
    currentThread currentThreadId current isOwnedByCurrentThread
    setExclusiveOwnerThread setOwnedByCurrentThread clearExclusiveOwnerThread
    nanoTime deadlineAfter timeUntil
    currentTimeMillis wallTime wallTimeUntil
    onSpinWait yield pause spinPause
    unpark clearAndUnpark
    add push_back emplace_back insert
    remove erase
    isEmpty empty
    size length
    NullPointerException requireNonNull throwNullElement
    toString describeObject
    construct super
""".strip().splitlines() for word in line.split()}

# A word that also says these.
IMPLIES = {"clear": ["null"], "reset": ["null"], "lock_guard": ["lock", "unlock"],
           "unique_lock": ["lock", "unlock"], "lockInterruptibly": ["unlock"],
           "isOwnedByCurrentThread": ["getExclusiveOwnerThread"],
           "clearExclusiveOwnerThread": ["null"], "setOwnedByCurrentThread": ["currentThread"]}
LITERALS = ("null", "true", "false")
# Java calls a method where C++ assigns to the object, or calls it.
FUNCTIONAL = ("set", "test", "accept")
# A new one of these is what a C++ container is from the start.
CONTAINERS = ("ArrayList", "HashSet")


@dataclass(frozen=True)
class Words:
    names: frozenset[str]
    # Those of the names that it calls.
    calls: frozenset[str]
    literals: frozenset[str]
    # Local variables and parameters, in order. The two sides may name them differently.
    variables: tuple[str, ...]
    declares: tuple[str, ...]


def spelling(word: str) -> str:
    """`head_`, `head`, `loadHead` and the VarHandle `HEAD` are one name."""
    word = re.sub(r"^load(?=[A-Z])|(?<=[a-z])Offset$", "", word.rstrip("_"))
    return SYNONYMS.get(word, word).lower().replace("_", "")


def plain_access(word: str) -> str:
    """A method of Unsafe or of a VarHandle, without the type and the order in its name."""
    match = re.fullmatch(r"(get|put|set|getAnd(?:Add|Set)|(?:weakC|c)ompareAnd(?:Set|Exchange))"
                         r"(?:Int|Long|Reference)?(?:Volatile|Acquire|Release|Opaque|Plain)?", word)
    return word if not match else "store" if match[1] in ("put", "set") else match[1]


def declared_by(statement: Statement) -> tuple[range, list[str]]:
    """Which tokens are a declaration's type, and the variables that it declares."""
    skip = 2 if statement.kind in ("loop", "catch", "if") else 0
    start, names = declaration(statement.tokens[skip:-1] if skip else statement.tokens)
    if skip and names and statement.kind != "catch" and \
            statement.tokens[skip + start + 1].text in "({)":
        return range(0), []  # It is `a && b(...)`.
    return range(skip, skip + start), names


def is_compared_with_null(tokens: list[Token], index: int) -> bool:
    return spelling(tokens[index].text) == "null" and tokens[index - 1].text in ("==", "!=")


def words_of(statement: Statement, variables: set[str], hints: Sequence[tuple[str, str]] = (),
             java_words: Container[str] = (), literal: Container[str] = ()) -> Words:
    """A hinted word stands for its Java name, and for itself too if the Java uses it.

    The Java names that hints mention are `literal`, and stay as they are.
    """
    tokens = statement.tokens
    if statement.kind == "throw" and len(tokens) > 2:  # Its message does not matter.
        tokens = tokens[:next((index + 1 for index, token in enumerate(tokens)
                               if token.text == "("), len(tokens))]
    type_tokens, declares = declared_by(statement)
    names: set[str] = set()
    literals: set[str] = set()
    calls, used = set(), []
    for index, token in enumerate(tokens):
        word = token.text
        before = tokens[index - 1].text if index > 0 else ""
        is_call = index + 1 < len(tokens) and tokens[index + 1].text == "("
        if before == "." and tokens[index - 2].text.isupper() and word not in literal:
            word = plain_access(word)
        hinted = [name for name, ported in hints if word in (ported, ported + "_")]
        for implied in IMPLIES.get(word, []) + hinted:
            (literals if implied in LITERALS or implied.isdigit() else names).add(spelling(implied))
        if word == "this" and is_call:
            word = "construct"
        if word == "unit" or word in FUNCTIONAL and before == "." or word == "super" and \
                tokens[index + 1].text == ".":
            continue
        is_variable = token.text in variables and before not in (".", "->", "::") and not (
            is_call and token.text in declares and index != type_tokens.stop)
        if is_variable:
            used.append(word)
            if is_call and word not in declares:
                names.add(spelling(word))
        elif word[0].isdigit():
            literals.add(re.sub(r"[LU']", "", word))
        elif token.text == "}" and before == "{" or before == "new" and word in CONTAINERS:
            literals.add("null")
        elif not word.isidentifier() or word in SILENT or is_compared_with_null(tokens, index) \
                or hinted and word.rstrip("_") not in java_words:
            continue
        elif index in type_tokens and tokens[type_tokens.stop + 1:][:1] != [] and \
                tokens[type_tokens.stop + 1].text not in "({":
            continue  # The type matters only where it is constructed.
        elif spelling(word) in LITERALS:
            literals.add(spelling(word))
        else:
            names.add(spelling(word))
            if is_call:
                calls.add(spelling(word))
    if statement.kind == "loop":
        literals.discard("true")
    if declares and statement.kind == "plain" and len(tokens) == type_tokens.stop + 1:
        literals.add("null")  # A C++ object starts empty.
    return Words(frozenset(names), frozenset(calls), frozenset(literals),
                 tuple(dict.fromkeys(used)), tuple(declares))
