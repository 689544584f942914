#include "juc/synchronizers/stamped_lock.h"

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <shared_mutex>

#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using Stamp = StampedLock::Stamp;

TEST(StampedLock, AWriterExcludesEveryoneAndIsNotReentrant) {
  StampedLock lock;
  const Stamp stamp = lock.writeLock();
  EXPECT_TRUE(StampedLock::isWriteLockStamp(stamp) && lock.isWriteLocked());
  EXPECT_EQ(lock.tryWriteLock() | lock.tryReadLock() | lock.tryOptimisticRead(), 0);
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_EQ(lock.tryWriteLock(SHORT), 0); }));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_EQ(lock.tryReadLock(SHORT), 0); }));
  EXPECT_EQ(lock.tryReadLock(NO_TIME), 0);
  EXPECT_TRUE(contains(lock.toString(), "[Write-locked]"));
  TestThread([&] { lock.unlock(stamp); }).finish();  // It has no owner.
  EXPECT_TRUE(contains(lock.toString(), "[Unlocked]"));
}

TEST(StampedLock, AViewWaitsInterruptiblyOrForATimeAndHasNoConditions) {
  StampedLock lock;
  for (Lock* view : {&lock.asReadLock(), &lock.asWriteLock()}) {
    const Stamp stamp = lock.writeLock();
    EXPECT_FALSE(view->tryLock(SHORT));
    BlockedThread hasty([&] { EXPECT_THROW(view->lockInterruptibly(), InterruptedException); });
    BlockedThread patient([&] { view->lockInterruptibly(); });
    hasty.interrupt();
    hasty.finish();
    lock.unlockWrite(stamp);
    patient.finish();
    EXPECT_EQ(lock.tryWriteLock(), 0);
    view->unlock();
    EXPECT_THROWS(view->newCondition(), UnsupportedOperationException, "no conditions");
  }
}

TEST(StampedLock, AStampIsConvertedAmongMoreReadersThanTheWordCounts) {
  StampedLock lock;
  const Stamp optimistic = lock.tryOptimisticRead();
  Stamp reading = 0;
  for (int count = 0; count < 130; ++count) reading = lock.tryConvertToReadLock(optimistic);
  EXPECT_EQ(lock.tryConvertToReadLock(reading), reading);
  EXPECT_EQ(lock.tryConvertToOptimisticRead(optimistic), optimistic);
  EXPECT_EQ(lock.tryConvertToOptimisticRead(reading), optimistic);
  EXPECT_EQ(lock.getReadLockCount(), 129);
  for (int count = 0; count < 129; ++count) EXPECT_TRUE(lock.tryUnlockRead());
  EXPECT_EQ(lock.tryConvertToReadLock(reading) | lock.tryConvertToOptimisticRead(reading), 0);
}

TEST(StampedLock, OnlyAWriteSpoilsAnOptimisticStamp) {
  StampedLock lock;
  const Stamp stamp = lock.tryOptimisticRead();
  EXPECT_TRUE(StampedLock::isOptimisticReadStamp(stamp));
  lock.unlockRead(lock.readLock());
  EXPECT_TRUE(lock.validate(stamp));
  const Stamp writing = lock.writeLock();
  EXPECT_FALSE(lock.validate(stamp));
  lock.unlockWrite(writing);
  EXPECT_FALSE(lock.validate(stamp));
  EXPECT_FALSE(lock.validate(0));
}

// ThreadSanitizer runs this too: it is the way to write an optimistic read.
TEST(StampedLock, AValidatedOptimisticReadIsNeverTorn) {
  StampedLock lock;
  std::atomic<int> left{0};
  std::atomic<int> right{0};
  std::atomic<int> validated{0};
  runConcurrently(3, [&](int thread) {
    for (int round = 1; round <= 20'000 || validated == 0; ++round) {
      if (thread == 0 && round <= 20'000) {
        const Stamp stamp = lock.writeLock();
        left.store(round, std::memory_order_relaxed);
        right.store(-round, std::memory_order_relaxed);
        lock.unlockWrite(stamp);
        continue;
      }
      const Stamp stamp = lock.tryOptimisticRead();
      const int sum = left.load(std::memory_order_relaxed) + right.load(std::memory_order_relaxed);
      if (!lock.validate(stamp)) continue;
      ASSERT_EQ(sum, 0);
      validated.fetch_add(1, std::memory_order_relaxed);
    }
  });
}

TEST(StampedLock, ReadersBeyondTheWordOverflowAndComeBack) {
  StampedLock lock;
  Stamp stamp = 0;
  for (int count = 0; count < 125; ++count) stamp = lock.readLock();
  runConcurrently(4, [&](int) {
    for (int round = 0; round < 2000; ++round) lock.unlockRead(lock.readLock());
  });
  for (int count = 0; count < 175; ++count) stamp = lock.readLock();
  EXPECT_TRUE(contains(lock.toString(), "[Read-locks:300]"));
  const BlockedThread writer([&] { lock.unlockWrite(lock.writeLock()); });
  for (int count = 300; count > 0; --count) {
    ASSERT_EQ(lock.getReadLockCount(), count);
    lock.unlockRead(stamp);
  }
}

