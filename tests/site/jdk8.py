"""JDK 8's sources are found, or downloaded from a server on loopback. tools/test-docs runs it."""

import contextlib
import io
import os
import socket
import subprocess
import sys
import tempfile
import threading
import unittest
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from unittest import mock

from tools.lib.java_tags import read_tags
from tools.site import jdk8_download, jdk8_sources
from tools.site.jdk import Jdk, SiteError, outermost
from tools.site.jdk8_download import AQS_FILE
from tools.site.jdk8_sources import find_jdk8

REAL_JDK8 = jdk8_sources.installed_jdk8()
PREFIX = "/jdk8u432-ga/jdk/src/share/classes/"
FUTURE = "java/util/concurrent/Future.java"
THREAD = "java/lang/Thread.java"
CLASSES = {"Future", "Thread", "Semaphore"}  # The server's JDK has no Semaphore.
STAND_INS = {
    AQS_FILE: b"/* A notice. */\npackage java.util.concurrent.locks;\n"
              b"class AbstractQueuedSynchronizer { Node addWaiter(Node mode) { return mode; } }\n",
    FUTURE: b"package java.util.concurrent;\ninterface Future { default void a() {}\n}\n",
    THREAD: b"package java.lang;\nclass Thread { char brace = '{'; } // }\n",
}


class Handler(BaseHTTPRequestHandler):
    """Serves `server.files`, whose values are contents or statuses."""

    def do_GET(self):
        file = self.path.removeprefix(PREFIX)
        self.server.asked.append(file)
        answer = self.server.files.get(file, 404)
        self.send_response(answer if isinstance(answer, int) else 200)
        self.end_headers()
        self.wfile.write(b"" if isinstance(answer, int) else answer)

    def log_message(self, *_):
        pass


class Isolated(unittest.TestCase):
    """An empty home, no installed JDK, and a server of its own."""

    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.server = self.enterContext(HTTPServer(("127.0.0.1", 0), Handler))
        self.server.files, self.server.asked = dict(STAND_INS), []
        threading.Thread(target=self.server.serve_forever, args=(0.01,)).start()
        self.addCleanup(self.server.shutdown)
        self.enterContext(mock.patch.dict(os.environ, clear=True, values={
            "PATH": os.environ["PATH"], "HOME": str(self.home), "no_proxy": "*",
            "JUC_JDK8_URL": f"http://127.0.0.1:{self.server.server_port}/"}))
        self.enterContext(mock.patch.object(jdk8_sources, "COLLECTIONS", [
            each if each.startswith("~") else f"~/root{each}"
            for each in jdk8_sources.COLLECTIONS]))
        self.said = self.enterContext(contextlib.redirect_stdout(io.StringIO()))


class Finding(Isolated):
    def install(self, place, member="java/util/concurrent/CompletableFuture.java"):
        path = self.home / place
        path.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(member, "")
        return path

    def test_each_usual_place_is_searched_and_named(self):
        for place in ("root/usr/lib/jvm/openjdk-8", ".sdkman/candidates/java/8.0.432-tem",
                      ".jdks/corretto-1.8",
                      "root/Library/Java/JavaVirtualMachines/zulu-8.jdk/Contents/Home",
                      "Library/Java/JavaVirtualMachines/zulu-8.jdk/Contents/Home"):
            archive = self.install(f"{place}/src.zip")
            self.assertEqual(find_jdk8(False, CLASSES), archive)
            self.assertIn(str(archive), self.said.getvalue())
            archive.unlink()

    def test_the_variables_come_first_and_may_name_the_jre(self):
        self.install(".jdks/8/src.zip")
        for name, inside in ("CONDA_PREFIX", ""), ("JAVA_HOME", "jre"), ("JAVA8_HOME", ""):
            os.environ[name] = str(self.home / name / inside)
            archive = self.install(f"{name}/src.zip")
            self.assertEqual(find_jdk8(False, CLASSES), archive)

    def test_other_versions_and_broken_archives_are_passed_over(self):
        self.install(".jdks/11/lib/src.zip",
                     "java.base/java/util/concurrent/CompletableFuture.java")
        self.install(".jdks/7/src.zip", AQS_FILE)
        self.install(".jdks/text/src.zip").write_text("text")
        (self.home / ".jdks/11/src.zip").symlink_to("nowhere")
        os.environ["JAVA8_HOME"] = str(self.home / ".jdks/11")
        self.assertIsNone(find_jdk8(False, CLASSES))
        self.assertRegex(self.said.getvalue(), "JAVA8_HOME is .* no src.zip.*\n.*--download-jdk8")
        self.assertEqual(self.server.asked, [])


