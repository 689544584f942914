import codecs
import contextlib
import io
import unittest

from lab.study.scenario import parse
from lab.study.source import ScenarioError, decode

CLEAN = "# Título\nversion 1\nlock = ReentrantLock fair\n# 锁\nÄ: lock.tryLock 10ms\n"
LOCK = "lock = ReentrantLock\n"
POOL = "pool = ThreadPoolExecutor 1 1\n"


def meaning(data):
    scenario = parse(decode(data, "f"), "f")
    return (scenario.title, scenario.objects,
            [(step.thread.text, step.target, step.method, step.arguments, step.note)
             for step in scenario.steps])


class Input(unittest.TestCase):
    def test_however_it_was_saved_it_means_the_same(self):
        variants = [CLEAN.encode(name) for name in
                    ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")]
        variants += [codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be")]
        variants += [CLEAN.replace(*pair).encode() for pair in [
            ("\n", "\r\n"), ("\n", "\r"), ("\n", " \n\n\t"), (" ", "\t"), (" ", "\u00a0"),
            ("#", "//"), (" 10ms", "(10ms);"), ("Ä", "A\u0308"), ("version 1\n", "")]]
        for variant in variants:
            self.assertEqual(meaning(variant), meaning(CLEAN.encode()), variant)

    def test_a_legacy_code_page_is_a_warning_in_a_comment_and_an_error_elsewhere(self):
        with contextlib.redirect_stderr(io.StringIO()) as warning:
            self.assertEqual(len(meaning("A: park # café\n# é".encode("latin-1"))[2]), 1)
        self.assertRegex(warning.getvalue(), r"^warning: f:1:14: .*save the file as UTF-8\n$")
        with self.assertRaisesRegex(ScenarioError, "f:1:4: .*save the file as UTF-8"):
            meaning("café: park".encode("latin-1"))

    def test_a_comment_keeps_its_joiners_and_loses_its_control_codes(self):
        self.assertEqual(parse("# a\u200cb\u200dc\x1b\nA: park", "f").title, "a\u200cb\u200dc")

    def test_settings_go_by_name_or_in_order(self):
        for text in "2 4 policy=Discard", "max = 4 core=2 unbounded Discard 1h":
            scenario = parse(f"p = ThreadPoolExecutor {text}\nA: park", "f")
            self.assertEqual(list(scenario.objects["p"].settings.values()),
                             ["2", "4", "2147483647", "Discard", "3600000000000"])


class Mistakes(unittest.TestCase):
    def test_each_gets_its_place_its_cause_and_the_nearest_word(self):
        for text, expected in [
            ("", "1:1: there is no step"),
            ("version 2", "1:9: this lab reads version 1, not 2"),
            ("A lock.lock", "1:1: expected 'NAME = Class'"),
            ("x = ReentrantLok", "1:5: there is no class .* mean 'ReentrantLock'"),
            ("x = ReentrantLock fiar", "1:19: .* mean 'fair'"),
            ("x = ArrayBlockingQueue", "1:5: .* needs a setting capacity"),
            ("x = ArrayBlockingQueue 0", "1:24: capacity must be a number from 1 to"),
            ("x = ThreadPoolExecutor cor=1", "1:24: .* mean 'core'"),
            ("x = ThreadPoolExecutor 2 1", "1:5: core=2 is above max=1"),
            ("x = DelayQueue 3", "1:16: DelayQueue takes no further setting"),
            (LOCK + LOCK, "2:1: the name 'lock' is in use"),
            (LOCK + "c = Condition lok", "2:15: no lock .* mean 'lock'"),
            (LOCK + "A: lok.lock", "2:4: no object .* mean 'lock'"),
            (LOCK + "\tA: lock.unlok", "2:10: .* no method .* mean 'unlock'"),
            (LOCK + "A: unlock", "2:4: .* mean 'lock.unlock'"),
            (LOCK + "A: lock.lock 1", "2:9: wrong number of arguments; write 'lock'"),
            (LOCK + "A: lock.tryLock 5", "2:17: '5' is not a time"),
            (LOCK + "A: lock.tryLock 5s", "2:17: a time must be at most 1s"),
            ("Ann: interrupt An", "1:16: no step is taken .* mean 'Ann'"),
            ("<b>: park", "1:1: a thread's name may have only letters"),
            (POOL + "A: pool.execute t1\nA: finish t2", "3:11: no task .* mean 't1'"),
            (POOL + "A: pool.execute t1\nA: t1.get", "3:4: .* has no future"),
            (POOL + "A: pool.submit t1\nA: t1.cancel ture", "3:14: .* mean 'true'"),
            (POOL + "A: pool.setCorePoolSize 9999999999", "2:25: .* fits an int"),
        ]:
            with self.subTest(text), self.assertRaisesRegex(ScenarioError, "^f:" + expected):
                parse(text, "f")

    def test_each_limit_allows_its_number_and_refuses_one_more(self):
        for line, limit in [("T{}: park", 64), ("A: park # {}", 5000), ("x{} = DelayQueue", 99),
                            ("A: pool.execute t{}", 200), ("A: sleep 1s # {}", 60)]:
            lines = [line.format(number) for number in range(limit + 1)]
            parse(POOL + "\n".join(lines[:-1]) + ("\nA: park" if "=" in line else ""), "f")
            with self.assertRaisesRegex(ScenarioError, f"^f:{limit + 2}:.* at most"):
                parse(POOL + "\n".join(lines), "f")


unittest.main()
