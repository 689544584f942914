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
  bool tryLock() {
    const int holds = getState();
    if (holds == 0) {
      if (compareAndSetState(0, 1)) {
        setOwnedByCurrentThread();
        return true;
      }
    } else if (isOwnedByCurrentThread()) {
      if (holds == MAX_HOLDS) throwTooManyHolds();
      setState(holds + 1);
      return true;
    }
    return false;
  }

  /// The first attempt, before queueing. It alone deals with reentry, since an owner never queues.
  /// @java ReentrantLock.Sync#initialTryLock()
  virtual bool initialTryLock() = 0;

  /// `Self` is the final class, so that the first attempt is inlined, as the JIT compiler would do.
  /// @java ReentrantLock.Sync#lock()
  template <class Self>
  static void lock(Self& self) {
    if (!self.initialTryLock()) self.acquire(1);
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
    const int holds = getState() - releases;
    if (!isOwnedByCurrentThread()) throwNotOwner();
    const bool free = holds == 0;
    // The owner is cleared first: after the next line the lock may be someone else's, or gone.
    if (free) clearExclusiveOwnerThread();
    setState(holds);
    return free;
  }

  static constexpr int MAX_HOLDS = std::numeric_limits<int>::max();

  [[noreturn]] void throwTooManyHolds() const;

 private:
  [[noreturn]] void throwNotOwner() const;
};

/// Lets a running thread overtake the queue. That keeps the lock busy during the microseconds that
/// the first queued thread needs to wake.
/// @java ReentrantLock.NonfairSync
class NonfairSync final : public Sync {
 public:
  /// @java ReentrantLock.NonfairSync#initialTryLock()
  bool initialTryLock() override {
    if (compareAndSetState(0, 1)) {
      setOwnedByCurrentThread();
      return true;
    }
    if (isOwnedByCurrentThread()) {
      const int holds = getState();
      if (holds == MAX_HOLDS) throwTooManyHolds();
      setState(holds + 1);
      return true;
    }
    return false;
  }

 protected:
  /// @java ReentrantLock.NonfairSync#tryAcquire(int)
  bool tryAcquire(int acquires) override {
    if (getState() == 0 && compareAndSetState(0, acquires)) {
      setOwnedByCurrentThread();
      return true;
    }
    return false;
  }
};

/// Leaves a free lock alone while another thread is queued for it.
/// @java ReentrantLock.FairSync
class FairSync final : public Sync {
 public:
  constexpr FairSync() { SynchronizerAccess(*this).expectHandOffs(); }

  /// @java ReentrantLock.FairSync#initialTryLock()
  bool initialTryLock() override {
    const int holds = getState();
    if (holds == 0) {
      if (!hasQueuedThreads() && compareAndSetState(0, 1)) {
        setOwnedByCurrentThread();
        return true;
      }
    } else if (isOwnedByCurrentThread()) {
      if (holds == MAX_HOLDS) throwTooManyHolds();
      setState(holds + 1);
      return true;
    }
    return false;
  }

 protected:
  /// @java ReentrantLock.FairSync#tryAcquire(int)
  bool tryAcquire(int acquires) override {
    if (getState() == 0 && !hasQueuedPredecessors() && compareAndSetState(0, acquires)) {
      setOwnedByCurrentThread();
      return true;
    }
    return false;
  }
};

}  // namespace juc::internal::reentrant_lock

#include "juc/internal/support/restore_macros.inc"
