#include "juc/thread.h"

#include <pthread.h>

#include <list>
#include <thread>
#include <unordered_set>

#include "tests/support/process.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using State = Thread::State;

void sleepUntilInterrupted() { EXPECT_THROWS(Thread::sleep(FOREVER), InterruptedException, ""); }

TEST(Thread, GoesThroughItsStates) {
  Gate gate;
  const Thread thread([&] {
    gate.pass();
    sleepUntilInterrupted();
    EXPECT_FALSE(Thread::interrupted());
  });
  EXPECT_EQ(thread.getState(), State::NEW);
  EXPECT_FALSE(thread.isAlive());
  thread.join();  // Not alive, so no wait.
  thread.start();
  EXPECT_EQ(thread.getState(), State::RUNNABLE);
  EXPECT_TRUE(thread.isAlive());
  gate.open();
  AWAIT(thread.getState() == State::TIMED_WAITING);
  thread.interrupt();
  thread.join();
  EXPECT_EQ(thread.getState(), State::TERMINATED);
  EXPECT_FALSE(thread.isAlive());
}

TEST(Thread, ASecondStartIsRefusedAndRunsNothing) {
  int runs = 0;
  const TestThread thread([&] { ++runs; }, "once");
  thread.finish();
  EXPECT_THROWS(thread.start(), IllegalThreadStateException,
                "\"once\" has been started before; it is TERMINATED");
  EXPECT_EQ(runs, 1);
}

TEST(Thread, AFailedStartLeavesItNew) {
  const Thread thread([] {}, "huge", HUGE_STACK);
  EXPECT_THROWS(thread.start(), OutOfMemoryError, "cannot start thread \"huge\"");
  EXPECT_EQ(thread.getState(), State::NEW);
}

TEST(Thread, RefusesAnEmptyTaskOrHandle) {
  EXPECT_THROWS(Thread(Runnable(), "idle"), NullPointerException, "\"idle\"");
  EXPECT_THROWS(Thread().start(), NullPointerException, "empty");
  EXPECT_THROWS(Thread().join(), NullPointerException, "empty");
  EXPECT_EQ(Thread().toString(), "null");
}

TEST(Thread, RunStaysOnTheCallingThread) {
  Thread seen;
  const Thread thread([&] { seen = Thread::currentThread(); });
  thread.run();
  EXPECT_EQ(seen, Thread::currentThread());
  EXPECT_EQ(thread.getState(), State::NEW);
}

TEST(Thread, HasIdentityAndAnIdOfItsOwn) {
  Thread seen;
  const TestThread thread([&] { seen = Thread::currentThread(); });
  thread.finish();
  EXPECT_EQ(seen, thread);
  EXPECT_NE(seen.getId(), Thread::currentThread().getId());
  EXPECT_EQ((std::unordered_set<Thread>{seen, thread, Thread::currentThread()}.size()), 2U);
}

TEST(Thread, HasAName) {
  EXPECT_EQ(Thread::currentThread().getName(), "main");
  EXPECT_TRUE(Thread([] {}).getName().starts_with("Thread-"));
  const TestThread thread([] { Thread::currentThread().setName("renamed"); });
  thread.finish();
  EXPECT_EQ(thread.toString(), "Thread[renamed]");
}

TEST(Thread, ADebuggerSeesItsNameToo) {
  SKIP_IF(lacks::PROC);
  const TestThread thread(
      [] {
        EXPECT_EQ(threadStatus(kernelThreadId(), "Name"), "pool-1-thread-2");
        Thread::currentThread().setName("pool-12-thread-345");
        EXPECT_EQ(threadStatus(kernelThreadId(), "Name"), "pool-12~ead-345");
      },
      "pool-1-thread-2");
  thread.finish();
  EXPECT_EQ(thread.toString(), "Thread[pool-12-thread-345]");
}

TEST(Thread, InterruptedClearsTheFlagAndIsInterruptedDoesNot) {
  interruptSelf();
  EXPECT_TRUE(Thread::currentThread().isInterrupted());
  EXPECT_TRUE(Thread::interrupted());
  EXPECT_FALSE(Thread::interrupted());
}

TEST(Thread, AnInterruptBeforeStartIsKept) {
  bool seen = false;
  const Thread thread([&] { seen = Thread::interrupted(); });
  thread.interrupt();
  thread.start();
  thread.join();
  EXPECT_TRUE(seen);
}

TEST(Thread, SleepLastsItsTimeEvenAfterAnEarlierInterrupt) {
  interruptSelf();
  EXPECT_THROWS(Thread::sleep(0s), InterruptedException, "");
  Thread::sleep(NO_TIME);
  EXPECT_TRUE(takesAtLeast(SHORT, [] { Thread::sleep(SHORT); }));
}

