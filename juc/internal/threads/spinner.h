#pragma once

#include "juc/internal/platform/parker.h"
#include "juc/internal/threads/current_thread.h"

namespace juc::internal {

/// Decides how long one thread looks for its permit before it goes to sleep.
///
/// Sleeping and waking cost about 10 µs, so where the other thread is about to hand something over
/// it pays to wait awake. Where it is not, that only takes a core from threads that have work. So a
/// spin is short, it yields between looks, and each failure doubles the number of waits that go
/// without one.
class Spinner {
 public:
  /// Returns true if it has taken the permit.
  bool awaitPermit(Parker& parker, Expecting expecting) noexcept;

  /// `spinBeforeQueueing`.
  void awaitRelease(const Pulse& pulse, const Atomic<int>& state) noexcept;

 private:
  bool takePermit(Parker& parker) noexcept;

  /// Watches the lock for a moment, and says whether it is better left to one thread.
  bool isBusy(const Pulse& pulse) noexcept;

  /// How long a cache line has lately taken to come from another core.
  Nanos lineTime_ = 60;
  /// When this thread last came back from finding such a lock taken.
  Nanos lastCollision_ = 0;
  Nanos busyUntil_ = 0;
  int closeCollisions_ = 0;
  /// Whether the lock was not busy then.
  bool isCalm_ = false;
  int waitsToSkip_ = 0;
  int penalty_ = 0;
};

}  // namespace juc::internal
