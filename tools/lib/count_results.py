"""Counts the test cases of one `bazel test`, from its build events and the tests' XML reports."""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any, Iterable
from urllib.parse import unquote, urlparse
from xml.etree import ElementTree


def count_cases(result: dict[str, Any]) -> Counter[str]:
    """The outcomes in one run of one test binary."""
    counts: Counter[str] = Counter()
    for output in result.get("testActionOutput", []):
        if output["name"] != "test.xml":
            continue
        try:
            report = ElementTree.parse(unquote(urlparse(output["uri"]).path))
        except (OSError, ElementTree.ParseError):
            counts["failed"] += 1
            continue
        for case in report.iter("testcase"):
            if case.find("failure") is not None or case.find("error") is not None:
                counts["failed"] += 1
            elif case.find("skipped") is not None or case.get("status") == "notrun":
                counts["skipped"] += 1
            else:
                counts["passed"] += 1
    # A sanitizer can fail the process after every case has passed.
    if result["status"] != "PASSED" and not counts["failed"]:
        counts["failed"] = 1
    return counts


def count_run(events: Iterable[dict[str, Any]], bazel_status: int) -> Counter[str]:
    """The outcomes of a whole run. A target that does not build is one failure."""
    counts: Counter[str] = Counter()
    for event in events:
        if "testResult" in event:
            counts += count_cases(event["testResult"])
        elif "completed" in event and not event["completed"].get("success"):
            counts["failed"] += 1
    if bazel_status != 0 and not counts["failed"]:
        counts["failed"] = 1
    return counts


def main(events_file: str, bazel_status: str) -> int:
    lines = Path(events_file).read_text(encoding="utf-8").splitlines()
    counts = count_run(map(json.loads, lines), int(bazel_status))
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
