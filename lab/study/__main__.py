"""Steps through a scenario on the real classes, and shows their internal state after each step."""

import argparse
import io
import os
import signal
import sys
import textwrap
from contextlib import ExitStack
from pathlib import Path

from lab.study import vocabulary, without
from lab.study.comparison import compare
from lab.study.departures import DEPARTURES
from lab.study.fuzz import fuzz
from lab.study.model import Scenario
from lab.study.mutation import mutation_files, read_mutation
from lab.study.paths import ROOT
from lab.study.places import Places
from lab.study.puzzle import puzzles
from lab.study.runner import Detail, Runner, RunnerError
from lab.study.scenario import parse
from lab.study.session import Session
from lab.study.source import ScenarioError, read_text, shorten, suggestion
from lab.study.terminal import Terminal

SHIPPED = {path.stem: path for path in sorted((ROOT / "lab/scenarios").glob("*.scenario"))}
DEFAULT = "pool-life"
WHAT_NEXT = """
Try next:
  tools/study --list                            the other scenarios, and the puzzles
  tools/study --jvm recheck                     a race inside execute, beside the real JVM
  tools/study --without no_recheck_in_execute   what happens once that line is gone
  tools/study --html pool.html pool-life        this one, as a page to step through
  tools/study -i                                a prompt for your own"""
