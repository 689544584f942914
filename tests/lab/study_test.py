"""The lab from its command line, on the real runners."""

import os
import pty
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from lab.study.vocabulary import CLASSES

ENGINE = sys.argv[1:]
ROOT = Path.cwd()
SHIPPED = sorted(Path("lab/scenarios").glob("*.scenario"))


class Study(unittest.TestCase):
    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1",
                            "JUC_LAB_RUNNER": str(ROOT / "lab/runner/runner"),
                            "JUC_LAB_JAR": str(ROOT / "lab/jvm/runner.jar")}

    def study(self, *arguments, status=0, stdout=subprocess.PIPE):
        done = subprocess.run([sys.executable, "-Bm", "lab.study", *ENGINE, *arguments], text=True,
                              cwd=self.directory, env=self.environment, stdout=stdout,
                              stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def test_alone_it_tours_a_pool_to_its_end(self):
        text = self.study()
        self.assertEqual(re.findall(r"runState = (\w+)", text),
                         ["RUNNING", "SHUTDOWN", "TERMINATED"])
        self.assertEqual("".join(re.findall(r"workerCount = (\d)", text)), "01234210")
        self.assertIn("main threw RejectedExecutionException", text)
        self.assertIn("Try next", text)

    def test_the_shipped_scenarios_are_listed_and_cover_every_class(self):
        self.assertGreaterEqual(len(self.study("--list").splitlines()), 15)
        declared = {name for path in SHIPPED for name in re.findall(r" = (\w+)", path.read_text())}
        self.assertEqual(declared, set(CLASSES))

    def test_every_shipped_scenario_agrees_with_the_jvm(self):
        for path in SHIPPED:
            with self.subTest(path.stem):
                verdict = "deliberate deviation" if path.stem == "deviation" else "agree on every"
                self.assertIn(verdict, self.study("--jvm", path.stem))

    def test_random_scenarios_agree_with_the_jvm(self):
        self.assertTrue(self.study("--random", "300").endswith("300 passed, 0 failed\n"))

    def test_a_livelock_of_the_jdk_and_its_order_after_purge_are_no_faults_of_the_port(self):
        livelock = """q = SynchronousQueue fair; A: q.offer 5 2h; C: q.put 4; B: q.put 3
            main: interrupt C; D: interrupt D; C: interrupt B; C: q.take; C: q.take; D: q.add 6
            B: q.poll 2h; D: q.take"""
        purge = """p = ScheduledThreadPoolExecutor 1; A: p.schedule t1 1h; A: p.schedule t2 2h
            A: p.schedule t3 3h; A: p.schedule t4 4h; A: t1.cancel false; A: p.purge"""
        for text, outcome in (livelock, "D threw InterruptedException"), (purge, "rebuilds the"):
            (self.directory / "mine").write_text(text.replace(";", "\n"))
            self.assertIn(outcome, self.study("--jvm", "mine"))

    def test_the_nodes_show_their_engines_statuses(self):
        nodes = ("[head(SIGNAL), B(exclusive SIGNAL), C(exclusive 0)]" if ENGINE
                 else "[B(exclusive WAITING), C(exclusive WAITING)]")
        self.assertIn(nodes, self.study("lock"))

    def test_a_wrong_port_is_reported_and_its_difference_shrunk(self):
        self.environment["JUC_LAB_RUNNER"] = str(ROOT / "tests/lab/wrong_runner")
        self.assertRegex(self.study("--jvm", "semaphore", status=1), "B returned +≠ B blocks")
        self.assertRegex(self.study("--random", "300", status=1), r"\d+ passed, [1-9]\d* failed\n$")
        shortest = min(self.directory.iterdir(), key=lambda path: path.stat().st_size)
        self.assertLessEqual(len(shortest.read_text().splitlines()), 8)
        self.assertIn("differ here", self.study("--jvm", shortest.name, status=1))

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


unittest.main(argv=sys.argv[:1])