TEST(StampedLock, AValidStampConvertsBetweenTheModes) {
  StampedLock lock;
  const Stamp optimistic = lock.tryOptimisticRead();
  Stamp stamp = lock.tryConvertToReadLock(optimistic);
  EXPECT_TRUE(StampedLock::isReadLockStamp(stamp));
  const Stamp other = lock.readLock();
  EXPECT_EQ(lock.tryConvertToWriteLock(stamp), 0);
  EXPECT_EQ(lock.tryConvertToOptimisticRead(other), optimistic);
  stamp = lock.tryConvertToWriteLock(stamp);
  EXPECT_TRUE(lock.isWriteLocked() && !lock.isReadLocked());
  EXPECT_EQ(lock.tryConvertToWriteLock(stamp), stamp);

  BlockedThread reader([&] { lock.unlockRead(lock.readLock()); });
  stamp = lock.tryConvertToReadLock(stamp);
  reader.finish();
  stamp = lock.tryConvertToOptimisticRead(stamp);
  EXPECT_TRUE(lock.validate(stamp) && !StampedLock::isLockStamp(stamp));
  EXPECT_EQ(lock.tryConvertToWriteLock(optimistic) | lock.tryConvertToReadLock(optimistic), 0);
  EXPECT_TRUE(lock.validate(lock.tryConvertToOptimisticRead(lock.tryConvertToWriteLock(stamp))));
}

TEST(StampedLock, AWrongStampIsRefusedAndChangesNothing) {
  StampedLock lock;
  const Stamp reading = lock.readLock();
  EXPECT_THROWS(lock.unlockWrite(reading), IllegalMonitorStateException, "holds no write lock");
  EXPECT_THROWS(lock.unlock(lock.tryOptimisticRead()), IllegalMonitorStateException,
                "Read-locks:1");
  EXPECT_FALSE(lock.tryUnlockWrite());
  EXPECT_TRUE(lock.tryUnlockRead());
  EXPECT_THROWS(lock.unlockRead(reading), IllegalMonitorStateException, "holds no read lock");
  EXPECT_THROWS(lock.asWriteLock().unlock(), IllegalMonitorStateException, "not write-locked");
  EXPECT_THROWS(lock.asReadLock().unlock(), IllegalMonitorStateException, "not read-locked");
  EXPECT_THROWS(lock.asWriteLock().newCondition(), UnsupportedOperationException, "no conditions");
}

TEST(StampedLock, ReadersThatQueueTogetherGetInTogetherThoughTheirLeaderGivesUp) {
  StampedLock lock;
  const Stamp writing = lock.writeLock();
  BlockedThread leader(
      [&] { EXPECT_THROWS(lock.readLockInterruptibly(), InterruptedException, ""); });
  std::deque<BlockedThread> readers;
  for (int count = 0; count < 3; ++count)
    readers.emplace_back([&] { EXPECT_NE(lock.tryReadLock(FOREVER), 0); });
  leader.interrupt();
  leader.finish();
  lock.unlockWrite(writing);
  readers.clear();
  EXPECT_EQ(lock.getReadLockCount(), 3);
}

TEST(StampedLock, AnInterruptEndsOnlyTheWaitsThatAllowIt) {
  StampedLock lock;
  interruptSelf();
  EXPECT_THROWS(lock.writeLockInterruptibly(), InterruptedException, "");
  const Stamp writing = lock.writeLock();
  const auto keepsTheFlag = [&](Stamp stamp) {
    EXPECT_TRUE(Thread::interrupted());
    lock.unlock(stamp);
  };
  const BlockedThread writer([&] { keepsTheFlag(lock.writeLock()); });
  const BlockedThread leader([&] { keepsTheFlag(lock.readLock()); });
  const BlockedThread cowaiter([&] { keepsTheFlag(lock.readLock()); });
  for (const Thread& thread : std::initializer_list<Thread>{writer, leader, cowaiter}) {
    thread.interrupt();
    AWAIT(!thread.isInterrupted() && isBlocked(thread));
  }
  lock.unlockWrite(writing);
}

TEST(StampedLock, ItsViewsGuardPlainData) {
  StampedLock lock;
  int count = 0;
  runConcurrently(4, [&](int) {
    for (int round = 0; round < 3000; ++round) {
      {
        const std::unique_lock writing(lock.asReadWriteLock());
        ++count;
      }
      const std::shared_lock reading(lock.asReadWriteLock());
      ASSERT_GT(count, round);
    }
  });
  EXPECT_EQ(count, 12'000);
}

TEST(StampedLock, TheNodesOfWaitsThatTimeOutAreFreedThoughAReaderStaysParked) {
  StampedLock lock;
  const Stamp writing = lock.writeLock();
  const BlockedThread parked([&] { lock.unlockRead(lock.readLock()); });
  const std::int64_t before = liveAllocations();
  for (int round = 0; round < 5000; ++round)
    ASSERT_EQ(lock.tryReadLock(1ns) | lock.tryWriteLock(1ns), 0);
  EXPECT_LT(liveAllocations() - before, 200);
  lock.unlockWrite(writing);
}

TEST(StampedLock, MayBeDestroyedByItsNextHolder) {
  for (const bool reads : {false, true}) {
    raceDestruction(
        1000,
        [&] {
          auto lock = std::make_unique<StampedLock>();
          (reads ? lock->asReadLock() : lock->asWriteLock()).lock();
          return lock;
        },
        [&](auto& lock) { (reads ? lock.asReadLock() : lock.asWriteLock()).unlock(); },
        [](auto& lock) { lock.unlockWrite(lock.writeLock()); });
  }
}

}  // namespace
}  // namespace juc::testing
