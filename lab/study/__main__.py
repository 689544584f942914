"""Steps through a scenario on the real classes, and shows their internal state after each step."""

import argparse
import difflib
import io
import os
import signal
import sys
from contextlib import ExitStack
from pathlib import Path

from lab.study import page, vocabulary
from lab.study.comparison import play
from lab.study.fuzz import fuzz
from lab.study.runner import Runner, RunnerError
from lab.study.scenario import Scenario, parse
from lab.study.source import ScenarioError, read_text
from lab.study.terminal import Terminal

SHIPPED = {path.stem: path
           for path in sorted((Path(__file__).parent.parent / "scenarios").glob("*.scenario"))}
DEFAULT = "pool-life"
WHAT_NEXT = """
Try next:
  tools/study --list                      the other scenarios
  tools/study --jvm lock                  one of them, beside the real JVM
  tools/study --html pool.html pool-life  this one, as a page to step through
  tools/study --help                      how to write your own"""
SYNTAX = f"""
A scenario is a text file like this:

  # The first comment is the title. Any other is shown with the next step.
  version 1
  lock = ReentrantLock fair
  pool = ThreadPoolExecutor core=1 max=2 queue=1
  A: lock.lock
  B: lock.lockInterruptibly
  main: interrupt B
  main: pool.submit t1        # a task runs until 'finish t1' or 'fail t1'
  A: t1.get
  main: finish t1

--classes lists all that can be declared and called. A time is at most 1s, which the step
waits out, or at least 10min, which never comes.

Limits: {vocabulary.MAX_BYTES:,} bytes, {vocabulary.MAX_STEPS:,} steps, \
{vocabulary.MAX_THREADS} threads, {vocabulary.MAX_OBJECTS} objects, {vocabulary.MAX_TASKS} tasks.
Colour is used on a terminal, unless NO_COLOR is set.
Exit status: 1 if the port and the JVM differ, 2 for a mistake, 3 if a runner fails.
"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/study", description=__doc__, epilog=SYNTAX,
                                     formatter_class=argparse.RawDescriptionHelpFormatter,
                                     allow_abbrev=False)
    add = parser.add_argument
    add("scenario", nargs="?", metavar="NAME|FILE", help=f"what to run (default: {DEFAULT})")
    add("--list", action="store_true", help="list the scenarios that come with juc")
    add("--classes", action="store_true", help="list the classes, settings and methods")
    add("--jvm", action="store_true", help="run it on the installed JDK too, and compare")
    add("--jdk8", action="store_true", help="put the port on JDK 8's AQS")
    add("--html", type=Path, metavar="FILE", help="also write a page that steps through the run")
    add("--random", type=int, metavar="N",
        help="compare N random scenarios with the JVM, and save a short one for each difference")
    add("--seed", type=int, default=1, metavar="S", help="for --random (default: 1)")
    options = parser.parse_args()
    if options.random is not None and (options.random < 1 or options.scenario or options.html):
        parser.error("--random takes a positive number, and neither a scenario nor --html")
    if options.html and options.html.suffix == ".scenario":
        parser.error(f"--html would overwrite the scenario {options.html}; name the page first")
    return options


def load(name: str) -> Scenario:
    path = SHIPPED[name] if name in SHIPPED and not Path(name).is_file() else Path(name)
    if not os.path.lexists(path):
        nearest = difflib.get_close_matches(name, SHIPPED, n=1, cutoff=0)[0]
        raise ScenarioError(f"{name}: there is no such file or scenario; did you mean '{nearest}'?")
    return parse(read_text(path, name), name)


def list_classes() -> None:
    entries = {**vocabulary.CLASSES, "A task that has been submitted": vocabulary.SUBMITTED,
               "Commands": vocabulary.COMMANDS}
    for name, each in entries.items():
        print(name, *(f"{setting.name}=..." if setting.default is None else
                      f"[{setting.name}={'|'.join(setting.words) or setting.default}"
                      f"{'|NUMBER' if setting.numbers else ''}]" for setting in each.settings))
        for signature in each.signatures.split():
            print("   ", vocabulary.usage(*signature.split("/")))


def study(options: argparse.Namespace, port: Runner, jvm: Runner | None) -> int:
    scenario = load(options.scenario or DEFAULT)
    terminal = Terminal(scenario, port.label)
    moments = []
    for moment in play(scenario, port, jvm, options.jdk8):
        terminal.show(moment)
        moments.append(moment)
    last = moments[-1].port
    terminal.conclude(last)
    if options.html:
        options.html.write_text(page.render(scenario, moments), encoding="utf-8")
        print(f"Wrote {options.html}")
    if any(moment.is_wrong for moment in moments):
        return 1
    if len(moments) <= len(scenario.steps):
        thread = scenario.steps[len(moments) - 1].thread
        raise thread.error(f"{thread.text} cannot take this step: it is still blocked in "
                           f"{last.doing[thread.text]}")
    if jvm and not any(moment.deviation for moment in moments):
        print("The port and the JVM agree on every step.")
    if not options.scenario:
        print(WHAT_NEXT)
    return 0


def main() -> int:
    options = parse_arguments()
    if options.list:
        for name, path in SHIPPED.items():
            print(f"{name:20}{load(str(path)).title}")
        return 0
    if options.classes:
        list_classes()
        return 0
    try:
        with ExitStack() as stack:
            port = stack.enter_context(Runner.port(options.jdk8))
            jvm = stack.enter_context(Runner.jvm()) if options.jvm or options.random else None
            if jvm and options.random:
                status = min(fuzz(options.random, options.seed, port, jvm, options.jdk8), 1)
            else:
                status = study(options, port, jvm)
        return status
    except (ScenarioError, RunnerError, OSError) as failure:
        sys.stdout.flush()
        print(failure, file=sys.stderr)
        return 3 if isinstance(failure, RunnerError) else 2


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    sys.exit(main())
