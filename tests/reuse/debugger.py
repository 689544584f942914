"""Usage: debugger.py PREFIX...

Builds debuggee.cc against each install of juc, and checks what gdb's printers show of it.
An install may be of either engine, static or shared, and with or without debug info.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

# In these, `…` stands for any text.
LOCKS = {
    "lock": 'juc::ReentrantLock (locked by "main", holds 2, waiters ["first", "second"])',
    "base": 'juc::ReentrantLock (locked by "main", holds 2, waiters ["first", "second"])',
    "fair": "juc::ReentrantLock (unlocked, fair)",
    "condition": 'juc::Condition (waiters ["early", "late"])',
    "quiet": "juc::Condition (no waiters)",
    "read": 'juc::ReentrantReadWriteLock (read holds 3, readers ["main" x1, "reader" x2], '
            'waiters ["writer"])',
    "written": 'juc::ReentrantReadWriteLock (write-locked by "main", write holds 1, '
               'waiters ["viewer" (shared)])',
    "written.writerLock_": '…WriteLock (write-locked by "main", write holds 1, …)',
    "semaphore": 'juc::Semaphore (permits 2, waiters ["greedy" (shared)])',
    "latch": 'juc::CountDownLatch (count 3, waiters ["joiner" (shared)])',
    "barrier": 'juc::CyclicBarrier (parties 3, arrived 1, waiters ["punctual"])',
    "tripping": 'juc::CyclicBarrier (parties 1, arrived 1, locked by "actor")',
    "broken": "juc::CyclicBarrier (parties 2, arrived 0, broken)",
    "gate": 'Gate (state 7, waiters ["visitor" (shared)]) = {number = 3}',
}
QUEUES = {
    "array": 'juc::ArrayBlockingQueue<int> (size 3, capacity 3, putters ["producer"]) = {2, 3, 4}',
    "linked": 'juc::LinkedBlockingQueue<…> (size 2) = {"a", "b"}',
    "drained": 'juc::LinkedBlockingQueue<int> (size 0, capacity 4, takers ["consumer"])',
    "boxed": "juc::LinkedBlockingQueue<Fragile> (size 1) = {{value = 8}}",
    "deque": "juc::LinkedBlockingDeque<int> (size 2) = {1, 2}",
    "priority": "juc::PriorityBlockingQueue<int…> (size 3, in heap order) = {1, 3, 2}",
    "delay": "juc::DelayQueue<Alarm…> (size 2) = {{hours = 1}, {hours = 2}}",
    "transfer": 'juc::LinkedTransferQueue<int> (size 2, transferrers ["courier"]) = {2, 3}',
    "wanted": 'juc::LinkedTransferQueue<int> (size 0, takers ["hungry"])',
    "secrets": "juc::LinkedTransferQueue<…Secret> (size 1) = {{code = 9}}",
    "lent": 'juc::LinkedTransferQueue<…> (size 2, transferrers ["lender"]) = '
            "{std::unique_ptr<int> = {get() = 0x…}, std::unique_ptr<int> = {get() = 0x…}}",
    "tickets": 'juc::LinkedTransferQueue<Ticket> (size 2, transferrers ["usher"]) = '
               "{{seat = 1}, {seat = 2}}",
    "glass": 'juc::LinkedTransferQueue<Fragile> (size 2, transferrers ["glazier"]) = '
             "{{value = 1}, {value = 2}}",
    "bulky": '… (size 1, transferrers ["hauler"]) = {<too large to tell whether it is lent>}',
    "concurrent": 'juc::ConcurrentLinkedQueue<…> (size 2) = {"b", "d"}',
    "base": 'juc::ConcurrentLinkedQueue<…> (size 2) = {"b", "d"}',
    "aligned": "juc::ConcurrentLinkedQueue<Ticket> (size 1) = {{seat = 5}}",
    "vacant": "juc::ConcurrentLinkedQueue<int> (size 0)",
    "stack": 'juc::SynchronousQueue<int> (putters ["two", "one"]) = {2, 1}',
    "line": 'juc::SynchronousQueue<int> (fair, putters ["one", "two"]) = {1, 2}',
    "asked": 'juc::SynchronousQueue<int> (fair, takers ["receiver"])',
}
TASKS = {
    "pool": "juc::ThreadPoolExecutor (SHUTDOWN, workers 1, core 1, maximum 2, largest 1) = {queue"
            " = juc::ArrayBlockingQueue<juc::Runnable> (size 2, capacity 4) = "
            "{juc::Runnable (Chore), juc::Runnable (CANCELLED)}}",
    "timers": "juc::ScheduledThreadPoolExecutor (RUNNING, workers 1, core 1, …) = {queue = "
              "… (size 1…) = {juc::Runnable (NEW, period 1000000000 ns)}}",
    "single._M_ptr[0]": "… = {executor = juc::ThreadPoolExecutor (RUNNING, workers 0, core 1, …}",
    "answer": "juc::Future<int> (NORMAL) = {result = 42}",
    "failed": 'juc::Future<int> (EXCEPTIONAL, threw "std::runtime_error: boom")',
    "cancelled": "juc::Future<int> (CANCELLED)",
    "none": "juc::Future<int> (empty)",
    "running": 'juc::Future<void> (NEW, running on "hand", waiters ["patient"])',
    "text": 'juc::FutureTask<…> (NORMAL) = {result = "done"}',
    "point": "juc::FutureTask<Point> (NORMAL) = {result = {x = 1, y = 2}}",
    "fragile": "juc::FutureTask<Fragile> (NORMAL) = {result = {value = 6}}",
    "large": "juc::FutureTask<…> (NORMAL) = {result = …{1, 2, 3, 4, 5, 6}…}",
    "chore": "juc::Runnable (Chore)",
    "nothing": "juc::Runnable (empty)",
    "parked": 'juc::Thread ("idler", id …, WAITING)',
    "nobody": "juc::Thread (empty)",
}
EXPECTED = {f"{group}->{name}": text
            for group, texts in {"locks": LOCKS, "queues": QUEUES, "tasks": TASKS}.items()
            for name, text in texts.items()}
STOP = ["set breakpoint pending on", "break _Exit", "run"]
NOTED = "… (…<uninitialised or corrupt: …>…)"


def fill(name, byte):
    """The command that overwrites an object."""
    return (f"python it = gdb.parse_and_eval('{name}'); "
            f"gdb.selected_inferior().write_memory(it.address, bytes([{byte}]) * it.type.sizeof)")


def run(*command, **environment):
    done = subprocess.run(command, env={**os.environ, **environment}, text=True, timeout=600,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stdout}")
    return done.stdout


class Printers(unittest.TestCase):
    prefix: Path
    object: Path

    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.scratch)
        cls.printers = cls.prefix / "share/juc/gdb"
        libraries = next(cls.prefix.glob("lib*/**/pkgconfig/juc.pc")).parent.parent
        flags = run("pkg-config", "--cflags", "--libs", libraries / "pkgconfig/juc.pc").split()
        cls.program = cls.scratch / "debuggee"
        if not cls.object.exists():  # Every install has the same headers.
            run("g++", "-std=c++20", "-g", "-c", Path(__file__).with_name("debuggee.cc"),
                "-o", cls.object, *flags)
        run("g++", cls.object, "-o", cls.program, *flags, f"-Wl,-rpath,{libraries}")
        cls.has_debug_info = ".debug_info" in run(
            "readelf", "-SW", next(libraries.glob("libjuc_aqs.*")))

    def gdb(self, commands, printers=None):
        # The printers come before the program, as they do from a .gdbinit.
        options = ["-iex", "set debuginfod enabled off", "-iex", "set may-call-functions off",
                   "-iex", f"source {printers or self.printers}/load.py"]
        for command in commands:
            options += ["-ex", command]
        return run("gdb", "-nx", "-batch", *options, self.program, PYTHONDONTWRITEBYTECODE="1")

    def check(self, setup, expected, printers=None):
        prints = [line for expression in expected for line in ("echo @@", f"print {expression}")]
        output = self.gdb([*setup, *prints, "echo @@"], printers)
        self.assertNotRegex(output, "Python Exception|Traceback")
        for (expression, text), shown in zip(expected.items(), output.split("@@")[1:-1],
                                             strict=True):
            with self.subTest(expression, prefix=str(self.prefix)):
                pattern = ".*".join(map(re.escape, text.split("…")))
                self.assertRegex(shown, rf"\A\$\d+ = {pattern}\n\Z")

    def test_a_stopped_program(self):
        self.check([*STOP, "frame function main"], EXPECTED)

    def test_a_core_file_from_a_frame_that_is_not_cpp(self):
        core = self.scratch / "core"
        self.gdb([*STOP, f"generate-core-file {core}"])
        self.check([f"core-file {core}"], EXPECTED)

    def test_stops_at_the_limit_on_elements(self):
        self.check([*STOP, "set print elements 1"], {
            "queues->deque": "… (size 2) = {1...}",
            "locks->lock": '… waiters ["first", ...])'})

    def test_zeroed_objects(self):
        handles = ["locks->condition", "tasks->answer", "tasks->chore", "tasks->parked"]
        objects = ["locks->lock", "locks->semaphore", "locks->barrier", "queues->array",
                   "queues->stack", "queues->transfer", "queues->concurrent", "tasks->pool"]
        self.check([*STOP, *(fill(name, 0) for name in handles + objects)],
                   {**dict.fromkeys(handles, "… (empty)"), **dict.fromkeys(objects, NOTED)})

    def test_objects_full_of_junk(self):
        objects = [name for name in EXPECTED if "._M" not in name and "->base" not in name]
        self.check([*STOP, *(fill(name, 0x5a) for name in objects)], dict.fromkeys(objects, NOTED))

    def test_corrupt_objects(self):
        self.check([*STOP, "frame function main",
                    "set var queues->deque.last_->next = queues->deque.first_",
                    "set var queues->array.count_ = 99",
                    "set var *(long*) &locks->gate.tail_ = 8",
                    "set var *(long*) &locks->gate.exclusiveOwnerThread_ = 999"], {
            "queues->deque": "… (size 2, <uninitialised or corrupt: …a cycle>) = {1, 2}",
            "queues->array": "… (<uninitialised or corrupt: size 99, capacity 3>)",
            "locks->gate": "Gate (state 7, owned by thread #999, waiters [<uninitialised or …"})

    def test_half_changed_objects(self):
        self.check([*STOP, "frame function main",
                    "set var *(long*) &locks->lock.sync_.nonfairSync_.exclusiveOwnerThread_ = 0",
                    "set var queues->array.items_._M_impl._M_start[2].storage_._M_payload"
                    "._M_engaged = false"], {
            "locks->lock": "… (locked by a thread that is acquiring or releasing it, holds 2, …)",
            "queues->array": "… (size 3, …<an element is missing: in mid-update, …>) = {2}"})

    def test_a_frozen_edge_is_followed(self):
        self.check([*STOP, "frame function main",
                    "set var *(long*) &queues->concurrent.list_.node_->head_ |= 1"],
                   {"queues->concurrent": QUEUES["concurrent"]})

    def test_an_owner_from_another_family(self):
        # Thread 1 of this family is "main".
        owner = "set var *(long*) &locks->gate.exclusiveOwnerThread_ = "
        self.check([*STOP, "frame function main", owner + str(2 << 48 | 1)],
                   {"locks->gate": "Gate (state 7, owned by thread #1 of family 2, …"})

    def test_without_the_file_of_types(self):
        bare = self.scratch / "bare"
        shutil.copytree(self.printers, bare, ignore=shutil.ignore_patterns("*.debug"))
        self.check(STOP, EXPECTED if self.has_debug_info else {
            "locks->lock": "juc::ReentrantLock (<no debug info for juc::…>)",
            "locks->condition": "juc::Condition (waiters [<no debug info for …>])",
            "queues->array": "… (size 3, capacity 3, …<no debug info for …) = {2, 3, 4}",
            "queues->priority": "… (size 3, in heap order, …) = {1, 3, 2}",
            "tasks->answer": "juc::Future<int> (<no debug info for …>)",
            "tasks->pool": "juc::ThreadPoolExecutor (<no debug info for …>)",
            "tasks->chore": "juc::Runnable (Chore)",
            "tasks->parked": "juc::Thread (<no debug info for …>)"}, bare)


def main(prefixes):
    """Runs the tests once for each install."""
    with tempfile.TemporaryDirectory() as directory:
        shared = {"object": Path(directory, "debuggee.o")}
        suite = unittest.TestSuite(
            unittest.defaultTestLoader.loadTestsFromTestCase(
                type("Printers", (Printers,), {"prefix": Path(prefix).resolve(), **shared}))
            for prefix in prefixes)
        return 0 if unittest.TextTestRunner().run(suite).wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
