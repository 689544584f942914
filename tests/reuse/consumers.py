"""Builds and runs, outside the checkout, the very files that docs/reuse.md shows."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(tempfile.mkdtemp())
REPOSITORY = ROOT / "juc"
INSTALLS = Path(os.environ.get("JUC_INSTALLS", ROOT))  # Two are left here for later scripts.


def run(command, directory, **environment):
    done = subprocess.run(command, shell=True, cwd=directory, env={**os.environ, **environment},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stdout}")
    return done.stdout


def setUpModule():
    unittest.addModuleCleanup(shutil.rmtree, ROOT)
    REPOSITORY.mkdir()
    run("git ls-files -co --exclude-standard | tar -c --ignore-failed-read -T - "
        f"| tar -x -C {REPOSITORY}", ".")
    run("git init -b main && git add . && git -c user.name=test -c user.email=test commit -m test",
        REPOSITORY)
    page = Path("docs/reuse.md").read_text().replace("https://example.com/juc.git",
                                                     REPOSITORY.as_uri())
    for name, text in re.findall(r"<!-- file: (\S+) -->\n```\w+\n(.*?)```", page, re.DOTALL):
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_text(text)


class Consumers(unittest.TestCase):
    def build_and_run(self, name, command, **environment):
        shutil.copy(ROOT / "main.cc", ROOT / name)
        self.assertTrue(run(command, ROOT / name, **environment).endswith("tea is ready\n"))

    def with_cmake(self, name, options):
        """A unity build takes a third of the time. The package below is built file by file."""
        options += " -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0"
        self.build_and_run(name, f"cmake -B out {options} && cmake --build out -j2 --target app "
                                 "&& out/app")

    def test_bazel_from_a_git_url(self):
        self.addCleanup(run, "bazel clean --expunge", ROOT / "bazel")
        self.build_and_run("bazel", "bazel build //:app && bazel-bin/app")
        symbols = run("nm -C bazel-bin/app", ROOT / "bazel")
        self.assertNotRegex(symbols, "ThreadPoolExecutor|TransferStack|CountDownLatch")

    def test_fetch_content_from_a_git_url(self):
        self.with_cmake("fetch", "")

    def test_subdirectory_shared_with_clang_on_the_jdk8_engine(self):
        shutil.copytree(REPOSITORY, ROOT / "subdirectory/juc", ignore=lambda *_: ["build"])
        self.with_cmake("subdirectory", "-DCMAKE_CXX_COMPILER=clang++-19 -DBUILD_SHARED_LIBS=ON "
                                        "-DJUC_JDK8=ON -DCMAKE_CXX_VISIBILITY_PRESET=hidden "
                                        "-DJUC_INSTALL=ON")
        self.assertIn("acquireQueued", run("nm out/juc/libjuc_aqs.so", ROOT / "subdirectory"))
        run("cmake --build out -j2 --target juc_collections juc_synchronizers juc_debug_types && "
            f"cmake --install out/juc --prefix {INSTALLS}/jdk8", ROOT / "subdirectory")

    def test_the_deb_with_find_package_and_the_tarball_with_pkg_config(self):
        run(f"sh -e {ROOT}/package.sh", REPOSITORY)
        run("dpkg-deb -x juc/build/*.deb deb && mkdir tar && "
            "tar -xf juc/build/*.tar.gz -C tar --strip-components=1 && rm -r juc/build", ROOT)
        shutil.copytree(ROOT / "deb/usr", INSTALLS / "jdk17")
        self.with_cmake("installed", f"-DCMAKE_PREFIX_PATH={ROOT}/deb/usr")
        self.build_and_run("pkg_config", "sh -e build.sh && ./app",
                           PKG_CONFIG_PATH=f"{ROOT}/tar/lib/pkgconfig")


unittest.main()