class Downloading(Isolated):
    def kept(self):
        return {path.name for path in self.home.rglob("*") if path.is_file()}

    def test_the_files_are_fetched_once_and_make_a_jdk(self):
        tree = find_jdk8(True, CLASSES)
        self.assertEqual(tree, self.home / ".cache/juc/jdk8u432-ga")
        self.assertEqual(set(self.server.asked),
                         {*STAND_INS, "java/util/concurrent/Semaphore.java"})
        self.assertTrue(Jdk(tree, CLASSES).has_old_aqs)
        self.server.asked.clear()
        self.assertEqual([find_jdk8(True, CLASSES), find_jdk8(False, CLASSES)], [tree, tree])
        self.assertEqual(self.server.asked, [])

    def test_a_wrong_answer_is_not_kept_and_the_next_run_carries_on(self):
        whole = STAND_INS[FUTURE]
        for answer in (b"<html>Log in</html>", b"<pre>\n" + whole, whole[:-3], b"",
                       STAND_INS[THREAD], 503):
            self.server.files[FUTURE] = answer
            with self.assertRaisesRegex(SiteError, r"\ACannot download.*Future.java.*\Z"):
                find_jdk8(True, CLASSES)
            self.assertEqual(self.kept(), {Path(AQS_FILE).name, "Thread.java"})
            self.assertIsNone(find_jdk8(False, CLASSES))
        self.server.files[FUTURE] = whole
        self.assertEqual((find_jdk8(True, CLASSES) / FUTURE).read_bytes(), whole)
        self.assertEqual(self.server.asked.count(THREAD), 1)

    def test_a_server_that_has_nothing_is_not_believed(self):
        find_jdk8(True, set())
        self.server.files = {}
        with self.assertRaisesRegex(SiteError, "status 404"):
            find_jdk8(True, CLASSES)
        self.assertEqual(self.kept(), {Path(AQS_FILE).name})

    def test_a_base_that_is_no_url_is_named(self):
        os.environ["JUC_JDK8_URL"] = "mirror"
        with self.assertRaisesRegex(SiteError, "JUC_JDK8_URL is mirror"):
            find_jdk8(True, CLASSES)

    def test_offline_the_command_says_so_in_one_line(self):
        deaf = self.enterContext(socket.socket())
        deaf.bind(("127.0.0.1", 0))
        os.environ["JUC_JDK8_URL"] = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        done = subprocess.run([sys.executable, "-m", "tools.site", "--download-jdk8", "--out",
                               self.home / "out"], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, r"\ACannot download .* Are you offline\? .*\n\Z")
        self.assertEqual(self.kept(), set())

    @unittest.skipUnless(REAL_JDK8, "no JDK 8 is installed")
    def test_every_real_source_is_accepted(self):
        classes = {outermost(tag.name) for tag in read_tags()}
        with zipfile.ZipFile(REAL_JDK8) as archive:
            self.server.files = {file: archive.read(file) for file in
                                 set(jdk8_download.files_of(classes)) & set(archive.namelist())}
        tree = find_jdk8(True, classes)
        for file, data in self.server.files.items():
            self.assertEqual((tree / file).read_bytes(), data)


if __name__ == "__main__":
    unittest.main()
