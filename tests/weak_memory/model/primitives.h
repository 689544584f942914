#pragma once

/// @file
/// What the library is compiled on in place of juc/internal/platform/primitives.h. It must be the
/// first of the library's headers to be read, since it also replaces two templates that have no
/// seam: it reads their headers with the names changed, and `#pragma once` does the rest.

// NOLINTBEGIN(readability-identifier-naming): the library's and the standard library's names.

#define NativeAtomic UnusedNativeAtomic
#define ProcessWide UnusedProcessWide
#include "juc/internal/platform/process.h"
#undef NativeAtomic
#undef ProcessWide

#include <cstddef>
#include <type_traits>

#include "tests/weak_memory/model/model.h"

// Some of the library's constructors are `constexpr`, which no atomic of Relacy's can be.
#ifdef __clang__
#pragma clang diagnostic ignored "-Winvalid-constexpr"
#endif

namespace juc::internal {

template <class T>
class Atomic {
  using Word = weak_memory::Word;
  using Where = weak_memory::Where;
  using Order = std::memory_order;

 public:
  constexpr Atomic(T value) noexcept : word_(bitsOf(value)) {}

  [[nodiscard]] T load(Order order = Order::seq_cst, Where at = Where::current()) const noexcept {
    return valueOf(word_.load(order, at));
  }
  void store(T value, Order order = Order::seq_cst, Where at = Where::current()) noexcept {
    word_.store(bitsOf(value), order, at);
  }
  T exchange(T value, Order order = Order::seq_cst, Where at = Where::current()) noexcept {
    return valueOf(word_.change(Word::Change::EXCHANGE, bitsOf(value), order, at));
  }
  bool compare_exchange_strong(T& expected, T update, Where at = Where::current()) noexcept {
    return compareAndSet(expected, update, /*weak=*/false, at);
  }
  bool compare_exchange_weak(T& expected, T update, Where at = Where::current()) noexcept {
    return compareAndSet(expected, update, /*weak=*/true, at);
  }
  T fetch_add(T amount, Order order = Order::seq_cst, Where at = Where::current()) noexcept {
    return valueOf(word_.change(Word::Change::ADD, bitsOf(amount), order, at));
  }
  T fetch_sub(T amount, Order order = Order::seq_cst, Where at = Where::current()) noexcept {
    return valueOf(word_.change(Word::Change::SUBTRACT, bitsOf(amount), order, at));
  }
  T fetch_and(T bits, Where at = Where::current()) noexcept {
    return valueOf(word_.change(Word::Change::AND, bitsOf(bits), Order::seq_cst, at));
  }
  T fetch_or(T bits, Where at = Where::current()) noexcept {
    return valueOf(word_.change(Word::Change::OR, bitsOf(bits), Order::seq_cst, at));
  }

 private:
  static Word::Bits bitsOf(T value) noexcept {
    if constexpr (std::is_pointer_v<T>) {
      return reinterpret_cast<Word::Bits>(value);
    } else {
      return static_cast<Word::Bits>(value);
    }
  }

  static T valueOf(Word::Bits bits) noexcept {
    if constexpr (std::is_pointer_v<T>) {
      return reinterpret_cast<T>(bits);  // NOLINT(performance-no-int-to-ptr)
    } else {
      return static_cast<T>(bits);
    }
  }

  bool compareAndSet(T& expected, T update, bool weak, Where at) noexcept {
    Word::Bits found = bitsOf(expected);
    const bool isSet = word_.compareAndSet(found, bitsOf(update), weak, at);
    expected = valueOf(found);
    return isSet;
  }

  Word word_;
};

// NOLINTEND(readability-identifier-naming)

template <class T>
using NativeAtomic = Atomic<T>;

using Mutex = weak_memory::Mutex;

/// The real parker. Include futex_parker.h before anything that has one.
class FutexParker;
using Parker = FutexParker;

/// Hides the C library's function from futex_parker.cc.
long syscall(long number, void* word, int operation, int value, const void* deadline,
             std::nullptr_t, unsigned bitset) noexcept;

inline void spinPause() noexcept { weak_memory::giveWay(); }

/// Made afresh for each run, so that what is left in it shows as a leak. There is one for each `T`.
template <class T>
class ProcessWide {
 public:
  explicit constexpr ProcessWide(const char* /*name*/) noexcept {}

  T& operator*() noexcept { return *operator->(); }
  T* operator->() noexcept { return isRegistered ? object : nullptr; }

 private:
  static inline T* object = nullptr;
  static inline const bool isRegistered =
      weak_memory::aroundEachRun([] { object = new T(); }, [] { delete object; });
};

}  // namespace juc::internal
