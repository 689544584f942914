#pragma once

#include <string>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/internal/either_sync.h"
#include "juc/aqs/internal/read_write_sync.h"
#include "juc/aqs/lock.h"
#include "juc/aqs/read_write_lock.h"
#include "juc/thread.h"
#include "juc/timeout.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// A ReadWriteLock whose holders may take it again, with optional fairness.
///
/// ```cpp
/// juc::ReentrantReadWriteLock lock;
/// lock.writeLock().lock();
/// refresh(cache);
/// lock.readLock().lock();      // downgrade: no other writer can come between
/// lock.writeLock().unlock();
/// ```
///
/// A writer may also take the read lock. A reader that asks for the write lock waits for ever, for
/// itself. By default a new reader waits only if a writer is first in the queue; in a *fair* lock
/// it waits behind anyone. Each lock throws Error at 65,535 holds.
///
/// **Lifetime.** A thread may lock, unlock and destroy it while earlier holders are still returning
/// from `unlock`.
///
/// **Ordering.** See ReadWriteLock.
/// @java ReentrantReadWriteLock
/// @pairs FairSync=sync NonfairSync=sync FairSync=isFair
class ReentrantReadWriteLock : public ReadWriteLock {
  using Sync = internal::read_write::Sync;

 public:
  /// The lock that readers share. The members have Lock's contracts.
  /// @java ReentrantReadWriteLock.ReadLock
  class ReadLock : public Lock {
   public:
    /// @java ReentrantReadWriteLock.ReadLock#lock()
    void lock() override JUC_ACQUIRES { sync_.acquireShared(1); }

    /// @java ReentrantReadWriteLock.ReadLock#lockInterruptibly()
    void lockInterruptibly() override JUC_ACQUIRES { sync_.acquireSharedInterruptibly(1); }

    /// Succeeds unless another thread is writing, even if a writer is waiting.
    /// @java ReentrantReadWriteLock.ReadLock#tryLock()
    [[nodiscard]] bool tryLock() override JUC_TRIES { return sync_.tryReadLock(); }

    /// @java ReentrantReadWriteLock.ReadLock#tryLock(long,TimeUnit)
    [[nodiscard]] bool tryLock(Timeout timeout) override JUC_TRIES {
      return sync_.tryAcquireSharedNanos(1, timeout);
    }

    /// @throws IllegalMonitorStateException unless the caller holds the read lock.
    /// @java ReentrantReadWriteLock.ReadLock#unlock()
    void unlock() override JUC_RELEASES { sync_.releaseShared(1); }

    /// @throws UnsupportedOperationException always: a condition needs an exclusive holder.
    /// @java ReentrantReadWriteLock.ReadLock#newCondition()
    [[nodiscard]] Condition newCondition() override;

    /// The identity and the number of holds.
    /// @java ReentrantReadWriteLock.ReadLock#toString()
    [[nodiscard]] std::string toString() const;

   protected:
    /// The read side of `lock`.
    /// @java ReentrantReadWriteLock.ReadLock#ReadLock(ReentrantReadWriteLock)
    explicit constexpr ReadLock(ReentrantReadWriteLock& lock) noexcept : sync_(*lock.sync_) {}

   private:
    friend class ReentrantReadWriteLock;

    Sync& sync_;  ///< @java ReentrantReadWriteLock.ReadLock#sync
  };

  /// The lock that a writer holds alone. The members have Lock's contracts.
  /// @java ReentrantReadWriteLock.WriteLock
  class WriteLock : public Lock {
   public:
    /// @java ReentrantReadWriteLock.WriteLock#lock()
    void lock() override JUC_ACQUIRES { sync_.acquire(1); }

    /// @java ReentrantReadWriteLock.WriteLock#lockInterruptibly()
    void lockInterruptibly() override JUC_ACQUIRES { sync_.acquireInterruptibly(1); }

    /// Overtakes the queue even if the lock is fair.
    /// @java ReentrantReadWriteLock.WriteLock#tryLock()
    [[nodiscard]] bool tryLock() override JUC_TRIES { return sync_.tryWriteLock(); }

    /// @java ReentrantReadWriteLock.WriteLock#tryLock(long,TimeUnit)
    [[nodiscard]] bool tryLock(Timeout timeout) override JUC_TRIES {
      return sync_.tryAcquireNanos(1, timeout);
    }

    /// @throws IllegalMonitorStateException unless the caller holds the write lock.
    /// @java ReentrantReadWriteLock.WriteLock#unlock()
    void unlock() override JUC_RELEASES { sync_.release(1); }

    /// @java ReentrantReadWriteLock.WriteLock#newCondition()
    [[nodiscard]] Condition newCondition() override { return sync_.newCondition(); }

    /// Whether the caller holds the write lock.
    /// @java ReentrantReadWriteLock.WriteLock#isHeldByCurrentThread()
    [[nodiscard]] bool isHeldByCurrentThread() const { return sync_.isHeldExclusively(); }

    /// How many holds of the write lock the caller has.
    /// @java ReentrantReadWriteLock.WriteLock#getHoldCount()
    [[nodiscard]] int getHoldCount() const { return sync_.getWriteHoldCount(); }

    /// The identity, and `[Unlocked]` or `[Locked by thread name]`.
    /// @java ReentrantReadWriteLock.WriteLock#toString()
    /// @pairs getName=describeOwner
    [[nodiscard]] std::string toString() const;

   protected:
    /// The write side of `lock`.
    /// @java ReentrantReadWriteLock.WriteLock#WriteLock(ReentrantReadWriteLock)
    explicit constexpr WriteLock(ReentrantReadWriteLock& lock) noexcept : sync_(*lock.sync_) {}

