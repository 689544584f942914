import re
import subprocess
import unittest


class Tour(unittest.TestCase):
    def test_shows_each_stage_of_the_pools_life(self):
        text = subprocess.check_output(["lab/tour"], text=True)
        rows = [" ".join(row.split()) for row in re.findall(r"[A-Z]{7,}(?: +\d){4}", text)]
        running = ["0 0 0 0", "1 1 0 0", "2 2 0 0", "2 2 1 0", "2 2 2 0", "3 3 2 0", "4 4 2 0",
                   "4 4 2 0", "4 0 0 6", "4 0 0 7", "2 0 0 7"]
        self.assertEqual(rows, ["RUNNING " + row for row in running]
                         + ["SHUTDOWN 1 1 0 7", "TERMINATED 0 0 0 8"])


unittest.main()
