#pragma once

#include <atomic>

namespace juc::internal {

/// A `std::atomic` whose ordering ThreadSanitizer sees even from the library's uninstrumented code:
/// see sanitizers.h. Anywhere else it compiles to the same instructions.
template <class T>
class NativeAtomic {
  using Order = std::memory_order;

 public:
  constexpr NativeAtomic(T value) noexcept : value_(value) {}

  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.
  [[nodiscard, gnu::always_inline]] T load(Order order = Order::seq_cst) const noexcept {
    return acquired(value_.load(order), order);
  }
  [[gnu::always_inline]] void store(T value, Order order = Order::seq_cst) noexcept {
    releasing(order).store(value, order);
  }
  [[gnu::always_inline]] T exchange(T value) noexcept {
    return acquired(releasing().exchange(value));
  }
  [[gnu::always_inline]] bool compare_exchange_strong(T& expected, T update) noexcept {
    return acquired(releasing().compare_exchange_strong(expected, update));
  }
  [[gnu::always_inline]] bool compare_exchange_weak(T& expected, T update) noexcept {
    return acquired(releasing().compare_exchange_weak(expected, update));
  }
  [[gnu::always_inline]] T fetch_add(T amount, Order order = Order::seq_cst) noexcept {
    return acquired(releasing(order).fetch_add(amount, order), order);
  }
  [[gnu::always_inline]] T fetch_sub(T amount, Order order = Order::seq_cst) noexcept {
    return acquired(releasing(order).fetch_sub(amount, order), order);
  }
  [[gnu::always_inline]] T fetch_and(T bits) noexcept {
    return acquired(releasing().fetch_and(bits));
  }
  [[gnu::always_inline]] T fetch_or(T bits) noexcept {
    return acquired(releasing().fetch_or(bits));
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  [[gnu::always_inline]] std::atomic<T>& releasing(
      [[maybe_unused]] Order order = Order::seq_cst) noexcept {
#ifdef JUC_REPORTS_TO_TSAN
    if (order != Order::relaxed && order != Order::acquire) reportTo(__tsan_release, this);
#endif
    return value_;
  }

  template <class Result>
  [[nodiscard, gnu::always_inline]] Result acquired(
      Result result, [[maybe_unused]] Order order = Order::seq_cst) const noexcept {
#ifdef JUC_REPORTS_TO_TSAN
    if (order != Order::relaxed && order != Order::release) reportTo(__tsan_acquire, this);
#endif
    return result;
  }

  std::atomic<T> value_;
};

}  // namespace juc::internal
