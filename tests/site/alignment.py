"""Which statements are partners, and that the check on them can fail. tools/test-docs runs it."""

import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from tools.alignment import outline, ports
from tools.alignment.meaning import Meanings
from tools.alignment.pairing import Matcher
from tools.alignment.statements import parse_body
from tools.alignment.tokens import tokenise
from tools.lib.java_tags import Tag, read_tags
from tools.site import check
from tools.site.jdk import INSTALLED, Jdk


def partners(java, cpp, hints=()):
    """For each Java statement, the lines of its partners. Each side has its first on line 0."""
    left, right = (parse_body(tokenise("{" + text + "}", 0), text is java) for text in (java, cpp))
    pairing = Matcher(Meanings(left, right, [], [], list(hints))).pair()
    return [sorted(other.tokens[0].line for other in pairing.partners(each))
            for each in left if each.acts]


class Pairs(unittest.TestCase):
    def test_renamed_locals_atomics_and_a_line_of_the_ports_own(self):
        self.assertEqual(partners("int n = stock; if (n > 0) sell(n); shelf.top = null;",
                                  """const int left = stock_.load();
                                     const InFlight::Scope inside(calls_);
                                     if (left > 0)
                                       sell(left);
                                     shelf_->top.clear();"""), [[0], [2], [3], [4]])

    def test_a_finally_is_found_in_its_guard(self):
        self.assertEqual(partners("""final Lock till = this.till; till.lock();
                                     try { sell(); } finally { sweep(); till.unlock(); }""",
                                  """const std::lock_guard guard(till_);
                                     const Finally tidy([&] {
                                       sweep(); });
                                     sell();"""), [[0], [0], [3], [2], [0]])

    def test_one_statement_may_become_two(self):
        self.assertEqual(partners("if ((c = nextCustomer()) != null) serve(c);",
                                  """const auto customer = nextCustomer();
                                     if (customer)
                                       serve(customer);"""), [[0, 1], [2]])

    def test_a_labelled_jump_is_its_flag(self):
        self.assertEqual(partners("again: for (;;) { if (isStale()) continue again; }",
                                  """while (true) {
                                       if (isStale())
                                         again = true; }"""), [[0], [1], [2]])

    def test_a_hint_names_a_partner(self):
        self.assertEqual(partners("ring();", "chime();"), [[]])
        self.assertEqual(partners("ring();", "chime();", [("ring", "chime")]), [[0]])

    def test_a_step_that_is_missing_hidden_or_another_has_none(self):
        for java, cpp, expected in [
                ("bell.signal();", "bell_.await();", [[]]),
                ("return true;", "return false;", [[]]),
                ("count(); sell();", "countAndSell();", [[], []]),
                ("look(); sell(); look();", "look();\nsell();", [[0], [1], []]),
                ("if (shut) throw new IllegalStateException();", "requireNonNull(x);", [[], []])]:
            self.assertEqual(partners(java, cpp), expected, java)


class Outline(unittest.TestCase):
    def test_a_tag_belongs_to_the_member_on_its_line_or_after_its_comment(self):
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "a.h")
        path.write_text("""class A {
                             enum Mode { ONE,  ///< @java A#ONE
                                         TWO };
                             /// @java A#A()
                             template <class T = int>
                             A() : size_{1}, name_("}") {}
                             /// @java A#stray

                             int size_;
                           };""")
        found = [outline.member_at(Tag("java", "A", path, line)) for line in (2, 4, 7)]
        self.assertEqual([each and (each.name, each.last) for each in found],
                         [("ONE", 2), ("A", 6), None])

    def test_each_engine_has_its_own_definition_of_a_shared_member(self):
        for engine, folder in ("java", "jdk17"), ("java8", "jdk8"):
            port = ports.find_ports(engine, read_tags())["AbstractQueuedSynchronizer#acquire(int)"]
            self.assertEqual([each.path.parent.name for each in port.definitions], [folder])


class Check(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.jdk = Jdk(INSTALLED, {"ThreadPoolExecutor"})
        cls.ports = ports.find_ports("java", read_tags())

    def aligned(self, name, without=None):
        port = self.ports[f"ThreadPoolExecutor#{name}"]
        body = [each for each in port.definitions[0].statements if without not in each.texts]
        port = replace(port, definitions=[replace(port.definitions[0], statements=body)])
        port.align(self.jdk, port.name)
        return port

    def test_it_fails_when_execute_loses_its_recheck(self):
        self.assertEqual(ports.unexplained_statements([self.aligned("execute(Runnable)")]), [])
        broken = [self.aligned("execute(Runnable)", without="recheck")]
        self.assertEqual(len(ports.unexplained_statements(broken)), 3)
        self.assertIn("which is under 90%", check.low_share(broken)[0])

    def test_a_statement_that_uses_an_omitted_member_has_its_reason(self):
        (reason,) = self.aligned("shutdown()").reasons.values()
        self.assertIn("no SecurityManager", reason)

    def test_a_reason_that_nothing_needs_is_reported(self):
        port = self.aligned("purge()")
        self.assertEqual(ports.idle_reasons([port]), [])
        port.reasons = {}
        self.assertIn("no Java statement needs `@omits *`", ports.idle_reasons([port])[0])


if __name__ == "__main__":
    unittest.main()
