"""Each of the site's checks can fail, and other JDK sources are used or refused.

tools/test-docs runs it.
"""

import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

from tools.lib.java_tags import Tag, read_omissions, read_tags
from tools.site import check, doxygen
from tools.site.jdk import INSTALLED, Jdk, SiteError
from tools.site.sides import javadoc, reading_order

ADD_WAITER = "AbstractQueuedSynchronizer#addWaiter(Node)"
OLD_AQS = """// A notice.
package java.util.concurrent.locks;
class AbstractQueuedSynchronizer {
    /*
     * One.
     *
     * Two.
     */

    /**
     * Adds a {@code List<T>}, see {@link #enq(Node, int)}.
     * @return <a href="elsewhere.html">this page</a>
     */
    private Node addWaiter(Node mode) {
        return standInForTheRealThing;
    }
}
"""


class InDirectory(unittest.TestCase):
    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, text):
        (self.directory / name).write_text(text)
        return self.directory / name

    def archive(self, name, text):
        with zipfile.ZipFile(self.directory / "src.zip", "w") as archive:
            archive.writestr(name, text)
        return self.directory / "src.zip"


class Tags(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.jdk = Jdk(INSTALLED, {"FutureTask", "Future", "RunnableFuture", "Runnable"})
        cls.tags = [tag for tag in read_tags() if tag.name.startswith(("Future", "RunnableFuture"))]

    def test_a_tag_with_the_wrong_parameters_is_reported(self):
        tags = [Tag("java", f"FutureTask#awaitDone({parameters})", Path("a.h"), 7)
                for parameters in ("boolean,long", "long")]
        self.assertEqual(check.unresolved_tags(tags, self.jdk),
                         ["a.h:7: the JDK has no FutureTask#awaitDone(long)"])

    def test_an_untagged_private_method_or_field_is_reported(self):
        for name in "FutureTask#awaitDone(boolean,long)", "FutureTask#outcome":
            others = [tag for tag in self.tags if tag.name != name]
            self.assertEqual(check.unaccounted_members(others, read_omissions(), self.jdk),
                             [f"{name} has no @java tag, and is not in docs/omissions.md"])


class Pages(InDirectory):
    def test_a_missing_file_or_anchor_is_reported(self):
        self.write("b.html", '<h2 id="here">')
        self.write("a.html", '<a href="b.html#here"><a href="b.html#gone"><img src="c.png">')
        self.assertCountEqual(check.broken_links(self.directory),
                              ["a.html: the link to b.html#gone is broken",
                               "a.html: the link to c.png is broken"])

    def test_a_reading_order_or_a_jdk8_note_that_names_no_port_is_reported(self):
        with self.assertRaisesRegex(SiteError, "names DelayQueue#take, which is not ported"):
            reading_order.algorithm_of("DelayQueue", ["DelayQueue#offer(E)"])
        tags = [tag for tag in read_tags() if tag.name != "ThreadPoolExecutor#COUNT_MASK"]
        self.assertEqual(check.stale_jdk8_notes(tags, None),
                         ["docs/jdk8.md: ThreadPoolExecutor#COUNT_MASK is not ported"])

    def test_an_undocumented_public_member_fails_doxygen(self):
        doxygen.stage(self.directory)
        shutil.rmtree(self.directory / "juc")
        (self.directory / "juc").mkdir()
        self.write("juc/a.h", "/// A class.\nclass A {\n public:\n  void silent();\n};\n")
        with self.assertRaisesRegex(SiteError, r"silent\(\).*is not documented"):
            doxygen.run(self.directory, "")


class OtherSources(InDirectory):
    def refusal(self, *arguments):
        done = subprocess.run([sys.executable, "-m", "tools.site", "--out", self.directory / "out",
                               *arguments], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 2)
        return done.stderr

    def test_jdk8s_sources_are_known_by_their_aqs_and_name_their_version(self):
        archive = self.archive("java/util/concurrent/locks/AbstractQueuedSynchronizer.java",
                               OLD_AQS)
        jdk = Jdk(archive, set())
        self.assertTrue(jdk.has_old_aqs)
        self.assertEqual((jdk.licence("AbstractQueuedSynchronizer"), jdk.version),
                         ("// A notice.", "8"))
        self.assertEqual(javadoc.javadoc_of(ADD_WAITER, jdk),
                         '<div>Adds a <code>List&lt;T&gt;</code>, see <code>enq(Node, int)</code>.'
                         '\n</div><ul class="tags"><li><b>Returns:</b> this page</li></ul>')
        self.assertEqual(javadoc.essays_of("AbstractQueuedSynchronizer", jdk), ["One.\n\nTwo."])
        self.assertIn("does not say what JDK 8 has in place of AbstractQueuedSynchronizer#head",
                      "".join(check.stale_jdk8_notes(read_tags(), jdk)))
        self.write("release", 'JAVA_VERSION="1.8.0_392"')
        self.assertEqual(Jdk(archive, set()).version, "8u392")

    def test_a_missing_or_wrong_archive_is_named(self):
        for path, cause in [(self.directory / "none.zip", "does not exist"),
                            (self.write("text.zip", "text"), "is not a JDK's src.zip"),
                            (self.archive("Other.java", ""), "has no java/util/concurrent")]:
            self.assertIn(f"{path} {cause}", self.refusal("--jdk-src", path))

    def test_a_directory_with_other_files_is_left_alone(self):
        (self.directory / "out").mkdir()
        mine = self.write("out/mine", "kept")
        self.assertIn("is in use for something else", self.refusal())
        self.assertEqual(mine.read_text(), "kept")


if __name__ == "__main__":
    unittest.main()
