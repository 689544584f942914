// Linux's less usual settings: real-time priorities, sandboxes, small stacks and cancellation.

#include <pthread.h>
#include <sched.h>

#include <cerrno>
#include <cstdlib>
#include <thread>

#include "juc/executors/future_task.h"
#include "juc/lock_support.h"
#include "tests/executors/pools.h"
#include "tests/support/process.h"

namespace juc::testing {
namespace {

bool runInRealTime(int priority) {
  const sched_param parameters{.sched_priority = priority};
  return pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters) == 0;
}

void stayOnThisCore() {
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  sched_setaffinity(0, sizeof(one), &one);
}

// tests/schedules runs every scenario under strict priorities. This is the same on the real kernel.
TEST(RealTime, CancelReturnsThoughTheRunnerThatItWakesOutranksIt) {
  bool allowed = false;
  std::thread([&] { allowed = runInRealTime(2); }).join();
  if (!allowed) GTEST_SKIP() << "this user may not use SCHED_FIFO";

  const TestThread canceller([] {
    stayOnThisCore();
    FutureTask<> task([] { Thread::sleep(FOREVER); });
    const BlockedThread runner([&] {
      runInRealTime(2);
      task.run();
    });
    runInRealTime(1);
    EXPECT_TRUE(task.cancel(/*mayInterruptIfRunning=*/true));
  });
}

TEST(Sandbox, AFutexErrorEndsTheProcessWithItsCause) {
  restartForDeathTests();
  const auto park = [] {
    failFutexCalls(EACCES);
    LockSupport::parkNanos(LONG);
  };
  // The portable parker leaves the call to the C library.
  EXPECT_DEATH(park(), "futex system call failed.*Permission denied|futex facility returned");
}

thread_local std::array<volatile char, std::size_t{256} * 1024> largeThreadLocal;

TEST(StackSize, IsRaisedToLeaveRoomForThreadLocalsAndForAThrow) {
  for (const std::size_t size : {1, 16'385, 65'536, 262'145}) {
    bool caught = false;
    const Thread thread(
        [&] {
          largeThreadLocal.front() = 1;
          try {
            fail();
          } catch (const Boom&) {
            caught = true;
          }
        },
        "small", size);
    thread.start();
    thread.join();
    EXPECT_TRUE(caught) << size;
  }
}

TEST(PthreadCancel, StaysPendingThroughAWaitAndThenUnwindsTheThread) {
  const auto queue = unboundedQueue();
  std::atomic<pthread_t> native{};
  bool took = false;
  bool survived = false;
  const Thread taker([&] {
    native = pthread_self();
    took = static_cast<bool>(queue->take());
    pthread_testcancel();
    survived = true;
  });
  taker.start();
  AWAIT(isBlocked(taker));
  pthread_cancel(native);
  queue->put([] {});
  taker.join();
  EXPECT_TRUE(took);
  EXPECT_FALSE(survived);
}

}  // namespace
}  // namespace juc::testing
