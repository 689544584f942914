"""Version 2: pauses, virtual time, and calls inside tasks. Each runs beside the JVM."""

import os
import pty
import re
import subprocess
import sys
import unittest

from tests.lab.lab_case import LabCase

POOL = "version 2; pool = ThreadPoolExecutor core=1 max=1; "
LOCK = "version 2; lock = ReentrantLock; "


class BesideTheJvm(LabCase):
    def agreed(self, text, *arguments):
        printed = self.play(text, "--jvm", *arguments)
        self.assertIn("The port and the JVM agree on every step.", printed)
        return printed


class Pauses(BesideTheJvm):
    def test_a_task_that_is_queued_after_a_shutdown_is_taken_back(self):
        text = self.agreed(
            POOL
            + "main: pool.prestartCoreThread; A: pool.execute t1 until offer; "
            "main: pool.shutdown; A: continue"
        )
        self.assertRegex(
            text,
            r"A ran execute\(workerCountOf, isRunning, offer … A is paused as it "
            r"enters offer: execute › offer \(executors/thread_pool_executor.cc:\d+\)",
        )
        self.assertRegex(
            text,
            r"TERMINATED.* isRunning, remove\(.*reject\(.*" r"A threw RejectedExecutionException",
        )

    def test_step_goes_to_each_entry_and_exit(self):
        text = self.agreed(LOCK + "A: lock.lock until Sync.lock" + "; A: step" * 7)
        self.assertEqual(
            re.findall(r"A is paused as it (\w+ [\w.]+)", text),
            [
                "enters Sync.lock",
                "enters NonfairSync.initialTryLock",
                "enters compareAndSetState",
                "leaves compareAndSetState",
                "leaves NonfairSync.initialTryLock",
                "leaves Sync.lock",
                "leaves lock",
            ],
        )
        self.assertIn("A returned", text)

    def test_a_worker_can_be_paused_before_it_exists_and_a_parked_thread_once_it_wakes(self):
        text = self.agreed(
            POOL
            + "worker-1: until runWorker; main: pool.submit t1; B: t1.get; "
            "B: until report; worker-1: continue; main: finish t1; B: continue"
        )
        self.assertRegex(
            text,
            (
                "worker-1 is paused as it enters runWorker.*t1 is running.*"
                "B is paused as it enters report.*B returned t1"
            ),
        )

    def test_a_thread_that_waits_for_a_paused_one_spins_and_then_goes_on(self):
        text = " ".join(self.study("--jvm", "late-interrupt").split())
        self.assertRegex(
            text, "worker-1 spins: .*handlePossibleCancellationInterrupt.*t2 is running.*agree"
        )

    def test_a_point_that_is_never_reached_lists_those_that_were(self):
        self.assertRegex(
            self.play(LOCK + "A: lock.lock until park", status=2),
            "mine:3:20: A never reached park. It went through: lock, Sync.lock, ",
        )
        self.assertIn(
            "did you mean 'initialTryLock'",
            self.play(LOCK + "A: lock.lock until initalTryLock", status=2),
        )
        self.assertIn(
            "B has not reached cleanQueue",
            self.play(LOCK + "A: lock.lock; B: lock.lock until cleanQueue", status=2),
        )

    def test_each_step_that_cannot_be_taken_says_why(self):
        for text, cause in [
            (LOCK + "A: lock.lock; A: continue", "A is not paused: it is not inside a call"),
            (LOCK + "A: lock.lock; B: lock.lock; B: continue", "it is parked"),
            (LOCK + "A: lock.lock until lock; A: lock.unlock", "it is paused; write 'A: continue'"),
            (POOL + "A: interrupt worker-1", "no pool has started worker-1"),
            (
                POOL + "A: pool.submit a; A: pool.submit b; b: a.get",
                "b is not running: it has not started",
            ),
            (POOL + "main: advance 40000d", "at most 100 years"),
        ]:
            with self.subTest(text):
                self.assertIn(cause, self.play(text, status=2))


class Time(BesideTheJvm):
    def test_a_timeout_ends_exactly_on_time(self):
        text = self.agreed(
            LOCK + "A: lock.lock; B: lock.tryLock 5min; main: advance 299999ms; main: advance 1ms"
        )
        self.assertRegex(
            text,
            (
                "B is parked for 1ms .*4\\. main: advance 1ms .*B wakes: lock.tryLock 5min returned"
                " false"
            ),
        )

    def test_rate_and_delay_start_at_the_times_of_the_javadoc(self):
        steps = "; main: advance 1s" * 11
        for method, starts in ("scheduleAtFixedRate", ["5s", "7s", "9s", "11s"]), (
            "scheduleWithFixedDelay",
            ["5s", "8s", "11s"],
        ):
            text = self.agreed(
                "version 2; timer = ScheduledThreadPoolExecutor 1; t = Task 1s; main:"
                f" timer.{method} t 5s 2s{steps}"
            )
            self.assertEqual(re.findall(r"the time is (\w+) t is running", text), starts)

    def test_a_step_with_too_many_timers_stops_and_says_so(self):
        self.assertIn(
            "The clock stops after 10s",
            self.play(
                (
                    "version 2; timer = ScheduledThreadPoolExecutor 1; t = Task 0; "
                    "main: timer.scheduleAtFixedRate t 0 1ms; main: advance 1h"
                ),
                "--calls=none",
            ),
        )

    def test_a_longest_timeout_never_comes(self):
        self.assertIn(
            "B is still blocked",
            self.agreed(
                LOCK
                + "A: lock.lock; B: lock.tryLock(Long.MAX_VALUE, TimeUnit.DAYS); main: advance"
                " 1000d"
            ),
        )


