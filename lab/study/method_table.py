"""Prints which of a runner's functions port which Java methods. The build keeps the result.

A row has the Java name, the C++ function's file with its first and last line, and the symbols that
were compiled from it. A mutant has the same symbols, at other addresses.
"""

import re
import subprocess
import sys
from collections import defaultdict

from lab.study.paths import source_path
from tools.alignment.ports import find_ports
from tools.lib.java_tags import read_tags

# A function of the library's own. `_ZZ` would begin a lambda inside one.
OF_THE_LIBRARY = re.compile(r"_ZN[KRO]*3juc(?!3lab)")
# `ThreadRecord::unpark`, by which a node's Waiter does Java's `LockSupport.unpark(waiter)`.
UNPARK = "_ZN3juc8internal12ThreadRecord6unparkEv"


def functions_of(program: str) -> dict[str, int]:
    rows = (
        line.split()
        for line in subprocess.check_output(
            ["nm", "--defined-only", program], text=True
        ).splitlines()
    )
    return {
        symbol: int(address, 16)
        for address, kind, symbol in rows
        if kind in "tTwW" and OF_THE_LIBRARY.match(symbol) or symbol == "__executable_start"
    }


def main(engine: str, program: str) -> None:
    functions = functions_of(program)
    places = subprocess.check_output(
        ["addr2line", "-e", program], text=True, input="\n".join(map(hex, functions.values()))
    ).splitlines()
    by_file = defaultdict(list)
    for symbol, place in zip(functions, places):
        if match := re.match(r"(.*):(\d+)", place):
            by_file[source_path(match[1])].append((int(match[2]), symbol))
    tags = read_tags()
    ports = find_ports("java", tags)
    if engine == "jdk8":
        ports = {
            name: port
            for name, port in ports.items()
            if not name.startswith("AbstractQueuedSynchronizer")
        } | find_ports("java8", tags)
    for name, port in ports.items():
        for member in port.definitions if "(" in name else []:
            symbols = [
                symbol
                for line, symbol in by_file[str(member.path)]
                if member.first <= line <= member.last
            ]
            if name == "LockSupport#unpark(Thread)":
                symbols.append(UNPARK)
            print(name, member.path, member.first, member.last, *symbols, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
