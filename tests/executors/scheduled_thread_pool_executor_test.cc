// The exact timelines are in //tests/schedules:timeline_test, where the clock is controlled.

#include "juc/executors/scheduled_thread_pool_executor.h"

#include "juc/executors/auto_closing.h"
#include "juc/executors/future_task.h"
#include "juc/queues/delay_queue.h"
#include "tests/executors/pools.h"

namespace juc::testing {
namespace {

using Timer = ScheduledThreadPoolExecutor;

void nothing() {}

TEST(Schedule, RefusesBadArguments) {
  EXPECT_THROWS(Timer(-1), IllegalArgumentException, "is -1");
  Timer timer(1);
  EXPECT_THROWS(timer.scheduleAtFixedRate(nothing, 0s, 0s), IllegalArgumentException,
                "period must be positive, but is 0");
  EXPECT_THROWS(timer.scheduleWithFixedDelay(nothing, 0s, NO_TIME), IllegalArgumentException,
                "delay must be positive");
  EXPECT_THROWS(timer.scheduleAtFixedRate(nullptr, 0s, 1s), NullPointerException, "empty");
  EXPECT_THROWS(timer.execute(nullptr), NullPointerException, "empty");
  EXPECT_THROWS(timer.getQueue().add(nothing), ClassCastException, "use schedule()");
  EXPECT_THROWS(ScheduledFuture<int>().getDelay(), NullPointerException, "empty");
  EXPECT_EQ(timer.getTaskCount(), 0);
}

TEST(Schedule, RunsATaskNoEarlierThanItsDelayEvenWithNoCoreWorker) {
  for (const int workers : {0, 2}) {
    Timer timer(workers);
    EXPECT_TRUE(takesAtLeast(
        3 * SHORT, [&] { EXPECT_EQ(timer.schedule([] { return 1; }, 3 * SHORT).get(), 1); }));
    EXPECT_EQ(timer.schedule([] { return 2; }, NO_TIME).get(), 2);
    EXPECT_EQ(timer.submit([] { return 3; }).get(), 3);
    EXPECT_EQ(timer.invokeAny(std::array{[] { return 4; }}), 4);
    const auto task = std::make_shared<FutureTask<int>>([] { return 5; });
    timer.schedule(task, 0s).get();
    EXPECT_EQ(task->resultNow(), 5);
  }
}

TEST(Schedule, FuturesAreDelayedAndTiesGoByOrderOfScheduling) {
  Timer timer(1);
  const ScheduledFuture<void> first = timer.schedule(nothing, FOREVER);
  const ScheduledFuture<void> second = timer.schedule(nothing, FOREVER);
  const ScheduledFuture<void> soon = timer.schedule(nothing, 1h);
  EXPECT_TRUE(soon < first && first < second && first.compareTo(first) == 0);
  EXPECT_TRUE(soon.getDelay() > 30min && soon.getDelay() <= 1h);
  EXPECT_EQ(DelayQueue<ScheduledFuture<void>>(std::array{second, soon}).peek(), soon);
}

TEST(Schedule, AnExceptionStaysInTheFutureEvenAfterExecute) {
  Threads threads;
  Timer timer(1, threads.factory());
  timer.execute(fail);
  timer.submit(nothing).get();
  EXPECT_EQ(threads.all().size(), 1U);
}

TEST(Schedule, ADrainTargetMayDestroyTheTaskAtOnce) {
  struct Bin {
    static void add(Runnable&& task) { task = nullptr; }
  } bin;
  Timer timer(1);
  Blockers blockers;
  timer.execute(blockers.task());
  AWAIT(blockers.started() == 1);
  timer.execute(nothing);
  EXPECT_EQ(timer.getQueue().drainTo(bin), 1U);
}

TEST(Periodic, RunsNeverOverlapAndOneThatThrowsEndsThatTaskAlone) {
  Timer timer(3);
  std::atomic<int> others{0};
  timer.scheduleWithFixedDelay([&] { ++others; }, 0s, 100us);
  int runs = 0;  // Not atomic: each run happens before the next.
  const auto doomed = timer.scheduleAtFixedRate([&] { return ++runs < 200 ? 0 : fail(); }, 0s, 1ns);
  EXPECT_THROWS(doomed.get(), ExecutionException, "boom");
  const int seen = others;
  AWAIT(others > seen);
  timer.close();
  EXPECT_EQ(runs, 200);
}

TEST(Periodic, AHugeDelayScheduledByAnOverdueTaskDoesNotStarveIt) {
  Timer timer(1);
  CountDownLatch runs(5);
  timer.scheduleAtFixedRate(
      [&] {
        timer.schedule(nothing, FOREVER);
        timer.scheduleWithFixedDelay(nothing, 0s, FOREVER);
        runs.countDown();
        if (runs.getCount() == 0) throw Boom();
      },
      0s, 1ns);
  EXPECT_TRUE(runs.await(LONG));
  timer.shutdownNow();
  timer.close();
}

TEST(Cancel, ReleasesTheCapturesAndRemovesTheTaskOnlyIfThePolicySays) {
  Timer timer(1);
  for (const bool remove : {false, true}) {
    timer.setRemoveOnCancelPolicy(remove);
    EXPECT_EQ(timer.getRemoveOnCancelPolicy(), remove);
    bool released = false;
    const auto future = timer.schedule(
        [capture = onDestruction([&] { released = !timer.toString().empty(); })] {}, 1h);
    EXPECT_TRUE(future.cancel(false) && released);
    EXPECT_EQ(timer.getQueue().contains(future.asRunnable()), !remove);
    timer.purge();
    EXPECT_TRUE(timer.getQueue().isEmpty());
  }
}

TEST(Cancel, FindsEachTaskWhereverTheHeapHasMovedIt) {
  Timer timer(1);
  Timer other(1);
  timer.setRemoveOnCancelPolicy(true);
  std::vector<ScheduledFuture<void>> futures(101);
  for (int index = 0; index < 101; ++index)
    futures[index] = timer.schedule(nothing, 1h * (1 + index * 37 % 101));
  EXPECT_FALSE(timer.remove(other.schedule(nothing, 1h).asRunnable()));
  for (int count = 0; count < 101; ++count) {
    ASSERT_EQ(timer.getQueue().size(), 101U - count);
    futures[count * 53 % 101].cancel(false);
  }
  EXPECT_TRUE(timer.getQueue().isEmpty());
}

TEST(ScheduledShutdown, ByDefaultCancelsPeriodicTasksAndKeepsDelayedOnes) {
  Timer timer(1);
  const auto periodic = timer.scheduleAtFixedRate(nothing, 1h, 1h);
  const auto delayed = timer.schedule(nothing, 1h);
  const auto soon = timer.schedule([] { return 1; }, SHORT);
  timer.shutdown();
  EXPECT_THROWS(timer.schedule(nothing, 0s), RejectedExecutionException, "Shutting down");
  EXPECT_EQ(soon.get(), 1);
  EXPECT_TRUE(periodic.isCancelled() && !delayed.isDone() && !timer.isTerminated());
  timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  EXPECT_TRUE(delayed.isCancelled() && timer.awaitTermination(LONG));
}

TEST(ScheduledShutdown, CanKeepPeriodicTasksGoing) {
  Timer timer(1);
  std::atomic<int> runs{0};
  timer.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
  const auto periodic = timer.scheduleWithFixedDelay([&] { ++runs; }, 0s, 100us);
  timer.shutdown();
  const int seen = runs;
  AWAIT(runs > seen + 2);
  timer.setContinueExistingPeriodicTasksAfterShutdownPolicy(false);
  EXPECT_TRUE(timer.awaitTermination(LONG));
  EXPECT_THROWS(periodic.get(), CancellationException, "");
}

TEST(ScheduledShutdown, NowHandsBackTasksThatAreNotDueAndTheyOutliveThePool) {
  auto timer = std::make_unique<Timer>(1);
  timer->setRemoveOnCancelPolicy(true);
  const auto first = timer->schedule(fail, 1h);
  const auto second = timer->schedule(fail, 2h);
  const std::vector<Runnable> tasks = timer->shutdownNow();
  timer.reset();
  EXPECT_EQ(tasks, (std::vector{first.asRunnable(), second.asRunnable()}));
  tasks.front().run();
  EXPECT_TRUE(first.isCancelled() && second.cancel(true));
}

TEST(ScheduledDestruction, CancelsWhatIsNotDueAndRunsWhatIs) {
  auto timer = std::make_unique<Timer>(1);
  timer->setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
  timer->execute([&pool = *timer] { AWAIT(pool.isShutdown()); });
  const auto due = timer->schedule([] { return 1; }, 0s);
  const auto later = timer->schedule(nothing, FOREVER);
  const auto periodic = timer->scheduleAtFixedRate(nothing, 0s, 1ms);
  timer.reset();
  EXPECT_EQ(due.resultNow(), 1);
  EXPECT_TRUE(later.isCancelled() && periodic.isCancelled());
}

TEST(ScheduledDestruction, ByItsOwnPeriodicTaskOrByThatTasksLastCapture) {
  auto timer = std::make_unique<Timer>(1);
  EXPECT_THROWS(timer->scheduleAtFixedRate([&] { timer.reset(); }, 0s, 1ms).get(),
                CancellationException, "");

  auto shared = std::make_shared<Timer>(1);
  const std::weak_ptr<Timer> watcher = shared;
  const auto future = shared->scheduleAtFixedRate([shared] { shared->shutdown(); }, 0s, 1ms);
  shared.reset();
  AWAIT(watcher.expired());
  EXPECT_TRUE(future.isCancelled());
}

/// Counts the runs of the task that it wraps.
struct Counting final : RunnableScheduledFuture {
  explicit Counting(std::shared_ptr<RunnableScheduledFuture> task) : inner(std::move(task)) {}
  void run() override {
    ++runs;
    inner->run();
  }
  bool cancel(bool interrupt) override { return inner->cancel(interrupt); }
  [[nodiscard]] bool isCancelled() const override { return inner->isCancelled(); }
  [[nodiscard]] bool isDone() const override { return inner->isDone(); }
  [[nodiscard]] FutureState state() const override { return inner->state(); }
  Any& awaitResult() override { return inner->awaitResult(); }
  Any& awaitResult(Timeout timeout) override { return inner->awaitResult(timeout); }
  [[nodiscard]] bool isPeriodic() const override { return inner->isPeriodic(); }
  [[nodiscard]] std::chrono::nanoseconds getDelay() const override { return inner->getDelay(); }

  const std::shared_ptr<RunnableScheduledFuture> inner;
  std::atomic<int> runs{0};
};

struct DecoratingTimer : Timer {
  using Timer::Timer;
  std::shared_ptr<RunnableScheduledFuture> decorateTask(
      Callable& callable, std::shared_ptr<RunnableScheduledFuture> task) override {
    if (callable.as<int (*)()>() != nullptr) return nullptr;
    return std::make_shared<Counting>(std::move(task));
  }
};

TEST(DecorateTask, TheDecoratorIsWhatIsQueuedRequeuedAndRemoved) {
  AutoClosing<DecoratingTimer> timer(1);
  timer.setRemoveOnCancelPolicy(true);
  EXPECT_THROWS(timer.schedule(fail, 0s), NullPointerException, "decorateTask");
  const auto later = timer.schedule(nothing, 1h);
  const auto periodic = timer.scheduleAtFixedRate(nothing, 0s, 100us);
  AWAIT(periodic.as<Counting>()->runs > 2);
  EXPECT_TRUE(later.cancel(false));
  EXPECT_FALSE(timer.getQueue().contains(later.asRunnable()));
}

}  // namespace
}  // namespace juc::testing
