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
    return (
        scenario.title,
        scenario.objects,
        [
            (step.thread.text, step.target, step.method, step.arguments, step.note)
            for step in scenario.steps
        ],
    )


class Input(unittest.TestCase):
    def test_however_it_was_saved_it_means_the_same(self):
        variants = [
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ]
        variants += [codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be")]
        variants += [
            CLEAN.replace(*pair).encode()
            for pair in [
                ("\n", "\r\n"),
                ("\n", "\r"),
                ("\n", " \n\n\t"),
                (" ", "\t"),
                (" ", "\u00a0"),
                ("#", "//"),
                (" 10ms", "(10ms);"),
                ("Ä", "A\u0308"),
                ("version 1\n", ""),
            ]
        ]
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
            self.assertEqual(
                list(scenario.objects["p"].settings.values()),
                ["2", "4", "2147483647", "Discard", "3600000000000"],
            )


class Java(unittest.TestCase):
    def assert_same(self, typed, plain):
        def essence(text):
            scenario = parse(text, "f")
            return (
                [(each.name, each.type, each.settings) for each in scenario.objects.values()],
                [
                    (step.thread.text, step.target, step.method, step.arguments)
                    for step in scenario.steps
                ],
            )

        with self.subTest(typed):
            self.assertEqual(essence(typed), essence(plain))

    def test_declarations(self):
        for typed, plain in [
            ("private final ReentrantLock x = new ReentrantLock(true);", "ReentrantLock fair"),
            (
                "BlockingQueue<List<? extends Job>> x = new ArrayBlockingQueue<>(1_0);",
                "ArrayBlockingQueue 10",
            ),
            (
                (
                    "import java.util.concurrent.*;\nvar x = new java.util.concurrent.Semaphore(2,"
                    " true)"
                ),
                "Semaphore 2 fair",
            ),
            ("x = new LinkedBlockingQueue<String>(Integer.MAX_VALUE)", "LinkedBlockingQueue"),
            (
                (
                    "x = new ThreadPoolExecutor(2, 4, 60L, TimeUnit.SECONDS, new"
                    " ArrayBlockingQueue<>(2), Executors.defaultThreadFactory(), new"
                    " ThreadPoolExecutor.CallerRunsPolicy());"
                ),
                "ThreadPoolExecutor 2 4 2 CallerRuns 60s",
            ),
            (
                (
                    "x = new ThreadPoolExecutor(1, 1, 0L, MILLISECONDS, new"
                    " SynchronousQueue<Runnable>())"
                ),
                "ThreadPoolExecutor 1 1 queue=0 keepAlive=0",
            ),
            (
                (
                    "x = ThreadPoolExecutor corePoolSize=2 maximumPoolSize=4 keepAliveTime=60s"
                    " workQueue=2 handler=DiscardPolicy"
                ),
                "ThreadPoolExecutor 2 4 2 Discard 1min",
            ),
            (
                "ExecutorService x = Executors.newFixedThreadPool(3);",
                "ThreadPoolExecutor 3 3 keepAlive=0",
            ),
            (
                "x = Executors.newCachedThreadPool()",
                "ThreadPoolExecutor 0 2147483647 0 keepAlive=60s",
            ),
            ("x = Executors.newSingleThreadScheduledExecutor()", "ScheduledThreadPoolExecutor 1"),
            ("x＝new CountDownLatch（２）；", "CountDownLatch 2"),
        ]:
            self.assert_same(typed + "\nA: park", f"x = {plain}\nA: park")

    def test_calls(self):
        objects = (
            LOCK
            + POOL
            + "rw = ReentrantReadWriteLock\nq = LinkedBlockingQueue\ns = Semaphore 1\n"
            "timer = ScheduledThreadPoolExecutor 1\nCondition c = lock.newCondition();\nB: park\n"
        )
        for typed, plain in [
            ("lock.tryLock(1, TimeUnit.SECONDS);", "lock.tryLock 1s"),
            ("lock.tryLock 1.5 s", "lock.tryLock 1500ms"),
            ("lock.tryLock(Duration.ofMinutes(2))", "lock.tryLock 2min"),
            ("rw.readLock().lock();", "rw.readLock.lock"),
            ('boolean ok = q.offer("a", 5, MILLISECONDS);', "q.offer a 5ms"),
            ("q。offer（“a”，20ms）　＃ 注", "q.offer a 20ms"),
            ("s.tryAcquire(2, 3, SECONDS)", "s.tryAcquire 2 3s"),
            (
                "timer.scheduleAtFixedRate(t, 0, 2, TimeUnit.HOURS)",
                "timer.scheduleAtFixedRate t 0 2h",
            ),
            ("Future<?> f = pool.submit(t);\nA: f.get();", "pool.submit t\nA: t.get"),
            ("pool.getQueue().size()", "pool.getQueue.size"),
            ("c.awaitNanos(5)", "c.awaitNanos 5ns"),
            ("Thread.sleep(100)", "sleep 100ms"),
            ("TimeUnit.SECONDS.sleep(2)", "sleep 2s"),
            ("B.interrupt()", "interrupt B"),
            ("B.join()", "join B"),
            ("Thread.currentThread().interrupt()", "interrupt A"),
            ("LockSupport.unpark(B)", "unpark B"),
        ]:
            self.assert_same(f"{objects}A： {typed}", f"{objects}A: {plain}")

    def test_a_point_may_have_its_class_as_the_javadoc_writes_it(self):
        step = parse("A: park until after LockSupport#park # why", "f").steps[0]
        self.assertEqual((str(step.stops[0]), step.note), ("after LockSupport.park", "why"))

    def test_a_declared_queue_becomes_its_pools(self):
        self.assert_same(
            (
                "q = new ArrayBlockingQueue<>(3)\np = new ThreadPoolExecutor(1, 2, 1, HOURS, q)\nA:"
                " q.size()"
            ),
            "p = ThreadPoolExecutor 1 2 3\nA: p.getQueue.size",
        )

    def test_a_stamp_may_have_a_name_and_a_merge_its_function(self):
        start = "s = new StampedLock()\nm = new ConcurrentHashMap<>()\n"
        self.assert_same(
            start + "A: long v = s.readLock();\nA: s.unlock(v);\nA: m.merge(1, 2, Integer::sum);",
            start + "A: s.readLock\nA: s.unlock\nA: m.merge 1 2",
        )
        for rest in "B: s.unlock(v)", "A: s.readLock()\nA: s.unlock(v)":
            with self.assertRaisesRegex(ScenarioError, "'v' is not .'s last stamp from s"):
                parse(start + "A: v = s.readLock()\n" + rest, "f")

    def test_the_new_words_are_still_free_as_names(self):
        scenario = parse(
            (
                "version 1\nnew = LinkedBlockingQueue\nThread = DelayQueue\nuntil: new.put until\n"
                "step: new.offer until 1h\nthread-1: Thread.put SECONDS\nA: new.put 'a # b'"
            ),
            "f",
        )
        self.assertEqual(
            [step.arguments[0][1] for step in scenario.steps],
            ["until", "until", "SECONDS", "a\u00a0#\u00a0b"],
        )


class Mistakes(unittest.TestCase):
    def test_each_gets_its_place_its_cause_and_the_nearest_word(self):
        for text, expected in [
            ("", "1:1: there is no step"),
            ("version 3", "1:9: this lab reads versions 1 and 2, not 3"),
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
            ("version 1\nA: sleep 5s", "2:1: a time that is above 1s .* needs 'version 2'"),
            ("version 1\nA: park until park", "2:1: 'until' needs 'version 2'"),
            (LOCK + "lock.lock();", "2:1: say which thread does this, as in 'main: lock.lock'"),
            (LOCK + "A: lock.lock until a b", "2:14: write 'until METHOD'"),
            ("Thread t = new Thread(job);", "1:16: a thread needs no declaration"),
            ("p = Executors.newFixedPool(2)", "1:15: .* mean 'newFixedThreadPool'"),
            (
                "p = Executors.newSingleThreadExecutor()\nA: p.setCorePoolSize 2",
                "2:6: .* hides its pool",
            ),
            ("p = ThreadPoolExecutor 1 1 DelayQueue", "1:28: a pool in the lab can have one of"),
            (POOL + "A: pool.execute(() -> work())", "2:4: give the task a name"),
            (POOL + "worker-1: park", "2:1: worker-1 is a pool's worker"),
            ("Ann: interrupt An", "1:16: no step is taken .* mean 'Ann'"),
            ("<b>: park", "1:1: a thread's name may have only letters"),
            (POOL + "A: pool.execute t1\nA: finish t11", "3:11: no task .* mean 't1'"),
            (POOL + "A: pool.execute t1\nA: t1.get", "3:4: .* has no future"),
            (POOL + "A: pool.submit t1\nA: t1.cancel ture", "3:14: .* mean 'true'"),
            (POOL + "A: pool.setCorePoolSize 9999999999", "2:25: .* fits an int"),
        ]:
            with self.subTest(text), self.assertRaisesRegex(ScenarioError, "^f:" + expected):
                parse(text, "f")

    def test_a_far_word_gets_no_suggestion_and_a_long_one_is_cut(self):
        for text in (
            "x = Banana",
            LOCK + "A: lock.frobnicate",
            "x = " + "y" * 100_000,
            "a<" * 50_000,
        ):
            with self.assertRaises(ScenarioError) as caught:
                parse(text, "f")
            self.assertNotIn("did you mean", str(caught.exception))
            self.assertLess(len(str(caught.exception)), 120)

    def test_each_limit_allows_its_number_and_refuses_one_more(self):
        for line, limit in [
            ("T{}: park", 64),
            ("A: park # {}", 5000),
            ("x{} = DelayQueue", 99),
            ("A: pool.execute t{}", 200),
            ("A: sleep 1s # {}", 60),
        ]:
            lines = [line.format(number) for number in range(limit + 1)]
            parse(POOL + "\n".join(lines[:-1]) + ("\nA: park" if "=" in line else ""), "f")
            with self.assertRaisesRegex(ScenarioError, f"^f:{limit + 2}:.* at most"):
                parse(POOL + "\n".join(lines), "f")


unittest.main()
