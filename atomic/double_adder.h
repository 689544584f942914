#pragma once

#include <bit>

#include "juc/atomic/internal/number.h"
#include "juc/atomic/internal/striped64.h"
#include "juc/exceptions.h"

namespace juc {

/// A LongAdder for doubles.
///
/// ```cpp
/// juc::DoubleAdder seconds;
/// seconds.add(0.25);
/// double total = seconds.sum();
/// ```
///
/// The order of the additions is not fixed, so the rounding may differ from run to run. LongAdder
/// has the rules on lifetime and ordering.
/// @java DoubleAdder
class DoubleAdder : public internal::Number<DoubleAdder> {
 public:
  /// Starts at zero.
  /// @java DoubleAdder#DoubleAdder()
  constexpr DoubleAdder() noexcept = default;

  /// Adds `amount`.
  void add(double amount) noexcept { stripes_.accumulate(std::bit_cast<Bits>(amount), Plus()); }

  /// The sum. It includes every addition that has returned before this call.
  [[nodiscard]] double sum() const noexcept { return std::bit_cast<double>(stripes_.get(Plus())); }

  /// Sets the sum to zero. An addition at the same time may or may not be wiped out.
  void reset() noexcept { stripes_.reset(0); }

  /// Returns the sum and sets it to zero. An addition at the same time counts now or next time.
  double sumThenReset() noexcept { return std::bit_cast<double>(stripes_.getThenReset(Plus(), 0)); }

 private:
  using Bits = internal::Striped64::Bits;

  struct Plus {
    Bits operator()(Bits left, Bits right) const noexcept {
      return std::bit_cast<Bits>(std::bit_cast<double>(left) + std::bit_cast<double>(right));
    }
  };

  internal::Striped64 stripes_;
};

}  // namespace juc
