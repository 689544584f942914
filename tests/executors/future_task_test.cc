#include "juc/executors/future_task.h"

#include <pthread.h>

#include <list>

#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

/// Opens up the protected members, and counts the calls of `done`.
struct OpenTask : FutureTask<int> {
  using FutureTask::FutureTask;
  using FutureTask::runAndReset;
  using FutureTask::set;
  using FutureTask::setException;
  ~OpenTask() override { awaitQuiescence(); }
  void done() override {
    EXPECT_TRUE(isDone());
    ++doneCalls;
  }

  std::atomic<int> doneCalls{0};
};

TEST(FutureTask, RunsOnceAndKeepsItsResult) {
  int calls = 0;
  OpenTask task([&] { return ++calls; });
  EXPECT_FALSE(task.isDone());
  EXPECT_EQ(task.state(), FutureState::RUNNING);
  EXPECT_TRUE(contains(task.toString(), "[Not completed, task = "));
  task.run();
  task.run();
  EXPECT_FALSE(task.cancel(true));
  EXPECT_EQ(task.get(), 1);
  EXPECT_EQ(task.get(NO_TIME), 1);
  EXPECT_EQ(task.resultNow(), 1);
  EXPECT_FALSE(task.isCancelled());
  EXPECT_EQ(task.state(), FutureState::SUCCESS);
  EXPECT_EQ(task.doneCalls, 1);
  EXPECT_TRUE(contains(task.toString(), "[Completed normally]"));
}

TEST(FutureTask, KeepsWhatTheTaskThrew) {
  OpenTask task(fail);
  task.run();
  EXPECT_EQ(task.state(), FutureState::FAILED);
  EXPECT_THROWS(task.get(), ExecutionException, "Boom: boom");
  EXPECT_THROWS(task.get(0s), ExecutionException, "Boom: boom");
  EXPECT_THROWS(std::rethrow_exception(task.exceptionNow()), Boom, "");
  EXPECT_EQ(task.doneCalls, 1);
  EXPECT_TRUE(contains(task.toString(), "[Completed exceptionally: juc::testing::Boom: boom]"));
}

TEST(FutureTask, TakesARunnableWithAResultOrAnyConvertibleResult) {
  bool ran = false;
  FutureTask<std::string> withResult([&] { ran = true; }, "fixed");
  FutureTask<std::string> converted([] { return "converted"; });
  withResult.run();
  converted.run();
  EXPECT_TRUE(ran);
  EXPECT_EQ(withResult.get(), "fixed");
  EXPECT_EQ(converted.get(), "converted");
  EXPECT_THROWS(FutureTask<long>(std::function<int()>()), NullPointerException, "empty");
  EXPECT_THROWS(FutureTask<int>(Runnable(), 1), NullPointerException, "empty");
}

TEST(FutureTask, CancelledBeforeItStartsItNeverRuns) {
  for (const bool mayInterrupt : {false, true}) {
    OpenTask task(fail);
    EXPECT_TRUE(task.cancel(mayInterrupt));
    EXPECT_FALSE(task.cancel(mayInterrupt));
    task.run();
    EXPECT_TRUE(task.isCancelled() && task.isDone());
    EXPECT_EQ(task.state(), FutureState::CANCELLED);
    EXPECT_THROWS(task.get(), CancellationException, "cancelled");
    EXPECT_EQ(task.doneCalls, 1);
    EXPECT_TRUE(contains(task.toString(), "[Cancelled]"));
  }
}

TEST(FutureTask, CancelledWhileRunningItIsInterruptedOnlyIfAskedAndKeepsItsCapturesUntilItReturns) {
  for (const bool mayInterrupt : {false, true}) {
    Gate gate;
    std::atomic<bool> released{false};
    FutureTask<void> task(
        [&gate, capture = onDestruction([&] { released = true; })] { gate.pass(); });
    const TestThread runner([&] { task.run(); });
    AWAIT(gate.arrivals() == 1);
    EXPECT_TRUE(task.cancel(mayInterrupt));
    EXPECT_THROWS(task.get(), CancellationException, "");
    EXPECT_EQ(runner.isInterrupted(), mayInterrupt);
    EXPECT_FALSE(released);
    gate.open();
    runner.finish();
    EXPECT_TRUE(released);
  }
}

TEST(FutureTask, ACancellationsInterruptNeverArrivesAfterRunHasReturned) {
  for (int round = 0; round < 500; ++round) {
    FutureTask<void> task([] {});
    std::atomic<bool> cancelReturned{false};
    runConcurrently(2, [&](int index) {
      if (index == 0) {
        task.cancel(true);
        cancelReturned = true;
      } else {
        task.run();
        Thread::interrupted();
        AWAIT(cancelReturned);
        EXPECT_FALSE(Thread::interrupted());
      }
    });
  }
}

