"""Turns the rounds' times into ratios, and prints them."""

import statistics
from dataclasses import dataclass

from benchmarks.rows import CPU, Row

PORT = "port"
# A cache line's round trip between two cores, in nanoseconds, from which the condition is "far".
FAR = 200


@dataclass(frozen=True)
class Sample:
    nanos: float
    cpu_nanos: float


@dataclass(frozen=True)
class Round:
    """One run of each program, between two measurements of the round trip."""

    trips: tuple[float, float]
    samples: dict[str, Sample]

    @property
    def condition(self) -> str:
        before, after = (trip >= FAR for trip in self.trips)
        return "changing" if before != after else "far" if before else "near"

    def ratio(self, other: str, port: str = PORT) -> float:
        if other.endswith(CPU):
            return self.samples[port].cpu_nanos / self.samples[other.removesuffix(CPU)].cpu_nanos
        return self.samples[port].nanos / self.samples[other].nanos


def span(ratios: list[float]) -> str:
    """The median, the range and the number of rounds."""
    if not ratios:
        return "-"
    return f"{statistics.median(ratios):.2f} ({min(ratios):.2f}-{max(ratios):.2f}, {len(ratios)})"


def ratios_in(rounds: list[Round], condition: str, other: str, port: str = PORT) -> list[float]:
    return [each.ratio(other, port) for each in rounds if each.condition == condition]


def print_heading() -> None:
    print("Each ratio is the port's time over the other's in one round: median (range, rounds)."
          f"\nThe cores are 'far' while a cache line's round trip takes {FAR} ns or more.\n")
    print(f"  {'':20}{'median ns':>11}{'CPU ns':>11}  {'near':22}{'far':22}target")


def print_row(row: Row, rounds: list[Round]) -> None:
    trips = ", ".join("{:.0f}/{:.0f}".format(*each.trips) for each in rounds)
    print(f"{row.name} ({row.operations:,} operations; round trips: {trips})")
    for name in *rounds[0].samples, *(each for each in row.targets if each.endswith(CPU)):
        line = f"  {name:42}"
        if name in rounds[0].samples:
            runs = [each.samples[name] for each in rounds]
            line = (f"  {name:20}{statistics.median(run.nanos for run in runs):11.1f}"
                    f"{statistics.median(run.cpu_nanos for run in runs):11.1f}")
        if name != PORT:
            sets = [ratios_in(rounds, condition, name) for condition in ("near", "far")]
            line += "  " + "".join(f"{span(each):22}" for each in sets)
            if name in row.targets and any(sets):
                worst = max(statistics.median(each) for each in sets if each)
                line += f"{'meets' if worst <= row.targets[name] else 'MISSES'} {row.targets[name]}"
        print(line.rstrip(), flush=True)
