#include "juc/aqs/reentrant_lock.h"

#include <unistd.h>

#include <climits>
#include <csignal>
#include <list>
#include <mutex>
#include <thread>

#include "tests/support/allocations.h"
#include "tests/support/process.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

class ReentrantLockTest : public ::testing::TestWithParam<bool> {
 protected:
  Runnable lockAndUnlock() {
    return [this] { const std::lock_guard guard(lock_); };
  }

  ReentrantLock lock_{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(, ReentrantLockTest, ::testing::Bool(),
                         [](const auto& fair) { return fair.param ? "Fair" : "Nonfair"; });

TEST_P(ReentrantLockTest, KnowsItsPolicy) {
  EXPECT_EQ(lock_.isFair(), GetParam());
  EXPECT_FALSE(ReentrantLock().isFair());
}

TEST_P(ReentrantLockTest, EveryWayToLockAddsAHoldAndTheLastUnlockFreesIt) {
  lock_.lock();
  lock_.lockInterruptibly();
  EXPECT_TRUE(lock_.tryLock());
  EXPECT_TRUE(lock_.tryLock(NO_TIME));
  for (int holds = 4; holds > 0; --holds) {
    EXPECT_EQ(lock_.getHoldCount(), holds);
    EXPECT_TRUE(lock_.isHeldByCurrentThread());
    lock_.unlock();
  }
  EXPECT_FALSE(lock_.isLocked());
  EXPECT_FALSE(lock_.isHeldByCurrentThread());
}

TEST_P(ReentrantLockTest, OtherThreadsSeeItLockedAndCannotTakeIt) {
  const std::lock_guard guard(lock_);
  TestThread([&] {
    EXPECT_TRUE(lock_.isLocked());
    EXPECT_EQ(lock_.getHoldCount(), 0);
    EXPECT_EQ(lock_.getOwner().getName(), "main");
    EXPECT_FALSE(lock_.tryLock());
    EXPECT_FALSE(lock_.tryLock(NO_TIME));
    EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(lock_.tryLock(SHORT)); }));
  }).finish();
}

TEST_P(ReentrantLockTest, UnlockWithoutTheLockNamesBothThreadsAndChangesNothing) {
  EXPECT_THROWS(lock_.unlock(), IllegalMonitorStateException, "the lock is not held");
  const std::lock_guard guard(lock_);
  TestThread([&] {
    EXPECT_THROWS(lock_.unlock(), IllegalMonitorStateException,
                  "by thread \"helper\", but the lock is held by thread \"main\"");
  }).finish();
  EXPECT_EQ(lock_.getHoldCount(), 1);
}

TEST_P(ReentrantLockTest, OneHoldTooManyIsAnErrorAndChangesNothing) {
  lock_.lock();
  lock_.sync_->setState(INT_MAX - 1);
  lock_.lock();
  EXPECT_THROWS(lock_.lock(), Error, "2147483647 holds");
  EXPECT_THROWS(lock_.lockInterruptibly(), Error, "Maximum lock count exceeded");
  EXPECT_THROWS(lock_.tryLock(), Error, "Maximum lock count exceeded");
  EXPECT_THROWS(lock_.tryLock(1s), Error, "Maximum lock count exceeded");
  EXPECT_EQ(lock_.getHoldCount(), INT_MAX);
}

TEST_P(ReentrantLockTest, OnlyTheInterruptibleFormsGiveUpOnAnInterrupt) {
  interruptSelf();
  EXPECT_THROWS(lock_.lockInterruptibly(), InterruptedException, "");
  interruptSelf();
  EXPECT_THROWS(lock_.tryLock(LONG), InterruptedException, "");

  lock_.lock();
  const BlockedThread plain(lockAndUnlock());
  const BlockedThread untimed(
      [&] { EXPECT_THROWS(lock_.lockInterruptibly(), InterruptedException, ""); });
  const BlockedThread timed(
      [&] { EXPECT_THROWS(lock_.tryLock(FOREVER), InterruptedException, ""); });
  for (const BlockedThread* thread : {&plain, &untimed, &timed}) thread->interrupt();
  untimed.finish();
  timed.finish();
  EXPECT_EQ(lock_.getQueuedThreads(), std::vector<Thread>{plain});
  lock_.unlock();
  plain.finish();
  EXPECT_TRUE(plain.isInterrupted());
}

TEST_P(ReentrantLockTest, ReportsItsQueueAndOwner) {
  EXPECT_TRUE(contains(lock_.toString(), "[Unlocked]"));
  EXPECT_FALSE(lock_.getOwner());
  lock_.lock();
  EXPECT_FALSE(lock_.hasQueuedThreads());
  const BlockedThread waiter(lockAndUnlock());
  EXPECT_TRUE(lock_.hasQueuedThreads());
  EXPECT_TRUE(lock_.hasQueuedThread(waiter));
  EXPECT_EQ(lock_.getQueueLength(), 1);
  EXPECT_TRUE(contains(lock_.toString(), "[Locked by thread main]"));
  EXPECT_TRUE(lock_.getWaitingThreads(lock_.newCondition()).empty());
  lock_.unlock();
}