TEST(FutureTask, ASecondRunnerLeavesAtOnce) {
  Gate gate;
  FutureTask<void> task([&] { gate.pass(); });
  const TestThread runner([&] { task.run(); });
  AWAIT(gate.arrivals() == 1);
  task.run();
  EXPECT_FALSE(task.isDone());
  gate.open();
  task.get();
  EXPECT_EQ(gate.arrivals(), 1);
}

TEST(FutureTask, EveryWaiterWakesThoughOthersHaveGivenUp) {
  FutureTask<int> task([] { return 7; });
  std::list<BlockedThread> stayers;
  std::list<BlockedThread> quitters;
  for (int index = 0; index < 2; ++index) {
    quitters.emplace_back([&] { EXPECT_THROWS(task.get(), InterruptedException, ""); });
    stayers.emplace_back([&] { EXPECT_EQ(task.get(), 7); });
    stayers.emplace_back([&] { EXPECT_EQ(task.get(FOREVER), 7); });
    quitters.emplace_back([&] { EXPECT_THROWS(task.get(FOREVER), InterruptedException, ""); });
  }
  for (const Thread& quitter : quitters) quitter.interrupt();
  quitters.clear();
  EXPECT_THROWS(task.get(NO_TIME), TimeoutException, "not done");
  EXPECT_TRUE(takesAtLeast(
      SHORT, [&] { EXPECT_THROWS(task.get(SHORT), TimeoutException, "10000000 ns"); }));
  task.run();
}

TEST(FutureTask, APendingInterruptMattersOnlyWhileItIsNotDone) {
  FutureTask<int> task([] { return 7; });
  interruptSelf();
  EXPECT_THROWS(task.get(), InterruptedException, "");
  task.run();
  interruptSelf();
  EXPECT_EQ(task.get(), 7);
  EXPECT_TRUE(Thread::interrupted());
}

