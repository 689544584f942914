#pragma once

#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// Waits for another thread's callback, where Java would not have to wait at all.
///
/// Most callbacks end at once, unless their thread is preempted. So it waits for 30 ms in any
/// case. After that it respects the caller's deadline and interrupts.
class Patience {
 public:
  /// A deadline of zero has always passed.
  explicit Patience(Nanos deadline, bool interruptible = true) noexcept
      : deadline_(deadline), interruptible_(interruptible) {}

  /// One round of waiting. Returns false instead if it is time to give up.
  bool pause() noexcept;

 private:
  const Nanos deadline_;
  const bool interruptible_;
  Nanos graceEnds_ = 0;
  int spins_ = 0;
};

}  // namespace juc::internal
