#pragma once

#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// What AtomicBoolean, AtomicInteger and AtomicLong share. Every compare-and-set is sequentially
/// consistent, which is at least what its name asks for.
/// @pairs VALUE=value
template <class T>
class AtomicValue {
 public:
  /// Starts at zero.
  /// @java AtomicBoolean#AtomicBoolean()
  /// @java AtomicInteger#AtomicInteger()
  /// @java AtomicLong#AtomicLong()
  constexpr AtomicValue() noexcept = default;

  /// Starts at `initial`.
  /// @java AtomicBoolean#AtomicBoolean(boolean)
  /// @java AtomicInteger#AtomicInteger(int)
  /// @java AtomicLong#AtomicLong(long)
  /// @omits initialValue: Java keeps a boolean in an int.
  explicit constexpr AtomicValue(T initial) noexcept : value_(initial) {}

  /// The value.
  /// @java AtomicBoolean#get()
  /// @java AtomicInteger#get()
  /// @java AtomicLong#get()
  [[nodiscard]] T get() const noexcept { return value_.load(); }

  /// Stores `update`.
  /// @java AtomicBoolean#set(boolean)
  /// @java AtomicInteger#set(int)
  /// @java AtomicLong#set(long)
  void set(T update) noexcept { value_.store(update); }

  /// Stores `update`, and returns the value as it was.
  /// @java AtomicBoolean#getAndSet(boolean)
  /// @java AtomicInteger#getAndSet(int)
  /// @java AtomicLong#getAndSet(long)
  T getAndSet(T update) noexcept { return value_.exchange(update); }

  /// Stores `update` if the value is `expected`, and says whether it did.
  /// @java AtomicBoolean#compareAndSet(boolean,boolean)
  /// @java AtomicInteger#compareAndSet(int,int)
  /// @java AtomicLong#compareAndSet(long,long)
  bool compareAndSet(T expected, T update) noexcept {
    return value_.compare_exchange_strong(expected, update);
  }

  /// `compareAndSet`, but it returns the value that it found.
  /// @java AtomicBoolean#compareAndExchange(boolean,boolean)
  /// @java AtomicInteger#compareAndExchange(int,int)
  /// @java AtomicLong#compareAndExchange(long,long)
  /// @pairs compareAndExchange=compare_exchange_strong
  /// @pairs compareAndExchangeInt=compare_exchange_strong
  /// @pairs compareAndExchangeLong=compare_exchange_strong
  T compareAndExchange(T expected, T update) noexcept {
    value_.compare_exchange_strong(expected, update);
    return expected;
  }

  /// The same as `compareAndExchange`.
  /// @java AtomicBoolean#compareAndExchangeAcquire(boolean,boolean)
  /// @java AtomicInteger#compareAndExchangeAcquire(int,int)
  /// @java AtomicLong#compareAndExchangeAcquire(long,long)
  T compareAndExchangeAcquire(T expected, T update) noexcept {
    return compareAndExchange(expected, update);
  }

  /// The same as `compareAndExchange`.
  /// @java AtomicBoolean#compareAndExchangeRelease(boolean,boolean)
  /// @java AtomicInteger#compareAndExchangeRelease(int,int)
  /// @java AtomicLong#compareAndExchangeRelease(long,long)
  T compareAndExchangeRelease(T expected, T update) noexcept {
    return compareAndExchange(expected, update);
  }

  /// `compareAndSet`, but it may fail for no reason.
  /// @java AtomicBoolean#weakCompareAndSetVolatile(boolean,boolean)
  /// @java AtomicInteger#weakCompareAndSetVolatile(int,int)
  /// @java AtomicLong#weakCompareAndSetVolatile(long,long)
  bool weakCompareAndSetVolatile(T expected, T update) noexcept {
    return value_.compare_exchange_weak(expected, update);
  }

