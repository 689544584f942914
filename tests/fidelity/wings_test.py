"""Each wing of juc/internal/ uses only those after it."""

import re
import unittest
from pathlib import Path

WINGS = ["threads", "memory", "platform", "support"]
INTERNAL = Path("juc/internal")


class Wings(unittest.TestCase):
    def test_every_file_is_in_one(self):
        self.assertCountEqual([path.name for path in INTERNAL.iterdir()], WINGS)

    def test_none_includes_an_earlier_one(self):
        uses = [(path, wing) for path in INTERNAL.glob("*/*")
                for wing in re.findall(r'#include "juc/internal/(\w+)/', path.read_text())]
        self.assertTrue(uses)
        self.assertEqual([(path, wing) for path, wing in uses
                          if WINGS.index(wing) < WINGS.index(path.parent.name)], [])


unittest.main()
