"""Usage: flags.py PREFIX

Builds programs with flags that the juc installed under PREFIX was not built with. Each must work,
or fail to link with its cause.
"""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PREFIX = Path(sys.argv.pop(1))
PROGRAM = Path("tests/reuse/without_executors.cc").read_text()
POOL = """
    #include "juc/executors/executors.h"
    int main() { return juc::Executors::newFixedThreadPool(1)->shutdownNow().size(); }
"""
COLLECTIONS = """
    #include "juc/collections/concurrent_hash_map.h"
    #include "juc/collections/copy_on_write_array_list.h"
    int main() {
      juc::ConcurrentHashMap<std::string, std::string> map{{"a", "b"}};
      juc::CopyOnWriteArrayList<std::string> list(map.values());
      return list.toString() == "[b]" ? 0 : 1;
    }
"""


def build_and_run(compiler, flags, text):
    """The exit status and the messages of the build if that fails, or else of the program."""
    libraries = [next(PREFIX.glob(f"lib*/**/libjuc_{name}.a"))
                 for name in "collections executors queues synchronizers aqs atomic core".split()]
    with tempfile.TemporaryDirectory() as directory:
        program = Path(directory, "program")
        done = subprocess.run([compiler, "-std=c++20", "-Wall", "-Wextra", "-Werror", "-pthread",
                               *flags.split(), f"-I{PREFIX}/include", "-xc++", "-", "-xnone",
                               *libraries, "-o", program],
                              input=text, capture_output=True, text=True)
        if done.returncode == 0:
            done = subprocess.run([program], capture_output=True, text=True, timeout=60)
    return done.returncode, done.stderr


class Flags(unittest.TestCase):
    def test_all_but_the_executors_work_without_rtti(self):
        for compiler in "g++", "clang++-19":
            status, printed = build_and_run(compiler, "-fno-rtti -DLIST_THREADS", PROGRAM)
            self.assertEqual(status, 0, printed)
            self.assertIn("Failure", printed)
            self.assertEqual(build_and_run(compiler, "-fno-rtti", COLLECTIONS), (0, ""))

    def test_debug_mode_works_where_no_container_crosses(self):
        status, printed = build_and_run("g++", "-D_GLIBCXX_DEBUG", PROGRAM)
        self.assertEqual(status, 0, printed)

    def test_debug_mode_is_a_link_error_where_one_does(self):
        flags = "-D_GLIBCXX_DEBUG -DLIST_THREADS -fdata-sections -Wl,--gc-sections"
        for compiler in "g++", "clang++-19":
            for text in PROGRAM, POOL, COLLECTIONS:
                _, printed = build_and_run(compiler, flags, text)
                self.assertRegex(printed, "undefined reference.*needs_juc_built_with_GLIBCXX_DEBUG")


unittest.main()
