"""Counts the test cases of `tools/test-platforms`, from ctest's and GoogleTest's XML reports."""

import sys
from collections import Counter
from pathlib import Path
from typing import Iterator, NamedTuple
from xml.etree import ElementTree


class Result(NamedTuple):
    outcome: str
    name: str
    reason: str = ""


def read_cases(report: Path) -> list[ElementTree.Element]:
    try:
        return list(ElementTree.parse(report).iter("testcase"))
    except (OSError, ElementTree.ParseError):
        return []


def case_result(case: ElementTree.Element) -> Result:
    name = f"{case.get('classname')}.{case.get('name')}"
    skipped = case.find("skipped")
    if case.find("failure") is not None:
        return Result("failed", name)
    if skipped is not None:
        # The message's first line is the place in the source.
        return Result("left out", name, skipped.get("message", "").partition("\n")[2].strip())
    if case.get("status") == "notrun":
        return Result("left out", name, "disabled")
    return Result("passed", name)


def platform_results(build: Path) -> Iterator[Result]:
    """A suite that crashes or hangs leaves no report, and is one failure, as is a failed build."""
    suites = read_cases(build / "results.xml")
    if not suites:
        yield Result("failed", str(build), "no test ran")
    for suite in suites:
        name, status = suite.attrib["name"], suite.get("status")
        results = [case_result(case) for case in read_cases(build / f"tests/reports/{name}.xml")]
        yield from results
        if status == "notrun":
            yield Result("failed", name, "did not build, or could not start")
        elif not results:
            yield Result("failed", name, "crashed or timed out, so its cases are not counted")
        elif status != "run" and all(result.outcome != "failed" for result in results):
            yield Result("failed", name, "failed after its last case")


def main(root: Path, platforms: list[str]) -> int:
    total: Counter[str] = Counter()
    lines = []
    for platform in platforms:
        results = list(platform_results(root / f"build-{platform}"))
        for outcome, name, reason in sorted(results, reverse=True):
            if outcome != "passed":
                print(f"{outcome} on {platform}: {name}" + (f" ({reason})" if reason else ""))
        counts = Counter(result.outcome for result in results)
        total += counts
        lines.append(f"{platform}: {counts['passed']} passed, {counts['failed']} failed, "
                     f"{counts['left out']} left out")
    print(*lines, f"{total['passed']} passed, {total['failed']} failed", sep="\n")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
