import contextlib
import io
import tempfile
import unittest
from pathlib import Path

from tools.lib.count_platforms import main

PASSED = '<testcase classname="Suite" name="Good"/>'
FAILED = '<testcase classname="Suite" name="Bad"><failure/></testcase>'
SKIPPED = ('<testcase classname="Suite" name="Forks">'
           '<skipped message="a.cc:1&#x0A;needs fork"/></testcase>')


class CountPlatforms(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def record(self, platform: str, status: str, cases: str | None) -> None:
        build = self.root / f"build-{platform}"
        (build / "tests/reports").mkdir(parents=True)
        (build / "results.xml").write_text(
            f'<testsuite><testcase name="a_test.Suite" status="{status}"/></testsuite>')
        if cases is not None:
            (build / "tests/reports/a_test.Suite.xml").write_text(f"<all>{cases}</all>")

    def count(self, *platforms: str) -> tuple[int, list[str]]:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            status = main(self.root, list(platforms))
        return status, output.getvalue().splitlines()

    def test_a_case_that_is_left_out_is_named_and_not_counted(self) -> None:
        self.record("x86", "run", PASSED + SKIPPED)
        self.assertEqual(self.count("x86"), (0, ["left out on x86: Suite.Forks (needs fork)",
                                                 "x86: 1 passed, 0 failed, 1 left out",
                                                 "1 passed, 0 failed"]))

    def test_platforms_add_up(self) -> None:
        self.record("x86", "run", PASSED)
        self.record("mingw", "fail", PASSED + FAILED)
        status, lines = self.count("x86", "mingw")
        self.assertEqual((status, lines[-1]), (1, "2 passed, 1 failed"))

    def test_whatever_leaves_no_failed_case_is_still_one_failure(self) -> None:
        self.record("unbuilt", "notrun", None)
        self.record("crashed", "fail", None)
        self.record("cut-off", "fail", "<testcase")
        self.record("failed-at-exit", "fail", SKIPPED)
        for platform in ["unconfigured", "unbuilt", "crashed", "cut-off", "failed-at-exit"]:
            with self.subTest(platform):
                status, lines = self.count(platform)
                self.assertEqual((status, lines[-1]), (1, "0 passed, 1 failed"))


unittest.main()
