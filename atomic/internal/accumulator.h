#pragma once

#include <bit>
#include <utility>

#include "juc/atomic/internal/number.h"
#include "juc/atomic/internal/striped64.h"
#include "juc/exceptions.h"
#include "juc/functional_interface.h"

namespace juc::internal {

/// LongAccumulator and DoubleAccumulator, which differ only in the type.
template <class T>
class Accumulator : public Number<Accumulator<T>> {
 public:
  /// `function` must be commutative and associative, and leave a value as it is when given
  /// `identity`. It may be called several times for one update, and by several threads at once.
  /// @throws NullPointerException if `function` is empty.
  /// @java LongAccumulator#LongAccumulator(LongBinaryOperator,long)
  /// @java DoubleAccumulator#DoubleAccumulator(DoubleBinaryOperator,double)
  /// @pairs base=stripes
  /// @omits doubleToRawLongBits: One template serves both types, and keeps the identity as it is.
  Accumulator(FunctionalInterface<T(T, T)> function, T identity)
      : function_{std::move(function)},
        identity_(std::bit_cast<Bits>(identity)),
        stripes_(identity_) {
    if (!function_.target) throw NullPointerException("the accumulator's function is empty");
  }

  /// Combines `value` into the result. If the function throws, nothing has changed.
  void accumulate(T value) { stripes_.accumulate(std::bit_cast<Bits>(value), function_); }

  /// The result. It includes every update that has returned before this call.
  [[nodiscard]] T get() const { return std::bit_cast<T>(stripes_.get(function_)); }

  /// Goes back to the identity. An update at the same time may or may not be wiped out.
  void reset() noexcept { stripes_.reset(identity_); }

  /// Returns the result and goes back to the identity.
  T getThenReset() { return std::bit_cast<T>(stripes_.getThenReset(function_, identity_)); }

 private:
  using Bits = Striped64::Bits;

  struct OnBits {
    /// @java Striped64#apply(DoubleBinaryOperator,long,double)
    /// @pairs applyAsDouble=target longBitsToDouble=bit_cast doubleToRawLongBits=bit_cast
    Bits operator()(Bits left, Bits right) const {
      return std::bit_cast<Bits>(target(std::bit_cast<T>(left), std::bit_cast<T>(right)));
    }

    FunctionalInterface<T(T, T)> target;
  };

  /// @java LongAccumulator#function
  /// @java DoubleAccumulator#function
  const OnBits function_;
  /// @java LongAccumulator#identity
  /// @java DoubleAccumulator#identity
  const Bits identity_;
  Striped64 stripes_;
};

}  // namespace juc::internal
