"""What the tests of the lab share."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path.cwd()
os.environ["JUC_LAB_BIN"] = str(ROOT)


class LabCase(unittest.TestCase):
    """Runs the lab from its command line, in an empty directory."""

    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {
            **os.environ,
            "PYTHONPATH": str(ROOT),
            "PYTHONUTF8": "1",
            "COLUMNS": "100",
        }

    def study(self, *arguments, status=0, stdout=subprocess.PIPE, typed=""):
        done = subprocess.run(
            [sys.executable, "-Bm", "lab.study", *arguments],
            text=True,
            cwd=self.directory,
            env=self.environment,
            input=typed,
            stdout=stdout,
            stderr=subprocess.STDOUT,
        )
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def play(self, text, *arguments, status=0):
        """Semicolons end the scenario's lines. The output comes on one line."""
        (self.directory / "mine").write_text(text.replace("; ", "\n"), encoding="utf-8")
        return " ".join(self.study(*arguments, "mine", status=status).split())
