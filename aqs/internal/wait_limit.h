#pragma once

#include <chrono>
#include <cstdint>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/lock_support.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// When a wait on a condition gives up: never, by the steady clock, or by the wall clock.
class WaitLimit {
 public:
  static WaitLimit none() noexcept { return {Clock::NONE, FOREVER}; }
  static WaitLimit after(Timeout timeout) noexcept {
    return {Clock::STEADY, deadlineAfter(timeout.toNanos())};
  }
  static WaitLimit at(WallTime deadline) noexcept { return {Clock::WALL, deadline.toNanos()}; }

  /// Zero or less once the limit has passed.
  [[nodiscard]] Nanos timeLeft() const noexcept {
    if (clock_ == Clock::NONE) return FOREVER;
    return clock_ == Clock::STEADY ? timeUntil(deadline_) : saturatingAdd(deadline_, -wallTime());
  }

  [[nodiscard]] bool hasPassed() const noexcept { return timeLeft() <= 0; }

  /// Parks until the limit at the latest.
  void park(BlockerArgument blocker) const {
    using std::chrono::nanoseconds;
    if (spinInsteadOfParking(Expecting::STREAM)) return;
    switch (clock_) {
      case Clock::NONE:
        return LockSupport::park(blocker);
      case Clock::STEADY:
        return LockSupport::parkNanos(blocker, nanoseconds(timeLeft()));
      case Clock::WALL:
        return LockSupport::parkUntil(blocker,
                                      std::chrono::sys_time<nanoseconds>(nanoseconds(deadline_)));
    }
  }

 private:
  enum class Clock : std::uint8_t { NONE, STEADY, WALL };

  WaitLimit(Clock clock, Nanos deadline) noexcept : clock_(clock), deadline_(deadline) {}

  Clock clock_;
  Nanos deadline_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