TEST_P(ReentrantLockTest, OnlyANonfairLockOrTryLockOvertakesTheQueue) {
  lock_.lock();
  const BlockedThread waiter(lockAndUnlock());
  // Free the lock without waking the waiter, to hold open the moment in which it is still waking.
  lock_.sync_->tryRelease(1);
  const bool overtook = lock_.tryLock(0s);
  EXPECT_EQ(overtook, !GetParam());
  EXPECT_TRUE(overtook || lock_.tryLock());
  lock_.unlock();
}

TEST_P(ReentrantLockTest, ExcludesUnderContention) {
  int total = 0;
  runConcurrently(4, [&](int) {
    for (int round = 0; round < 3'000; ++round) {
      const std::lock_guard guard(lock_);
      ++total;
    }
  });
  EXPECT_EQ(total, 12'000);
}

TEST_P(ReentrantLockTest, ALaterThreadIsNeverMistakenForAFinishedOwner) {
  std::thread([&] { lock_.lock(); }).join();
  std::thread([&] { EXPECT_FALSE(lock_.tryLock()); }).join();
  EXPECT_TRUE(contains(lock_.toString(), "[Locked]"));
  EXPECT_THROWS(lock_.unlock(), IllegalMonitorStateException, "held by another thread");
}

TEST_P(ReentrantLockTest, ItMayBeDestroyedWhileTheLastOwnerIsStillInUnlock) {
  struct Shared {
    ReentrantLock lock{GetParam()};
    bool done = false;
  };
  raceDestruction(
      3'000, [] { return std::make_unique<Shared>(); },
      [](Shared& shared) {
        const std::lock_guard guard(shared.lock);
        shared.done = true;
      },
      [](Shared& shared) {
        const auto isDone = [&] {
          const std::lock_guard guard(shared.lock);
          return shared.done;
        };
        AWAIT(isDone());
      });
}

TEST_P(ReentrantLockTest, UncontendedItAllocatesNothingAndMakesNoSystemCall) {
#ifndef __linux__
  GTEST_SKIP() << "needs Linux's seccomp";
#else
  SKIP_IF(lacks::DEATH_TESTS);
  restartForDeathTests();
  const auto run = [&](bool withSystemCall) {
    const auto cycle = [&] {
      for (int round = 0; round < 1'000; ++round) const std::lock_guard guard(lock_);
    };
    const std::int64_t before = allocationsByThisThread();
    cycle();  // A sanitizer maps its own memory on first use.
    forbidSystemCalls();
    cycle();
    if (withSystemCall) Thread::yield();
    exitAtOnce(allocationsByThisThread() == before ? 0 : 1);
  };
  EXPECT_EXIT(run(false), ::testing::ExitedWithCode(0), "");
  EXPECT_EXIT(run(true), ::testing::KilledBySignal(SIGSYS), "");
#endif
}

TEST(FairReentrantLock, AThreadThatLocksAgainGoesToTheBack) {
  ReentrantLock lock(/*fair=*/true);
  std::vector<int> order;
  lock.lock();
  std::list<BlockedThread> waiters;
  for (int index = 0; index < 3; ++index) {
    waiters.emplace_back([&, index] {
      const std::lock_guard guard(lock);
      order.push_back(index);
    });
  }
  lock.unlock();
  const std::lock_guard guard(lock);
  EXPECT_EQ(order, (std::vector{0, 1, 2}));
}

TEST(Lock, MeetsTheStandardsTimedLockableRequirements) {
  ReentrantLock first;
  ReentrantLock second;
  Lock& lock = first;
  const std::scoped_lock both(lock, second);
  using Hours = std::chrono::time_point<std::chrono::steady_clock, std::chrono::hours>;
  EXPECT_TRUE(std::unique_lock(lock, Hours::max()).owns_lock());
  TestThread([&] {
    EXPECT_FALSE(std::unique_lock(lock, std::try_to_lock).owns_lock());
    EXPECT_FALSE(std::unique_lock(lock, 1ms).owns_lock());
    EXPECT_FALSE(std::unique_lock(lock, Hours::min()).owns_lock());
    const auto deadline = std::chrono::system_clock::now() + SHORT;
    EXPECT_FALSE(std::unique_lock(lock, deadline).owns_lock());
    EXPECT_GE(std::chrono::system_clock::now(), deadline);
  }).finish();
}

}  // namespace
}  // namespace juc::testing
