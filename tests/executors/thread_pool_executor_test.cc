#include "juc/executors/thread_pool_executor.h"

#include <thread>

#include "juc/executors/auto_closing.h"
#include "tests/executors/pools.h"
#include "tests/support/process.h"

namespace juc::testing {
namespace {

using Pool = ThreadPoolExecutor;

void fail() { throw Boom(); }

/// Logs its hooks, and throws from the one named `throwIn`.
struct HookedPool : Pool {
  HookedPool(Log& events, Threads& threads, std::string hook = "")
      : Pool(1, 1, 0s, unboundedQueue(), threads.factory()),
        log(events),
        throwIn(std::move(hook)) {}

  void beforeExecute(const Thread& thread, const Runnable& /*task*/) override {
    EXPECT_EQ(thread, Thread::currentThread());
    reached("before");
  }
  void afterExecute(const Runnable& /*task*/, std::exception_ptr thrown) override {
    reached(thrown ? "after(thrown)" : "after");
  }
  void terminated() override {
    EXPECT_TRUE(isTerminating());
    reached("terminated");
  }
  void reached(const std::string& hook) {
    log.add(hook);
    if (hook == throwIn && !hasThrown.exchange(true)) throw Boom();
  }

  Log& log;
  const std::string throwIn;
  std::atomic<bool> hasThrown{false};
};

TEST(Construction, RefusesBadArgumentsAndNamesThem) {
  const auto queue = unboundedQueue();
  EXPECT_THROWS(Pool(-1, 1, 0s, queue), IllegalArgumentException,
                "corePoolSize must not be negative, but is -1");
  EXPECT_THROWS(Pool(0, 0, 0s, queue), IllegalArgumentException,
                "maximumPoolSize must be positive, but is 0");
  EXPECT_THROWS(Pool(5, 4, 0s, queue), IllegalArgumentException,
                "corePoolSize 5 is above maximumPoolSize 4");
  EXPECT_THROWS(Pool(1, 1, -2ns, queue), IllegalArgumentException, "is -2 ns");
  EXPECT_THROWS(Pool(-1, 1, 0s, nullptr), IllegalArgumentException, "-1");
  EXPECT_THROWS(Pool(1, 1, 0s, nullptr), NullPointerException, "workQueue");
  EXPECT_THROWS(Pool(1, 1, 0s, queue, ThreadFactory()), NullPointerException, "threadFactory");
  EXPECT_THROWS(Pool(1, 1, 0s, queue, RejectedExecutionHandler()), NullPointerException, "handler");
}

TEST(Settings, StartAsGivenAndSurviveABadChange) {
  const auto queue = unboundedQueue();
  Pool pool(2, 4, 90s, queue);
  EXPECT_THROWS(pool.setCorePoolSize(5), IllegalArgumentException, "5 is above maximumPoolSize 4");
  EXPECT_THROWS(pool.setCorePoolSize(-1), IllegalArgumentException, "-1");
  EXPECT_THROWS(pool.setMaximumPoolSize(1), IllegalArgumentException,
                "2 is above maximumPoolSize 1");
  EXPECT_THROWS(pool.setKeepAliveTime(NO_TIME), IllegalArgumentException, "negative");
  EXPECT_THROWS(pool.setThreadFactory(nullptr), NullPointerException, "threadFactory");
  EXPECT_THROWS(pool.setRejectedExecutionHandler(nullptr), NullPointerException, "handler");
  EXPECT_THROWS(pool.execute(nullptr), NullPointerException, "empty");
  EXPECT_EQ(pool.getCorePoolSize(), 2);
  EXPECT_EQ(pool.getMaximumPoolSize(), 4);
  EXPECT_EQ(pool.getKeepAliveTime(), 90s);
  EXPECT_EQ(pool.getKeepAliveTime(TimeUnit::MINUTES), 1);
  EXPECT_EQ(&pool.getQueue(), queue.get());
  EXPECT_NE(pool.getRejectedExecutionHandler().as<Pool::AbortPolicy>(), nullptr);
  EXPECT_EQ(pool.getPoolSize(), 0);
}

TEST(Settings, CoreThreadsCannotTimeOutInNoTime) {
  Pool pool(1, 1, 0s, unboundedQueue());
  EXPECT_THROWS(pool.allowCoreThreadTimeOut(true), IllegalArgumentException, "keepAliveTime of 0");
  EXPECT_FALSE(pool.allowsCoreThreadTimeOut());
  pool.setKeepAliveTime(1s);
  pool.allowCoreThreadTimeOut(true);
  EXPECT_THROWS(pool.setKeepAliveTime(0s), IllegalArgumentException, "keepAliveTime of 0");
}

TEST(Execute, StartsCoreWorkersThenQueuesThenGrowsThenRejects) {
  Pool pool(2, 4, FOREVER, boundedQueue(2));
  Blockers blockers;
  const std::array<std::pair<int, std::size_t>, 6> workersAndQueued{
      {{1, 0}, {2, 0}, {2, 1}, {2, 2}, {3, 2}, {4, 2}}};
  for (const auto& expected : workersAndQueued) {
    pool.execute(blockers.task());
    EXPECT_EQ(std::pair(pool.getPoolSize(), pool.getQueue().size()), expected);
  }
  AWAIT(blockers.started() == 4);
  EXPECT_THROWS(
      pool.execute(blockers.task()), RejectedExecutionException,
      "[Running, pool size = 4, active threads = 4, queued tasks = 2, completed tasks = 0]");
  EXPECT_EQ(pool.getActiveCount(), 4);
  EXPECT_EQ(pool.getTaskCount(), 6);

  blockers.release();
  AWAIT(pool.getCompletedTaskCount() == 6 && pool.getActiveCount() == 0);
  pool.close();
  EXPECT_EQ(pool.getLargestPoolSize(), 4);
  EXPECT_TRUE(contains(pool.toString(), "[Terminated, "));
  EXPECT_EQ(pool.getCompletedTaskCount(), 6);
}

TEST(Execute, WithAnUnboundedQueueNeverPassesTheCoreSize) {
  for (const int core : {0, 2}) {
    Pool pool(core, 4, FOREVER, unboundedQueue());
    Blockers blockers;
    for (int count = 0; count < 10; ++count) pool.execute(blockers.task());
    EXPECT_EQ(pool.getLargestPoolSize(), std::max(core, 1));
  }
}

TEST(Execute, AHugeSizeIsNoLimit) {
  Pool pool(1 << 29, 1 << 29, 0s, unboundedQueue());
  EXPECT_EQ(pool.submit([] { return 1; }).get(LONG), 1);
}

TEST(Execute, OneTasksInterruptDoesNotReachTheNext) {
  Pool pool(1, 1, 0s, unboundedQueue());
  pool.execute(interruptSelf);
  EXPECT_FALSE(pool.submit(Thread::interrupted).get());
}

TEST(Execute, AFutureTaskGivenTwiceRunsOnce) {
  Pool pool(2, 2, 0s, unboundedQueue());
  std::atomic<int> runs{0};
  pool.execute(pool.submit([&] { ++runs; }).asRunnable());
  pool.close();
  EXPECT_EQ(runs, 1);
}

TEST(Execute, EveryTaskRunsExactlyOnceWhileThePoolGrowsAndShrinks) {
  std::atomic<int> runs{0};
  Pool pool(0, 3, 1ns, boundedQueue(2), Pool::CallerRunsPolicy());
  runConcurrently(3, [&](int) {
    for (int count = 0; count < 1'000; ++count) pool.execute([&] { ++runs; });
  });
  AWAIT(runs == 3'000 && pool.getPoolSize() == 0);
  pool.close();
  EXPECT_EQ(runs, 3'000);
}

/// Gives a third task to a saturated pool, and returns the order of events.
std::string overflow(const RejectedExecutionHandler& handler, bool shutDown) {
  Log log;
  Pool pool(1, 1, 0s, boundedQueue(2));
  pool.setRejectedExecutionHandler(handler);
  EXPECT_EQ(pool.getRejectedExecutionHandler(), handler);
  Blockers blockers;
  for (const Runnable& task : {blockers.task(), log.task("a"), log.task("b")}) pool.execute(task);
  if (shutDown) pool.shutdown();
  pool.execute(log.task("c"));
  log.add("|");
  blockers.release();
  pool.close();
  return log.text();
}

TEST(Rejection, EachPolicyDoesWhatItSays) {
  EXPECT_EQ(overflow(Pool::CallerRunsPolicy(), false), "c | a b");
  EXPECT_EQ(overflow(Pool::DiscardPolicy(), false), "| a b");
  EXPECT_EQ(overflow(Pool::DiscardOldestPolicy(), false), "| b c");
  EXPECT_THROWS(overflow([](const Runnable&, Pool&) { fail(); }, false), Boom, "");
}

TEST(Rejection, AfterShutdownNoPolicyRunsTheTask) {
  EXPECT_EQ(overflow(Pool::CallerRunsPolicy(), true), "| a b");
  EXPECT_EQ(overflow(Pool::DiscardOldestPolicy(), true), "| a b");
  EXPECT_THROWS(overflow(Pool::AbortPolicy(), true), RejectedExecutionException,
                "[Shutting down, ");
}

TEST(Hooks, AnExecutedTaskThatThrowsCostsItsWorkerAndASubmittedOneDoesNot) {
  Log log;
  Threads threads;
  AutoClosing<HookedPool> pool(log, threads);
  const Future<void> submitted = pool.submit(fail);
  AWAIT(pool.getCompletedTaskCount() == 1);
  EXPECT_EQ(submitted.state(), FutureState::FAILED);
  EXPECT_EQ(threads.all().size(), 1U);

  pool.execute(fail);
  AWAIT(threads.uncaught() == 1);
  EXPECT_EQ(threads.all().size(), 2U);
  EXPECT_EQ(pool.getPoolSize(), 1);
  pool.close();
  pool.shutdownNow();
  EXPECT_EQ(log.text(), "before after before after(thrown) terminated");
  EXPECT_EQ(pool.getCompletedTaskCount(), 2);
}

TEST(Hooks, OneThatThrowsLeavesThePoolWorking) {
  const std::array<std::pair<const char*, const char*>, 2> cases{
      {{"before", "before before b after terminated"},
       {"after", "before a after after(thrown) before b after terminated"}}};
  for (const auto& [hook, expected] : cases) {
    Log log;
    Threads threads;
    AutoClosing<HookedPool> pool(log, threads, hook);
    pool.execute(log.task("a"));
    pool.execute(log.task("b"));
    pool.close();
    EXPECT_EQ(log.text(), expected);
    AWAIT(threads.uncaught() == 1);
  }
}

TEST(Hooks, ThePoolTerminatesEvenIfTerminatedThrows) {
  Log log;
  Threads threads;
  AutoClosing<HookedPool> unused(log, threads, "terminated");
  EXPECT_THROWS(unused.shutdown(), Boom, "");
  EXPECT_TRUE(unused.isTerminated());

  AutoClosing<HookedPool> busy(log, threads, "terminated");
  Blockers blockers;
  busy.execute(blockers.task());
  busy.shutdown();
  blockers.release();
  EXPECT_TRUE(busy.awaitTermination(LONG));
  AWAIT(threads.uncaught() == 1);
}

TEST(Shutdown, InterruptsOnlyIdleWorkersEvenFromATaskAndDrainsTheQueue) {
  Log log;
  Pool pool(2, 2, 0s, unboundedQueue());
  Blockers blockers;
  Gate gate;
  pool.execute(blockers.task());
  Future<bool> selfInterrupted = pool.submit([&] {
    gate.pass();
    pool.shutdown();
    return Thread::interrupted();
  });
  pool.execute(log.task("queued"));
  AWAIT(blockers.started() == 1);
  gate.open();
  EXPECT_FALSE(selfInterrupted.get());
  AWAIT(pool.getPoolSize() == 1);
  EXPECT_EQ(log.text(), "queued");
  EXPECT_TRUE(pool.isShutdown() && pool.isTerminating() && !pool.isTerminated());
  EXPECT_FALSE(pool.prestartCoreThread());

  blockers.release();
  EXPECT_TRUE(pool.awaitTermination(FOREVER));
  EXPECT_FALSE(pool.isTerminating());
  EXPECT_EQ(blockers.interrupted(), 0);
  EXPECT_EQ(pool.getPoolSize(), 0);
}

TEST(Shutdown, NowInterruptsAllAndReturnsTheQueueInOrder) {
  Pool pool(2, 2, 0s, unboundedQueue());
  Blockers blockers;
  const std::vector<Runnable> queued{fail, fail, fail};
  pool.execute(blockers.task());
  pool.execute(blockers.task());
  for (const Runnable& task : queued) pool.execute(task);
  EXPECT_EQ(pool.shutdownNow(), queued);
  EXPECT_TRUE(pool.awaitTermination(LONG));
  EXPECT_EQ(blockers.interrupted(), 2);
  EXPECT_TRUE(pool.shutdownNow().empty());
}

TEST(Shutdown, AwaitTerminationCanTimeOutOrBeInterrupted) {
  Pool pool(1, 1, 0s, unboundedQueue());
  EXPECT_FALSE(pool.awaitTermination(NO_TIME));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(pool.awaitTermination(SHORT)); }));
  BlockedThread([&] {
    EXPECT_THROWS(pool.awaitTermination(FOREVER), InterruptedException, "");
  }).interrupt();
  const BlockedThread waiter([&] { EXPECT_TRUE(pool.awaitTermination(FOREVER)); });
  pool.shutdown();
}

TEST(Shutdown, AnInterruptedCloseStopsThePoolAndCancelsWhatItDrops) {
  Pool pool(1, 1, 0s, unboundedQueue());
  Blockers blockers;
  pool.execute(blockers.task());
  const Future<void> dropped = pool.submit(fail);
  const BlockedThread closer([&] { pool.close(); });
  closer.interrupt();
  closer.finish();
  EXPECT_TRUE(closer.isInterrupted() && pool.isTerminated() && dropped.isCancelled());
  EXPECT_EQ(blockers.interrupted(), 1);
}

TEST(Queue, RemoveAndPurgeTakeTasksOutAndLetTheirDestructorsCallThePool) {
  Pool pool(1, 1, 0s, boundedQueue(4));
  Blockers blockers;
  int released = 0;
  const auto task = [&] {
    return [capture = onDestruction([&] {
              TestThread([&] { pool.getTaskCount() > 0 ? ++released : 0; }).finish();
            })] {};
  };
  pool.execute(blockers.task());
  AWAIT(blockers.started() == 1);
  const Future<void> kept = pool.submit([] {});
  const Future<void> removed = pool.submit([] {});
  pool.submit(task()).cancel(false);
  EXPECT_EQ(released, 1);
  EXPECT_TRUE(pool.remove(removed.asRunnable()));
  EXPECT_FALSE(pool.remove(removed.asRunnable()));
  pool.purge();
  EXPECT_EQ(pool.getQueue().toArray(), std::vector{kept.asRunnable()});
  pool.execute(task());
  pool.shutdownNow();
  EXPECT_EQ(released, 2);
}

TEST(Resizing, PrestartsCoreWorkersOnly) {
  Pool pool(3, 5, 0s, unboundedQueue());
  EXPECT_TRUE(pool.prestartCoreThread());
  EXPECT_EQ(pool.prestartAllCoreThreads(), 2);
  EXPECT_FALSE(pool.prestartCoreThread());
  EXPECT_EQ(pool.getPoolSize(), 3);
}

TEST(Resizing, ALargerCoreSizeStartsWorkersForQueuedTasks) {
  Pool pool(1, 9, FOREVER, unboundedQueue());
  Blockers blockers;
  for (int count = 0; count < 3; ++count) pool.execute(blockers.task());
  pool.setCorePoolSize(9);
  AWAIT(blockers.started() == 3);
  EXPECT_EQ(pool.getPoolSize(), 3);
}

TEST(Resizing, EachSettingReachesWorkersThatAreAlreadyAsleep) {
  Threads threads;
  Pool pool(4, 4, FOREVER, unboundedQueue(), threads.factory());
  const auto settlesAt = [&](int size) {
    AWAIT(pool.getPoolSize() == size);
    for (const Thread& thread : threads.all()) AWAIT(isBlocked(thread) || !thread.isAlive());
    return pool.getPoolSize() == size;
  };
  pool.prestartAllCoreThreads();
  pool.setCorePoolSize(2);
  EXPECT_TRUE(settlesAt(4));
  pool.setMaximumPoolSize(3);
  EXPECT_TRUE(settlesAt(3));
  pool.setKeepAliveTime(1ms);
  EXPECT_TRUE(settlesAt(2));
  pool.setCorePoolSize(1);
  EXPECT_TRUE(settlesAt(1));
  pool.allowCoreThreadTimeOut(true);
  EXPECT_TRUE(settlesAt(0));
  EXPECT_EQ(pool.submit([] { return 1; }).get(), 1);
}

TEST(Idle, APoolWithNothingToDoNeverWakes) {
  SKIP_IF(lacks::PROC);
  Pool pool(1, 1, 1ms, unboundedQueue());
  const auto [thread, kernelThread] =
      pool.submit([] { return std::pair(Thread::currentThread(), kernelThreadId()); }).get();
  AWAIT(thread.getState() == Thread::State::WAITING &&
        threadStatus(kernelThread, "State").starts_with('S'));
  const std::int64_t before = contextSwitches(kernelThread);
  std::this_thread::sleep_for(300ms);  // The window in which nothing must happen.
  // The kernel shows the state a moment before it counts the switch that goes with it.
  EXPECT_LE(contextSwitches(kernelThread) - before, 1);
  EXPECT_EQ(thread.getState(), Thread::State::WAITING);
}

}  // namespace
}  // namespace juc::testing
