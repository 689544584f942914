"""Has the lab record every run and puzzle that the site embeds."""

from contextlib import ExitStack
from pathlib import Path

from lab.study.comparison import Moment
from lab.study.listings import Listings
from lab.study.page import render_puzzle, render_run
from lab.study.places import Places
from lab.study.puzzle import puzzles
from lab.study.runner import Detail, Runner, RunnerError
from lab.study.session import Session
from lab.study.source import ScenarioError
from tools.guide.chapter import LAB
from tools.site import contents
from tools.site.jdk import Jdk, SiteError
from tools.site.scenarios import recording_of

THEME = '<link rel="stylesheet" href="../lab.css"><script src="../theme.js"></script>'


def write_recordings(out: Path, jdks: dict[str, Jdk]) -> None:
    listings = Listings(jdks)
    wanted = [
        *contents.scenarios(),
        *(f"--without {name}" for name in puzzles()),
        *(each for path in contents.chapters() for each in LAB.findall(path.read_text())),
    ]
    (out / "lab").mkdir()
    with ExitStack() as stack:
        runners = {engine: stack.enter_context(Runner.port(engine)) for engine in ("jdk17", "jdk8")}
        places = {engine: stack.enter_context(Places(runner)) for engine, runner in runners.items()}

        def record(*flags: str, name: str) -> str:
            if "--without" in flags:
                with Runner.port(puzzles()[name].engine, name) as mutant:
                    return render_puzzle(puzzles()[name], mutant, listings)
            scenario = contents.scenarios()[name]
            engine = "jdk8" if "--jdk8" in flags else scenario.engine or "jdk17"
            moments = list(map(Moment, Session(scenario, runners[engine], Detail.LINES).run()))
            return render_run(scenario, moments, places[engine], listings, engine)

        for arguments in dict.fromkeys(wanted):
            *flags, name = arguments.split()
            try:
                html = record(*flags, name=name)
            except (KeyError, RunnerError, ScenarioError) as failure:
                raise SiteError(f"tools/study {arguments} failed: {failure}") from None
            (out / recording_of(arguments)).write_text(
                html.replace("</style>", f"</style>{THEME}", 1), encoding="utf-8"
            )
