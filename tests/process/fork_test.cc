// What a child of `fork` may do. It has only the thread that called `fork`.

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <mutex>

#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/executors/executors.h"
#include "juc/lock_support.h"
#include "tests/executors/pools.h"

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
