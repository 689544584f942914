"""Programs and plugins, built as a user would against the installs that consumers.py leaves.

Usage: installed.py DIRECTORY, which has `jdk17` (static) and `jdk8` (shared).
"""

import os
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INSTALLS = Path(sys.argv.pop())

# Holds a lock through one plugin, and waits for it through the other.
HOST = """
import ctypes, sys, threading
def load(path):
    api = ctypes.CDLL(path).pluginApi
    api.restype = ctypes.POINTER(ctypes.c_void_p)
    call = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p)
    return api()[0], call(api()[2]), call(api()[4])
(shared, lock, has_queued_threads), (_, other_lock, _) = map(load, sys.argv[1:])
lock(shared)
threading.Thread(target=other_lock, args=[shared], daemon=True).start()
while not has_queued_threads(shared):
    pass
"""


def build(compiler, install, source, output, flags):
    prefix = INSTALLS / install
    subprocess.run(f"{compiler} -std=c++20 -I. tests/{source} -o {output} {flags} "
                   f"-Wl,-rpath,{prefix}/lib $(pkg-config --cflags --libs juc)", shell=True,
                   env={**os.environ, "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"}, check=True)


def build_all(*jobs):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda job: build(*job), jobs))


class Installed(unittest.TestCase):
    def setUp(self):
        self.out = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_each_compilers_sanitizers_report_only_real_faults(self):
        for compiler in "g++", "clang++-19":
            build_all(*((compiler, "jdk17", "process/sanitized_program.cc",
                         self.out / f"with_{sanitizer}", f"-fsanitize={sanitizer}")
                        for sanitizer in ("thread", "address")))
            done = subprocess.run([sys.executable, "tests/process/sanitizers_test.py", self.out],
                                  capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, f"{compiler}: {done.stderr}")

    def test_plugins_with_different_engines_cannot_share_a_queue_and_say_so(self):
        engines = "jdk17", "jdk8"
        build_all(*(("g++", engine, "process/plugin.cc", self.out / f"{engine}.so",
                     "-shared -fPIC") for engine in engines))
        done = subprocess.run([sys.executable, "-c", HOST,
                               *(self.out / f"{engine}.so" for engine in engines)],
                              capture_output=True, text=True, timeout=60)
        self.assertIn("two copies of juc that cannot work together", done.stderr)

    def test_a_host_frees_the_nodes_of_a_plugin_that_is_really_unloaded(self):
        host, plugin = self.out / "host", self.out / "plugin.so"
        build_all(("g++", "jdk8", "reuse/unloading_host.cc", host, "-ldl"),
                  ("g++", "jdk8", "process/plugin.cc", plugin,
                   "-shared -fPIC -Wl,--version-script=tests/process/plugin.map"))
        printed = subprocess.check_output([host, plugin], text=True, timeout=60)
        self.assertEqual(printed.splitlines(), ["unmapped", "10 waiting", "0 waiting"])


unittest.main()
