"""Runs each example, and compares its output with the comment at its end. There * is a number."""

import re
import subprocess
import unittest
from pathlib import Path


class Examples(unittest.TestCase):
    def test_each_prints_what_its_source_says(self):
        sources = sorted(Path("examples").glob("*.cc"))
        self.assertGreaterEqual(len(sources), 9)
        for source in sources:
            with self.subTest(source.name):
                expected = source.read_text().split("// Output:\n")[1].replace("// ", "")
                printed = subprocess.check_output([source.with_suffix("")], text=True)
                self.assertRegex(printed, "^" + re.escape(expected).replace(r"\*", r"\d+") + "$")


unittest.main()
