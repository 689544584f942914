#pragma once

/// @file
/// Time arithmetic that saturates. Java lets `nanoTime() + timeout` wrap and subtracts its way
/// back; in C++ that is undefined, so every sum and difference of times goes through here.

#include <limits>

#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// About 292 years, which stands for "no limit".
inline constexpr Nanos FOREVER = std::numeric_limits<Nanos>::max();
inline constexpr Nanos LONG_AGO = std::numeric_limits<Nanos>::min();

constexpr Nanos saturatingAdd(Nanos left, Nanos right) noexcept {
  if (right > 0 && left > FOREVER - right) return FOREVER;
  if (right < 0 && left < LONG_AGO - right) return LONG_AGO;
  return left + right;
}

/// The steady clock's reading once `timeout` has passed.
inline Nanos deadlineAfter(Nanos timeout) noexcept { return saturatingAdd(nanoTime(), timeout); }

/// The time left until a steady-clock deadline: zero or less once it has passed.
inline Nanos timeUntil(Nanos deadline) noexcept { return saturatingAdd(deadline, -nanoTime()); }

/// The same for a deadline on the wall clock.
inline Nanos wallTimeUntil(Nanos deadline) noexcept { return saturatingAdd(deadline, -wallTime()); }

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
