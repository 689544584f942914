#pragma once

#include <memory>
#include <string>
#include <utility>

#include "juc/atomic/internal/reference_pair.h"
#include "juc/exceptions.h"
#include "juc/internal/support/ranges.h"

namespace juc {

/// A `std::shared_ptr<V>` that threads read and replace without a lock.
///
/// ```cpp
/// juc::AtomicReference<const Settings> settings(std::make_shared<Settings>());
/// std::shared_ptr<const Settings> mine = settings.get();  // valid for as long as you keep it
/// settings.updateAndGet([](const auto& old) { return withTimeout(*old, 5s); });
/// ```
///
/// Pointers are compared by address, as Java's `==` does. Storing one allocates a small block, and
/// may throw `std::bad_alloc`.
///
/// **Lifetime.** An object that is replaced goes with its last pointer, as usual. An address cannot
/// be reused while you hold the pointer that you expect, so a compare-and-set never takes a new
/// object for an old one. A chain of any length is destroyed without deep recursion, so a
/// link far down the chain may outlive the object that held it.
///
/// **Ordering.** Every access is sequentially consistent, whatever its name.
/// @java AtomicReference
/// @pairs VALUE=value
template <class V>
class AtomicReference {
 public:
  /// Java's `V`.
  using Pointer = std::shared_ptr<V>;

  /// Starts as null.
  /// @java AtomicReference#AtomicReference()
  constexpr AtomicReference() noexcept = default;

  /// Starts as `initial`.
  /// @java AtomicReference#AtomicReference(V)
  explicit AtomicReference(Pointer initial) : value_(std::move(initial), 0) {}

  /// The pointer.
  /// @java AtomicReference#get()
  [[nodiscard]] Pointer get() const noexcept {
    int unused = 0;
    return value_.get<V>(unused);
  }

  /// Stores `update`.
  /// @java AtomicReference#set(V)
  void set(Pointer update) { value_.set(std::move(update), 0); }

  /// Stores `update`, and returns the pointer as it was.
  /// @java AtomicReference#getAndSet(V)
  /// @pairs getAndSet=exchangeIf
  Pointer getAndSet(Pointer update) {
    return value_.exchangeIf<V>([](const volatile void*) { return true; }, std::move(update));
  }

  /// Stores `update` if the pointer is `expected`, and says whether it did.
  /// @java AtomicReference#compareAndSet(V,V)
  bool compareAndSet(const Pointer& expected, Pointer update) {
    return value_.compareAndSet(expected.get(), std::move(update), 0, 0);
  }

  /// `compareAndSet`, but it returns the pointer that it found.
  /// @java AtomicReference#compareAndExchange(V,V)
  /// @pairs compareAndExchange=exchangeIf
  Pointer compareAndExchange(const Pointer& expected, Pointer update) {
    const auto isExpected = [&](const volatile void* found) { return found == expected.get(); };
    return value_.exchangeIf<V>(isExpected, std::move(update));
  }

  /// Replaces the value by `function(value)`, and returns it as it was. The function is called
  /// again if another thread gets in between, so it should have no side effects.
  /// @java AtomicReference#getAndUpdate(UnaryOperator)
  /// @pairs apply=function
  /// @pairs weakCompareAndSetVolatile=compareAndSet
  /// @omits haveNext: This compare-and-set never fails for no reason, so each failure needs a new
  /// result.
  template <class Function>
  Pointer getAndUpdate(Function&& function) {
    while (true) {
      Pointer previous = get();
      Pointer next = function(std::as_const(previous));
      if (compareAndSet(previous, next)) return previous;
    }
  }

  /// Like `getAndUpdate`, but returns the new value.
  /// @java AtomicReference#updateAndGet(UnaryOperator)
  /// @pairs apply=function
  /// @pairs weakCompareAndSetVolatile=compareAndSet
  /// @omits haveNext: This compare-and-set never fails for no reason, so each failure needs a new
  /// result.
  template <class Function>
  Pointer updateAndGet(Function&& function) {
    while (true) {
      Pointer previous = get();
      Pointer next = function(std::as_const(previous));
      if (compareAndSet(previous, next)) return next;
    }
  }

