import unittest
from pathlib import Path

from lab.study.mutation import mutation_files, read_mutation
from lab.study.puzzle import explore, puzzles
from lab.study.runner import Runner
from tests.lab.lab_case import LabCase


class Puzzles(LabCase):
    def test_each_can_be_won_and_lost_and_the_whole_code_never_fails(self):
        self.assertGreaterEqual(len(puzzles()), 12)
        for name, puzzle in puzzles().items():
            with self.subTest(name), Runner.port(puzzle.engine, name) as broken, Runner.port(
                puzzle.engine
            ) as whole:
                for runner, endings in (broken, {True, False}), (whole, {False}):
                    self.assertEqual(
                        {each.is_won for each in explore(puzzle, runner) if not each.moves}, endings
                    )

    def test_without_shows_the_line_and_the_race_on_both(self):
        text = self.study("--without", "no_cascade")
        self.assertIn("-     if (before > 1) notEmpty_.signal();", text)
        self.assertRegex(text, r"B is WAITING +≠ B is idle")

    def test_each_change_is_drawn_at_the_line_that_it_is_on_today(self):
        for name in mutation_files():
            mutation = read_mutation(name)
            lines = Path(mutation.path).read_text(encoding="utf-8").splitlines()
            for change in (each for hunk in mutation.hunks for each in hunk if each.sign != "+"):
                self.assertEqual(lines[change.number - 1], change.text, name)

    def test_a_wrong_name_gets_the_nearest(self):
        self.assertIn(
            "did you mean 'no_propagate'", self.study("--without", "no-propagate", status=2)
        )


unittest.main()