  /// The same as `weakCompareAndSetVolatile`.
  /// @java AtomicBoolean#weakCompareAndSetAcquire(boolean,boolean)
  /// @java AtomicInteger#weakCompareAndSetAcquire(int,int)
  /// @java AtomicLong#weakCompareAndSetAcquire(long,long)
  /// @pairs weakCompareAndSetAcquire=weakCompareAndSetVolatile
  /// @pairs weakCompareAndSetIntAcquire=weakCompareAndSetVolatile
  /// @pairs weakCompareAndSetLongAcquire=weakCompareAndSetVolatile
  bool weakCompareAndSetAcquire(T expected, T update) noexcept {
    return weakCompareAndSetVolatile(expected, update);
  }

  /// The same as `weakCompareAndSetVolatile`.
  /// @java AtomicBoolean#weakCompareAndSetRelease(boolean,boolean)
  /// @java AtomicInteger#weakCompareAndSetRelease(int,int)
  /// @java AtomicLong#weakCompareAndSetRelease(long,long)
  /// @pairs weakCompareAndSetRelease=weakCompareAndSetVolatile
  /// @pairs weakCompareAndSetIntRelease=weakCompareAndSetVolatile
  /// @pairs weakCompareAndSetLongRelease=weakCompareAndSetVolatile
  bool weakCompareAndSetRelease(T expected, T update) noexcept {
    return weakCompareAndSetVolatile(expected, update);
  }

  /// The same as `weakCompareAndSetVolatile`.
  /// @java AtomicBoolean#weakCompareAndSetPlain(boolean,boolean)
  /// @java AtomicInteger#weakCompareAndSetPlain(int,int)
  /// @java AtomicLong#weakCompareAndSetPlain(long,long)
  /// @pairs weakCompareAndSetPlain=weakCompareAndSetVolatile
  /// @pairs weakCompareAndSetIntPlain=weakCompareAndSetVolatile
  /// @pairs weakCompareAndSetLongPlain=weakCompareAndSetVolatile
  bool weakCompareAndSetPlain(T expected, T update) noexcept {
    return weakCompareAndSetVolatile(expected, update);
  }

  /// An acquiring load, which pairs with `setRelease`.
  /// @java AtomicBoolean#getAcquire()
  /// @java AtomicInteger#getAcquire()
  /// @java AtomicLong#getAcquire()
  [[nodiscard]] T getAcquire() const noexcept { return value_.load(std::memory_order_acquire); }

  /// A releasing store, which pairs with `getAcquire`.
  /// @java AtomicBoolean#setRelease(boolean)
  /// @java AtomicInteger#setRelease(int)
  /// @java AtomicLong#setRelease(long)
  void setRelease(T update) noexcept { value_.store(update, std::memory_order_release); }

  /// The same as `setRelease`.
  /// @java AtomicBoolean#lazySet(boolean)
  /// @java AtomicInteger#lazySet(int)
  /// @java AtomicLong#lazySet(long)
  /// @pairs value=setRelease VALUE=setRelease
  void lazySet(T update) noexcept { setRelease(update); }

  /// A load that orders nothing else.
  /// @java AtomicBoolean#getOpaque()
  /// @java AtomicInteger#getOpaque()
  /// @java AtomicLong#getOpaque()
  [[nodiscard]] T getOpaque() const noexcept { return value_.load(std::memory_order_relaxed); }

  /// The same as `getOpaque`.
  /// @java AtomicBoolean#getPlain()
  /// @java AtomicInteger#getPlain()
  /// @java AtomicLong#getPlain()
  /// @pairs value=getOpaque VALUE=getOpaque
  [[nodiscard]] T getPlain() const noexcept { return getOpaque(); }

  /// A store that orders nothing else.
  /// @java AtomicBoolean#setOpaque(boolean)
  /// @java AtomicInteger#setOpaque(int)
  /// @java AtomicLong#setOpaque(long)
  void setOpaque(T update) noexcept { value_.store(update, std::memory_order_relaxed); }

  /// The same as `setOpaque`.
  /// @java AtomicBoolean#setPlain(boolean)
  /// @java AtomicInteger#setPlain(int)
  /// @java AtomicLong#setPlain(long)
  /// @pairs value=setOpaque VALUE=setOpaque
  void setPlain(T update) noexcept { setOpaque(update); }

 protected:
  /// @java AtomicBoolean#value
  /// @java AtomicInteger#value
  /// @java AtomicLong#value
  Atomic<T> value_{T()};
};

}  // namespace juc::internal
