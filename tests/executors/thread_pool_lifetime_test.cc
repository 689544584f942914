// What a pool promises about destruction, and about failures to start a thread.

#include <pthread.h>

#include "juc/executors/auto_closing.h"
#include "juc/executors/executors.h"
#include "tests/executors/pools.h"
#include "tests/support/process.h"

namespace juc::testing {
namespace {

using Pool = ThreadPoolExecutor;

std::unique_ptr<Pool> makePool(int threads = 1) {
  return std::make_unique<Pool>(threads, threads, 0s, unboundedQueue());
}

TEST(Destruction, RunsWhatIsQueuedAndNeverMissesAWorkerOnItsWayToSleep) {
  for (int round = 0; round < 2'000; ++round) {
    std::array<int, 3> runs{};
    {
      Pool pool(2, 2, 0s, unboundedQueue());
      for (int& count : runs) pool.execute([&count] { ++count; });
    }
    ASSERT_EQ(runs, (std::array{1, 1, 1}));
  }
}

TEST(Destruction, MayOvertakeTheThreadThatExecutedOrShutDown) {
  std::atomic<bool> ran{false};
  raceDestruction(
      500,
      [] {
        auto pool = makePool();
        pool->prestartCoreThread();
        return pool;
      },
      [&](Pool& pool) { pool.execute([&] { ran = true; }); },
      [&](Pool&) { AWAIT(ran.exchange(false)); });
  raceDestruction(
      500, [] { return makePool(); },
      [](Pool& pool) {
        pool.execute([] {});
        pool.shutdown();
      },
      [](Pool& pool) { EXPECT_TRUE(pool.awaitTermination(LONG)); });
}

TEST(Destruction, ByOneOfItsOwnTasksRunsTheRestFirst) {
  for (const bool submitted : {false, true}) {
    Log log;
    Gate gate;
    std::unique_ptr<ExecutorService> pool = Executors::newSingleThreadExecutor();
    const Runnable destroy = [&] {
      gate.pass();
      pool.reset();
      log.add("destroyed");
    };
    submitted ? void(pool->submit(destroy)) : pool->execute(destroy);
    pool->execute(log.task("queued"));
    gate.open();
    AWAIT(log.text() == "queued destroyed");
  }
}

TEST(Destruction, ByATaskThatThenThrowsOrByItsLastCapture) {
  for (const bool thenThrow : {false, true}) {
    Threads threads;
    Gate gate;
    auto pool = std::make_shared<Pool>(2, 2, 0s, unboundedQueue(), threads.factory());
    const std::weak_ptr<Pool> watcher = pool;
    pool->prestartAllCoreThreads();
    pool->execute([&gate, thenThrow, last = pool]() mutable {
      gate.pass();
      if (!thenThrow) return;
      last.reset();
      throw Boom();
    });
    pool.reset();
    gate.open();
    for (const Thread& thread : threads.all()) AWAIT(!thread.isAlive());
    EXPECT_TRUE(watcher.expired());
    EXPECT_EQ(threads.uncaught(), thenThrow ? 1 : 0);
  }
}

TEST(Destruction, ByATaskThatTheCallerRuns) {
  auto pool = std::make_unique<Pool>(1, 1, 0s, boundedQueue(1), Pool::CallerRunsPolicy());
  Blockers blockers;
  pool->execute(blockers.task());
  pool->execute(blockers.task());
  pool->execute([&] {
    blockers.release();
    pool.reset();
  });
  EXPECT_EQ(blockers.started(), 2);
}

TEST(Destruction, TwoTasksMayCloseThePoolAtOnce) {
  const auto pool = makePool(2);
  Gate gate;
  const auto close = [&] {
    gate.pass();
    pool->close();
    return pool->isTerminated();
  };
  const std::array futures{pool->submit(close), pool->submit(close)};
  gate.open();
  EXPECT_TRUE(futures[0].get(LONG) && futures[1].get(LONG));
}

TEST(Destruction, TerminatedCannotCloseItsOwnPool) {
  struct Closer : Pool {
    using Pool::Pool;
    void terminated() override { close(); }
  } pool(1, 1, 0s, unboundedQueue());
  EXPECT_THROWS(pool.shutdown(), IllegalStateException, "terminated() cannot close");
}

/// Has a hook that uses a member.
struct CountingPool : Pool {
  explicit CountingPool(int& out) : Pool(1, 1, 0s, unboundedQueue()), result(out) {}
  void afterExecute(const Runnable& /*task*/, std::exception_ptr /*thrown*/) override { ++*count; }
  void terminated() override { result = *count; }

