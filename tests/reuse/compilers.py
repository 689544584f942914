"""What a user's compiler makes of the headers: alone, beside others, and when they are misused."""

import os
import re
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path

from tools.lib.java_tags import PACKAGES, source_files

COMPILERS = ("g++", "clang++-19")
# Only the library's own sources include these two.
PRIVATE = ("sanitizers.h", "uncancellable.h")
HEADERS = [path for path in source_files() if path.suffix == ".h" and path.name not in PRIVATE]
PUBLIC = [header for header in HEADERS if len(header.parts) == 2]
INCLUDES = tempfile.TemporaryDirectory()
Path(INCLUDES.name, "juc").mkdir()
for package in PACKAGES[1:]:
    Path(INCLUDES.name, "juc", package).symlink_to(Path(package).resolve())


def include(*headers):
    return "".join(f'#include "juc/{str(header).removeprefix("juc/")}"\n' for header in headers)


def is_included_first(header):
    """Then every build compiles it alone."""
    source = header.with_suffix(".cc")
    lines = re.findall(r"#include.*\n", source.read_text()) if source.exists() else []
    return lines[:1] == [include(header)]


def compile_text(compiler, text, mode="-fsyntax-only"):
    extra = ["-Wthread-safety"] if compiler != "g++" else []
    return subprocess.run([compiler, "-std=c++20", "-Wall", "-Wextra", "-Wpedantic", *extra, "-I.",
                           "-I", INCLUDES.name, *mode.split(), "-xc++", "-"],
                          input=text, capture_output=True, text=True)


def complaints(jobs):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda job: compile_text(*job).stderr, jobs))


class Headers(unittest.TestCase):
    maxDiff = None

    def test_each_compiles_alone_without_a_warning(self):
        jobs = [(compiler, include(header)) for header in PUBLIC for compiler in COMPILERS]
        # Users include no internal header, so one compiler will do. The tests below give both all.
        jobs += [(COMPILERS[0], include(header)) for header in HEADERS
                 if header not in PUBLIC and not is_included_first(header)]
        self.assertEqual("".join(complaints(jobs)), "")

    def test_they_bring_in_only_the_standard_library_and_its_macros(self):
        system = {name for header in HEADERS
                  for name in re.findall(r"^#include <(.*)>", header.read_text(), re.MULTILINE)}
        self.assertEqual([name for name in system if "." in name], [])
        standard = "".join(f"#include <{name}>\n" for name in sorted(system))
        for compiler in COMPILERS:
            before, after = (set(compile_text(compiler, text, "-E -dM").stdout.splitlines())
                             for text in (standard, standard + include(*HEADERS)))
            self.assertGreater(len(before), 1000)
            self.assertEqual(after, before)

    def test_they_survive_the_macros_of_posix(self):
        names = ("arpa/tftp fcntl netdb signal sys/ioctl sys/mman sys/param sys/socket syslog "
                 "termios unistd")
        posix = "".join(f"#include <{name}.h>\n" for name in names.split())
        self.assertEqual(compile_text("g++", posix + include(*HEADERS)).stderr, "")

    def test_they_survive_a_macro_for_each_word_in_capitals_and_leave_it_defined(self):
        every = "".join(header.read_text() for header in HEADERS)
        system = sorted(set(re.findall(r"^#include <.*>\n", every, re.MULTILINE)))
        names = {"min", "max", "check", "slots", "signals", "emit", "Status", "None",
                 *re.findall(r"\b(?!JUC_)[A-Z][A-Z0-9_]+\b", every)}
        text = ("".join(system) + "".join(f"#undef {name}\n#define {name} 7\n" for name in names)
                + include(*HEADERS) + "".join(f"static_assert({name} == 7);" for name in names))
        self.assertEqual(complaints((compiler, text) for compiler in COMPILERS), ["", ""])


class Types(unittest.TestCase):
    maxDiff = None

    def test_a_queue_or_future_can_be_named_before_its_element_is_complete(self):
        names = """BlockingQueue BlockingDeque TransferQueue ArrayBlockingQueue DelayQueue
                   LinkedBlockingDeque LinkedBlockingQueue LinkedTransferQueue SynchronousQueue
                   PriorityBlockingQueue AbstractQueue ConcurrentLinkedQueue
                   ExecutorCompletionService FutureTask Future ScheduledFuture
                   CompletableFuture CompletionStage CopyOnWriteArrayList CopyOnWriteArraySet
                   Exchanger AtomicReference""".split()
        # Looking a function up by its argument makes the compiler instantiate the class.
        text = include(*PUBLIC) + "struct Message; void use(const void*);" + "".join(
            f"void pass(juc::{name}<Message>& early) {{ use(&early); }}" for name in names) + """
            void pass(juc::DelayQueue<std::shared_ptr<Message>>& early) { use(&early); }
            struct Message {
              std::chrono::seconds getDelay() const;
              bool operator<(const Message&) const;
            };
            struct Folder { juc::ConcurrentHashMap<int, std::unique_ptr<Folder>> children; };
            bool has(Folder& folder) { return folder.children.containsKey(1); }
            juc::DelayQueue<Message> delayed;
            juc::DelayQueue<std::shared_ptr<Message>> shared;
            juc::PriorityBlockingQueue<Message> ordered;
            Message copy(juc::Future<Message>& future) { return future.get(); }
            Message copy(juc::FutureTask<Message>& task) { return task.get(); }
            Message copy(juc::LinkedBlockingDeque<Message>& queue) { return queue.getLast(); }
        """
        self.assertEqual("".join(complaints((compiler, text) for compiler in COMPILERS)), "")