   private:
    friend class ReentrantReadWriteLock;

    Sync& sync_;  ///< @java ReentrantReadWriteLock.WriteLock#sync
  };

  /// A lock that is not fair.
  /// @java ReentrantReadWriteLock#ReentrantReadWriteLock()
  constexpr ReentrantReadWriteLock() : ReentrantReadWriteLock(/*fair=*/false) {}

  /// A lock with the given policy.
  /// @java ReentrantReadWriteLock#ReentrantReadWriteLock(boolean)
  explicit constexpr ReentrantReadWriteLock(bool fair) : sync_(fair) {}

  /// @java ReentrantReadWriteLock#readLock()
  [[nodiscard]] ReadLock& readLock() override { return readerLock_; }

  /// @java ReentrantReadWriteLock#writeLock()
  [[nodiscard]] WriteLock& writeLock() override { return writerLock_; }

  /// Whether the lock is fair.
  /// @java ReentrantReadWriteLock#isFair()
  [[nodiscard]] bool isFair() const noexcept { return sync_.isFair(); }

  /// How many holds of the read lock all threads have together.
  /// @java ReentrantReadWriteLock#getReadLockCount()
  [[nodiscard]] int getReadLockCount() const noexcept { return sync_->getReadLockCount(); }

  /// How many holds of the read lock the caller has.
  /// @java ReentrantReadWriteLock#getReadHoldCount()
  [[nodiscard]] int getReadHoldCount() const { return sync_->getReadHoldCount(); }

  /// Whether any thread holds the write lock.
  /// @java ReentrantReadWriteLock#isWriteLocked()
  [[nodiscard]] bool isWriteLocked() const noexcept { return sync_->isWriteLocked(); }

  /// Whether the caller holds the write lock.
  /// @java ReentrantReadWriteLock#isWriteLockedByCurrentThread()
  [[nodiscard]] bool isWriteLockedByCurrentThread() const { return sync_->isHeldExclusively(); }

  /// How many holds of the write lock the caller has.
  /// @java ReentrantReadWriteLock#getWriteHoldCount()
  [[nodiscard]] int getWriteHoldCount() const { return sync_->getWriteHoldCount(); }

  /// Whether any thread is waiting for either lock.
  /// @java ReentrantReadWriteLock#hasQueuedThreads()
  [[nodiscard]] bool hasQueuedThreads() const { return sync_->hasQueuedThreads(); }

  /// Whether `thread` is waiting for either lock.
  /// @throws NullPointerException if the handle is empty.
  /// @java ReentrantReadWriteLock#hasQueuedThread(Thread)
  [[nodiscard]] bool hasQueuedThread(const Thread& thread) const { return sync_->isQueued(thread); }

  /// How many threads are waiting for either lock.
  /// @java ReentrantReadWriteLock#getQueueLength()
  [[nodiscard]] int getQueueLength() const { return sync_->getQueueLength(); }

  /// Whether any thread is waiting on `condition`.
  /// @throws IllegalArgumentException unless the condition is this lock's.
  /// @throws IllegalMonitorStateException unless the caller holds the write lock.
  /// @java ReentrantReadWriteLock#hasWaiters(Condition)
  [[nodiscard]] bool hasWaiters(const Condition& condition) const {
    internal::requireConditionObject(condition);
    return sync_->hasWaiters(condition);
  }

  /// How many threads are waiting on `condition`. Throws as `hasWaiters` does.
  /// @java ReentrantReadWriteLock#getWaitQueueLength(Condition)
  [[nodiscard]] int getWaitQueueLength(const Condition& condition) const {
    internal::requireConditionObject(condition);
    return sync_->getWaitQueueLength(condition);
  }

  /// The identity, and the holds of each lock.
  /// @java ReentrantReadWriteLock#toString()
  [[nodiscard]] std::string toString() const;

 protected:
  /// The writer, or an empty handle.
  /// @java ReentrantReadWriteLock#getOwner()
  [[nodiscard]] Thread getOwner() const { return sync_->getOwner(); }

  /// The threads waiting to write, newest first.
  /// @java ReentrantReadWriteLock#getQueuedWriterThreads()
  [[nodiscard]] std::vector<Thread> getQueuedWriterThreads() const {
    return sync_->getExclusiveQueuedThreads();
  }

  /// The threads waiting to read, newest first.
  /// @java ReentrantReadWriteLock#getQueuedReaderThreads()
  [[nodiscard]] std::vector<Thread> getQueuedReaderThreads() const {
    return sync_->getSharedQueuedThreads();
  }

  /// The threads waiting for either lock, newest first.
  /// @java ReentrantReadWriteLock#getQueuedThreads()
  [[nodiscard]] std::vector<Thread> getQueuedThreads() const { return sync_->getQueuedThreads(); }

  /// The threads waiting on `condition`, longest first. Throws as `hasWaiters` does.
  /// @java ReentrantReadWriteLock#getWaitingThreads(Condition)
  [[nodiscard]] std::vector<Thread> getWaitingThreads(const Condition& condition) const {
    internal::requireConditionObject(condition);
    return sync_->getWaitingThreads(condition);
  }

 private:
  /// @java ReentrantReadWriteLock#sync
  internal::EitherSync<Sync, internal::read_write::FairSync, internal::read_write::NonfairSync>
      sync_;
  /// @java ReentrantReadWriteLock#readerLock
  ReadLock readerLock_{*this};
  /// @java ReentrantReadWriteLock#writerLock
  WriteLock writerLock_{*this};
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
