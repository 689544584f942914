#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "juc/atomic/internal/atomic_number.h"
#include "juc/atomic/internal/bounds.h"
#include "juc/internal/support/ranges.h"

namespace juc::internal {

/// AtomicIntegerArray and AtomicLongArray, which differ only in the type.
/// @pairs AA=at array=at
template <class T>
class AtomicArray {
 public:
  /// An array of zeros.
  /// @throws IllegalArgumentException if `length` is negative.
  /// @java AtomicIntegerArray#AtomicIntegerArray(int)
  /// @java AtomicLongArray#AtomicLongArray(int)
  explicit AtomicArray(std::ptrdiff_t length) : array_(checkLength(length)) {}

  /// A copy of `values`.
  /// @java AtomicIntegerArray#AtomicIntegerArray(int[])
  /// @java AtomicLongArray#AtomicLongArray(long[])
  /// @omits clone: The elements are atomics, and are stored one by one.
  explicit AtomicArray(std::span<const T> values) : array_(values.size()) {
    for (std::size_t index = 0; index < values.size(); ++index)
      array_[index].setPlain(values[index]);
  }

  /// A copy of `values`.
  AtomicArray(std::initializer_list<T> values) : AtomicArray(std::span<const T>(values)) {}

  AtomicArray(const AtomicArray&) = delete;
  AtomicArray& operator=(const AtomicArray&) = delete;

  /// The number of elements.
  /// @java AtomicIntegerArray#length()
  /// @java AtomicLongArray#length()
  /// @pairs length=size
  [[nodiscard]] std::size_t length() const noexcept { return array_.size(); }

  /// `get` on one element.
  /// @java AtomicIntegerArray#get(int)
  /// @java AtomicLongArray#get(int)
  [[nodiscard]] T get(std::ptrdiff_t index) const { return at(index).get(); }

  /// `set` on one element.
  /// @java AtomicIntegerArray#set(int,int)
  /// @java AtomicLongArray#set(int,long)
  void set(std::ptrdiff_t index, T update) { at(index).set(update); }

  /// `getAndSet` on one element.
  /// @java AtomicIntegerArray#getAndSet(int,int)
  /// @java AtomicLongArray#getAndSet(int,long)
  T getAndSet(std::ptrdiff_t index, T update) { return at(index).getAndSet(update); }

  /// `compareAndSet` on one element.
  /// @java AtomicIntegerArray#compareAndSet(int,int,int)
  /// @java AtomicLongArray#compareAndSet(int,long,long)
  bool compareAndSet(std::ptrdiff_t index, T expected, T update) {
    return at(index).compareAndSet(expected, update);
  }

  /// `compareAndExchange` on one element.
  /// @java AtomicIntegerArray#compareAndExchange(int,int,int)
  /// @java AtomicLongArray#compareAndExchange(int,long,long)
  T compareAndExchange(std::ptrdiff_t index, T expected, T update) {
    return at(index).compareAndExchange(expected, update);
  }

  /// `compareAndExchangeAcquire` on one element.
  /// @java AtomicIntegerArray#compareAndExchangeAcquire(int,int,int)
  /// @java AtomicLongArray#compareAndExchangeAcquire(int,long,long)
  /// @pairs compareAndExchangeAcquire=compareAndExchange
  T compareAndExchangeAcquire(std::ptrdiff_t index, T expected, T update) {
    return at(index).compareAndExchangeAcquire(expected, update);
  }

  /// `compareAndExchangeRelease` on one element.
  /// @java AtomicIntegerArray#compareAndExchangeRelease(int,int,int)
  /// @java AtomicLongArray#compareAndExchangeRelease(int,long,long)
  /// @pairs compareAndExchangeRelease=compareAndExchange
  T compareAndExchangeRelease(std::ptrdiff_t index, T expected, T update) {
    return at(index).compareAndExchangeRelease(expected, update);
  }

