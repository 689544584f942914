#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// An unsigned number of 128 bits, which 32-bit compilers lack.
struct WideNumber {
  /// Long multiplication, with digits of 32 bits.
  static constexpr WideNumber product(std::uint64_t left, std::uint64_t right) noexcept {
    constexpr std::uint64_t DIGIT = 0xffff'ffff;
    const std::uint64_t lowest = (left & DIGIT) * (right & DIGIT);
    const std::uint64_t middle = (left >> 32) * (right & DIGIT) + (lowest >> 32);
    const std::uint64_t other = (left & DIGIT) * (right >> 32) + (middle & DIGIT);
    return {(left >> 32) * (right >> 32) + (middle >> 32) + (other >> 32), left * right};
  }

  /// Long division, a bit at a time. `divisor` is below 2^63, so doubling the remainder is safe.
  [[nodiscard]] constexpr WideNumber over(std::uint64_t divisor) const noexcept {
    std::uint64_t remainder = high % divisor;
    if (remainder == 0) return {high / divisor, low / divisor};
    WideNumber quotient{high / divisor, 0};
    for (int bit = 63; bit >= 0; --bit) {
      remainder = 2 * remainder + ((low >> bit) & 1);
      quotient.low = 2 * quotient.low + remainder / divisor;
      remainder %= divisor;
    }
    return quotient;
  }

  std::uint64_t high;
  std::uint64_t low;
};

/// `count * multiplier / divisor / secondDivisor`, truncated towards zero, or the nearest value
/// that fits. All but `count` are positive.
template <std::integral Count>
constexpr std::int64_t scaleExactly(Count count, std::int64_t multiplier, std::int64_t divisor,
                                    std::int64_t secondDivisor) noexcept {
  using Limits = std::numeric_limits<std::int64_t>;
  const bool negative = std::cmp_less(+count, 0);
  const auto bits = static_cast<std::uint64_t>(+count);
  const WideNumber size =
      WideNumber::product(negative ? 0 - bits : bits, static_cast<std::uint64_t>(multiplier))
          .over(static_cast<std::uint64_t>(divisor))
          .over(static_cast<std::uint64_t>(secondDivisor));
  if (size.high != 0 || std::cmp_greater(size.low, Limits::max())) {
    return negative ? Limits::min() : Limits::max();
  }
  return negative ? -static_cast<std::int64_t>(size.low) : static_cast<std::int64_t>(size.low);
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
