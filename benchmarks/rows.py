"""What tools/bench measures, and the targets: the most that the port may take, as a ratio."""

import os
from dataclasses import dataclass, field, replace

JDK = "JDK"
LOCKS = ("lock:std::mutex", "lock:std::recursive_mutex", "lock:absl", "lock:nsync")
QUEUES = ("queue:condvar", "queue:TBB", "queue:moodycamel")
AHEAD = {"condvar": 1.0, "TBB": 1.0}
# After a peer's name, it makes the target one for CPU time.
CPU = ", CPU time"


@dataclass(frozen=True)
class Row:
    workload: str
    threads: int  # For a queue or a latch, pairs of threads.
    operations: int
    targets: dict[str, float] = field(default_factory=lambda: {JDK: 1.0})
    peers: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.workload}/{self.threads}"


MAIN = [
    Row("lock", 1, 20_000_000, {JDK: 1.0, "std::recursive_mutex": 1.0}, LOCKS),
    Row("lock", 2, 5_000_000, {JDK: 1.0}, LOCKS),
    Row("lock", 8, 5_000_000, {JDK: 1.0, "std::mutex": 0.6}, LOCKS),
    Row("array", 1, 1_000_000, {JDK: 0.6, **AHEAD}, QUEUES),
    Row("array", 4, 1_000_000, {JDK: 0.9, **AHEAD}, QUEUES),
    Row("linked", 1, 1_000_000, {JDK: 0.8, **AHEAD}, QUEUES),
    Row("linked", 4, 1_000_000, {JDK: 0.8, **AHEAD}, QUEUES),
    Row("synchronous", 1, 40_000, {JDK: 0.5}),
    Row("fair_lock", 4, 32_000),
    Row("latch", 1, 20_000),
    Row("priority", 1, 1_000_000),
    Row("delay", 1, 1_000_000),
    Row("transfer", 1, 1_000_000, {JDK: 0.9}),
    Row("concurrent", 2, 1_000_000, {JDK: 0.9}, ("concurrent:TBB", "concurrent:moodycamel")),
    Row("execute", 1, 500_000, {JDK: 0.8, "Asio": 0.25}, ("execute:Asio",)),
    Row("submit_get", 1, 10_000, {JDK: 0.25}, ("submit_get:Asio",)),
    *(Row(name, 1, operations, {JDK: 1.0, "textbook": 1.0, "textbook" + CPU: 1.15},
          (f"{name}:textbook",))
      for name, operations in [("work_300ns", 300_000), ("work_1us", 150_000),
                               ("work_10us", 20_000), ("busy_submitter", 50_000),
                               ("trickle", 500)]),
    Row("timers", 1, 500_000, {JDK: 0.9}),
    Row("timers_fire", 1, 200_000),
    Row("lateness_median", 1, 200),
    Row("lateness_p99", 1, 500),
]

FORKS = [
    *(Row(name, 2, operations, {JDK: 0.8, "TBB": 1.0}, (f"{name}:TBB",))
      for name, operations in [("fib", 3_524_577), ("queens", 856_188), ("sum", 10_000_000)]),
    Row("chain", 2, 2_000_000),
    Row("supply_join", 2, 10_000, {JDK: 0.3}),
]


def map_row(workload: str, operations: int, jdk: float, peer: float) -> Row:
    return Row(workload, 2, operations, {JDK: jdk, "TBB": peer, "libcuckoo": peer},
               (f"{workload}:TBB", f"{workload}:libcuckoo"))


MAPS = [
    *(map_row(f"{keys}_{mix}", 4_000_000, jdk, peer)
      for keys in ("map", "text", "large")
      for mix, jdk, peer in [("read", 0.7, 0.5), ("write10", 0.8, 1.0), ("write50", 0.8, 1.0)]),
    map_row("map_grow", 2_000_000, 0.3, 1.0),
]

WITHOUT_AQS = [
    Row("adder", 2, 40_000_000),
    Row("read_lock", 2, 4_000_000),
    Row("optimistic", 2, 200_000_000),
    Row("phaser", 2, 300_000),
    Row("exchanger", 2, 300_000),
]

BOUNDED_SPINNING = [replace(row, targets={JDK: 1.2}, peers=()) for row in MAIN]


def crowded(row: Row) -> Row:
    """The row with 16 threads per core."""
    paired = row.workload not in ("lock", "fair_lock", "concurrent", "timers", "timers_fire")
    threads = (8 if paired else 16) * len(os.sched_getaffinity(0))
    periodic = row.workload.startswith("lateness")
    return replace(row, threads=threads, operations=row.operations * (threads if periodic else 1))


SUITES = {
    "main": MAIN + FORKS + MAPS + WITHOUT_AQS,
    "one-core": BOUNDED_SPINNING,
    "crowded": list({row.workload: crowded(row) for row in BOUNDED_SPINNING}.values()),
    "scaling": [Row(workload, 1, operations * factor, {})
                for workload, operations in [("timers", 100_000), ("long_linked", 200_000),
                                             ("long_priority", 200_000), ("waiters", 200)]
                for factor in (1, 10)] + [Row("create", live, 2_000_000, {}) for live in (1, 1000)],
}
