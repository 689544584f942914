// ForkJoinPool and its tasks. Unless a scenario is about it, no worker times out, since the signal
// that follows would hide one that has been missed.

#include <array>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/counted_completer.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/schedules/ledger.h"

namespace juc::schedules {
namespace {

constexpr std::chrono::hours NEVER = std::chrono::hours::max();

std::unique_ptr<ForkJoinPool> makePool(int parallelism, bool asyncMode = false,
                                       Timeout keepAlive = NEVER) {
  return std::make_unique<ForkJoinPool>(
      parallelism, ForkJoinPool::defaultForkJoinWorkerThreadFactory(),
      [](const Thread&, const std::exception_ptr&) {}, asyncMode, 0,
      /*maximumPoolSize=*/6, 1, [](ForkJoinPool&) { return true; }, keepAlive);
}

/// Counts the leaves of a tree.
int leavesOf(int depth) {
  if (depth == 0) return 1;
  const auto left = ForkJoinTask<>::adapt([depth] { return leavesOf(depth - 1); });
  left->fork();
  const int right = leavesOf(depth - 1);
  return left->join() + right;
}

TEST(ForkJoinPool, AJoinAgainstAThief) {
  explore([] { EXPECT_EQ(makePool(2)->submit([] { return leavesOf(1); }).get(), 2); });
  exploreRandomly([] {
    EXPECT_EQ(makePool(2 + pick(2), pick(2) == 0)->submit([] { return leavesOf(3); }).get(), 8);
  });
}

TEST(ForkJoinPool, ATaskIsJoinedFromBelowTheTopWhileOthersAreStolen) {
  exploreRandomly([] {
    std::array<int, 3> runs{};
    makePool(3, pick(2) == 0)->submit([&] {
      std::array<TaskPtr<>, 3> tasks;
      for (std::size_t index = 0; index < 3; ++index)
        (tasks[index] = ForkJoinTask<>::adapt(Ledger::Job{&runs[index]}))->fork();
      tasks[pick(3)]->quietlyJoin();
      if (tasks[2]->tryUnfork()) tasks[2]->quietlyInvoke();
      if (pick(2) == 0) ForkJoinTask<>::helpQuiesce();
    });
    EXPECT_EQ(runs, (std::array{1, 1, 1}));
  });
}

TEST(ForkJoinPool, AQueueGrowsUnderAThief) {
  exploreRandomly([] {
    int runs = 0;
    CountDownLatch nearlyFull(1);
    const auto pool = makePool(2);
    pool->execute([&] { nearlyFull.await(); });
    pool->execute([&] {
      for (int count = 0; count < 258; ++count) {
        if (count == 254) nearlyFull.countDown();
        pool->execute([&] { ++runs; });
      }
    });
    pool->close();
    EXPECT_EQ(runs, 258);
  });
}

// The first task keeps its worker, so the second needs the one that is just going idle.
TEST(ForkJoinPool, ASubmissionAgainstAWorkerThatGoesIdle) {
  const auto scenario = [](int parallelism) {
    CountDownLatch second(1);
    const auto pool = makePool(parallelism);
    if (parallelism == 2) pool->execute([&] { second.await(); });
    pool->submit([] {}).get();
    pool->execute([&] { second.countDown(); });
    second.await();
    pool->close();
  };
  explore([&] { scenario(1); });
  explore([&] { scenario(2); });
}

TEST(ForkJoinPool, EachThiefWakesTheNext) {
  exploreRandomly([] {
    CountDownLatch all(3);
    const auto pool = makePool(3);
    for (int count = 0; count < 3; ++count) {
      pool->execute([&] {
        all.countDown();
        all.await();
      });
    }
    all.await();
  });
}

TEST(ForkJoinPool, SubmissionsAgainstAShutdown) {
  explore([] {
    Ledger ledger;
    const auto pool = makePool(1);
    const Party closer([&] { pool->shutdown(); });
    ledger.execute(*pool);
    expectTermination(*pool);
  });
  exploreRandomly([] {
    Ledger ledger;
    const auto pool = makePool(1 + pick(2), false, pick(2) == 0 ? Timeout(1ns) : Timeout(NEVER));
    const auto submit = [&] {
      for (int count = 0; count < 2; ++count)
        ledger.submit([&](auto job) { return pool->submit(job); });
    };
    const Party first(submit);
    const Party second(submit);
    pick(2) == 0 ? pool->shutdown() : Ledger::handBack(pool->shutdownNow());
    expectTermination(*pool);
  });
}

TEST(ForkJoinPool, ASubmissionAgainstAWorkerThatRetires) {
  exploreRandomly([] {
    const auto pool = makePool(1 + pick(2), false, 1ns);
    for (int round = 0; round < 3; ++round)
      EXPECT_EQ(pool->submit([] { return leavesOf(1); }).get(), 2);
    awaitQuiescence();
    EXPECT_TRUE(pool->getPoolSize() == 0 && pool->getActiveThreadCount() == 0);
  });
}

TEST(ForkJoinPool, ShutdownNowAgainstJoinsAndInvokeAny) {
  exploreRandomly([] {
    const auto pool = makePool(2);
    const Party stopper([&] { pool->shutdownNow(); });
    failsWith<Exception>([&] {
      if (pick(2) == 0) return static_cast<void>(pool->submit([] { return leavesOf(2); }).get());
      pool->invokeAny(std::vector<std::function<int()>>(2, [] { return leavesOf(1); }));
    });
    expectTermination(*pool);
  });
}

TEST(ForkJoinPool, AWorkerThatWaitsForAnElementIsReplaced) {
  exploreRandomly([] {
    LinkedBlockingQueue<int> linked;
    SynchronousQueue<int> direct(pick(2) == 0);
    BlockingQueue<int>& queue = pick(2) == 0 ? static_cast<BlockingQueue<int>&>(linked) : direct;
    const auto pool = makePool(1 + pick(2));
    const std::array takers{pool->submit([&] { return queue.take(); }),
                            pool->submit([&] { return queue.take(); })};
    pool->execute([&] {
      queue.put(1);
      queue.put(2);
    });
    EXPECT_EQ(takers[0].get() + takers[1].get(), 3);
    awaitQuiescence();
    EXPECT_TRUE(pool->isQuiescent());
  });
}

TEST(ForkJoinPool, DestructionAgainstASubmitterOrByATask) {
  exploreRandomly([] {
    auto pool = makePool(1 + pick(2));
    CountDownLatch ran(1);
    const bool byTask = pick(2) == 0;
    const Party submitter([&, &inside = *pool] {
      inside.execute([&] {
        if (byTask) pool.reset();
        ran.countDown();
      });
    });
    ran.await();
    pool.reset();
  });
}

TEST(ForkJoinPool, ATaskThatClosesItsPoolIsNotCancelledByItsWaiter) {
  explore([] {
    const auto pool = makePool(1);
    EXPECT_FALSE(failsWith<CancellationException>(
        [&] { pool->invoke(ForkJoinTask<>::adapt([&] { pool->close(); })); }));
  });
}

TEST(ForkJoinPool, AShutdownAgainstAHelperFromOutside) {
  exploreRandomly([] {
    const auto pool = makePool(1);
    pool->execute([&] { failsWith<RejectedExecutionException>([&] { pool->execute([] {}); }); });
    pool->shutdown();
    pool->awaitQuiescence(0s);
    expectTermination(*pool);
  });
}

TEST(ForkJoinTask, OneOnTheStackIsDestroyedOnceItIsDone) {
  struct Promise : ForkJoinTask<> {
    bool exec() override { return false; }
  };
  explore([] {
    std::optional<Promise> task(std::in_place);
    const Party other([&inside = *task] {
      pick(2) == 0 ? inside.complete(nullptr) : static_cast<void>(inside.cancel(false));
    });
    task->quietlyJoin();
    task.reset();
  });
}

/// Has `2^depth` leaves.
struct Tree : CountedCompleter<> {
  Tree(Tree* parent, int levels, int& count)
      : CountedCompleter(parent), depth(levels), leaves(count) {}
  void compute() override {
    for (; depth > 0; --depth) {
      addToPendingCount(1);
      makeTask<Tree>(this, depth - 1, leaves)->fork();
    }
    ++leaves;
    tryComplete();
  }
  int depth;
  int& leaves;
};

// A helper looks at tasks that others may take, run and free meanwhile.
TEST(CountedCompleter, HelpersAgainstThieves) {
  exploreRandomly([] {
    const auto pool = makePool(2 + pick(2));
    const auto count = [] {
      int leaves = 0;
      makeTask<Tree>(nullptr, 2, leaves)->invoke();
      return leaves;
    };
    const std::array counts{pool->submit(count), pool->submit(count)};
    EXPECT_EQ(counts[0].get() + counts[1].get(), 8);
  });
}

TEST(ForkJoinTask, EveryEndingAgainstWaitersThatStayOrGiveUp) {
  const auto scenario = [](int impatient) {
    auto task = ForkJoinTask<>::adapt([] { return std::vector{1}; });
    const auto end = [&inside = *task](int way) {
      if (way == 0) inside.quietlyInvoke();
      if (way == 1) inside.cancel(false);
      if (way == 2) inside.completeExceptionally(std::make_exception_ptr(Error()));
      if (way == 3) inside.complete({1});
    };
    const auto wait = [&](Timeout timeout) {
      failsWith<Throwable>([&] { EXPECT_EQ(task->get(timeout).size(), 1U); });
    };
    std::list<Party> parties;
    for (int count = 0; count < impatient; ++count) parties.emplace_back([&] { wait(1ms); });
    parties.emplace_back([&] { wait(NEVER); });
    parties.emplace_back([&] { end(pick(4)); });
    end(2);
  };
  explore([&] { scenario(0); });
  exploreRandomly([&] { scenario(2); });
}

TEST(ForkJoinPool, AFaultLosesAndDoublesNothing) {
  const auto scenario = [] {
    Ledger ledger;
    const auto pool = makePool(2);
    const FaultsArmed armed;
    ledger.execute(*pool);
    ledger.submit([&](auto job) {
      return pool->submit([job] {
        job();
        survives([] { leavesOf(1); });
      });
    });
    while (!survives([&] { pool->close(); })) {
    }
  };
  exploreFaults(Fault::ALLOCATION, scenario);
  exploreFaults(Fault::THREAD_START, scenario);
}

}  // namespace
}  // namespace juc::schedules
