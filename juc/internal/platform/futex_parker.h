#pragma once

#include <atomic>
#include <cstdint>

#include "juc/internal/platform/native_atomic.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// The parker on Linux: one word, and a system call only when the owner really sleeps. parker.h has
/// the contract.
///
///     EMPTY  --park-->   PARKED  --unpark-->  PERMIT  --park returns-->  EMPTY
///     EMPTY  --unpark--> PERMIT               PARKED  --deadline-->      EMPTY
class FutexParker {
 public:
  void unpark() noexcept;
  bool tryTakePermit() noexcept {
    // Relaxed: only a hint, so that a spinning owner does not write. The exchange does the
    // ordering.
    return state_.load(std::memory_order_relaxed) == PERMIT && state_.exchange(EMPTY) == PERMIT;
  }
  void park() noexcept;
  void parkUntilSteady(Nanos deadline) noexcept;
  void parkUntilWall(Nanos deadline) noexcept;

  void recoverFromFork() noexcept {}

 private:
  static constexpr std::int32_t PARKED = -1;
  static constexpr std::int32_t EMPTY = 0;
  static constexpr std::int32_t PERMIT = 1;

  void wait(Nanos deadline, int clockFlag) noexcept;

  /// The kernel reads it.
  NativeAtomic<std::int32_t> state_{EMPTY};
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
