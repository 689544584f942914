"""Runs the same workloads on the port, the JDK and C++ peers, in turn, and prints the ratios."""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Callable

from benchmarks.chart import write_chart
from benchmarks.results import PORT, Round, Sample, print_heading, print_row
from benchmarks.rows import JDK, SUITES, Row

WARM_UP_RUNS = 3
STEPS = "JUC_STEPS_PER_MICROSECOND"


def run_native(program: Path, workload: str, row: Row) -> Sample:
    command = [str(program), workload, str(row.operations), str(row.threads),
               "--benchmark_format=json"]
    result = json.loads(subprocess.check_output(command))["benchmarks"][0]
    return Sample(result["ns"], result["cpu_time"] / row.operations)


def start_jvm(built: Path, row: Row, stack: ExitStack) -> Callable[[], Sample]:
    """A JVM for this row alone, so that no other workload has shaped its compiled code."""
    command = ["java", f"-Dsteps={os.environ[STEPS]}", "-cp", str(built), "Bench", row.workload,
               str(row.operations), str(row.threads)]
    jvm = stack.enter_context(
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))

    def run() -> Sample:
        assert jvm.stdin and jvm.stdout
        print(file=jvm.stdin, flush=True)
        nanos, cpu = map(float, jvm.stdout.readline().split())
        return Sample(nanos, cpu / row.operations)

    for _ in range(WARM_UP_RUNS):
        run()
    return run


def ask_machine(built: Path, question: str) -> int:
    return int(subprocess.check_output([built / "machine", question]))


def measure(built: Path, row: Row, count: int, builds: dict[str, str]) -> list[Round]:
    def native(program: str, workload: str) -> Callable[[], Sample]:
        return lambda: run_native(built / program, workload, row)

    with ExitStack() as stack:
        runners = {name: native(program, row.workload) for name, program in builds.items()}
        if row.targets:
            runners[JDK] = start_jvm(built, row, stack)
        runners.update({peer.split(":", 1)[1]: native("peers", peer) for peer in row.peers})
        rounds = []
        for number in range(count):
            if sys.stderr.isatty():
                print(f"{row.name}: round {number + 1} of {count}", end="\r", file=sys.stderr)
            before = ask_machine(built, "round-trip")
            samples = {name: runner() for name, runner in runners.items()}
            rounds.append(Round((before, ask_machine(built, "round-trip")), samples))
    return rounds


def parse_arguments() -> argparse.Namespace:
    def pattern(text: str) -> re.Pattern[str]:
        try:
            return re.compile(text)
        except re.error as failure:
            raise argparse.ArgumentTypeError(f"'{text}': {failure}") from None

    parser = argparse.ArgumentParser(prog="tools/bench", description=__doc__)
    parser.add_argument("filter", nargs="?", default="", type=pattern,
                        help="a regular expression for the rows' names, such as 'lock|array/4'")
    parser.add_argument("--suite", choices=SUITES, default="main",
                        help="'one-core' and 'crowded' check that spinning is bounded")
    parser.add_argument("--rounds", type=int, default=5, choices=range(1, 100), metavar="N")
    parser.add_argument("--no-peers", action="store_true", help="leave out the C++ peers")
    parser.add_argument("--jdk8", action="store_true", help="also run on the JDK 8 engine")
    parser.add_argument("--installed", action="store_true",
                        help="measure what CMake installs, in place of Bazel's build")
    parser.add_argument("--smoke", action="store_true", help="only check that everything runs")
    parser.add_argument("--chart", type=Path, metavar="SVG", help="also draw the ratios to the JDK")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    built = Path(os.environ["JUC_BENCHMARKS"])
    rows = [row for row in SUITES[options.suite] if options.filter.search(row.name)]
    if not rows:
        names = " ".join(row.name for row in SUITES[options.suite])
        sys.exit(f"No row matches '{options.filter.pattern}'. There are: {names}")
    if options.suite == "one-core":
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    if options.no_peers:
        rows = [replace(row, peers=(), targets={JDK: row.targets[JDK]} if row.targets else {})
                for row in rows]
    if options.smoke:
        rows = [replace(row, operations=max(row.operations // 1000, 16)) for row in rows]

    builds = {PORT: "installed" if options.installed else "jdk17"}
    if options.jdk8:
        builds["port, JDK 8 AQS"] = "jdk8"
    os.environ[STEPS] = str(ask_machine(built, "steps"))
    print_heading()
    bars = []
    for row in rows:
        rounds = measure(built, row, 1 if options.smoke else options.rounds, builds)
        print_row(row, rounds)
        if row.targets:
            ratios = [each.ratio(JDK) for each in rounds]
            bars.append((row.name, statistics.median(ratios), row.targets[JDK]))
    if not options.filter.pattern:
        subprocess.run([str(built / "memory"), *["--smoke"] * options.smoke], check=True)
    if options.chart:
        write_chart(options.chart, bars)
    return 0


if __name__ == "__main__":
    sys.exit(main())
