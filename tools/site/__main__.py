"""Builds the study guide as one static site, and checks it."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from tools.alignment.ports import align_all, find_ports, tags_on
from tools.lib.java_tags import read_tags
from tools.site import check
from tools.site.deviations import write_deviations
from tools.site.doxygen import Reference
from tools.site.frame import write_frame
from tools.site.jdk import INSTALLED, Jdk, SiteError, outermost
from tools.site.jdk8_sources import find_jdk8
from tools.site.manual import write_manual
from tools.site.recordings import write_recordings
from tools.site.sides.page import editions, write_side_by_side

MARKER = ".juc-site"


def parse_arguments() -> argparse.Namespace:
    def from_caller(text: str) -> Path:
        return Path(os.environ.get("CALLER_DIRECTORY", "."), text).absolute()

    parser = argparse.ArgumentParser(prog="tools/docs", description=__doc__)
    parser.add_argument("--out", type=from_caller, default=Path("build-docs").absolute(),
                        metavar="DIR", help="where the site goes (default: build-docs)")
    parser.add_argument("--jdk-src", type=from_caller, action="append", default=[], metavar="PATH",
                        help="another JDK's src.zip or source tree. JDK 8's is shown beside the "
                             "JDK 8 engine; a later one in place of JDK 17's. May be given twice.")
    parser.add_argument("--download-jdk8", action="store_true",
                        help="download JDK 8's sources of the ported classes into the user's "
                             "cache, in place of looking for an installed JDK 8")
    return parser.parse_args()


def prepare(out: Path) -> None:
    if (out / MARKER).exists():
        shutil.rmtree(out)
    elif out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise SiteError(f"{out} is in use for something else. Name a new or empty directory.")
    out.mkdir(parents=True, exist_ok=True)
    (out / MARKER).touch()


def build(out: Path, other_sources: list[Path], download_jdk8: bool) -> list[str]:
    """Returns what the checks found."""
    tags = read_tags()
    classes = {outermost(tag.name) for tag in tags}
    others = [Jdk(path, classes) for path in other_sources]
    installed = Jdk(INSTALLED, classes)
    jdks = {"java": installed, **{"java8" if jdk.has_old_aqs else "java": jdk for jdk in others}}
    if "java8" not in jdks and (found := find_jdk8(download_jdk8, classes)):
        jdks["java8"] = Jdk(found, classes)

    current = [tag for tag in tags if tag.engine == "java"]
    ports = {"java": align_all("java", tags, installed), "java8": find_ports("java8", tags)}
    problems = check.misplaced_tags(tags)
    problems += check.against_jdk(current, ports["java"], installed)
    problems += check.stale_jdk8_notes(current, jdks.get("java8"))
    if "java8" in jdks:
        ports["java8"] = align_all("java8", tags, jdks["java8"])
        problems += check.against_jdk(tags_on("java8", tags), ports["java8"], jdks["java8"])
    if jdks["java"] is not installed:
        ports["java"] = align_all("java", tags, jdks["java"])

    prepare(out)
    with tempfile.TemporaryDirectory() as scratch:
        reference = Reference(Path(scratch), out)
    write_frame(out, tags)
    write_recordings(out, jdks)
    new, old = editions(ports, jdks)
    write_side_by_side(out, new, old, reference)
    write_deviations(out)
    write_manual(out, tags, new, old)
    return problems + check.broken_links(out)


def main() -> int:
    options = parse_arguments()
    try:
        problems = build(options.out, options.jdk_src, options.download_jdk8)
    except (SiteError, OSError) as failure:
        print(failure, file=sys.stderr)
        return 2
    for problem in problems:
        print(problem, file=sys.stderr)
    print(f"Open {(options.out / 'index.html').as_uri()}")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
