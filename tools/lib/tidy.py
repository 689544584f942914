"""Runs clang-tidy on the given C++ files.

Most of clang-tidy's time goes to the standard library's and GoogleTest's headers. So the files of
one directory are checked as one translation unit, and must not define the same name twice.
"""

import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PACKAGES = ("atomic", "aqs", "synchronizers", "queues", "executors", "collections")


def group(files: list[Path]) -> list[list[Path]]:
    """The translation units: one per directory, and one per file that has a `main`."""
    units: dict[Path, list[Path]] = defaultdict(list)
    for file in files:
        units[file if "\nint main(" in file.read_text() else file.parent].append(file)
    return sorted(units.values(), key=lambda unit: -sum(file.stat().st_size for file in unit))


def check(unit: list[Path], scratch: Path) -> bool:
    source = scratch / (str(unit[0]).replace("/", "_") + ".cc")
    unit = sorted(unit, key=lambda file: file.name != "sanitizers.h")  # It must come first.
    source.write_text("".join(f'#include "{file}"  // NOLINT\n' for file in unit))
    command = ["clang-tidy-19", "--quiet", "--config-file=.clang-tidy", str(source), "--",
               "-std=c++20", "-Wall", "-Wextra", "-fno-access-control", "-I.", f"-I{scratch}",
               "-isystem/usr/src/googletest/googletest/include"]
    if unit[0].is_relative_to("tests/schedules"):
        command.append('-DJUC_PLATFORM_HEADER="tests/schedules/scheduler/primitives.h"')
    if unit[0].is_relative_to("tests/weak_memory"):
        header = "tests/weak_memory/model/primitives.h"
        command += [f'-DJUC_PLATFORM_HEADER="{header}"', "-include", header]
    if unit[0].is_relative_to("lab/runner"):
        command.append('-DJUC_PLATFORM_HEADER="lab/runner/control/primitives.h"')
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main(names: list[str]) -> int:
    with tempfile.TemporaryDirectory() as directory, ThreadPoolExecutor(os.cpu_count()) as pool:
        scratch = Path(directory)
        (scratch / "juc").mkdir()
        for package in PACKAGES:
            (scratch / "juc" / package).symlink_to(Path(package).resolve())
        units = group([Path(name) for name in names])
        return 0 if all(list(pool.map(lambda unit: check(unit, scratch), units))) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
