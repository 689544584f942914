#pragma once

/// @file
/// Java's conversions between numbers, which are defined where C++'s are not.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Java's cast of a double: it saturates, and gives zero for NaN.
template <std::signed_integral Integer>
constexpr Integer narrowed(double value) noexcept {
  using Limits = std::numeric_limits<Integer>;
  if (value >= static_cast<double>(Limits::max())) return Limits::max();
  if (value > static_cast<double>(Limits::min())) return static_cast<Integer>(value);
  return value < 0 ? Limits::min() : 0;
}

/// Java's cast of an integer, which wraps.
template <std::signed_integral Integer>
constexpr Integer narrowed(std::signed_integral auto value) noexcept {
  return static_cast<Integer>(value);
}

/// As Java writes it: `1.0`, `2.5E10`, `NaN`.
std::string describeNumber(double value);

inline std::string describeNumber(std::signed_integral auto value) { return std::to_string(value); }

/// The views that `java.lang.Number` gives of a `Derived`, which has a `get` or a `sum`.
/// @pairs sum=number
/// @omits get: `number` calls it.
template <class Derived>
class Number {  // NOLINT(bugprone-crtp-constructor-accessibility): it is internal.
 public:
  /// The value as an `int`. An integer wraps, and a double saturates.
  /// @java AtomicInteger#intValue()
  /// @java AtomicLong#intValue()
  /// @java LongAdder#intValue()
  /// @java DoubleAdder#intValue()
  /// @java LongAccumulator#intValue()
  /// @java DoubleAccumulator#intValue()
  [[nodiscard]] std::int32_t intValue() const { return narrowed<std::int32_t>(number()); }

  /// The value as a 64-bit integer.
  /// @java AtomicInteger#longValue()
  /// @java AtomicLong#longValue()
  /// @java LongAdder#longValue()
  /// @java DoubleAdder#longValue()
  /// @java LongAccumulator#longValue()
  /// @java DoubleAccumulator#longValue()
  [[nodiscard]] std::int64_t longValue() const { return narrowed<std::int64_t>(number()); }

  /// The value as a `float`.
  /// @java AtomicInteger#floatValue()
  /// @java AtomicLong#floatValue()
  /// @java LongAdder#floatValue()
  /// @java DoubleAdder#floatValue()
  /// @java LongAccumulator#floatValue()
  /// @java DoubleAccumulator#floatValue()
  [[nodiscard]] float floatValue() const { return static_cast<float>(number()); }

  /// The value as a `double`.
  /// @java AtomicInteger#doubleValue()
  /// @java AtomicLong#doubleValue()
  /// @java LongAdder#doubleValue()
  /// @java DoubleAdder#doubleValue()
  /// @java LongAccumulator#doubleValue()
  /// @java DoubleAccumulator#doubleValue()
  [[nodiscard]] double doubleValue() const { return static_cast<double>(number()); }

  /// The value in decimal.
  /// @java AtomicInteger#toString()
  /// @java AtomicLong#toString()
  /// @java LongAdder#toString()
  /// @java DoubleAdder#toString()
  /// @java LongAccumulator#toString()
  /// @java DoubleAccumulator#toString()
  /// @pairs get=number sum=number toString=describeNumber
  [[nodiscard]] std::string toString() const { return describeNumber(number()); }

 private:
  [[nodiscard]] auto number() const {
    const auto& self = static_cast<const Derived&>(*this);
    if constexpr (requires { self.sum(); }) {
      return self.sum();
    } else {
      return self.get();
    }
  }
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
