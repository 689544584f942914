#pragma once

#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/condition.h"
#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/managed_block.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// The part of ConditionObject that does not depend on the engine.
class ConditionQueue : public Condition::Implementation {
 public:
  explicit ConditionQueue(AbstractQueuedSynchronizer& owner) noexcept : sync_(owner) {}

  /// @java AbstractQueuedSynchronizer.ConditionObject#isOwnedBy(AbstractQueuedSynchronizer)
  /// @pairs AbstractQueuedSynchronizer=sync
  [[nodiscard]] bool isOwnedBy(const AbstractQueuedSynchronizer& other) const noexcept {
    return &sync_ == &other;
  }

  [[nodiscard]] const AbstractQueuedSynchronizer& owner() const noexcept { return sync_; }

  [[nodiscard]] virtual bool hasWaiters() const = 0;
  [[nodiscard]] virtual int getWaitQueueLength() const = 0;
  [[nodiscard]] virtual std::vector<Thread> getWaitingThreads() const = 0;

 protected:
  // What a Java inner class gets from its outer one.
  [[nodiscard]] int getState() const noexcept { return SynchronizerAccess(sync_).getState(); }
  [[nodiscard]] bool isHeldExclusively() const {
    return SynchronizerAccess(sync_).isHeldExclusively();
  }

  /// `this`, with the type by which a ThreadDump knows it.
  [[nodiscard]] const ConditionQueue* asBlocker() const noexcept { return this; }

  /// Spins in place of a park, and says whether that was enough.
  static bool spinsInstead() noexcept { return spinInsteadOfParking(Expecting::STREAM); }

  /// Parks with no time limit, unless `isSignalled`. A ForkJoinPool replaces a worker that does
  /// that.
  template <class IsSignalled>
  void managedPark(IsSignalled isSignalled) const {
    managedBlock(isSignalled, [this] { LockSupport::park(asBlocker()); });
  }

  /// The caller holds the lock.
  /// @throws IllegalStateException if a signal would go to a thread that a `fork` has lost.
  void requireWakeable() const;

  /// Stands in for a wait when there is no memory for a node: lets others have the lock for a
  /// moment, as a wake-up without a signal would.
  /// @deviation JDK 17 fails instead; this is the fix for JDK-8066859.
  void awaitOnOOME() const;

  /// The same for a timed wait. Returns the time that is left.
  [[nodiscard]] Nanos awaitOnOOME(Nanos timeout) const;

  /// @throws IllegalMonitorStateException, since the caller of `operation` does not hold the lock.
  [[noreturn]] static void throwNotHeld(const char* operation);

  /// @throws IllegalMonitorStateException, since releasing `state` did not free the synchronizer.
  [[noreturn]] static void throwNotFreed(int state);

  AbstractQueuedSynchronizer& sync_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
