"""Adds up gcov's counts per package. A line is covered if any instantiation in any test ran it."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

PACKAGES = ("juc", "atomic", "aqs", "synchronizers", "queues", "executors", "collections")
REQUIRED_PERCENT = 95


def read_lines(counts: Path) -> dict[str, dict[int, bool]]:
    """For each source file, whether each of its lines of code ran."""
    lines: dict[str, dict[int, bool]] = defaultdict(dict)
    for data in counts.rglob("*.gcda"):
        notes = data.with_suffix(".gcno")
        notes.symlink_to(Path(str(notes)[str(notes).index("bazel-out/"):]).resolve())
        report = subprocess.check_output(["gcov", "--json-format", "--stdout", data], text=True)
        for file in json.loads(report)["files"]:
            known = lines[re.sub(r"^\./|.*/_virtual_includes/\w+/juc/", "", file["file"])]
            for line in file["lines"]:
                known[line["line_number"]] = known.get(line["line_number"]) or line["count"] > 0
    return {name: ran for name, ran in lines.items() if name.split("/")[0] in PACKAGES}


def main(counts: str) -> int:
    lines = read_lines(Path(counts))
    for name, ran in sorted(lines.items()):
        if not all(ran.values()):
            print(f"not run: {name}:", *sorted(line for line in ran if not ran[line]))
    lowest = 100.0
    for package in PACKAGES:
        hits = [hit for name, ran in lines.items() if name.startswith(package + "/")
                for hit in ran.values()]
        percent = 100 * sum(hits) / len(hits)
        lowest = min(lowest, percent)
        print(f"{package}: {percent:.1f}% of {len(hits)} lines")
    return 0 if lowest >= REQUIRED_PERCENT else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
