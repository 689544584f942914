#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <limits>
#include <numeric>
#include <ratio>
#include <string>
#include <string_view>
#include <type_traits>

#include "juc/internal/support/scale_exactly.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

class Thread;

/// Converts between units of time. A conversion to a coarser unit truncates, and one to a finer
/// unit saturates.
///
/// ```cpp
/// std::int64_t millis = juc::TimeUnit::MINUTES.toMillis(2);    // 120000
/// std::int64_t hours = juc::TimeUnit::HOURS.convert(150min);   // 2
/// latch.await(juc::TimeUnit::SECONDS.toDuration(5));
/// ```
///
/// Waits take `std::chrono` durations, so this class is needed only when the unit is data.
/// @java TimeUnit
class TimeUnit {
 public:
  static const TimeUnit NANOSECONDS;   ///< @java TimeUnit#NANOSECONDS
  static const TimeUnit MICROSECONDS;  ///< @java TimeUnit#MICROSECONDS
  static const TimeUnit MILLISECONDS;  ///< @java TimeUnit#MILLISECONDS
  static const TimeUnit SECONDS;       ///< @java TimeUnit#SECONDS
  static const TimeUnit MINUTES;       ///< @java TimeUnit#MINUTES
  static const TimeUnit HOURS;         ///< @java TimeUnit#HOURS
  static const TimeUnit DAYS;          ///< @java TimeUnit#DAYS

  /// The seven units, finest first.
  /// @java TimeUnit#values()
  static std::array<TimeUnit, 7> values() noexcept;

  /// The unit with this name, such as `"SECONDS"`.
  /// @throws IllegalArgumentException if there is none.
  /// @java TimeUnit#valueOf(String)
  static TimeUnit valueOf(std::string_view name);

  /// Converts from `sourceUnit` to this unit.
  /// @java TimeUnit#convert(long,TimeUnit)
  [[nodiscard]] constexpr std::int64_t convert(std::int64_t sourceDuration,
                                               TimeUnit sourceUnit) const noexcept {
    switch (scale_) {
      case NANO_SCALE:
        return sourceUnit.toNanos(sourceDuration);
      case MICRO_SCALE:
        return sourceUnit.toMicros(sourceDuration);
      case MILLI_SCALE:
        return sourceUnit.toMillis(sourceDuration);
      case SECOND_SCALE:
        return sourceUnit.toSeconds(sourceDuration);
      default:
        return cvt(sourceDuration, scale_, sourceUnit.scale_);
    }
  }

  /// Converts a `std::chrono` duration to this unit, exactly if its count is an integer.
  /// @java TimeUnit#convert(Duration)
  /// @omits *: Java's Duration is seconds and nanoseconds, while this is a count of any period.
  template <class Rep, class Period>
  [[nodiscard]] constexpr std::int64_t convert(std::chrono::duration<Rep, Period> duration) const {
    using NanosPerTick = std::ratio_divide<Period, std::nano>;
    const std::int64_t nanos = Timeout(duration).toNanos();
    const bool fits = nanos != MAX_VALUE && nanos != MIN_VALUE;
    if constexpr (std::is_integral_v<Rep> && sizeof(Rep) <= sizeof(std::int64_t)) {
      if (fits && NanosPerTick::den == 1) return nanos / scale_;
      return internal::scaleExactly(duration.count(), NanosPerTick::num, NanosPerTick::den, scale_);
    } else {
      if (fits) return nanos / scale_;
      // Too long to count in nanoseconds. The ratio is reduced first, so that it adds no rounding.
      const std::int64_t common = std::gcd(NanosPerTick::num, scale_);
      const std::int64_t multiplier = NanosPerTick::num / common;
      const std::int64_t divisor = scale_ / common;
      const long double units =
          static_cast<long double>(duration.count()) * multiplier / NanosPerTick::den / divisor;
      if (units >= static_cast<long double>(MAX_VALUE)) return MAX_VALUE;
      if (units <= static_cast<long double>(MIN_VALUE)) return MIN_VALUE;
      return static_cast<std::int64_t>(units);
    }
  }

