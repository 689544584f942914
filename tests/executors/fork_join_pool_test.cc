#include "juc/executors/fork_join_pool.h"

#include <pthread.h>

#include <atomic>
#include <cstdlib>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/executors/executor_completion_service.h"
#include "juc/executors/executors.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/support/allocations.h"
#include "tests/support/process.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using Calls = std::vector<std::function<int()>>;

const auto PLAIN = ForkJoinPool::defaultForkJoinWorkerThreadFactory;

struct LatchBlocker : ManagedBlocker {
  bool block() override { return latch.await(LONG); }
  bool isReleasable() override { return latch.getCount() == 0; }
  CountDownLatch latch{1};
};

int sleepForEver() {
  Thread::sleep(FOREVER);
  return 0;
}

TEST(ForkJoinPool, BadArgumentsAreNamed) {
  EXPECT_THROWS(ForkJoinPool(0), IllegalArgumentException, "but is 0");
  EXPECT_THROWS(ForkJoinPool(32'768), IllegalArgumentException, "but is 32768");
  EXPECT_THROWS(ForkJoinPool(1, nullptr), NullPointerException, "factory");
  EXPECT_THROWS(ForkJoinPool(4, PLAIN(), nullptr, false, 0, 3), IllegalArgumentException, "is 3");
  EXPECT_THROWS(ForkJoinPool(1, PLAIN(), nullptr, false, 0, 1, 1, nullptr, 0s),
                IllegalArgumentException, "keepAliveTime");
  ForkJoinPool pool(1);
  EXPECT_THROWS(pool.execute(Runnable()), NullPointerException, "empty");
  EXPECT_THROWS(pool.invoke(TaskPtr<>()), NullPointerException, "null");
  EXPECT_THROWS(pool.invokeAll(Calls{[] { return 1; }, nullptr}), NullPointerException, "empty");
  EXPECT_THROWS(pool.invokeAny(Calls{}), IllegalArgumentException, "at least one");
  EXPECT_EQ(pool.getPoolSize(), 0);
}

TEST(ForkJoinPool, ATaskThatWaitsForItsSubtaskDoesNotDeadlock) {
  ForkJoinPool pool(1);
  std::function<int(int)> depthOf = [&](int depth) {
    return depth == 0 ? 0 : 1 + pool.submit([&, depth] { return depthOf(depth - 1); }).get();
  };
  EXPECT_EQ(depthOf(50), 50);
  EXPECT_EQ(pool.getPoolSize(), 1);
}

TEST(ForkJoinPool, AWorkerRunsItsOwnTasksNewestFirstUnlessItIsAsync) {
  const auto orderIn = [](ForkJoinPool& pool) {
    std::string order;
    pool.execute([&] {
      for (const char letter : {'a', 'b', 'c'}) pool.execute([&, letter] { order += letter; });
    });
    pool.close();
    return order;
  };
  EXPECT_EQ(orderIn(*std::make_unique<ForkJoinPool>(1)), "cba");
  EXPECT_EQ(orderIn(*Executors::newWorkStealingPool(1)), "abc");
  EXPECT_TRUE(Executors::newWorkStealingPool()->getAsyncMode());
}

TEST(ForkJoinPool, EveryWorkerIsWokenWhenThereIsWorkForIt) {
  ForkJoinPool pool(4);
  for (int round = 0; round < 300; ++round) {
    CountDownLatch all(4);
    std::vector<Future<void>> futures(4);
    for (Future<void>& future : futures) {
      future = pool.submit([&] {
        all.countDown();
        all.await();
      });
    }
    for (const Future<void>& future : futures) future.get(LONG);
  }
}

TEST(ForkJoinPool, TheGettersDescribeIt) {
  ForkJoinPool pool(1);
  Gate gate;
  pool.execute([&] {
    pool.execute([] {});
    gate.pass();
  });
  AWAIT(gate.arrivals() == 1);
  pool.execute([] {});
  pool.execute([] {});
  EXPECT_TRUE(contains(pool.toString(),
                       "[Running, parallelism = 1, size = 1, active = 1, running = 1, steals = 0, "
                       "tasks = 1, submissions = 2]"));
  EXPECT_TRUE(pool.hasQueuedSubmissions() && !pool.isQuiescent());
  gate.open();
  AWAIT(pool.isQuiescent() && pool.getRunningThreadCount() == 0);
  EXPECT_TRUE(pool.getStealCount() == 3 && pool.getActiveThreadCount() == 0);
  pool.close();
  EXPECT_TRUE(
      contains(pool.toString(),
               "[Terminated, parallelism = 1, size = 0, active = 0, running = 0, steals = 3,"));
}

TEST(ForkJoinPool, WhatExecuteThrowsGoesToTheHandlerAndTheWorkerLives) {
  std::string reported;
  ForkJoinPool pool(1, PLAIN(), [&](const Thread& thread, std::exception_ptr thrown) {
    EXPECT_THROWS(std::rethrow_exception(thrown), Boom, "boom");
    reported = thread.getName();
  });
  pool.execute(fail);
  EXPECT_EQ(pool.submit([] { return Thread::currentThread().getName(); }).get(), reported);
  EXPECT_TRUE(reported.starts_with("ForkJoinPool-") && reported.ends_with("-worker-1"));
}

TEST(ForkJoinPool, InvokeAllAndInvokeAny) {
  ForkJoinPool pool(3);
  const auto all = pool.invokeAll(Calls{[] { return 1; }, fail});
  EXPECT_EQ(all[0].resultNow(), 1);
  EXPECT_THROWS(all[1].get(), ExecutionException, "boom");
  EXPECT_TRUE(pool.invokeAll(Calls{sleepForEver}, SHORT)[0].isCancelled());
  EXPECT_EQ(pool.invokeAny(Calls{fail, sleepForEver, [] { return 3; }}), 3);
  EXPECT_THROWS(pool.invokeAny(Calls{fail, fail}), ExecutionException, "boom");
  EXPECT_THROWS(pool.invokeAny(Calls{sleepForEver}, SHORT), TimeoutException, "in time");
  const BlockedThread caller([&] {
    EXPECT_THROWS(pool.invokeAll(Calls{sleepForEver}, FOREVER), InterruptedException, "");
  });
  caller.interrupt();
  ExecutorCompletionService<int> service(pool);
  service.submit([] { return 5; });
  EXPECT_EQ(service.take().get(), 5);
}

TEST(ForkJoinPool, ShutdownRunsWhatIsQueuedAndShutdownNowCancelsIt) {
  for (const bool now : {false, true}) {
    ForkJoinPool pool(1);
    Gate gate;
    const Future<bool> running = pool.submit([&] {
      gate.pass();
      return pool.submit([] { return Thread::interrupted(); }).asRunnable() &&
             Thread::interrupted();
    });
    AWAIT(gate.arrivals() == 1);
    const Future<void> queued = pool.submit([] {});
    now ? static_cast<void>(pool.shutdownNow()) : pool.shutdown();
    EXPECT_THROWS(pool.execute([] {}), RejectedExecutionException, "shut down");
    EXPECT_TRUE(pool.isShutdown() && pool.isTerminating() == now && !pool.awaitTermination(SHORT));
    gate.open();
    EXPECT_TRUE(pool.awaitTermination(FOREVER));
    EXPECT_TRUE(running.get() == now && queued.isCancelled() == now && queued.isDone());
  }
}

TEST(ForkJoinPool, ShutdownNowEndsAnInvokeAnyWhoseTasksNeverRan) {
  ForkJoinPool pool(1);
  pool.submit(sleepForEver);
  const BlockedThread caller([&] { EXPECT_ANY_THROW(pool.invokeAny(Calls{[] { return 1; }})); });
  AWAIT(pool.getQueuedSubmissionCount() == 1);
  pool.shutdownNow();
}

TEST(ForkJoinPool, AWorkerThatWaitsOnAConditionOrAQueueIsReplaced) {
  const auto handOver = [](BlockingQueue<int>&& queue) {
    ForkJoinPool pool(1);
    const Future<int> taken = pool.submit([&] { return queue.take(); });
    pool.execute([&] { queue.put(7); });
    return taken.get(LONG);
  };
  EXPECT_EQ(handOver(LinkedBlockingQueue<int>()), 7);
  EXPECT_EQ(handOver(LinkedTransferQueue<int>()), 7);
  EXPECT_EQ(handOver(SynchronousQueue<int>(/*fair=*/false)), 7);
  EXPECT_EQ(handOver(SynchronousQueue<int>(/*fair=*/true)), 7);

  CyclicBarrier barrier(20);
  ForkJoinPool pool(2);
  std::set<int> indices;
  for (const auto& future : pool.invokeAll(Calls(20, [&] {
         barrier.await();
         return ForkJoinWorkerThread::current()->getPoolIndex();
       }))) {
    indices.insert(future.get());
  }
  EXPECT_EQ(indices.size(), 20U);
}

TEST(ForkJoinPool, AtItsMaximumManagedBlockThrowsUnlessSaturateAgrees) {
  LatchBlocker blocker;
  const auto block = [&] { ForkJoinPool::managedBlock(blocker); };
  ForkJoinPool strict(1, PLAIN(), nullptr, false, 0, /*maximumPoolSize=*/1);
  EXPECT_THROWS(strict.submit(block).get(), ExecutionException, "maximum of 1 threads");

  // A wait on a condition cannot fail.
  LinkedBlockingQueue<int> queue;
  const Future<int> taken = strict.submit([&] { return queue.take(); });
  AWAIT(!strict.hasQueuedSubmissions() && strict.getRunningThreadCount() == 0);
  queue.put(1);
  EXPECT_EQ(taken.get(), 1);

  ForkJoinPool lenient(1, PLAIN(), nullptr, false, 0, 1, 1, [&](ForkJoinPool&) {
    blocker.latch.countDown();
    return true;
  });
  lenient.submit(block).get();
  block();
}

TEST(ForkJoinPool, ALargerCoreSizeIsCountedRightly) {
  LatchBlocker blocker;
  ForkJoinPool pool(1, PLAIN(), nullptr, false, /*corePoolSize=*/3);
  EXPECT_EQ(pool.getPoolSize(), 0);
  pool.execute([&] { ForkJoinPool::managedBlock(blocker); });
  AWAIT(pool.getPoolSize() >= 2);
  pool.shutdown();
  EXPECT_FALSE(pool.awaitTermination(SHORT));
  blocker.latch.countDown();
}

TEST(ForkJoinPool, AWorkerSubclassGetsItsHooks) {
  struct Hooked : ForkJoinWorkerThread {
    Hooked(ForkJoinPool& pool, std::string& text) : ForkJoinWorkerThread(pool), log(text) {}
    void onStart() override { log += "start "; }
    void onTermination(std::exception_ptr failure) override { log += failure ? "failed" : "end"; }
    std::string& log;
  };
  std::string log;
  ForkJoinPool pool(1, [&](ForkJoinPool& owner) { return std::make_shared<Hooked>(owner, log); });
  pool.execute([&] {
    EXPECT_EQ(&ForkJoinWorkerThread::current()->getPool(), &pool);
    dynamic_cast<Hooked&>(*ForkJoinWorkerThread::current()).log += "task ";
  });
  pool.close();
  EXPECT_EQ(log, "start task end");
  EXPECT_EQ(ForkJoinWorkerThread::current(), nullptr);
}

TEST(ForkJoinPool, ClosesThoughEveryWorkerFailsToStartAndClosesItAgain) {
  struct Hopeless : ForkJoinWorkerThread {
    using ForkJoinWorkerThread::ForkJoinWorkerThread;
    void onStart() override { throw Boom(); }
    void onTermination(std::exception_ptr /*failure*/) override { getPool().close(); }
  };
  ForkJoinPool pool(
      1, [](ForkJoinPool& owner) { return std::make_shared<Hopeless>(owner); },
      [](const Thread&, std::exception_ptr) {});
  const Future<int> result = pool.submit([] { return 1; });
  pool.close();
  EXPECT_TRUE(result.get(LONG) == 1 && pool.getPoolSize() == 0);
}

TEST(ForkJoinPool, AThreadThatCannotStartLosesNothing) {
  std::atomic<int> allowed{0};
  ForkJoinPool pool(2, [&](ForkJoinPool& owner) {
    return std::make_shared<ForkJoinWorkerThread>(owner, allowed-- > 0 ? 0 : HUGE_STACK);
  });
  EXPECT_THROWS(pool.execute([] { ADD_FAILURE(); }), OutOfMemoryError, "cannot start");
  EXPECT_TRUE(pool.getPoolSize() == 0 && pool.isQuiescent());
  allowed = 1;
  EXPECT_EQ(pool.submit([&] { return pool.submit([] { return 2; }).get(); }).get(), 2);
  pool.shutdown();
  EXPECT_TRUE(pool.awaitTermination(LONG));
}

TEST(ForkJoinPool, CloseRunsTheTasksOfAPoolThatHasNoWorkers) {
  ForkJoinPool pool(1, [](ForkJoinPool&) { return nullptr; });
  const Future<int> first = pool.submit([] { return 1; });
  EXPECT_TRUE(pool.awaitQuiescence(LONG) && first.isDone());
  const Future<int> second = pool.submit([] { return 2; });
  pool.close();
  EXPECT_EQ(second.resultNow(), 2);
}

TEST(ForkJoinPool, ASubclassCanTakeQueuedTasksOut) {
  struct Open : ForkJoinPool {
    Open() : ForkJoinPool(1, [](ForkJoinPool&) { return nullptr; }) {}
    using ForkJoinPool::drainTasksTo;
    using ForkJoinPool::pollSubmission;
  } pool;
  const TaskPtr<> first = pool.submit(ForkJoinTask<>::adapt([] {}));
  pool.execute([] { ADD_FAILURE(); });
  std::vector<TaskPtr<>> rest;
  EXPECT_TRUE(pool.pollSubmission() == first && pool.drainTasksTo(rest) == 1 && rest.size() == 1);
}

// JDK-8351933. The soak has 100,000 of them.
TEST(ForkJoinPool, IdleWorkersRetireAndTheirPlacesAreUsedAgain) {
  ForkJoinPool pool(2, PLAIN(), nullptr, false, 0, 100, 1, nullptr, /*keepAliveTime=*/1ns);
  const auto cycle = [&](int rounds) {
    for (; rounds > 0; --rounds) {
      EXPECT_EQ(pool.submit([] { return 1; }).get(LONG), 1);
      AWAIT(pool.getPoolSize() == 0 && pool.getActiveThreadCount() == 0);
    }
  };
  cycle(100);
  const std::int64_t before = liveAllocations();
  cycle(1000);
  EXPECT_LT(liveAllocations() - before, 500);
}

TEST(ForkJoinPool, AnIdleWorkerSleeps) {
  SKIP_IF(lacks::PROC);
  ForkJoinPool pool(1);
  const int worker = pool.submit(kernelThreadId).get();
  AWAIT(pool.getRunningThreadCount() == 0 && threadStatus(worker, "State").starts_with("S"));
  AWAIT([&] {
    const std::int64_t before = contextSwitches(worker);
    Thread::sleep(100ms);
    return contextSwitches(worker) == before;
  }());
}

TEST(ForkJoinPool, CapturesGoWhenTheTaskHasRunOrBeenCancelled) {
  ForkJoinPool pool(1);
  const auto capture = std::make_shared<int>();
  const Future<void> ran = pool.submit([capture] {});
  ran.get();
  EXPECT_EQ(capture.use_count(), 1);
  Gate gate;
  pool.execute([&, capture] { gate.pass(); });
  const Future<void> cancelled =
      pool.submit([capture, again = onDestruction([&] { pool.execute([] {}); })] {});
  cancelled.cancel(false);
  EXPECT_EQ(capture.use_count(), 2);
  gate.open();
  AWAIT(capture.use_count() == 1);
  pool.close();
}

TEST(ForkJoinPool, CanBeDestroyedByItsOwnTask) {
  auto pool = std::make_unique<ForkJoinPool>(1);
  std::atomic<int> ran{0};
  Gate gate;
  const Future<int> seen = pool->submit([&] {
    gate.pass();
    pool->execute([&] { ++ran; });
    pool.reset();
    return ran.load();
  });
  pool->execute([&] { ++ran; });
  gate.open();
  EXPECT_EQ(seen.get(LONG), 2);
}

TEST(ForkJoinPool, CanBeDestroyedOnceACallHasTakenEffect) {
  std::atomic<int> ran{0};
  int expected = 0;
  raceDestruction(
      500, [] { return std::make_unique<ForkJoinPool>(2); },
      [&](ForkJoinPool& pool) {
        ran % 2 == 0 ? pool.execute([&] { ++ran; }) : pool.submit([&] { ++ran; }).get();
      },
      [&](ForkJoinPool&) {
        ++expected;
        AWAIT(ran.load() == expected);
      });
}

TEST(ForkJoinPool, AnInterruptTurnsCloseIntoShutdownNow) {
  ForkJoinPool pool(1);
  const Future<int> sleeper = pool.submit(sleepForEver);
  interruptSelf();
  pool.close();
  EXPECT_TRUE(Thread::interrupted() && pool.isTerminated() && sleeper.isDone());
}

TEST(ForkJoinPool, AWorkerThatExitsFailsItsTaskAndIsReplaced) {
  SKIP_IF(lacks::UNWINDING_EXIT);
  ForkJoinPool pool(1);
  const Future<void> exited = pool.submit([] { pthread_exit(nullptr); });
  EXPECT_EQ(pool.submit([] { return 1; }).get(LONG), 1);
  EXPECT_THROWS(exited.get(), ExecutionException, "exited");
}

TEST(CommonPool, CannotBeShutDown) {
  ForkJoinPool& pool = ForkJoinPool::commonPool();
  pool.shutdown();
  pool.shutdownNow();
  pool.close();
  const auto name = pool.submit([] { return Thread::currentThread().getName(); });
  EXPECT_TRUE(name.get(LONG).starts_with("ForkJoinPool.commonPool-worker-"));
  EXPECT_FALSE(pool.awaitTermination(LONG) || pool.isShutdown());
}

#ifndef __MINGW32__
/// Ends the process with the common pool's parallelism, while one of its tasks never ends.
[[noreturn]] void exitWithParallelism(const char* setting) {
  setenv("JUC_COMMON_PARALLELISM", setting, 1);  // NOLINT(concurrency-mt-unsafe)
  try {
    ForkJoinPool::commonPool().submit(sleepForEver);
    const auto task = ForkJoinTask<>::adapt(ForkJoinPool::getCommonPoolParallelism);
    std::exit(task->fork().get(LONG));  // NOLINT(concurrency-mt-unsafe)
  } catch (const IllegalArgumentException& wrong) {
    std::fputs(wrong.what(), stderr);
    std::_Exit(99);
  }
}

TEST(CommonPool, TakesItsSizeFromTheEnvironmentAndNeverHoldsUpExit) {
  SKIP_IF(lacks::DEATH_TESTS);
  restartForDeathTests();
  EXPECT_EXIT(exitWithParallelism("5"), ::testing::ExitedWithCode(5), "");
  EXPECT_EXIT(exitWithParallelism("0"), ::testing::ExitedWithCode(1), "");
  EXPECT_EXIT(exitWithParallelism("4x"), ::testing::ExitedWithCode(99), "but is \"4x\"");
}
#endif

}  // namespace
}  // namespace juc::testing
