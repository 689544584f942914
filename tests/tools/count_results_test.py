import tempfile
import unittest
from pathlib import Path

from tools.lib.count_results import count_run


class CountResults(unittest.TestCase):
    def result(self, status, cases):
        report = Path(self.enterContext(tempfile.TemporaryDirectory())) / "a test.xml"
        report.write_text(f"<testsuites>{cases}</testsuites>")
        outputs = [{"name": "test.xml", "uri": report.as_uri()}]
        return {"testResult": {"status": status, "testActionOutput": outputs}}

    def test_counts_each_case(self):
        cases = "<testcase/><testcase><failure/></testcase><testcase><skipped/></testcase>"
        events = [self.result("FAILED", cases), self.result("PASSED", "<testcase/>")]
        self.assertEqual(count_run(events, 3), {"passed": 2, "failed": 1, "skipped": 1})

    def test_a_binary_that_fails_after_its_cases_passed_is_a_failure(self):
        self.assertEqual(count_run([self.result("FAILED", "<testcase/>")], 3)["failed"], 1)

    def test_a_report_that_was_cut_off_is_a_failure(self):
        self.assertEqual(count_run([self.result("FAILED", "<testcase")], 3), {"failed": 1})

    def test_each_target_that_does_not_build_is_a_failure(self):
        events = [{"completed": {}}, {"completed": {}}, {"completed": {"success": True}}]
        self.assertEqual(count_run(events, 1), {"failed": 2})

    def test_bazel_failing_before_any_test_is_a_failure(self):
        self.assertEqual(count_run([], 2), {"failed": 1})


unittest.main()
