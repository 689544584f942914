"""A program has exactly one AQS engine: parts of both do not link."""

import subprocess
import tempfile
import unittest
from pathlib import Path


def objects(library, directory):
    """Unpacks a static library."""
    directory.mkdir()
    subprocess.run(["ar", "x", Path(library).resolve()], cwd=directory, check=True)
    return {path.name.split(".")[0]: path for path in directory.iterdir()}


class Engines(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.old = objects("tests/fidelity/libjdk8.a", self.scratch / "8")
        self.new = objects("tests/fidelity/libjdk17.a", self.scratch / "17")

    def errors(self, *files):
        """The linker's complaints about the engines. The rest of the library is left out."""
        linked = subprocess.run(["g++", "-shared", "-Wl,--no-undefined", "-o", self.scratch / "out",
                                 *files], capture_output=True, text=True).stderr
        return [line for line in linked.splitlines()
                if "multiple definition" in line or "reference to `juc::internal::jdk" in line]

    def test_either_engine_is_whole(self):
        self.assertEqual(self.errors(*self.old.values()) + self.errors(*self.new.values()), [])

    def test_both_together_clash(self):
        self.assertIn("multiple definition",
                      self.errors(*self.old.values(), *self.new.values())[0])

    def test_a_part_of_one_does_not_fit_the_other(self):
        for part in self.old:
            self.assertTrue(self.errors(*{**self.new, part: self.old[part]}.values()), part)


unittest.main()
