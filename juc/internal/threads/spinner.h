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

 private:
  int waitsToSkip_ = 0;
  int penalty_ = 0;
};

}  // namespace juc::internal
