"""Loads juc's pretty-printers. In gdb: source share/juc/gdb/load.py"""

import importlib
import sys
from pathlib import Path


def load_juc_printers(directory: Path) -> None:
    if str(directory) not in sys.path:
        sys.path.append(str(directory))
    importlib.import_module("juc_printers.printer").register(directory / "juc-types.debug")


load_juc_printers(Path(__file__).resolve().parent)
