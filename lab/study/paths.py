"""Where the lab finds the repository, what Bazel has built, and a compiled file's source."""

import os
import re
from pathlib import Path

ROOT = Path(__file__).absolute().parents[2]


def built(path: str) -> Path:
    return Path(os.environ.get("JUC_LAB_BIN", ROOT / "bazel-bin"), path)


def source_path(compiled: str) -> str:
    """The path in the repository, from the one that the compiler saw."""
    path = re.sub(r"^(/proc/self/cwd/)?(\./)?", "", compiled)
    return re.sub(r"^.*/bin/(\w+)/_virtual_includes/\w+/juc/(\1/)?", r"\1/", path)
