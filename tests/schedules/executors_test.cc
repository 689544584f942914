#include "juc/executors/executors.h"

#include <memory>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/caller_blocks_policy.h"
#include "juc/executors/future_task.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/schedules/ledger.h"

namespace juc::schedules {
namespace {

std::shared_ptr<BlockingQueue<Runnable>> linkedQueue() {
  return std::make_shared<LinkedBlockingQueue<Runnable>>();
}

TEST(FutureTask, RunAgainstCancelAgainstGet) {
  explore([] {
    int calls = 0;
    bool cancelled = false;
    bool gotResult = false;
    FutureTask<int> task([&] { return ++calls; });
    {
      const Party getter([&] {
        try {
          gotResult = task.get() == 1;
        } catch (const CancellationException&) {
          EXPECT_TRUE(task.isCancelled());
        }
      });
      const Party runner([&] {
        task.run();
        Thread::interrupted();
        letOthersRun();
        EXPECT_FALSE(Thread::interrupted()) << "the interrupt arrived after run had returned";
      });
      cancelled = task.cancel(/*mayInterruptIfRunning=*/true);
    }
    EXPECT_NE(cancelled, gotResult);
  });
}

TEST(FutureTask, TwoRunsAgainstWaitersThatGiveUp) {
  exploreRandomly([] {
    int calls = 0;
    FutureTask<int> task([&] { return ++calls; });
    const auto tryBriefly = [&] {
      try {
        task.get(1ms);
      } catch (const TimeoutException&) {
        task.run();
      }
      EXPECT_EQ(task.get(), 1);
    };
    const Party patient([&] { EXPECT_EQ(task.get(), 1); });
    const Party first(tryBriefly);
    tryBriefly();
  });
}

TEST(FutureTask, DestructionAgainstRun) {
  explore([] {
    auto task = std::make_unique<FutureTask<int>>([] { return 1; });
    const Party runner([&] { task->run(); });
    EXPECT_EQ(task->get(), 1);
    task.reset();
  });
}

TEST(Pool, ExecuteAgainstShutdown) {
  for (const bool now : {false, true}) {
    explore([&] {
      Ledger ledger;
      ThreadPoolExecutor pool(1, 1, 0s, linkedQueue());
      if (pick(2) == 0) pool.prestartCoreThread();
      const Party submitter([&] { ledger.execute(pool); });
      now ? Ledger::handBack(pool.shutdownNow()) : pool.shutdown();
      expectTermination(pool);
    });
  }
}

// The second task is queued because a worker has been counted, and then the shutdown stops that
// one.
TEST(Pool, TwoExecutesAgainstShutdown) {
  explore([] {
    Ledger ledger;
    ThreadPoolExecutor pool(1, 1, 0s, linkedQueue());
    const Party submitter([&] { ledger.execute(pool); });
    const Party closer([&] {
      ledger.execute(pool);
      pool.shutdown();
    });
    expectTermination(pool);
  });
}

// Both workers see a task in the queue after the shutdown, and only one gets it.
TEST(Pool, ShutdownAgainstTwoWorkersAndOneTask) {
  explore([] {
    Ledger ledger;
    CountDownLatch release(1);
    ThreadPoolExecutor pool(2, 2, 0s, linkedQueue());
    for (int worker = 0; worker < 2; ++worker) {
      pool.execute([&] { release.await(); });
      awaitQuiescence();
    }
    ledger.execute(pool);
    pool.shutdown();
    release.countDown();
    expectTermination(pool);
  });
}

TEST(Pool, ABlockedSubmitterAgainstShutdownAndATimeout) {
  exploreRandomly([] {
    Ledger ledger;
    std::shared_ptr<BlockingQueue<Runnable>> queue = std::make_shared<SynchronousQueue<Runnable>>();
    if (pick(2) == 0) queue = std::make_shared<ArrayBlockingQueue<Runnable>>(1);
    ThreadPoolExecutor pool(0, 1, 1ms * pick(2), queue, CallerBlocksPolicy());
    const Party submitter([&] {
      for (int task = 0; task < 4; ++task) ledger.execute(pool);
    });
    if (pick(2) == 0) submitter.join();
    pick(2) == 0 ? Ledger::handBack(pool.shutdownNow()) : pool.shutdown();
    expectTermination(pool);
  });
}

TEST(Pool, AWorkersTimeoutAgainstExecute) {
  explore([] {
    ThreadPoolExecutor pool(0, 1, 1ms, linkedQueue());
    pool.execute([] {});
    Thread::sleep(1ms);
    pool.submit([] {}).get();
  });
}

TEST(Pool, DestructionAgainstExecuteOrByItsOwnTask) {
  explore([] {
    CountDownLatch ran(1);
    auto pool = std::make_unique<ThreadPoolExecutor>(0, 1, 1h, linkedQueue());
    const bool byTask = pick(2) == 0;
    const Party submitter([&] {
      pool->execute([&] {
        if (byTask) pool.reset();
        ran.countDown();
      });
    });
    ran.await();
    pool.reset();
  });
}

TEST(Pool, EverythingAtOnceOnEachKindOfQueue) {
  exploreRandomly([] {
    const std::array<std::shared_ptr<BlockingQueue<Runnable>>, 5> queues{
        linkedQueue(), std::make_shared<ArrayBlockingQueue<Runnable>>(1),
        std::make_shared<LinkedTransferQueue<Runnable>>(),
        std::make_shared<SynchronousQueue<Runnable>>(false),
        std::make_shared<SynchronousQueue<Runnable>>(true)};
    Ledger ledger;
    ThreadPoolExecutor pool(pick(3), 2, 1ms, queues.at(pick(5)), quietThreads(),
                            ThreadPoolExecutor::AbortPolicy());
    const auto act = [&] {
      for (int round = 0; round < 2; ++round) {
        const int action = pick(8);
        if (action < 3) ledger.execute(pool);
        if (action == 3) ledger.submit([&](Ledger::Job job) { return pool.submit(job); });
        if (action == 4) pool.setCorePoolSize(pick(3));
        if (action == 5) pool.allowCoreThreadTimeOut(true);
        if (action == 6)
          ledger.submit([&](Ledger::Job job) {
            Future<void> future = pool.submit(job);
            future.cancel(true);
            pool.purge();
            return future;
          });
        if (action == 7)
          ledger.submit([&](Ledger::Job job) {
            pool.execute([job] {
              job();
              throw Error();
            });
            return Future<void>();
          });
      }
    };
    const Party first(act);
    const Party second(act);
    Thread::sleep(1ms * pick(2));
    pick(2) == 0 ? Ledger::handBack(pool.shutdownNow()) : pool.shutdown();
    expectTermination(pool);
  });
}

TEST(ScheduledPool, ReschedulingAgainstShutdown) {
  for (const bool now : {false, true}) {
    explore([&] {
      ScheduledThreadPoolExecutor timer(1);
      const ScheduledFuture<void> periodic = timer.scheduleAtFixedRate([] {}, 0s, 1ms);
      Thread::sleep(1ms);
      now ? Ledger::handBack(timer.shutdownNow()) : timer.shutdown();
      expectTermination(timer);
      EXPECT_TRUE(periodic.isCancelled() && timer.getQueue().isEmpty());
    });
  }
}

TEST(ScheduledPool, ScheduleAgainstCancelAgainstShutdown) {
  exploreRandomly([] {
    Ledger ledger;
    ScheduledThreadPoolExecutor timer(pick(3));
    timer.setRemoveOnCancelPolicy(pick(2) == 0);
    timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(pick(2) == 0);
    const auto act = [&] {
      ledger.submit([&](Ledger::Job job) {
        Future<void> future = timer.schedule(job, 1ms * pick(3));
        if (pick(2) == 0) future.cancel(true);
        return future;
      });
    };
    const Party first(act);
    const Party second(act);
    act();
    pick(2) == 0 ? Ledger::handBack(timer.shutdownNow()) : timer.shutdown();
    expectTermination(timer);
  });
}

TEST(ScheduledPool, DestructionAgainstCancelAndRescheduling) {
  explore([] {
    auto timer = std::make_unique<ScheduledThreadPoolExecutor>(1);
    timer->setRemoveOnCancelPolicy(true);
    const ScheduledFuture<void> periodic = timer->scheduleWithFixedDelay([] {}, 0s, 1h);
    const Party canceller([&] { periodic.cancel(false); });
    timer.reset();
    EXPECT_TRUE(periodic.isCancelled());
  });
}

}  // namespace
}  // namespace juc::schedules
