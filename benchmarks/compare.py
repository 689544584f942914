"""Runs the same workloads on the port, the JDK and C++ peers, in turn, and prints the ratios."""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

from benchmarks.chart import write_chart
from benchmarks.rows import JDK, SUITES, Row

PORT = "port"
WARM_UP_RUNS = 3


@dataclass(frozen=True)
class Sample:
    nanos: float
    cpu_nanos: float


def run_native(program: Path, workload: str, row: Row) -> Sample:
    command = [str(program), workload, str(row.operations), str(row.threads),
               "--benchmark_format=json"]
    result = json.loads(subprocess.check_output(command))["benchmarks"][0]
    return Sample(result["ns"], result["cpu_time"] / row.operations)


def start_jvm(built: Path, row: Row, stack: ExitStack) -> Callable[[], Sample]:
    """A JVM for this row alone, so that no other workload has shaped its compiled code."""
    command = ["java", "-cp", str(built), "Bench", row.workload, str(row.operations),
               str(row.threads)]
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


def measure(built: Path, row: Row, rounds: int) -> dict[str, list[Sample]]:
    def native(program: str, workload: str) -> Callable[[], Sample]:
        return lambda: run_native(built / program, workload, row)

    with ExitStack() as stack:
        runners = {PORT: native("jdk17", row.workload),
                   "port, JDK 8 AQS": native("jdk8", row.workload)}
        if row.targets:
            runners[JDK] = start_jvm(built, row, stack)
        runners.update({peer.split(":", 1)[1]: native("peers", peer) for peer in row.peers})
        samples: dict[str, list[Sample]] = {name: [] for name in runners}
        for number in range(rounds):
            if sys.stderr.isatty():
                print(f"{row.name}: round {number + 1} of {rounds}", end="\r", file=sys.stderr)
            for name, runner in runners.items():
                samples[name].append(runner())
    return samples


def report(row: Row, samples: dict[str, list[Sample]]) -> dict[str, float]:
    """Prints the row, and returns the port's time as a ratio of each other's."""
    medians = {name: statistics.median(run.nanos for run in runs) for name, runs in samples.items()}
    ratios = {name: medians[PORT] / median for name, median in medians.items()}
    print(f"{row.name} ({row.operations:,} operations)".ljust(60))
    for name, runs in samples.items():
        times = [run.nanos for run in runs]
        line = (f"  {name:22}{medians[name]:11.1f}{(max(times) - min(times)) / medians[name]:8.0%}"
                f"{statistics.median(run.cpu_nanos for run in runs):11.1f}{ratios[name]:8.2f}")
        if name in row.targets:
            met = ratios[name] <= row.targets[name]
            line += f"  {'meets' if met else 'MISSES'} {row.targets[name]}"
        print(line, flush=True)
    return ratios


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
        rows = [replace(row, peers=()) for row in rows]
    if options.smoke:
        rows = [replace(row, operations=max(row.operations // 1000, 16)) for row in rows]

    print(f"  {'':22}{'median ns':>11}{'spread':>8}{'CPU ns':>11}{'port ÷':>8}  target")
    results = [(row, report(row, measure(built, row, 1 if options.smoke else options.rounds)))
               for row in rows]
    subprocess.run([built / "memory"], check=True)
    if options.chart:
        write_chart(options.chart, [(row.name, ratios[JDK], row.targets[JDK])
                                    for row, ratios in results if JDK in ratios])
    return 0


if __name__ == "__main__":
    sys.exit(main())