  /// Converts from this unit to nanoseconds.
  /// @java TimeUnit#toNanos(long)
  [[nodiscard]] constexpr std::int64_t toNanos(std::int64_t duration) const noexcept {
    if (scale_ == NANO_SCALE) return duration;
    if (duration > maxNanos_) return MAX_VALUE;
    if (duration < -maxNanos_) return MIN_VALUE;
    return duration * scale_;
  }

  /// Converts from this unit to microseconds.
  /// @java TimeUnit#toMicros(long)
  [[nodiscard]] constexpr std::int64_t toMicros(std::int64_t duration) const noexcept {
    if (scale_ <= MICRO_SCALE) return scale_ == MICRO_SCALE ? duration : duration / microRatio_;
    if (duration > maxMicros_) return MAX_VALUE;
    if (duration < -maxMicros_) return MIN_VALUE;
    return duration * microRatio_;
  }

  /// Converts from this unit to milliseconds.
  /// @java TimeUnit#toMillis(long)
  [[nodiscard]] constexpr std::int64_t toMillis(std::int64_t duration) const noexcept {
    if (scale_ <= MILLI_SCALE) return scale_ == MILLI_SCALE ? duration : duration / milliRatio_;
    if (duration > maxMillis_) return MAX_VALUE;
    if (duration < -maxMillis_) return MIN_VALUE;
    return duration * milliRatio_;
  }

  /// Converts from this unit to seconds.
  /// @java TimeUnit#toSeconds(long)
  [[nodiscard]] constexpr std::int64_t toSeconds(std::int64_t duration) const noexcept {
    if (scale_ <= SECOND_SCALE) return scale_ == SECOND_SCALE ? duration : duration / secRatio_;
    if (duration > maxSecs_) return MAX_VALUE;
    if (duration < -maxSecs_) return MIN_VALUE;
    return duration * secRatio_;
  }

  /// Converts from this unit to minutes.
  /// @java TimeUnit#toMinutes(long)
  [[nodiscard]] constexpr std::int64_t toMinutes(std::int64_t duration) const noexcept {
    return cvt(duration, MINUTE_SCALE, scale_);
  }

  /// Converts from this unit to hours.
  /// @java TimeUnit#toHours(long)
  [[nodiscard]] constexpr std::int64_t toHours(std::int64_t duration) const noexcept {
    return cvt(duration, HOUR_SCALE, scale_);
  }

  /// Converts from this unit to days.
  /// @java TimeUnit#toDays(long)
  [[nodiscard]] constexpr std::int64_t toDays(std::int64_t duration) const noexcept {
    return cvt(duration, DAY_SCALE, scale_);
  }

  /// So many of this unit, as a duration that any wait accepts.
  [[nodiscard]] constexpr std::chrono::nanoseconds toDuration(std::int64_t count) const noexcept {
    return std::chrono::nanoseconds(toNanos(count));
  }

  /// Sleeps for so many of this unit. Does nothing unless `timeout` is positive.
  /// @java TimeUnit#sleep(long)
  /// @omits ms: One duration stands for the milliseconds and the nanoseconds.
  void sleep(std::int64_t timeout) const;

  /// Joins `thread` for at most so many of this unit. Does nothing unless `timeout` is positive.
  /// @java TimeUnit#timedJoin(Thread,long)
  /// @omits ms: One duration stands for the milliseconds and the nanoseconds.
  void timedJoin(const Thread& thread, std::int64_t timeout) const;

  /// The unit's name, such as `"SECONDS"`.
  [[nodiscard]] std::string toString() const { return name_; }

  /// Whether both are the same unit.
  constexpr bool operator==(const TimeUnit& other) const noexcept { return scale_ == other.scale_; }

 private:
  static constexpr std::int64_t MAX_VALUE = std::numeric_limits<std::int64_t>::max();
  static constexpr std::int64_t MIN_VALUE = std::numeric_limits<std::int64_t>::min();

