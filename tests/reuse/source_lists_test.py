import re
import unittest
from pathlib import Path


class SourceLists(unittest.TestCase):
    def test_cmake_compiles_what_bazel_does(self):
        labels = Path("tests/reuse/bazel_sources").read_text().split()
        bazel = {label[2:].replace(":", "/") for label in labels if label.endswith(".cc")}
        cmake = set(re.findall(r"\S+\.cc", Path("cmake/sources.cmake").read_text()))
        self.assertIn("aqs/jdk8/engine.cc", bazel)
        self.assertEqual(cmake, bazel)


unittest.main()