SYNTAX = f"""
A scenario is a text file like this:

  # The first comment is the title. Any other is shown with the next step.
  version 2
  pool = ThreadPoolExecutor core=1 max=1
  main: pool.submit t1                 # a task runs until 'finish t1' or 'fail t1'
  A: pool.execute t2 until offer       # A pauses as it enters Java's offer
  main: pool.shutdown
  A: step                              # to the next entry or exit
  A: continue
  B: t1.get 5s
  main: advance 5s                     # time passes only when it is told to

Java's own syntax works too. --classes lists all that can be declared and called, and
docs/scenarios.md has the rest.

Limits: {vocabulary.MAX_BYTES:,} bytes, {vocabulary.MAX_STEPS:,} steps, \
{vocabulary.MAX_THREADS} threads, {vocabulary.MAX_OBJECTS} objects, {vocabulary.MAX_TASKS} tasks.
Colour is used on a terminal, unless NO_COLOR is set.
Exit status: 1 if the port and the JVM differ, 2 for a mistake, 3 if a runner fails.
"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/study",
        description=__doc__,
        epilog=SYNTAX,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("scenario", nargs="?", metavar="NAME|FILE", help=f"what to run (default: {DEFAULT})")
    add(
        "-i",
        "--interactive",
        action="store_true",
        help="take steps at a prompt, after any scenario's",
    )
    add("--list", action="store_true", help="list the scenarios and mutations that come with juc")
    add("--classes", action="store_true", help="list the classes, settings and methods")
    add("--departures", action="store_true", help="list the calls that --jvm does not compare")
    add("--jvm", action="store_true", help="run it on the installed JDK too, and compare")
    add("--jdk8", action="store_true", help="put the port on JDK 8's AQS")
    add(
        "--calls",
        choices=("none", "some", "all"),
        default="some",
        help="which methods a step shows; 'some' leaves out the inside of lower layers (default)",
    )
    add("--html", type=Path, metavar="FILE", help="also write a page that steps through the run")
    add(
        "--jdk-src",
        type=Path,
        action="append",
        metavar="PATH",
        help="a JDK's src.zip for --html (default: the installed ones)",
    )
    add(
        "--without",
        metavar="MUTATION",
        help=(
            "take a line out, and play the race that then fails; with --html, write it as a puzzle"
        ),
    )
    add(
        "--random",
        type=int,
        metavar="N",
        help="compare N random scenarios with the JVM, and save a short one for each difference",
    )
    add("--seed", type=int, default=1, metavar="S", help="for --random (default: 1)")
    options = parser.parse_args()
    if options.random is not None and (options.random < 1 or options.scenario or options.html):
        parser.error("--random takes a positive number, and neither a scenario nor --html")
    if options.without is not None and (
        options.scenario or options.jvm or options.random or options.interactive
    ):
        parser.error(
            "--without brings its own race, so it takes no scenario, --jvm, --random or -i"
        )
    if options.interactive and (options.random or options.html):
        parser.error("-i takes neither --random nor --html; save the scenario, and run that")
    if options.html and options.html.suffix == ".scenario":
        parser.error(f"--html would overwrite the scenario {options.html}; name the page first")
    return options


def text_of(name: str) -> str:
    path = SHIPPED[name] if name in SHIPPED and not os.path.isfile(name) else Path(name)
    if not os.path.lexists(path):
        raise ScenarioError(
            f"{shorten(name)}: there is no such file or scenario"
            + (suggestion(name, SHIPPED) or "; --list has the scenarios")
        )
    return read_text(path, name)


def list_shipped() -> None:
    for name, path in SHIPPED.items():
        print(f"{name:24}{parse(text_of(str(path)), name).title}")
    print("\nFor --without. A * marks a puzzle.")
    for name in mutation_files():
        print(f"{name + ' *' * (name in puzzles()):36}{read_mutation(name).description}")


def list_departures() -> None:
    for each in DEPARTURES:
        callers = f", called by {each.callers}" if each.callers else ""
        print(textwrap.fill(each.methods + callers, 100))
        print(textwrap.indent(textwrap.fill(each.reason, 96), "    "))


def list_classes() -> None:
    entries = {
        **vocabulary.CLASSES,
        "Task": vocabulary.TASK,
        "A task that has been submitted": vocabulary.SUBMITTED,
        "Commands": vocabulary.COMMANDS,
    }
    for name, each in entries.items():
        print(
            name,
            *(
                (
                    f"{setting.name}=..."
                    if setting.default is None
                    else (
                        f"[{setting.name}={'|'.join(setting.words) or setting.default}"
                        f"{'|NUMBER' if setting.numbers else ''}]"
                    )
                )
                for setting in each.settings
            ),
        )
        for signature in each.signatures.split():
            print("   ", vocabulary.usage(*signature.split("/")))


def study(
    options: argparse.Namespace,
    scenario: Scenario,
    port: Runner,
    jvm: Runner | None,
    places: Places,
) -> int:
    for warning in scenario.warnings:
        print(f"warning: {warning}.", file=sys.stderr)
    session = Session(scenario, port, Detail.LINES if options.html else Detail.STANDS)
    terminal = Terminal(scenario, places, port.label, options.calls)
    moments, mistake = [], None
    try:
        for moment in compare(scenario, session.run(), jvm, port.engine):
            terminal.show(moment)
            moments.append(moment)
    except ScenarioError as failure:
        mistake = failure
    terminal.conclude(moments[-1].port)
    if options.html:
        from lab.study import page  # Only a page needs Pygments.

        write_page(
            options.html,
            page.render_run(
                scenario,
                moments,
                places,
                page.find_listings(options.jdk_src, port.engine),
                port.engine,
            ),
        )
    if any(moment.is_wrong for moment in moments):
        return 1
    if mistake or session.missed:
        raise ScenarioError("\n".join([*session.missed, *[str(mistake)] * bool(mistake)]))
    if jvm and not any(moment.deviation for moment in moments):
        print("The port and the JVM agree on every step.")
    if not options.scenario:
        print(WHAT_NEXT)
    return 0


def write_page(path: Path, html: str) -> None:
    path.write_text(html, encoding="utf-8")
    print(f"Wrote {path}")


def break_a_line(options: argparse.Namespace, stack: ExitStack) -> int:
    name = options.without
    if name not in mutation_files():
        raise ScenarioError(
            f"there is no mutation '{shorten(name)}'"
            + (suggestion(name, mutation_files()) or "; --list has them")
        )
    if options.html and name not in puzzles():
        raise ScenarioError(f"{name} has no puzzle to write; --list marks those that have one")
    without.show_mutation(name)
    if name not in puzzles():
        sys.stdout.flush()
        return without.show_explored_race(name)
    puzzle = puzzles()[name]
    broken = stack.enter_context(Runner.port(puzzle.engine, name))
    if not options.html:
        return without.show_race(puzzle, broken, stack.enter_context(Runner.port(puzzle.engine)))
    from lab.study import page

    write_page(
        options.html,
        page.render_puzzle(puzzle, broken, page.find_listings(options.jdk_src, puzzle.engine)),
    )
    return 0


def run(options: argparse.Namespace, stack: ExitStack) -> int:
    if options.without is not None:
        return break_a_line(options, stack)
    name = options.scenario or DEFAULT
    text = text_of(name)
    scenario = parse(text, name)
    port = stack.enter_context(Runner.port("jdk8" if options.jdk8 else scenario.engine or "jdk17"))
    jvm = stack.enter_context(Runner.jvm(port.points)) if options.jvm or options.random else None
    if jvm and options.random:
        return min(fuzz(options.random, options.seed, port, jvm), 1)
    places = stack.enter_context(Places(port))
    if not options.interactive:
        return study(options, scenario, port, jvm, places)
    from lab.study.prompt import Prompt  # Importing readline changes the terminal's settings.

    return Prompt(port, jvm, places, options.calls).run(text if options.scenario else None)


def main() -> int:
    options = parse_arguments()
    listings = {"list": list_shipped, "classes": list_classes, "departures": list_departures}
    for option, listing in listings.items():
        if getattr(options, option):
            listing()
            return 0
    try:
        with ExitStack() as stack:
            status = run(options, stack)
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