  /// `getAndUpdate` with `function(value, operand)`.
  /// @java AtomicReference#getAndAccumulate(V,BinaryOperator)
  /// @omits *: The loop is that of `getAndUpdate`.
  template <class Function>
  Pointer getAndAccumulate(const Pointer& operand, Function&& function) {
    return getAndUpdate([&](const Pointer& previous) { return function(previous, operand); });
  }

  /// `updateAndGet` with `function(value, operand)`.
  /// @java AtomicReference#accumulateAndGet(V,BinaryOperator)
  /// @omits *: The loop is that of `updateAndGet`.
  template <class Function>
  Pointer accumulateAndGet(const Pointer& operand, Function&& function) {
    return updateAndGet([&](const Pointer& previous) { return function(previous, operand); });
  }

  /// The same as `get`.
  /// @java AtomicReference#getAcquire()
  /// @pairs VALUE=get
  [[nodiscard]] Pointer getAcquire() const noexcept { return get(); }

  /// The same as `get`.
  /// @java AtomicReference#getOpaque()
  /// @pairs VALUE=get
  [[nodiscard]] Pointer getOpaque() const noexcept { return get(); }

  /// The same as `get`.
  /// @java AtomicReference#getPlain()
  /// @pairs VALUE=get
  [[nodiscard]] Pointer getPlain() const noexcept { return get(); }

  /// The same as `set`.
  /// @java AtomicReference#setRelease(V)
  /// @pairs VALUE=set
  void setRelease(Pointer update) { set(std::move(update)); }

  /// The same as `set`.
  /// @java AtomicReference#lazySet(V)
  /// @pairs VALUE=set
  void lazySet(Pointer update) { set(std::move(update)); }

  /// The same as `set`.
  /// @java AtomicReference#setOpaque(V)
  /// @pairs VALUE=set
  void setOpaque(Pointer update) { set(std::move(update)); }

  /// The same as `set`.
  /// @java AtomicReference#setPlain(V)
  /// @pairs VALUE=set
  void setPlain(Pointer update) { set(std::move(update)); }

  /// The same as `compareAndSet`.
  /// @java AtomicReference#weakCompareAndSetVolatile(V,V)
  bool weakCompareAndSetVolatile(const Pointer& expected, Pointer update) {
    return compareAndSet(expected, std::move(update));
  }

  /// The same as `compareAndSet`.
  /// @java AtomicReference#weakCompareAndSetAcquire(V,V)
  bool weakCompareAndSetAcquire(const Pointer& expected, Pointer update) {
    return compareAndSet(expected, std::move(update));
  }

  /// The same as `compareAndSet`.
  /// @java AtomicReference#weakCompareAndSetRelease(V,V)
  bool weakCompareAndSetRelease(const Pointer& expected, Pointer update) {
    return compareAndSet(expected, std::move(update));
  }

  /// The same as `compareAndSet`.
  /// @java AtomicReference#weakCompareAndSetPlain(V,V)
  bool weakCompareAndSetPlain(const Pointer& expected, Pointer update) {
    return compareAndSet(expected, std::move(update));
  }

  /// The same as `compareAndExchange`.
  /// @java AtomicReference#compareAndExchangeAcquire(V,V)
  Pointer compareAndExchangeAcquire(const Pointer& expected, Pointer update) {
    return compareAndExchange(expected, std::move(update));
  }

  /// The same as `compareAndExchange`.
  /// @java AtomicReference#compareAndExchangeRelease(V,V)
  Pointer compareAndExchangeRelease(const Pointer& expected, Pointer update) {
    return compareAndExchange(expected, std::move(update));
  }

  /// The object's own text, or `null`.
  /// @java AtomicReference#toString()
  /// @pairs valueOf=describeElement
  [[nodiscard]] std::string toString() const {
    const Pointer object = get();
    return object ? internal::describeElement(*object) : "null";
  }

 private:
  /// @java AtomicReference#value
  internal::ReferencePair value_;
};

}  // namespace juc