  /// `weakCompareAndSetVolatile` on one element.
  /// @java AtomicIntegerArray#weakCompareAndSetVolatile(int,int,int)
  /// @java AtomicLongArray#weakCompareAndSetVolatile(int,long,long)
  bool weakCompareAndSetVolatile(std::ptrdiff_t index, T expected, T update) {
    return at(index).weakCompareAndSetVolatile(expected, update);
  }

  /// `weakCompareAndSetAcquire` on one element.
  /// @java AtomicIntegerArray#weakCompareAndSetAcquire(int,int,int)
  /// @java AtomicLongArray#weakCompareAndSetAcquire(int,long,long)
  /// @pairs weakCompareAndSetAcquire=weakCompareAndSetVolatile
  bool weakCompareAndSetAcquire(std::ptrdiff_t index, T expected, T update) {
    return at(index).weakCompareAndSetAcquire(expected, update);
  }

  /// `weakCompareAndSetRelease` on one element.
  /// @java AtomicIntegerArray#weakCompareAndSetRelease(int,int,int)
  /// @java AtomicLongArray#weakCompareAndSetRelease(int,long,long)
  /// @pairs weakCompareAndSetRelease=weakCompareAndSetVolatile
  bool weakCompareAndSetRelease(std::ptrdiff_t index, T expected, T update) {
    return at(index).weakCompareAndSetRelease(expected, update);
  }

  /// `weakCompareAndSetPlain` on one element.
  /// @java AtomicIntegerArray#weakCompareAndSetPlain(int,int,int)
  /// @java AtomicLongArray#weakCompareAndSetPlain(int,long,long)
  /// @pairs weakCompareAndSetPlain=weakCompareAndSetVolatile
  bool weakCompareAndSetPlain(std::ptrdiff_t index, T expected, T update) {
    return at(index).weakCompareAndSetPlain(expected, update);
  }

  /// `getAcquire` on one element.
  /// @java AtomicIntegerArray#getAcquire(int)
  /// @java AtomicLongArray#getAcquire(int)
  [[nodiscard]] T getAcquire(std::ptrdiff_t index) const { return at(index).getAcquire(); }

  /// `setRelease` on one element.
  /// @java AtomicIntegerArray#setRelease(int,int)
  /// @java AtomicLongArray#setRelease(int,long)
  void setRelease(std::ptrdiff_t index, T update) { at(index).setRelease(update); }

  /// `lazySet` on one element.
  /// @java AtomicIntegerArray#lazySet(int,int)
  /// @java AtomicLongArray#lazySet(int,long)
  void lazySet(std::ptrdiff_t index, T update) { at(index).lazySet(update); }

  /// `getOpaque` on one element.
  /// @java AtomicIntegerArray#getOpaque(int)
  /// @java AtomicLongArray#getOpaque(int)
  [[nodiscard]] T getOpaque(std::ptrdiff_t index) const { return at(index).getOpaque(); }

  /// `getPlain` on one element.
  /// @java AtomicIntegerArray#getPlain(int)
  /// @java AtomicLongArray#getPlain(int)
  [[nodiscard]] T getPlain(std::ptrdiff_t index) const { return at(index).getPlain(); }

  /// `setOpaque` on one element.
  /// @java AtomicIntegerArray#setOpaque(int,int)
  /// @java AtomicLongArray#setOpaque(int,long)
  void setOpaque(std::ptrdiff_t index, T update) { at(index).setOpaque(update); }

  /// `setPlain` on one element.
  /// @java AtomicIntegerArray#setPlain(int,int)
  /// @java AtomicLongArray#setPlain(int,long)
  void setPlain(std::ptrdiff_t index, T update) { at(index).setPlain(update); }

  /// `getAndAdd` on one element.
  /// @java AtomicIntegerArray#getAndAdd(int,int)
  /// @java AtomicLongArray#getAndAdd(int,long)
  T getAndAdd(std::ptrdiff_t index, T delta) { return at(index).getAndAdd(delta); }

