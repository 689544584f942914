"""Checks the guide: its form, its excerpts, and what it says that each command prints."""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.guide import form
from tools.guide.chapter import GUIDE, minutes
from tools.guide.claims import Claim, claims_of, mismatch, output_of
from tools.lib.java_tags import read_tags


def false_claims(claims: list[Claim]) -> list[str]:
    problems = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = {command: pool.submit(output_of, command)
                for command in dict.fromkeys(claim.command for claim in claims)}
        for claim in claims:
            try:
                problem = mismatch(claim, runs[claim.command].result())
            except ValueError as failure:
                problem = str(failure)
            if problem:
                problems.append(f"{claim.page}:{claim.line}: {claim.command}: {problem}")
    return problems


def main() -> int:
    def page(text: str) -> Path:
        path = Path(os.path.relpath(Path(os.environ.get("CALLER_DIRECTORY", "."), text)))
        if not path.is_file():
            raise argparse.ArgumentTypeError(f"there is no file {text}")
        return path

    parser = argparse.ArgumentParser(prog="tools/check-guide", description=__doc__)
    parser.add_argument("pages", nargs="*", type=page, metavar="CHAPTER",
                        help="check only these files, and print how long each takes to read")
    chosen = parser.parse_args().pages
    pages = chosen or sorted(GUIDE.parent.glob("*.md"))
    for each in chosen:
        print(f"{each}: {minutes(each.read_text()):.0f} minutes")
    members = {tag.name for tag in read_tags()}
    forms = [form.problems_of(each, members) for each in pages]
    forms += [] if chosen else [list(form.problems_of_the_whole())]
    claims = [claim for each in pages for claim in claims_of(each)]
    false = false_claims(claims)
    for problem in *(each for problems in forms for each in problems), *false:
        print(problem, end="\n\n")
    failed = sum(map(bool, forms)) + len(false)
    print(f"{len(forms) + len(claims) - failed} passed, {failed} failed")
    return min(failed, 1)


if __name__ == "__main__":
    sys.exit(main())
