#pragma once

#include <type_traits>

#include "juc/atomic/internal/atomic_value.h"
#include "juc/atomic/internal/number.h"

namespace juc::internal {

/// AtomicInteger and AtomicLong, which differ only in the type. Their arithmetic wraps.
/// @pairs VALUE=value
template <class T>
class AtomicNumber : public AtomicValue<T>, public Number<AtomicNumber<T>> {
 public:
  using AtomicValue<T>::AtomicValue;

  /// Adds `delta`, and returns the value as it was.
  /// @java AtomicInteger#getAndAdd(int)
  /// @java AtomicLong#getAndAdd(long)
  T getAndAdd(T delta) noexcept { return this->value_.fetch_add(delta); }

  /// Adds `delta`, and returns the new value.
  /// @java AtomicInteger#addAndGet(int)
  /// @java AtomicLong#addAndGet(long)
  T addAndGet(T delta) noexcept { return wrappingSum(getAndAdd(delta), delta); }

  /// Adds one, and returns the value as it was.
  /// @java AtomicInteger#getAndIncrement()
  /// @java AtomicLong#getAndIncrement()
  T getAndIncrement() noexcept { return getAndAdd(1); }

  /// Subtracts one, and returns the value as it was.
  /// @java AtomicInteger#getAndDecrement()
  /// @java AtomicLong#getAndDecrement()
  T getAndDecrement() noexcept { return getAndAdd(-1); }

  /// Adds one, and returns the new value.
  /// @java AtomicInteger#incrementAndGet()
  /// @java AtomicLong#incrementAndGet()
  T incrementAndGet() noexcept { return addAndGet(1); }

  /// Subtracts one, and returns the new value.
  /// @java AtomicInteger#decrementAndGet()
  /// @java AtomicLong#decrementAndGet()
  T decrementAndGet() noexcept { return addAndGet(-1); }

  /// Replaces the value by `function(value)`, and returns it as it was. The function is called
  /// again if another thread gets in between, so it should have no side effects.
  /// @java AtomicInteger#getAndUpdate(IntUnaryOperator)
  /// @java AtomicLong#getAndUpdate(LongUnaryOperator)
  /// @pairs applyAsInt=function applyAsLong=function apply=function
  /// @pairs weakCompareAndSetVolatile=compareAndSet
  /// @omits haveNext: This compare-and-set never fails for no reason, so each failure needs a new
  /// result.
  template <class Function>
  T getAndUpdate(Function&& function) {
    while (true) {
      const T previous = this->get();
      const T next = function(previous);
      if (this->compareAndSet(previous, next)) return previous;
    }
  }

  /// Like `getAndUpdate`, but returns the new value.
  /// @java AtomicInteger#updateAndGet(IntUnaryOperator)
  /// @java AtomicLong#updateAndGet(LongUnaryOperator)
  /// @pairs applyAsInt=function applyAsLong=function apply=function
  /// @pairs weakCompareAndSetVolatile=compareAndSet
  /// @omits haveNext: This compare-and-set never fails for no reason, so each failure needs a new
  /// result.
  template <class Function>
  T updateAndGet(Function&& function) {
    while (true) {
      const T previous = this->get();
      const T next = function(previous);
      if (this->compareAndSet(previous, next)) return next;
    }
  }

  /// `getAndUpdate` with `function(value, operand)`.
  /// @java AtomicInteger#getAndAccumulate(int,IntBinaryOperator)
  /// @java AtomicLong#getAndAccumulate(long,LongBinaryOperator)
  /// @omits *: The loop is that of `getAndUpdate`.
  template <class Function>
  T getAndAccumulate(T operand, Function&& function) {
    return getAndUpdate([&](T previous) { return function(previous, operand); });
  }

  /// `updateAndGet` with `function(value, operand)`.
  /// @java AtomicInteger#accumulateAndGet(int,IntBinaryOperator)
  /// @java AtomicLong#accumulateAndGet(long,LongBinaryOperator)
  /// @omits *: The loop is that of `updateAndGet`.
  template <class Function>
  T accumulateAndGet(T operand, Function&& function) {
    return updateAndGet([&](T previous) { return function(previous, operand); });
  }

 private:
  static T wrappingSum(T left, T right) noexcept {
    using Unsigned = std::make_unsigned_t<T>;
    return static_cast<T>(static_cast<Unsigned>(left) + static_cast<Unsigned>(right));
  }
};

}  // namespace juc::internal
