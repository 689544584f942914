"""Runs sanitized_program.cc, built as `with_thread` and `with_address` in the given directory."""

import subprocess
import sys
import unittest
from pathlib import Path

DIRECTORY = Path(sys.argv.pop())


def run(sanitizer, program):
    done = subprocess.run([DIRECTORY / f"with_{sanitizer}", program], capture_output=True,
                          text=True, env={"TSAN_OPTIONS": "atexit_sleep_ms=0"}, timeout=120)
    return done.returncode, done.stderr


class PlainLibrary(unittest.TestCase):
    maxDiff = None

    def test_a_correct_program_gets_no_report(self):
        for sanitizer in "thread", "address":
            for program in "correct", "reachable":
                with self.subTest(sanitizer=sanitizer, program=program):
                    status, report = run(sanitizer, program)
                    self.assertEqual(status, 0, report)
                    self.assertEqual(report, "")

    def test_a_race_is_still_reported(self):
        self.assertIn("ThreadSanitizer: data race", run("thread", "racy")[1])

    def test_a_leak_is_still_reported(self):
        self.assertIn("LeakSanitizer: detected memory leaks", run("address", "leaky")[1])


unittest.main()