  std::unique_ptr<int> count = std::make_unique<int>(0);
  int& result;
};

struct ClosingPool : CountingPool {
  using CountingPool::CountingPool;
  ~ClosingPool() override { close(); }
};

template <class Subclass>
void expectHooksRunToTheEnd() {
  int counted = 0;
  ::testing::internal::CaptureStderr();
  {
    Subclass pool(counted);
    for (int count = 0; count < 100; ++count) pool.execute([] {});
  }
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(counted, 100);
}

TEST(Subclass, IsSafeInsideAutoClosing) { expectHooksRunToTheEnd<AutoClosing<CountingPool>>(); }

TEST(Subclass, IsSafeIfItsDestructorCloses) { expectHooksRunToTheEnd<ClosingPool>(); }

TEST(Subclass, ThatDoesNeitherIsNamedOnStderr) {
  int counted = 0;
  ::testing::internal::CaptureStderr();
  {
    CountingPool pool(counted);
    pool.execute([] {});
    AWAIT(pool.getCompletedTaskCount() == 1);
  }
  const std::string message = ::testing::internal::GetCapturedStderr();
  EXPECT_TRUE(contains(message, "CountingPool was destroyed before its workers had stopped"));
  EXPECT_TRUE(contains(message, "AutoClosing"));
}

TEST(Captures, AreReleasedWhileTheWorkerIdlesAndTheFutureLives) {
  const auto pool = makePool();
  const auto resource = std::make_shared<int>();
  for (int done = 1; done <= 2; ++done) {  // As a worker's first task, then through the queue.
    pool->execute([resource] {});
    AWAIT(pool->getCompletedTaskCount() == done);
    EXPECT_EQ(resource.use_count(), 1);
  }
  const Future<void> future = pool->submit([resource] {});
  future.get();
  EXPECT_EQ(resource.use_count(), 1);
}

TEST(Captures, MayGiveThePoolMoreWorkAsTheyDie) {
  Log log;
  const auto pool = makePool();
  pool->execute([capture = onDestruction([&] { pool->execute(log.task("again")); })] {});
  AWAIT(log.text() == "again");
  pool->close();
}

TEST(ThreadFailure, WhenTheSecondThreadCannotStartTheCountsRollBack) {
  Log log;
  Threads threads;
  threads.failAfter(1);
  Pool pool(2, 2, 0s, unboundedQueue(), threads.factory());
  pool.execute(log.task("first"));
  const auto resource = std::make_shared<int>();
  EXPECT_THROWS(pool.execute([resource] {}), OutOfMemoryError, "cannot start thread");
  EXPECT_EQ(resource.use_count(), 1);
  EXPECT_EQ(pool.getPoolSize(), 1);
  pool.shutdown();
  EXPECT_TRUE(pool.awaitTermination(LONG));
  EXPECT_EQ(log.text(), "first");
}

TEST(ThreadFailure, AFactoryMayThrowRefuseOrMisbehave) {
  Log log;
  Pool pool(1, 1, 0s, unboundedQueue(), [](const Runnable&) -> Thread { throw Boom(); });
  EXPECT_THROWS(pool.execute(log.task("lost")), Boom, "");

  pool.setThreadFactory([](Runnable worker) {
    const TestThread started(std::move(worker));
    return Thread(started);
  });
  EXPECT_THROWS(pool.execute(log.task("lost")), IllegalThreadStateException, "it had started");

  pool.setThreadFactory([](const Runnable&) { return Thread(); });
  pool.execute(log.task("kept"));
  EXPECT_EQ(pool.getPoolSize(), 0);

  const ThreadFactory working = Executors::defaultThreadFactory();
  pool.setThreadFactory(working);
  EXPECT_EQ(pool.getThreadFactory(), working);
  pool.close();
  EXPECT_EQ(log.text(), "kept");
}

TEST(ThreadFailure, CloseRunsTheQueueItselfWhenTheLastWorkerCannotBeReplaced) {
  Threads threads;
  threads.failAfter(1);
  Pool pool(1, 1, 0s, unboundedQueue(), threads.factory());
  Gate gate;
  pool.execute([&] {
    gate.pass();
    throw Boom();
  });
  const Future<Thread> orphan = pool.submit(Thread::currentThread);
  const BlockedThread closer([&] { pool.close(); });
  gate.open();
  EXPECT_EQ(orphan.get(LONG), closer);
  AWAIT(threads.uncaught() == 2);  // The task's exception, and the failure to replace its worker.
}

TEST(ThreadFailure, ATaskThatCallsPthreadExitCostsOnlyItsWorker) {
  SKIP_IF(lacks::UNWINDING_EXIT);
  const auto pool = makePool();
  const auto exit = [] { pthread_exit(nullptr); };
  pool->execute(exit);
  EXPECT_THROWS(pool->submit(exit).get(), ExecutionException, "ThreadDeath");
  EXPECT_EQ(pool->submit([] { return 1; }).get(), 1);
}

TEST(Stacks, RetiredWorkersGiveThemBack) {
  constexpr int CYCLES = 200;
  constexpr std::int64_t STACK_KB = std::int64_t{64} * 1024;
  Pool pool(0, 1, 1ns, unboundedQueue(),
            [](Runnable worker) { return Thread(std::move(worker), "worker", STACK_KB * 1024); });
  const std::int64_t before = mappedKilobytes();
  for (int cycle = 0; cycle < CYCLES; ++cycle) pool.submit(Thread::currentThread).get().join();
  EXPECT_LT(mappedKilobytes() - before, CYCLES * STACK_KB / 4);
}

}  // namespace
}  // namespace juc::testing
