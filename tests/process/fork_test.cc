// What a child of `fork` may do. It has only the thread that called `fork`.

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <mutex>

#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/collections/concurrent_hash_map.h"
#include "juc/executors/completable_future.h"
#include "juc/executors/executors.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/lock_support.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "tests/executors/pools.h"
#include "tests/support/allocations.h"

namespace juc::testing {
namespace {

/// Whether `body`'s expectations hold in a child. One that hangs is ended by the alarm.
::testing::AssertionResult passesInChild(const std::function<void()>& body) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    alarm(LONG.count());
    try {
      body();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
    std::fflush(stdout);
    _exit(::testing::Test::HasFailure() ? 1 : 0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  if (status == 0) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "the child ended with wait status " << status;
}

void useNewPools() {
  EXPECT_EQ(Executors::newFixedThreadPool(2)->submit([] { return 1; }).get(), 1);
  EXPECT_EQ(Executors::newScheduledThreadPool(1)->schedule([] { return 2; }, 1us).get(), 2);
}

TEST(Fork, AChildMakesNewPoolsWhateverTheParentsThreadsWereDoing) {
  std::atomic<bool> done{false};
  const Thread forker = Thread::currentThread();
  const TestThread pools([&] {
    while (!done) useNewPools();
  });
  const TestThread handles([&] {
    while (!done) {
      Thread::getDefaultUncaughtExceptionHandler();
      Thread([] {}).setName(forker.getName());
      LockSupport::unpark(forker);
    }
  });
  const auto stop = onDestruction([&] { done = true; });
  for (int round = 0; round < 300; ++round) {
    ASSERT_TRUE(passesInChild([&] {
      useNewPools();
      EXPECT_EQ(Thread::currentThread().getName(), "main");
    }));
  }
}

constexpr std::int64_t ELEMENTS = 2000;
constexpr std::int64_t FEW = 3 * internal::Reader::BATCH;

/// Passes the elements through `queue`, and returns how many allocations that has left behind.
std::int64_t nodesLeftBy(ConcurrentLinkedQueue<int>& queue) {
  const std::int64_t before = liveAllocations();
  for (std::int64_t element = 0; element < ELEMENTS; ++element) {
    queue.offer(1);
    EXPECT_TRUE(queue.poll());
  }
  return liveAllocations() - before;
}

TEST(Fork, AChildFreesNodesThoughALostThreadWasReading) {
  ConcurrentLinkedQueue<int> queue;
  CountDownLatch release(1);
  const BlockedThread reader([&] {
    // No queue waits inside a section. This stands for a thread that was preempted in one.
    const internal::Section section(internal::currentReader());
    release.await();
  });
  EXPECT_TRUE(passesInChild([&] { EXPECT_LT(nodesLeftBy(queue), FEW); }));
  EXPECT_GT(nodesLeftBy(queue), ELEMENTS - FEW) << "the parent must still wait for its reader";
  release.countDown();
}

TEST(Fork, AChildGoesOnWithAConcurrentQueueThatALostThreadWasUsing) {
  ConcurrentLinkedQueue<int> queue;
  std::atomic<bool> started{false};
  std::atomic<bool> done{false};
  const TestThread user([&] {
    for (; !done; started = true) {
      queue.offer(1);
      queue.poll();
    }
  });
  const auto stop = onDestruction([&] { done = true; });
  AWAIT(started.load());
  for (int round = 0; round < 100; ++round) {
    ASSERT_TRUE(passesInChild([&] {
      EXPECT_LT(nodesLeftBy(queue), FEW);
      EXPECT_LE(queue.size(), 1U);
    }));
  }
}

TEST(Fork, AChildDestroysAMapsValueThoughALostThreadWasReadingIt) {
  ConcurrentHashMap<int, std::shared_ptr<void>> map;
  bool destroyed = false;
  map.put(1, onDestruction([&] { destroyed = true; }));
  CountDownLatch release(1);
  const BlockedThread reader(
      [&] { map.visit(1, [&](const auto& /*value*/) { release.await(); }); });
  EXPECT_TRUE(passesInChild([&] {
    map.clear();
    EXPECT_TRUE(destroyed);
  }));
  map.clear();
  EXPECT_FALSE(destroyed) << "the parent must still wait for its reader";
  release.countDown();
}

TEST(Fork, TheParentsOtherThreadsCountAsFinished) {
  CountDownLatch release(1);
  const BlockedThread other([&] { release.await(); });
  EXPECT_TRUE(passesInChild([&] {
    EXPECT_EQ(other.getState(), Thread::State::TERMINATED);
    other.interrupt();
    other.join();
    EXPECT_TRUE(passesInChild(useNewPools));
  }));
  EXPECT_TRUE(other.isAlive());
  release.countDown();
}

TEST(Fork, AnInheritedPoolRefusesTasksAndCanBeDestroyed) {
  auto pool = std::make_unique<ThreadPoolExecutor>(2, 2, 0s, unboundedQueue());
  auto timer = std::make_unique<ScheduledThreadPoolExecutor>(1);
  Blockers blockers;
  pool->execute(blockers.task());
  pool->prestartCoreThread();
  timer->schedule([] {}, FOREVER);
  AWAIT(blockers.started() == 1);
  EXPECT_TRUE(passesInChild([&] {
    constexpr const char* WHY = "was inherited through fork()";
    EXPECT_THROWS(pool->submit([] {}), IllegalStateException, WHY);
    EXPECT_THROWS(pool->shutdownNow(), IllegalStateException, WHY);
    EXPECT_THROWS(pool->awaitTermination(FOREVER), IllegalStateException, WHY);
    EXPECT_THROWS(timer->schedule([] {}, 0s), IllegalStateException, WHY);
    pool->close();
    pool.reset();
    timer.reset();
  }));
  EXPECT_EQ(pool->submit([] { return 1; }).get(), 1);
}

TEST(Fork, AnInheritedForkJoinPoolRefusesTasksAndCanBeDestroyed) {
  auto pool = std::make_unique<ForkJoinPool>(2);
  EXPECT_EQ(pool->submit([] { return 1; }).get(), 1);
  EXPECT_TRUE(passesInChild([&] {
    EXPECT_THROWS(pool->submit([] {}), IllegalStateException, "was inherited through fork()");
    pool.reset();
  }));
  EXPECT_EQ(pool->submit([] { return 2; }).get(), 2);
}

TEST(Fork, AChildHasACommonPoolAndTimeoutsOfItsOwn) {
  const auto use = [] {
    CountDownLatch ran(1);
    ForkJoinPool::commonPool().execute([&] { ran.countDown(); });
    EXPECT_TRUE(ran.await(LONG));
    EXPECT_EQ(CompletableFuture<int>().completeOnTimeout(1, 1us).get(LONG), 1);
  };
  use();
  EXPECT_TRUE(passesInChild(use));
  use();
}

TEST(Fork, APoolWithoutWorkersServesBothProcesses) {
  const auto pool = Executors::newFixedThreadPool(1);
  const auto use = [&] {
    EXPECT_EQ(pool->submit(getpid).get(), getpid());
    pool->close();
  };
  EXPECT_TRUE(passesInChild(use));
  use();
}

TEST(Fork, ATaskMayFork) {
  const auto pool = Executors::newFixedThreadPool(2);
  pool->submit([] { EXPECT_TRUE(passesInChild(useNewPools)); }).get();
}

TEST(Fork, TheForkingThreadKeepsItsLocks) {
  ReentrantLock lock;
  const std::lock_guard guard(lock);
  EXPECT_TRUE(passesInChild([&] {
    const BlockedThread next([&] { const std::lock_guard inner(lock); });
    lock.unlock();
  }));
}

TEST(Fork, WaitingForALockThatALostThreadHoldsThrows) {
  ReentrantLock lock;
  ReentrantReadWriteLock both;
  CountDownLatch release(1);
  const BlockedThread owner(
      [&] {
        const std::lock_guard guard(lock);
        const std::lock_guard writing(both.writeLock());
        release.await();
      },
      "owner");
  EXPECT_TRUE(passesInChild([&] {
    constexpr const char* WHY = "\"owner\" holds this lock, and fork() has left it behind";
    EXPECT_FALSE(lock.tryLock());
    EXPECT_THROWS(lock.lock(), IllegalStateException, WHY);
    EXPECT_THROWS(both.readLock().lock(), IllegalStateException, WHY);
  }));
  release.countDown();
}

TEST(Fork, QueueingBehindALostThreadThrows) {
  Semaphore permits(0);
  const auto queue = unboundedQueue();
  const BlockedThread acquirer([&] { permits.acquire(); }, "acquirer");
  const BlockedThread taker([&] { queue->take(); }, "taker");
  EXPECT_TRUE(passesInChild([&] {
    EXPECT_THROWS(permits.acquire(), IllegalStateException, "\"acquirer\"");
    EXPECT_THROWS(queue->take(), IllegalStateException, "\"taker\"");
  }));
  permits.release();
  queue->put([] {});
}

}  // namespace
}  // namespace juc::testing