class Tasks(BesideTheJvm):
    def test_a_task_that_waits_for_its_subtask_deadlocks(self):
        self.assertIn(
            "Deadlock: parent waits for child, which is in the queue of pool",
            self.agreed(
                POOL + "main: pool.submit parent; parent: pool.submit child; parent: child.get"
            ),
        )

    def test_an_exception_from_a_call_ends_the_task(self):
        self.assertRegex(
            self.agreed(
                POOL + "lock = ReentrantLock; main: pool.submit a; a: lock.unlock; main: a.get"
            ),
            "a threw IllegalMonitorStateException.*a is failed.*main threw ExecutionException",
        )

    def test_join_waits_for_a_call_or_a_worker_to_end(self):
        text = self.agreed(
            POOL
            + "A: sleep 1h; B: A.join(); main: A.interrupt(); main: pool.prestartCoreThread; "
            "B: join worker-1; main: pool.shutdown"
        )
        self.assertEqual(re.findall(r"\| (B blocks|B wakes)", text), ["B blocks", "B wakes"] * 2)

    def test_cancelling_a_running_task_does_not_search_the_queue(self):
        text = self.agreed(
            "version 2; timer = ScheduledThreadPoolExecutor 1; main: timer.setRemoveOnCancelPolicy"
            " true; main: timer.schedule t 0; main: t.cancel false"
        )
        self.assertNotIn("remove(", text)


class Deviations(LabCase):
    def test_each_is_named_and_is_no_failure(self):
        for text, reason in [
            (
                (
                    "q = SynchronousQueue fair; A: q.offer 5 2h; C: q.put 4; B: q.put 3; main:"
                    " interrupt C; D: interrupt D; C: interrupt B; C: q.take; C: q.take; D: q.add"
                    " 6; B: q.poll 2h; D: q.take"
                ),
                "fair SynchronousQueue",
            ),
            (
                (
                    "p = ScheduledThreadPoolExecutor 1; A: p.schedule t1 1h; A: p.schedule t2 2h;"
                    " A: p.schedule t3 3h; A: p.schedule t4 4h; A: t1.cancel false; A: p.purge"
                ),
                "rebuilds the heap once",
            ),
            ("d = LinkedBlockingDeque; A: interrupt A; A: d.put 1", "JDK-8355726"),
            ("p = ThreadPoolExecutor 1 1; A: p.shutdown until onShutdown", "lets go of mainLock"),
        ]:
            with self.subTest(reason):
                self.assertRegex(self.play(text, "--jvm"), f"A deliberate deviation: [^.]*{reason}")


class Prompt(LabCase):
    def test_it_keeps_what_works_undoes_and_saves(self):
        text = self.study(
            "-i",
            typed=(
                "lock = ReentrantLock\nA: lock.lok\nA: lock.lock until after tryAcquire or"
                " Sync.lock\nA: lock.unlock\nA: step\nundo\nA: continue\nsave"
                " mine.scenario\nsave\nquit\n"
            ),
        )
        for part in (
            "did you mean 'lock'",
            "it is paused",
            "Undid: A: step",
            "save needs a file's name",
        ):
            self.assertIn(part, text)
        self.assertEqual(
            (self.directory / "mine.scenario").read_text().splitlines(),
            [
                "version 2",
                "lock = ReentrantLock",
                "A: lock.lock until after tryAcquire or Sync.lock",
                "A: continue",
            ],
        )
        self.assertIn("lock.owner = A", self.study("mine.scenario"))

    def test_it_overwrites_no_other_file_and_prints_what_was_not_saved(self):
        (self.directory / "notes").write_text("mine")
        text = self.study("-i", typed="A: park\nsave notes\n")
        self.assertEqual((self.directory / "notes").read_text(), "mine")
        self.assertRegex(text, "notes exists(.|\n)*This was not saved:\nversion 2\nA: park\n")

    def test_tab_completes_classes_methods_and_points(self):
        self.assertEqual(
            self.type_at_a_terminal(
                "lock = ReentrantLo\t\nA: lock.lockI\tuntil initialT\t\nsave mine\nquit\n"
            ),
            "version 2\nlock = ReentrantLock\nA: lock.lockInterruptibly until initialTryLock\n",
        )

    def type_at_a_terminal(self, keys):
        keyboard, terminal = pty.openpty()
        with subprocess.Popen(
            [sys.executable, "-Bm", "lab.study", "-i"],
            cwd=self.directory,
            env=self.environment,
            stdin=terminal,
            stdout=terminal,
        ) as lab:
            os.close(terminal)
            for line in keys.splitlines(keepends=True):
                shown = b""
                while not shown.endswith(b"lab> "):
                    shown += os.read(keyboard, 4096)
                os.write(keyboard, line.encode())
        os.close(keyboard)
        self.assertEqual(lab.returncode, 0)
        return (self.directory / "mine").read_text()


unittest.main()
