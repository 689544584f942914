#include "juc/aqs/reentrant_read_write_lock.h"

#include <array>
#include <mutex>
#include <shared_mutex>

#include "tests/support/support.h"

namespace juc::testing {
namespace {

struct OpenReadWriteLock : ReentrantReadWriteLock {
  using ReentrantReadWriteLock::getOwner;
  using ReentrantReadWriteLock::getQueuedReaderThreads;
  using ReentrantReadWriteLock::getQueuedThreads;
  using ReentrantReadWriteLock::getQueuedWriterThreads;
  using ReentrantReadWriteLock::getWaitingThreads;
  using ReentrantReadWriteLock::ReentrantReadWriteLock;
};

class ReadWriteTest : public ::testing::TestWithParam<bool> {
 protected:
  static Runnable passThrough(Lock& lock) {
    return [&lock] { const std::lock_guard guard(lock); };
  }

  OpenReadWriteLock lock_{GetParam()};
  ReentrantReadWriteLock::ReadLock& read_ = lock_.readLock();
  ReentrantReadWriteLock::WriteLock& write_ = lock_.writeLock();
};
INSTANTIATE_TEST_SUITE_P(Fair, ReadWriteTest, ::testing::Bool());

TEST_P(ReadWriteTest, ReadersShareAndEachCountsItsOwnHolds) {
  EXPECT_EQ(lock_.isFair(), GetParam());
  const std::lock_guard guard(read_);
  TestThread([&] {
    read_.lock();
    read_.lockInterruptibly();
    EXPECT_TRUE(read_.tryLock() && read_.tryLock(NO_TIME));
    EXPECT_EQ(lock_.getReadHoldCount(), 4);
    EXPECT_EQ(lock_.getReadLockCount(), 5);
    for (int hold = 0; hold < 4; ++hold) read_.unlock();
    EXPECT_THROWS(read_.unlock(), IllegalMonitorStateException, "does not hold the read lock");
  }).finish();
  EXPECT_EQ(lock_.getReadHoldCount(), 1);
  EXPECT_TRUE(contains(read_.toString(), "[Read locks = 1]"));
}

TEST_P(ReadWriteTest, AWriterIsAloneAndMayLockAgain) {
  write_.lock();
  write_.lockInterruptibly();
  EXPECT_TRUE(write_.tryLock() && write_.tryLock(NO_TIME));
  EXPECT_EQ(write_.getHoldCount(), 4);
  EXPECT_TRUE(write_.isHeldByCurrentThread() && lock_.isWriteLockedByCurrentThread());
  EXPECT_TRUE(contains(write_.toString(), "[Locked by thread main]"));
  TestThread([&] {
    EXPECT_FALSE(read_.tryLock() || write_.tryLock());
    EXPECT_TRUE(takesAtLeast(2 * SHORT,
                             [&] { EXPECT_FALSE(read_.tryLock(SHORT) || write_.tryLock(SHORT)); }));
    EXPECT_EQ(lock_.getWriteHoldCount(), 0);
    EXPECT_EQ(lock_.getOwner().getName(), "main");
    EXPECT_THROWS(write_.unlock(), IllegalMonitorStateException, "held by thread \"main\"");
  }).finish();
  for (int hold = 0; hold < 4; ++hold) write_.unlock();
  EXPECT_FALSE(lock_.isWriteLocked());
}

TEST_P(ReadWriteTest, AWriterCanDowngradeButAReaderCannotUpgrade) {
  write_.lock();
  const BlockedThread reader(passThrough(read_));
  read_.lock();
  EXPECT_TRUE(contains(lock_.toString(), "[Write locks = 1, Read locks = 1]"));
  write_.unlock();
  reader.finish();
  EXPECT_FALSE(write_.tryLock() || write_.tryLock(SHORT));
  read_.unlock();
}

TEST_P(ReadWriteTest, AWaitingWriterHoldsBackNewReadersButNotThoseInside) {
  read_.lock();
  const BlockedThread writer(passThrough(write_));
  const BlockedThread reader([&] {
    EXPECT_FALSE(read_.tryLock(0s));
    EXPECT_TRUE(read_.tryLock());
    passThrough(read_).run();
    read_.unlock();
    passThrough(read_).run();
  });
  passThrough(read_).run();
  EXPECT_EQ(lock_.getQueuedWriterThreads(), std::vector<Thread>{writer});
  EXPECT_EQ(lock_.getQueuedReaderThreads(), std::vector<Thread>{reader});
  EXPECT_EQ(lock_.getQueuedThreads(), (std::vector<Thread>{reader, writer}));
  EXPECT_TRUE(lock_.hasQueuedThreads() && lock_.hasQueuedThread(writer));
  EXPECT_EQ(lock_.getQueueLength(), 2);
  read_.unlock();
}

TEST_P(ReadWriteTest, AnInterruptedWriterLetsTheReadersBehindItIn) {
  const std::lock_guard guard(read_);
  const BlockedThread writer(
      [&] { EXPECT_THROWS(write_.lockInterruptibly(), InterruptedException, ""); });
  BlockedThread([&] {
    EXPECT_THROWS(read_.lockInterruptibly(), InterruptedException, "");
  }).interrupt();
  const BlockedThread reader(passThrough(read_));
  writer.interrupt();
}

TEST_P(ReadWriteTest, OneHoldTooManyIsAnErrorAndChangesNothing) {
  for (Lock* side : std::array<Lock*, 2>{&read_, &write_}) {
    for (int hold = 0; hold < 65'535; ++hold) side->lock();
    EXPECT_THROWS(side->lock(), Error, "65535 holds");
    EXPECT_THROWS(side->tryLock(), Error, "65535 holds");
    for (int hold = 0; hold < 65'535; ++hold) side->unlock();
    EXPECT_TRUE(contains(lock_.toString(), "[Write locks = 0, Read locks = 0]"));
  }
}

TEST_P(ReadWriteTest, AWriterThatAwaitsGetsItsReadHoldsBackToo) {
  EXPECT_THROWS(read_.newCondition(), UnsupportedOperationException, "write lock");
  const Condition changed = write_.newCondition();
  const BlockedThread waiter([&] {
    const std::lock_guard writing(write_);
    const std::lock_guard reading(read_);
    changed.await();
    EXPECT_EQ(lock_.getReadHoldCount(), 1);
  });
  passThrough(read_).run();
  const std::lock_guard guard(write_);
  EXPECT_TRUE(lock_.hasWaiters(changed));
  EXPECT_EQ(lock_.getWaitQueueLength(changed), 1);
  EXPECT_EQ(lock_.getWaitingThreads(changed), std::vector<Thread>{waiter});
  changed.signal();
}

TEST_P(ReadWriteTest, ItIsAStandardSharedTimedMutex) {
  int first = 0;
  int second = 0;
  runConcurrently(4, [&](int index) {
    const auto soon = std::chrono::steady_clock::now() + LONG;
    for (int round = 0; round < 500; ++round) {
      if (index < 2) {
        const auto guard = index == 0 ? std::unique_lock(lock_) : std::unique_lock(lock_, soon);
        second = ++first;
      } else {
        const auto guard = index == 2 ? std::shared_lock(lock_) : std::shared_lock(lock_, soon);
        EXPECT_EQ(first, second);
      }
    }
  });
  EXPECT_EQ(first, 1'000);
  EXPECT_TRUE(std::unique_lock(lock_, std::try_to_lock) && std::unique_lock(lock_, 0s));
  EXPECT_TRUE(std::shared_lock(lock_, std::try_to_lock) && std::shared_lock(lock_, 0s));
}

}  // namespace
}  // namespace juc::testing
