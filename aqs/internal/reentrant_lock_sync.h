#pragma once

#include <limits>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/exceptions.h"
#include "juc/thread.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::reentrant_lock {

/// ReentrantLock's synchronizer. The state is the owner's hold count, and zero when the lock is
/// free. Only the step from zero is contested; after that the owner alone writes it.
/// @java ReentrantLock.Sync
class Sync : public AbstractQueuedSynchronizer {
 public:
  /// Takes a free lock without regard to the queue, even if the lock is fair.
  /// @java ReentrantLock.Sync#tryLock()
  bool tryLock() { return getState() == 0 ? tryTake(1) : tryReenter(); }

  /// The first attempt, before queueing. It alone deals with reentry, since an owner never queues.
  /// @java ReentrantLock.Sync#initialTryLock()
  virtual bool initialTryLock() = 0;

  /// `Self` is the final class, so that the first attempt is inlined, as the JIT compiler would do.
  /// @java ReentrantLock.Sync#lock()
  template <class Self>
  static void lock(Self& self) {
    if (!self.initialTryLock()) self.acquire(1);
  }

  /// `release(1)`.
  void unlock() {
    SynchronizerAccess(*this).releaseBy([this] { return tryRelease(1); });
  }

  /// @java ReentrantLock.Sync#lockInterruptibly()
  template <class Self>
  static void lockInterruptibly(Self& self) {
    if (Thread::interrupted()) throw InterruptedException();
    if (!self.initialTryLock()) self.acquireInterruptibly(1);
  }

  /// @java ReentrantLock.Sync#tryLockNanos(long)
  bool tryLockNanos(Timeout timeout) {
    if (Thread::interrupted()) throw InterruptedException();
    return initialTryLock() || tryAcquireNanos(1, timeout);
  }

  /// @java ReentrantLock.Sync#isHeldExclusively()
  [[nodiscard]] bool isHeldExclusively() const final { return isOwnedByCurrentThread(); }

  /// @java ReentrantLock.Sync#newCondition()
  ConditionObject newCondition() { return ConditionObject(*this); }

  /// @java ReentrantLock.Sync#getOwner()
  [[nodiscard]] Thread getOwner() const {
    return getState() == 0 ? Thread() : getExclusiveOwnerThread();
  }

  /// @java ReentrantLock.Sync#getHoldCount()
  [[nodiscard]] int getHoldCount() const { return isHeldExclusively() ? getState() : 0; }

  /// @java ReentrantLock.Sync#isLocked()
  [[nodiscard]] bool isLocked() const noexcept { return getState() != 0; }

 protected:
  /// @java ReentrantLock.Sync#tryRelease(int)
  bool tryRelease(int releases) final {
    if (!isOwnedByCurrentThread()) throwNotOwner();
    const int holds = getState() - releases;
    const bool free = holds == 0;
    // The owner is cleared first: after the next line the lock may be someone else's, or gone.
    if (free) clearExclusiveOwnerThread();
    setState(holds);
    return free;
  }

  /// Takes the lock if it is free.
  bool tryTake(int holds) noexcept {
    if (!compareAndSetState(0, holds)) return false;
    setOwnedByCurrentThread();
    return true;
  }

  /// Adds a hold if the caller is the owner.
  bool tryReenter() {
    if (!isOwnedByCurrentThread()) return false;
    const int holds = getState();
    if (holds == std::numeric_limits<int>::max()) throwTooManyHolds();
    setState(holds + 1);
    return true;
  }

 private:
  [[noreturn]] void throwNotOwner() const;
  [[noreturn]] void throwTooManyHolds() const;
};

/// Lets a running thread overtake the queue. That keeps the lock busy during the microseconds that
/// the first queued thread needs to wake.
/// @java ReentrantLock.NonfairSync
class NonfairSync final : public Sync {
 public:
  /// @java ReentrantLock.NonfairSync#initialTryLock()
  bool initialTryLock() override { return tryTake(1) || tryReenter(); }

 protected:
  /// @java ReentrantLock.NonfairSync#tryAcquire(int)
  bool tryAcquire(int acquires) override { return getState() == 0 && tryTake(acquires); }
};

/// Leaves a free lock alone while another thread is queued for it.
/// @java ReentrantLock.FairSync
class FairSync final : public Sync {
 public:
  constexpr FairSync() { SynchronizerAccess(*this).expectHandOffs(); }

  /// @java ReentrantLock.FairSync#initialTryLock()
  bool initialTryLock() override {
    return getState() == 0 ? !hasQueuedThreads() && tryTake(1) : tryReenter();
  }

 protected:
  /// @java ReentrantLock.FairSync#tryAcquire(int)
  bool tryAcquire(int acquires) override {
    return getState() == 0 && !hasQueuedPredecessors() && tryTake(acquires);
  }
};

}  // namespace juc::internal::reentrant_lock

#include "juc/internal/support/restore_macros.inc"
