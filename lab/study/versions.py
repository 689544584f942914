"""Decides by which version's clock a scenario runs, and warns where that would mislead."""

from itertools import accumulate, combinations

from lab.study.durations import BRIEF, LONG, MAX_WAITING, format_duration, suits_version_1
from lab.study.model import Scenario, Step
from lab.study.source import Word
from lab.study.vocabulary import CONTROLS

REMEDY = "put 'version 2' at the top, and let time pass with 'main: advance 300ms'"
TIMES = "a time that is above 1s and below 10min, or above 1000h,"


def novelty_in(step: Step) -> str:
    """What version 1 does not have."""
    if step.stops or step.target == "-" and step.method in CONTROLS:
        return f"'{'until' if step.stops else step.method}'"
    times = [(kind, int(value)) for kind, value in step.arguments if kind in "dwp"]
    if any(kind == "p" and nanos < LONG for kind, nanos in times):
        return "a period below 10min"
    return "" if all(suits_version_1(nanos) for _, nanos in times) else TIMES


def brief_delay(step: Step) -> int:
    if step.method == "setKeepAliveTime":
        return 0
    return sum(int(value) for kind, value in step.arguments if kind == "w" and int(value) <= BRIEF)


def choose_version(scenario: Scenario, novelties: list[tuple[Word, str]]) -> None:
    """`novelties` are those of the declarations."""
    novelties = novelties + [
        (step.thread, novelty_in(step)) for step in scenario.steps if novelty_in(step)
    ]
    if scenario.marked == 1 and novelties:
        raise novelties[0][0].error(f"{novelties[0][1]} needs 'version 2' at the top")
    scenario.version = scenario.marked or (2 if novelties else 1)
    if not scenario.marked and not novelties:
        mind_the_delays(scenario)
    for step, waited in zip(scenario.steps, accumulate(step.wait for step in scenario.steps)):
        if scenario.version == 1 and waited > MAX_WAITING:
            raise step.thread.error(
                "in version 1 the brief times may add up to at most a minute; " + REMEDY
            )
        if (
            scenario.marked != 1
            and step.method == "offer"
            and len(step.arguments) == 2
            and scenario.objects[step.target].type == "DelayQueue"
        ):
            scenario.warnings.append(
                step.thread.at(
                    "the time that offer takes is a timeout, and the element is due at once. To"
                    f" delay it, write '{step.text.replace('.offer', '.put', 1)}'"
                )
            )


def mind_the_delays(scenario: Scenario) -> None:
    """Version 1 waits out each delay in its own step, so a later element can never overtake."""
    delayed = [step for step in scenario.steps if brief_delay(step)]
    overtaking = next(
        (
            later
            for earlier, later in combinations(delayed, 2)
            if earlier.target == later.target and brief_delay(later) < brief_delay(earlier)
        ),
        None,
    )
    if overtaking:
        scenario.version = 2
        scenario.warnings.append(
            overtaking.thread.at(
                "this delay is shorter than an earlier one, so the file runs as version 2, where a"
                " step takes no time. With 'version 1' at the top, each step waits out its own"
                " delay"
            )
        )
    elif delayed:
        scenario.warnings.append(
            delayed[0].thread.at(
                f"this step waits out its {format_duration(brief_delay(delayed[0]))}, since a file"
                f" with no 'version' line is version 1. To stop the clock, {REMEDY}"
            )
        )
