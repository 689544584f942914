#pragma once

/// @file
/// The parameter types for time. Pass any `std::chrono` duration or `system_clock` time point; the
/// conversion saturates, so `hours::max()` waits for ever and `hours::min()` does not wait.

#include <chrono>
#include <cstdint>
#include <limits>
#include <ratio>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A length of time, measured on the steady clock: Java's `(long, TimeUnit)` pair.
class Timeout {
 public:
  /// A fraction of a nanosecond is rounded up, so a wait is never shorter than was asked for.
  /// @throws IllegalArgumentException if a floating-point duration is not a number.
  template <class Rep, class Period>
  constexpr Timeout(std::chrono::duration<Rep, Period> duration)
      : nanos_(saturate<std::ratio_divide<Period, std::nano>>(duration.count())) {}

  /// The length in nanoseconds, or the nearest value that fits.
  [[nodiscard]] constexpr std::int64_t toNanos() const noexcept { return nanos_; }

 private:
  template <class NanosPerTick, class Rep>
  static constexpr std::int64_t saturate(Rep ticks) {
    constexpr std::int64_t MAX = std::numeric_limits<std::int64_t>::max();
    constexpr std::int64_t MIN = std::numeric_limits<std::int64_t>::min();
    if constexpr (std::is_integral_v<Rep> && NanosPerTick::den == 1) {
      if (std::cmp_greater(+ticks, MAX / NanosPerTick::num)) return MAX;
      if (std::cmp_less(+ticks, MIN / NanosPerTick::num)) return MIN;
      return static_cast<std::int64_t>(ticks) * NanosPerTick::num;
    } else {
      const auto nanos = static_cast<long double>(ticks) * NanosPerTick::num / NanosPerTick::den;
      if (nanos >= static_cast<long double>(MAX)) return MAX;
      if (nanos <= static_cast<long double>(MIN)) return MIN;
      // Only NaN fails this comparison as well as the last one.
      if (!(nanos > static_cast<long double>(MIN))) {
        throw IllegalArgumentException("the duration is not a number");
      }
      const auto whole = static_cast<std::int64_t>(nanos);
      return static_cast<long double>(whole) < nanos ? whole + 1 : whole;
    }
  }

  std::int64_t nanos_;
};

/// A moment on the wall clock: Java's `Date`. A wait for one follows changes of the system time.
class WallTime {
 public:
  /// Converts a time point of any precision.
  template <class Duration>
  constexpr WallTime(std::chrono::time_point<std::chrono::system_clock, Duration> time)
      : sinceEpoch_(time.time_since_epoch()) {}

  /// Nanoseconds since 1970, or the nearest value that fits.
  [[nodiscard]] constexpr std::int64_t toNanos() const noexcept { return sinceEpoch_.toNanos(); }

 private:
  Timeout sinceEpoch_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
