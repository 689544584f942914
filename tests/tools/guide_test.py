"""Each of tools/check-guide's checks can fail."""

import os
import tempfile
import unittest
from pathlib import Path

from tools.guide import form
from tools.guide.chapter import GUIDE, contents, locate
from tools.guide.claims import claims_of, mismatch, output_of

ANSWER = "<details>\n<summary>Answer</summary>\n\nYes.\n\n</details>\n"
EXERCISES = f"## Exercises\n\n### One\n\nIs it?\n\n{ANSWER}"
LAB_OUTPUT = """1. A: lock.lock
   lock.state = 1
   A returned
2. B: lock.lock
   lock.queue = [B(exclusive
        WAITING)]
"""


class InRepository(unittest.TestCase):
    def setUp(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        contents.cache_clear()

    def write(self, name, text):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
        return Path(name)


class Form(InRepository):
    def problems(self, text, exercises=EXERCISES):
        self.write("a.cc", "one();\n  two();\nthree();\none();\nfour();\n")
        return form.problems_of(self.write("1.md", f"# 1 A\n\n{text}\n\n{exercises}"), {"A#b()"})

    def test_a_sound_chapter_passes(self):
        self.assertEqual(self.problems(
            "[`a.cc`](a.cc):\n\n```cpp\ntwo();\n...\nfour();\n```\n\nSee `A#b()`.\n\n"
            "## Misconceptions\n\n- **It is a myth that it is.** It is\n  not."), [])

    def test_each_flaw_is_named(self):
        for text, problem in {
                "[`a.cc`](a.cc):\n\n```cpp\nthree();\n...\ntwo();\n```": "does not have these",
                "[`a.cc`](b.cc):\n\n```cpp\none();\n```": "must name one file",
                "```java\none();\n```": "does not say which file",
                "`A#c()`": "no @java tag has A#c()",
                "[it](gone.md)": "gone.md is broken",
                "`tools/study lock-two`\n\n<!-- lab: lock -->": "needs the command",
                "## Why that line is there\n\n### The recheck\n\nJust so.": "has no race",
                "## Misconceptions\n\n- *A Worker is a task.*": "must begin with",
                "word " * 5000: "split it"}.items():
            with self.subTest(problem):
                self.assertIn(problem, self.problems(text)[0])

    def test_an_exercise_needs_a_folded_answer(self):
        self.assertEqual(self.problems("", ""), ["1.md: it has no exercises"])
        self.assertEqual(self.problems("", EXERCISES + "\n### Two\n\nIs it? Yes.\n"),
                         ["1.md: 'Two' has no folded answer"])

    def test_an_excerpt_is_placed_where_its_gaps_are_shortest(self):
        path = self.write("a.cc", "one();\ntwo();\none();\nthree();\nfour();\n")
        self.assertEqual(locate("one();\n...\nfour();\n", path), [range(3, 4), range(5, 6)])

    def test_what_is_left_out_of_the_guide_is_named(self):
        self.write(GUIDE, "### Part\n\n| 1 | [One](1.md) | Why? |\n| 2 | [Two](2.md) | Why? |\n")
        for name in "docs/guide/3.md", "lab/scenarios/a.scenario", "docs/guide/programs/A.java":
            self.write(name, "")
        self.write("docs/guide/1.md", "# 1 Other\n")
        self.assertEqual(list(form.problems_of_the_whole()), [
            f"docs/guide/1.md has another title in {GUIDE}",
            f"docs/guide/2.md must exist, and be in the table of {GUIDE}",
            f"docs/guide/3.md must exist, and be in the table of {GUIDE}",
            "no chapter embeds lab/scenarios/a.scenario",
            "no chapter checks what docs/guide/programs/A.java prints"])


class Claims(InRepository):
    def holds(self, command, expected, printed, frame="<!-- check\n%s\n-->"):
        claim, = claims_of(self.write("1.md", frame % f"$ {command}\n{expected}"))
        return mismatch(claim, printed) is None

    def test_all_of_a_programs_output_counts(self):
        for expected, holds in {"a\nb\nc": True, "a\n...\nc": True, "a\nb": False,
                                "b\na\nc": False, "...": False}.items():
            self.assertEqual(self.holds("java A.java", expected, "a\nb\nc\n"), holds, expected)

    def test_a_line_of_the_lab_must_stand_under_its_own_step(self):
        for expected, holds in {
                "1. A: lock.lock\nA returned": True,
                "2. B: lock.lock\nlock.queue = [B(... WAITING)]": True,
                "2. B: lock.lock\nA returned": False,
                "1. A: lock.lock\nlock.queue = ...": False,
                "2. B: lock.lock\nstill lock.state = 1": True,
                "2. B: lock.lock\nstill lock.state = 2": False,
                "2. B: lock.lock\nnever A returned": True,
                "never A returned": False}.items():
            self.assertEqual(self.holds("tools/study lock", expected, LAB_OUTPUT), holds, expected)

    def test_the_reader_is_shown_only_what_is_printed(self):
        self.assertFalse(self.holds("tools/study lock", "2. B: lock.lock\nstill lock.state = 1",
                                    LAB_OUTPUT, "```console\n%s\n```"))

    def test_a_command_that_fails_or_is_unknown_is_no_evidence(self):
        with self.assertRaisesRegex(ValueError, "can be checked"):
            output_of("echo yes")
        with self.assertRaisesRegex(ValueError, "exits with"):
            output_of("java Missing.java")


unittest.main()