TEST(FutureTask, TimedOutWaitersAreFreedThoughAnotherStaysParked) {
  FutureTask<void> task([] {});
  const BlockedThread parked([&] { task.get(); });
  const std::int64_t before = liveAllocations();
  runConcurrently(3, [&](int) {
    for (int round = 0; round < 2'000; ++round) EXPECT_THROWS(task.get(1ns), TimeoutException, "");
  });
  EXPECT_LT(liveAllocations() - before, 30);
  task.run();
}

TEST(FutureTask, TheFirstOfSetAndSetExceptionWins) {
  OpenTask succeeded(fail);
  succeeded.set(3);
  succeeded.setException(std::make_exception_ptr(Boom()));
  succeeded.run();
  EXPECT_EQ(succeeded.get(), 3);
  OpenTask failed([] { return 1; });
  failed.setException(std::make_exception_ptr(Boom()));
  failed.set(3);
  EXPECT_THROWS(failed.get(), ExecutionException, "boom");
  EXPECT_EQ(succeeded.doneCalls + failed.doneCalls, 2);
}

TEST(FutureTask, RunAndResetRepeatsUntilTheTaskThrowsOrIsCancelled) {
  int calls = 0;
  OpenTask task([&] { return ++calls < 3 ? 0 : fail(); });
  EXPECT_TRUE(task.runAndReset());
  EXPECT_TRUE(task.runAndReset());
  EXPECT_FALSE(task.isDone());
  EXPECT_FALSE(task.runAndReset());
  EXPECT_FALSE(task.runAndReset());
  EXPECT_EQ(calls, 3);
  EXPECT_EQ(task.state(), FutureState::FAILED);

  OpenTask selfCancelling([&] { return static_cast<int>(selfCancelling.cancel(false)); });
  EXPECT_FALSE(selfCancelling.runAndReset());
}

TEST(FutureTask, CapturesAreReleasedHoweverItEndsAndMayCallItBack) {
  for (int ending = 0; ending < 3; ++ending) {
    bool released = false;
    FutureTask<int> task([ending, capture = onDestruction([&] {
                                    released = !task.toString().empty();
                                  })] { return ending == 0 ? 0 : fail(); });
    ending == 2 ? void(task.cancel(false)) : task.run();
    EXPECT_TRUE(released);
  }
}

TEST(FutureTask, ADoneHookThatThrowsLeavesTheResultAndStrandsNobody) {
  struct Throwing : FutureTask<int> {
    using FutureTask::FutureTask;
    void done() override { throw Boom(); }
  } task([] { return 1; });
  const BlockedThread waiter([&] { EXPECT_EQ(task.get(), 1); });
  EXPECT_THROWS(task.run(), Boom, "");
}

TEST(FutureTask, PthreadExitInTheTaskFailsIt) {
  SKIP_IF(lacks::UNWINDING_EXIT);
  FutureTask<void> task([] { pthread_exit(nullptr); });
  const TestThread runner([&] { task.run(); });
  EXPECT_THROWS(task.get(), ExecutionException, "ThreadDeath");
}

TEST(FutureTask, ItMayBeDestroyedWhileRunOrCancelIsStillInside) {
  raceDestruction(
      2'000, [] { return std::make_unique<FutureTask<int>>([] { return 1; }); },
      [](FutureTask<int>& task) { task.run(); }, [](FutureTask<int>& task) { task.get(); });
  raceDestruction(
      2'000, [] { return std::make_unique<OpenTask>(fail); },
      [](OpenTask& task) { task.cancel(true); }, [](OpenTask& task) { AWAIT(task.isDone()); });
}

/// Has `before` called ahead of `set` and `setException`, and skips them if it returns false.
struct HookedTask : FutureTask<std::unique_ptr<int>> {
  using FutureTask::FutureTask;
  using FutureTask::runAndReset;
  void set(std::unique_ptr<int> result) override {
    ++*result;
    if (before()) FutureTask::set(std::move(result));
  }
  void setException(std::exception_ptr cause) override {
    ++failures;
    if (before()) FutureTask::setException(std::move(cause));
  }

  std::function<bool()> before = [] { return true; };
  int failures = 0;
};

TEST(FutureTask, RunEndsItThroughASubclassesSetAndSetException) {
  bool released = false;
  HookedTask good([capture = onDestruction([&] { released = !good.isDone(); })] {
    return std::make_unique<int>(1);
  });
  EXPECT_TRUE(good.runAndReset());
  good.run();
  EXPECT_EQ(*good.get(), 2);
  EXPECT_TRUE(released);
  for (const bool reset : {false, true}) {
    HookedTask bad([] { return std::make_unique<int>(fail()); });
    reset ? void(bad.runAndReset()) : bad.run();
    EXPECT_EQ(bad.failures, 1);
    EXPECT_THROWS(bad.get(), ExecutionException, "boom");
  }
}

TEST(FutureTask, SetIsAHookForVoidAndForAnyToo) {
  struct Plain : FutureTask<void> {
    using FutureTask::FutureTask;
    void set() override {
      ++calls;
      FutureTask::set();
    }
    int calls = 0;
  };
  const auto plain = std::make_shared<Plain>([] { return 5; });
  plain->run();
  EXPECT_EQ(plain->calls, 1);
  EXPECT_EQ(Future<int>(plain).get(), 5);

  struct Doubling : FutureTask<> {
    using FutureTask::FutureTask;
    void set(Any result) override { FutureTask::set(2 * *result.as<int>()); }
  } doubling([] { return 4; });
  doubling.run();
  EXPECT_EQ(*doubling.get().as<int>(), 8);
}

TEST(FutureTask, AnOverrideThatDoesNotEndItLetsItRunAgain) {
  int calls = 0;
  HookedTask task([&] { return std::make_unique<int>(++calls < 3 ? fail() : 0); });
  task.before = [&] { return calls == 3; };
  while (!task.isDone()) task.run();
  EXPECT_EQ(task.failures, 2);
  EXPECT_EQ(*task.get(), 1);
}

TEST(FutureTask, AnOverrideThatThrowsFailsItAndStrandsNobody) {
  for (const bool fails : {false, true}) {
    bool released = false;
    HookedTask task([fails, capture = onDestruction([&] { released = true; })] {
      return std::make_unique<int>(fails ? fail() : 0);
    });
    task.before = []() -> bool { throw IllegalStateException("hook"); };
    const BlockedThread waiter([&] { EXPECT_THROWS(task.get(), ExecutionException, "hook"); });
    EXPECT_THROWS(task.run(), IllegalStateException, "");
    EXPECT_TRUE(released);
  }
}

TEST(FutureTask, ACallableThatEndsItsOwnTaskKeepsItsCapturesUntilItReturns) {
  bool released = false;
  OpenTask task([&, capture = onDestruction([&] { released = true; })] {
    task.set(1);
    EXPECT_FALSE(released);
    return 2;
  });
  task.run();
  EXPECT_EQ(task.get(), 1);
  EXPECT_TRUE(released);
}

}  // namespace
}  // namespace juc::testing