TEST(Thread, JoinCanTimeOutBeInterruptedAndBeShared) {
  const BlockedThread sleeper(sleepUntilInterrupted);
  EXPECT_FALSE(sleeper.join(0s));
  EXPECT_FALSE(sleeper.join(NO_TIME));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(sleeper.join(SHORT)); }));

  const BlockedThread untimed([&] { sleeper.join(); });
  const BlockedThread quitter([&] { EXPECT_THROWS(sleeper.join(), InterruptedException, ""); });
  const BlockedThread timed([&] { EXPECT_TRUE(sleeper.join(FOREVER)); });
  EXPECT_EQ(untimed.getState(), State::WAITING);
  EXPECT_EQ(timed.getState(), State::TIMED_WAITING);
  quitter.interrupt();
  quitter.finish();
  sleeper.interrupt();
}

TEST(Thread, CapturesAndThreadLocalsAreGoneWhenJoinReturns) {
  int released = 0;
  const Thread thread([&released, capture = onDestruction([&] { ++released; })] {
    thread_local const auto local = onDestruction([&] { ++released; });
  });
  thread.start();
  thread.join();
  EXPECT_EQ(released, 2);
}

TEST(Thread, ItsOwnHandlerComesBeforeTheDefaultOne) {
  std::string log;
  const auto logAs = [&](const char* label) {
    return [&log, label](const Thread& thread, const std::exception_ptr& exception) {
      EXPECT_EQ(thread, Thread::currentThread());
      EXPECT_THROWS(std::rethrow_exception(exception), Boom, "boom");
      log += label;
    };
  };
  Thread::setDefaultUncaughtExceptionHandler(logAs("default "));
  EXPECT_TRUE(Thread::getDefaultUncaughtExceptionHandler());
  for (const bool own : {true, false}) {
    const Thread thread([] { throw Boom(); });
    if (own) thread.setUncaughtExceptionHandler(logAs("own "));
    EXPECT_EQ(static_cast<bool>(thread.getUncaughtExceptionHandler()), own);
    thread.start();
    thread.join();
  }
  Thread::setDefaultUncaughtExceptionHandler(nullptr);
  EXPECT_EQ(log, "own default ");
}

std::string stderrOf(const Thread& thread) {
  ::testing::internal::CaptureStderr();
  thread.start();
  thread.join();
  return ::testing::internal::GetCapturedStderr();
}

TEST(Thread, WithoutAHandlerAnExceptionIsOneLineOnStderr) {
  EXPECT_EQ(stderrOf(Thread([] { throw std::runtime_error("two\nlines"); }, "worker")),
            "Exception in thread \"worker\" std::runtime_error: two lines\n");
}

TEST(Thread, AHandlerThatThrowsIsReportedToo) {
  const Thread thread([] { throw 1; }, "worker");
  thread.setUncaughtExceptionHandler(
      [](const Thread&, const std::exception_ptr&) { throw Boom(); });
  EXPECT_TRUE(contains(stderrOf(thread), "handler of thread \"worker\" juc::testing::Boom: boom"));
}

TEST(Thread, PthreadExitEndsOnlyThatThread) {
  SKIP_IF(lacks::UNWINDING_EXIT);
  bool unwound = false;
  const TestThread thread([&] {
    const auto local = onDestruction([&] { unwound = true; });
    pthread_exit(nullptr);
  });
  thread.finish();
  EXPECT_TRUE(unwound);
}

TEST(Thread, AThreadFromElsewhereGetsAHandleThatOutlivesIt) {
  Thread seen;
  Thread seenByDestructor;
  std::thread([&] {
    thread_local const auto local =
        onDestruction([&] { seenByDestructor = Thread::currentThread(); });
    seen = Thread::currentThread();
    EXPECT_EQ(seen.getState(), State::RUNNABLE);
  }).join();
  EXPECT_EQ(seenByDestructor, seen);
  EXPECT_EQ(seen.getState(), State::TERMINATED);
}

TEST(Thread, ItKeepsRunningWhenEveryHandleIsDropped) {
  const auto gate = std::make_shared<Gate>();
  const auto finished = std::make_shared<std::atomic<bool>>(false);
  Thread([gate, finished] {
    gate->pass();
    *finished = true;
  }).start();
  EXPECT_FALSE(*finished);
  gate->open();
  AWAIT(*finished);
}

TEST(Thread, FinishedThreadsGiveBackTheirStacksThoughTheirHandlesLive) {
  constexpr int THREADS = 200;
  constexpr std::int64_t STACK_KB = std::int64_t{64} * 1024;
  const std::int64_t before = mappedKilobytes();
  std::list<Thread> handles;
  for (int started = 0; started < THREADS; ++started) {
    handles.emplace_back([] {}, "short-lived", STACK_KB * 1024).start();
    handles.back().join();
  }
  EXPECT_LT(mappedKilobytes() - before, THREADS * STACK_KB / 4);
}

}  // namespace
}  // namespace juc::testing