class Flags(unittest.TestCase):
    def assert_one_error(self, jobs, cause):
        for job, text in zip(jobs, complaints(jobs)):
            with self.subTest(job):
                errors = re.findall(r"error: .*", text)
                self.assertEqual(len(errors), 1, text)
                self.assertIn(cause, errors[0])

    def test_without_exceptions_there_is_one_error(self):
        need_none = "any", "asynchronous_completion_task", "managed_blocker", "move_only"
        headers = [header for header in PUBLIC if header.stem not in need_none]
        self.assert_one_error([(compiler, include(header), "-fsyntax-only -fno-exceptions")
                               for header, compiler in zip(headers, cycle(COMPILERS))],
                              "juc needs exceptions")

    def test_without_rtti_what_cannot_work_gets_one_error(self):
        texts = [include(f"executors/{name}.h")
                 for name in ("executors", "future", "future_task", "executor_completion_service")]
        texts.append(include("runnable.h") + "int* job = juc::Runnable().as<int>();")
        self.assert_one_error([(compiler, text, "-fsyntax-only -fno-rtti")
                               for text in texts for compiler in COMPILERS], "without -fno-rtti")


class Misuse(unittest.TestCase):
    def test_a_wrong_type_gets_one_short_error_that_names_the_requirement(self):
        cases = [
            ("queues/array_blocking_queue.h", "juc::ArrayBlockingQueue<std::mutex> queue(1);",
             "QueueElement"),
            *((f"queues/{header}.h", f"juc::{name}<std::mutex> queue;", "QueueElement")
              for header, name in [("concurrent_linked_queue", "ConcurrentLinkedQueue"),
                                   ("linked_blocking_queue", "LinkedBlockingQueue"),
                                   ("linked_blocking_deque", "LinkedBlockingDeque"),
                                   ("linked_transfer_queue", "LinkedTransferQueue"),
                                   ("synchronous_queue", "SynchronousQueue")]),
            ("collections/concurrent_hash_map.h", "juc::ConcurrentHashMap<int, std::mutex> map;",
             "must be movable"),
            ("queues/delay_queue.h", "juc::DelayQueue<int> queue;", "Delayed"),
            ("queues/priority_blocking_queue.h",
             "struct Job {}; juc::PriorityBlockingQueue<Job> queue;", "Comparator"),
            ("queues/priority_blocking_queue.h",
             "juc::PriorityBlockingQueue<int, bool (*)(int)> queue;", "Comparator"),
            ("executors/executor_service.h",
             "void use(juc::ExecutorService& pool) { pool.submit([](int) {}); }", "TaskFunction"),
            *(("executors/completable_future.h",
               f"void use(juc::CompletableFuture<int> number) {{ number.{call}; }}", cause)
              for call, cause in [("thenApply([](char*) {})", "cannot take its arguments"),
                                  ("thenCompose([](int) { return 1; })", "must return a Compl"),
                                  ("exceptionally([](auto) { return &use; })", "type of value")]),
        ]
        jobs = [(compiler, include(header) + code, concept)
                for header, code, concept in cases for compiler in COMPILERS]
        for job, text in zip(jobs, complaints(job[:2] for job in jobs)):
            with self.subTest(job):
                self.assertIn(job[2], text)
                self.assertLessEqual(len(re.findall(r"^<stdin>.*error:", text, re.MULTILINE)), 1)
                self.assertLess(len(text.splitlines()), 60, text)

    def test_clang_finds_an_access_without_the_lock_and_nothing_else(self):
        text = include("aqs/lock_guard.h", "aqs/reentrant_lock.h",
                       "aqs/reentrant_read_write_lock.h", "queues/linked_blocking_queue.h",
                       "queues/priority_blocking_queue.h") + """
            template class juc::LinkedBlockingQueue<int>;
            template class juc::PriorityBlockingQueue<int>;
            juc::ReentrantLock lock;
            juc::ReentrantReadWriteLock both;
            int plain __attribute__((guarded_by(lock)));
            int shared __attribute__((guarded_by(both)));
            void good() {
              { juc::LockGuard guard(lock); ++plain; }
              if (lock.tryLock()) { ++plain; lock.unlock(); }
              { juc::LockGuard guard(both); ++shared; }
            }
            int reads() { juc::ReadGuard guard(both); return shared; }
            void unlocked() { ++plain; }
            void writesAsReader() { juc::ReadGuard guard(both); ++shared; }
            void forgets() { lock.lock(); }
        """
        printed = compile_text("clang++-19", text).stderr
        warnings = re.findall(r"(?:warning|error): (.*) \[", printed)
        self.assertEqual(warnings, [
            "writing variable 'plain' requires holding mutex 'lock' exclusively",
            "writing variable 'shared' requires holding mutex 'both' exclusively",
            "mutex 'lock' is still held at the end of function"])


unittest.main()