  /// `addAndGet` on one element.
  /// @java AtomicIntegerArray#addAndGet(int,int)
  /// @java AtomicLongArray#addAndGet(int,long)
  T addAndGet(std::ptrdiff_t index, T delta) { return at(index).addAndGet(delta); }

  /// `getAndIncrement` on one element.
  /// @java AtomicIntegerArray#getAndIncrement(int)
  /// @java AtomicLongArray#getAndIncrement(int)
  T getAndIncrement(std::ptrdiff_t index) { return at(index).getAndIncrement(); }

  /// `getAndDecrement` on one element.
  /// @java AtomicIntegerArray#getAndDecrement(int)
  /// @java AtomicLongArray#getAndDecrement(int)
  T getAndDecrement(std::ptrdiff_t index) { return at(index).getAndDecrement(); }

  /// `incrementAndGet` on one element.
  /// @java AtomicIntegerArray#incrementAndGet(int)
  /// @java AtomicLongArray#incrementAndGet(int)
  /// @pairs getAndAdd=incrementAndGet
  T incrementAndGet(std::ptrdiff_t index) { return at(index).incrementAndGet(); }

  /// `decrementAndGet` on one element.
  /// @java AtomicIntegerArray#decrementAndGet(int)
  /// @java AtomicLongArray#decrementAndGet(int)
  /// @pairs getAndAdd=decrementAndGet
  T decrementAndGet(std::ptrdiff_t index) { return at(index).decrementAndGet(); }

  /// `getAndUpdate` on one element.
  /// @java AtomicIntegerArray#getAndUpdate(int,IntUnaryOperator)
  /// @java AtomicLongArray#getAndUpdate(int,LongUnaryOperator)
  /// @omits *: The loop is the element's.
  template <class Function>
  T getAndUpdate(std::ptrdiff_t index, Function&& function) {
    return at(index).getAndUpdate(function);
  }

  /// `updateAndGet` on one element.
  /// @java AtomicIntegerArray#updateAndGet(int,IntUnaryOperator)
  /// @java AtomicLongArray#updateAndGet(int,LongUnaryOperator)
  /// @omits *: The loop is the element's.
  template <class Function>
  T updateAndGet(std::ptrdiff_t index, Function&& function) {
    return at(index).updateAndGet(function);
  }

  /// `getAndAccumulate` on one element.
  /// @java AtomicIntegerArray#getAndAccumulate(int,int,IntBinaryOperator)
  /// @java AtomicLongArray#getAndAccumulate(int,long,LongBinaryOperator)
  /// @omits *: The loop is the element's.
  template <class Function>
  T getAndAccumulate(std::ptrdiff_t index, T operand, Function&& function) {
    return at(index).getAndAccumulate(operand, function);
  }

  /// `accumulateAndGet` on one element.
  /// @java AtomicIntegerArray#accumulateAndGet(int,int,IntBinaryOperator)
  /// @java AtomicLongArray#accumulateAndGet(int,long,LongBinaryOperator)
  /// @omits *: The loop is the element's.
  template <class Function>
  T accumulateAndGet(std::ptrdiff_t index, T operand, Function&& function) {
    return at(index).accumulateAndGet(operand, function);
  }

  /// `[1, 2, 3]`. The elements are read one after another.
  /// @java AtomicIntegerArray#toString()
  /// @java AtomicLongArray#toString()
  /// @omits *: The loop is that of every collection.
  [[nodiscard]] std::string toString() const { return describeElements(array_); }

 private:
  AtomicNumber<T>& at(std::ptrdiff_t index) { return array_[checkIndex(index, array_.size())]; }
  [[nodiscard]] const AtomicNumber<T>& at(std::ptrdiff_t index) const {
    return array_[checkIndex(index, array_.size())];
  }

  /// @java AtomicIntegerArray#array
  /// @java AtomicLongArray#array
  std::vector<AtomicNumber<T>> array_;
};

}  // namespace juc::internal
