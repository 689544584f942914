#pragma once

#include <string>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/internal/either_sync.h"
#include "juc/aqs/internal/reentrant_lock_sync.h"
#include "juc/aqs/lock.h"
#include "juc/thread.h"
#include "juc/timeout.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// A mutual-exclusion lock that its owner may take again, with conditions and optional fairness.
///
/// ```cpp
/// juc::ReentrantLock lock;
/// {
///   std::lock_guard guard(lock);
///   ++shared;
/// }
/// ```
///
/// A *fair* lock goes to the thread that has waited longest. By default a running thread may
/// overtake those that wait, which is much faster under contention. Taking and releasing a lock
/// that nobody else wants allocates nothing and makes no system call.
///
/// **Lifetime.** As with `std::mutex`, a thread may lock, unlock and destroy the lock while the
/// previous owner is still returning from its `unlock`.
///
/// **Ordering.** An `unlock` happens before every later acquisition.
/// @java ReentrantLock
/// @pairs FairSync=sync NonfairSync=sync FairSync=isFair getName=describeOwner
class ReentrantLock : public Lock {
 public:
  /// A lock that is not fair.
  /// @java ReentrantLock#ReentrantLock()
  /// @pairs sync=ReentrantLock NonfairSync=false
  constexpr ReentrantLock() : ReentrantLock(/*fair=*/false) {}

  /// A lock with the given policy.
  /// @java ReentrantLock#ReentrantLock(boolean)
  explicit constexpr ReentrantLock(bool fair) : sync_(fair) {}

  /// Takes the lock, or adds a hold if the caller has it already.
  /// @throws Error at 2,147,483,647 holds, as do the other ways to lock.
  /// @java ReentrantLock#lock()
  void lock() override JUC_ACQUIRES {
    sync_.visit([](auto& sync) { sync.lock(sync); });
  }

  /// Like `lock`, but gives up on an interrupt, even a pending one when the lock is free.
  /// @throws InterruptedException
  /// @java ReentrantLock#lockInterruptibly()
  void lockInterruptibly() override JUC_ACQUIRES {
    sync_.visit([](auto& sync) { sync.lockInterruptibly(sync); });
  }

  /// Takes the lock if it is free or the caller's. It overtakes the queue even on a fair lock; to
  /// respect the queue, use `tryLock(0s)`.
  /// @java ReentrantLock#tryLock()
  [[nodiscard]] bool tryLock() override JUC_TRIES { return sync_->tryLock(); }

  /// Like `lockInterruptibly`, but also gives up after `timeout`, and then returns false.
  /// @throws InterruptedException
  /// @java ReentrantLock#tryLock(long,TimeUnit)
  [[nodiscard]] bool tryLock(Timeout timeout) override JUC_TRIES {
    return sync_->tryLockNanos(timeout);
  }

  /// Gives up one hold. The last one frees the lock.
  /// @throws IllegalMonitorStateException unless the caller is the owner.
  /// @java ReentrantLock#unlock()
  void unlock() override JUC_RELEASES { sync_->release(1); }

  /// Makes a condition. Its waiters are signalled in the order in which they began to wait.
  /// @java ReentrantLock#newCondition()
  [[nodiscard]] Condition newCondition() override { return sync_->newCondition(); }

  /// How many holds the caller has.
  /// @java ReentrantLock#getHoldCount()
  [[nodiscard]] int getHoldCount() const { return sync_->getHoldCount(); }

  /// Whether the caller is the owner.
  /// @java ReentrantLock#isHeldByCurrentThread()
  [[nodiscard]] bool isHeldByCurrentThread() const { return sync_->isHeldExclusively(); }

  /// Whether any thread is the owner.
  /// @java ReentrantLock#isLocked()
  [[nodiscard]] bool isLocked() const noexcept { return sync_->isLocked(); }

  /// Whether the lock is fair.
  /// @java ReentrantLock#isFair()
  [[nodiscard]] bool isFair() const noexcept { return sync_.isFair(); }

  /// Whether any thread is waiting for the lock.
  /// @java ReentrantLock#hasQueuedThreads()
  [[nodiscard]] bool hasQueuedThreads() const { return sync_->hasQueuedThreads(); }

  /// Whether `thread` is waiting for the lock.
  /// @throws NullPointerException if the handle is empty.
  /// @java ReentrantLock#hasQueuedThread(Thread)
  [[nodiscard]] bool hasQueuedThread(const Thread& thread) const { return sync_->isQueued(thread); }

  /// How many threads are waiting for the lock.
  /// @java ReentrantLock#getQueueLength()
  [[nodiscard]] int getQueueLength() const { return sync_->getQueueLength(); }

  /// Whether any thread is waiting on `condition`.
  /// @throws IllegalArgumentException unless the condition is this lock's.
  /// @throws IllegalMonitorStateException unless the caller is the owner.
  /// @java ReentrantLock#hasWaiters(Condition)
  [[nodiscard]] bool hasWaiters(const Condition& condition) const {
    internal::requireConditionObject(condition);
    return sync_->hasWaiters(condition);
  }

  /// How many threads are waiting on `condition`. Throws as `hasWaiters` does.
  /// @java ReentrantLock#getWaitQueueLength(Condition)
  [[nodiscard]] int getWaitQueueLength(const Condition& condition) const {
    internal::requireConditionObject(condition);
    return sync_->getWaitQueueLength(condition);
  }

  /// The identity, and `[Unlocked]` or `[Locked by thread name]`.
  /// @java ReentrantLock#toString()
  [[nodiscard]] std::string toString() const;

 protected:
  /// The owner, or an empty handle.
  /// @java ReentrantLock#getOwner()
  [[nodiscard]] Thread getOwner() const { return sync_->getOwner(); }

  /// The threads waiting for the lock, newest first.
  /// @java ReentrantLock#getQueuedThreads()
  [[nodiscard]] std::vector<Thread> getQueuedThreads() const { return sync_->getQueuedThreads(); }

  /// The threads waiting on `condition`, longest first. Throws as `hasWaiters` does.
  /// @java ReentrantLock#getWaitingThreads(Condition)
  [[nodiscard]] std::vector<Thread> getWaitingThreads(const Condition& condition) const {
    internal::requireConditionObject(condition);
    return sync_->getWaitingThreads(condition);
  }

 private:
  /// @java ReentrantLock#sync
  internal::EitherSync<internal::reentrant_lock::Sync, internal::reentrant_lock::FairSync,
                       internal::reentrant_lock::NonfairSync>
      sync_;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
