"""The lab from its command line, on the real runners."""

import os
import pty
import re
import unittest
from pathlib import Path

from lab.study.comparison import compare
from lab.study.runner import Runner
from lab.study.scenario import parse
from lab.study.session import Session
from lab.study.vocabulary import CLASSES
from tests.lab.lab_case import ROOT, LabCase

SHIPPED = sorted(Path("lab/scenarios").glob("*.scenario"))
EXERCISES = sorted(Path("exercises/scenarios").glob("*.scenario"))


class Study(LabCase):
    def test_alone_it_tours_a_pool_to_its_end(self):
        text = self.study()
        self.assertEqual(
            re.findall(r"runState = (\w+)", text), ["RUNNING", "SHUTDOWN", "TERMINATED"]
        )
        self.assertEqual("".join(re.findall(r"workerCount = (\d)", text)), "01234210")
        self.assertIn("main threw RejectedExecutionException", text)
        self.assertIn("Try next", text)

    def test_the_shipped_scenarios_are_listed_and_cover_every_class(self):
        self.assertGreaterEqual(len(self.study("--list").splitlines()), 15)
        declared = {name for path in SHIPPED for name in re.findall(r" = (\w+)", path.read_text())}
        self.assertEqual(declared, {*CLASSES, "Task", "Executors"})

    def test_every_shipped_scenario_reaches_its_points_and_agrees_with_the_jvm(self):
        ports = {engine: self.enterContext(Runner.port(engine)) for engine in ("jdk17", "jdk8")}
        jvms = {name: self.enterContext(Runner.jvm(port.points)) for name, port in ports.items()}
        self.assertTrue(EXERCISES)
        for path in SHIPPED + EXERCISES:
            scenario = parse(path.read_text(), path.stem)
            for engine in [scenario.engine or "jdk17", *["jdk8"] * (scenario.version == 1)]:
                with self.subTest(path.stem, engine=engine):
                    session = Session(scenario, ports[engine])
                    moments = list(compare(scenario, session.run(), jvms[engine], engine))
                    self.assertEqual(session.missed, [])
                    self.assertEqual([each.differences for each in moments if each.is_wrong], [])
                    # One that needs JDK 8's engine may pause where the JVM has no such method.
                    if scenario.engine != "jdk8":
                        self.assertEqual(any(each.deviation for each in moments),
                                         path.stem in ("deviation", "huge-delay"))

    def test_random_scenarios_agree_with_the_jvm(self):
        text = self.study("--random", "300")
        self.assertRegex(text, r"^[\d,]{5} steps compared, with [\d,]{5} pauses")
        self.assertTrue(text.endswith("300 passed, 0 failed\n"))
        self.assertTrue(self.study("--jdk8", "--random", "300").endswith("300 passed, 0 failed\n"))

    def test_the_nodes_show_their_engines_statuses(self):
        self.assertIn("[B(exclusive WAITING), C(exclusive WAITING)]", self.study("lock"))
        self.assertIn(
            "[head(SIGNAL), B(exclusive SIGNAL), C(exclusive 0)]", self.study("--jdk8", "lock")
        )

    def test_a_wrong_port_is_reported_and_its_difference_shrunk(self):
        self.environment["JUC_LAB_RUNNER"] = str(ROOT / "tests/lab/wrong_runner")
        self.assertRegex(self.study("--jvm", "semaphore", status=1), "≠.*hasQueuedPredecessors")
        self.assertRegex(self.study("--random", "100", status=1), r"\d+ passed, [1-9]\d* failed\n$")
        shortest = min(self.directory.iterdir(), key=lambda path: path.stat().st_size)
        self.assertLessEqual(len(shortest.read_text().splitlines()), 8)
        self.assertIn("differ here", self.study("--jvm", shortest.name, status=1))

    def test_a_missing_call_is_a_difference_even_if_the_state_is_the_same(self):
        self.environment["JUC_LAB_RUNNER"] = str(ROOT / "lab/puzzles/no_shared_wake")
        text = self.play("s = Semaphore 0; A: s.acquire; B: s.release", "--jvm", status=1)
        self.assertRegex(text, "A called .* ≠ .*signalNextIfShared")
        self.assertNotRegex(text, r"s\.(state|queue) = \S+ ≠")

    def test_a_deadlock_is_named_and_a_blocked_thread_cannot_step(self):
        text = (ROOT / "lab/scenarios/deadlock.scenario").read_text()
        (self.directory / "mine.txt").write_text(text + "B: right.unlock\n", encoding="utf-16")
        printed = self.study("mine.txt", status=2)
        self.assertIn("A waits for right, which B holds; B waits for left, which A holds", printed)
        self.assertRegex(printed, r"mine.txt:\d+:1: B cannot take this step: .* in left.lock")

    def test_a_missing_or_endless_file_is_refused(self):
        self.assertIn("did you mean 'latch'", self.study("lacth", status=2))
        self.assertIn("at most 1,048,576 bytes", self.study("/dev/zero", status=2))

    def test_colour_needs_a_terminal_and_no_no_color(self):
        self.assertNotIn("\033", self.study("deadlock"))
        for setting, coloured in ("", True), ("1", False):
            self.environment.update(NO_COLOR=setting, TERM="xterm")
            reader, writer = pty.openpty()
            self.study("deadlock", stdout=writer)
            self.assertEqual(b"\033[" in os.read(reader, 4096), coloured)
            os.close(reader)
            os.close(writer)


unittest.main()