  /// @java TimeUnit#NANO_SCALE
  static constexpr std::int64_t NANO_SCALE = 1;
  /// @java TimeUnit#MICRO_SCALE
  static constexpr std::int64_t MICRO_SCALE = 1000 * NANO_SCALE;
  /// @java TimeUnit#MILLI_SCALE
  static constexpr std::int64_t MILLI_SCALE = 1000 * MICRO_SCALE;
  /// @java TimeUnit#SECOND_SCALE
  static constexpr std::int64_t SECOND_SCALE = 1000 * MILLI_SCALE;
  /// @java TimeUnit#MINUTE_SCALE
  static constexpr std::int64_t MINUTE_SCALE = 60 * SECOND_SCALE;
  /// @java TimeUnit#HOUR_SCALE
  static constexpr std::int64_t HOUR_SCALE = 60 * MINUTE_SCALE;
  /// @java TimeUnit#DAY_SCALE
  static constexpr std::int64_t DAY_SCALE = 24 * HOUR_SCALE;

  /// @java TimeUnit#TimeUnit(long)
  constexpr TimeUnit(std::int64_t scale, const char* name) noexcept
      : scale_(scale),
        maxNanos_(MAX_VALUE / scale),
        microRatio_(scale >= MICRO_SCALE ? scale / MICRO_SCALE : MICRO_SCALE / scale),
        maxMicros_(MAX_VALUE / microRatio_),
        milliRatio_(static_cast<std::int32_t>(scale >= MILLI_SCALE ? scale / MILLI_SCALE
                                                                   : MILLI_SCALE / scale)),

        secRatio_(static_cast<std::int32_t>(scale >= SECOND_SCALE ? scale / SECOND_SCALE
                                                                  : SECOND_SCALE / scale)),
        maxMillis_(MAX_VALUE / milliRatio_),
        maxSecs_(MAX_VALUE / secRatio_),
        name_(name) {}

  /// @java TimeUnit#cvt(long,long,long)
  static constexpr std::int64_t cvt(std::int64_t duration, std::int64_t toScale,
                                    std::int64_t fromScale) noexcept {
    if (fromScale == toScale) return duration;
    if (fromScale < toScale) return duration / (toScale / fromScale);
    const std::int64_t ratio = fromScale / toScale;
    const std::int64_t limit = MAX_VALUE / ratio;
    if (duration > limit) return MAX_VALUE;
    if (duration < -limit) return MIN_VALUE;
    return duration * ratio;
  }

  /// Nanoseconds in one of this unit.
  /// @java TimeUnit#scale
  std::int64_t scale_;

  // For the four common units: the ratio to this one, and the longest duration that converts.
  // They fit in 64 bytes, above which compilers warn of a loop that copies its units.

  std::int64_t maxNanos_;    ///< @java TimeUnit#maxNanos
  std::int64_t microRatio_;  ///< @java TimeUnit#microRatio
  std::int64_t maxMicros_;   ///< @java TimeUnit#maxMicros
  std::int32_t milliRatio_;  ///< @java TimeUnit#milliRatio
  std::int32_t secRatio_;    ///< @java TimeUnit#secRatio
  std::int64_t maxMillis_;   ///< @java TimeUnit#maxMillis
  std::int64_t maxSecs_;     ///< @java TimeUnit#maxSecs

  const char* name_;
};

inline constexpr TimeUnit TimeUnit::NANOSECONDS{NANO_SCALE, "NANOSECONDS"};
inline constexpr TimeUnit TimeUnit::MICROSECONDS{MICRO_SCALE, "MICROSECONDS"};
inline constexpr TimeUnit TimeUnit::MILLISECONDS{MILLI_SCALE, "MILLISECONDS"};
inline constexpr TimeUnit TimeUnit::SECONDS{SECOND_SCALE, "SECONDS"};
inline constexpr TimeUnit TimeUnit::MINUTES{MINUTE_SCALE, "MINUTES"};
inline constexpr TimeUnit TimeUnit::HOURS{HOUR_SCALE, "HOURS"};
inline constexpr TimeUnit TimeUnit::DAYS{DAY_SCALE, "DAYS"};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
