#pragma once

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/copyable.h"

namespace juc::internal::fork_join {

/// What stands for a `V` as an argument. As in Java, the only value of `void` is null.
template <class V>
using ValueOf = std::conditional_t<std::is_void_v<V>, std::nullptr_t, V>;

/// Java's `null`, for a task that has not been given a result.
template <class V>
V missingResult() {
  if constexpr (std::is_void_v<V> || std::is_default_constructible_v<V>) {
    return V();
  } else {
    throw IllegalStateException("the task has no result, and its type has no default value");
  }
}

/// A task's `result` field. In Java, `complete` may overwrite that while the task computes it and
/// others read it. So each value here has a place of its own, and only a pointer is overwritten.
template <class V>
class RawResult {
 public:
  RawResult() = default;
  RawResult(const RawResult&) = delete;
  RawResult& operator=(const RawResult&) = delete;
  ~RawResult() {
    for (const Forced* each = forced_.load(); each != nullptr;)
      delete std::exchange(each, each->older);
  }

  /// For the thread that runs the task.
  template <class Compute>
  void computeBy(Compute compute) {
    // Release pairs with the loads below.
    latest_.store(std::addressof(computed_.emplace(compute())), std::memory_order_release);
  }

  /// For any thread.
  void force(V value) {
    auto* added = new Forced{std::move(value), forced_.load()};
    while (!forced_.compare_exchange_weak(added->older, added)) {
    }
    latest_.store(std::addressof(added->value));
  }

  /// A copy if there can be one, and otherwise the value itself.
  V get() {
    if constexpr (Copyable<V>) {
      const V* value = latest_.load();
      return value != nullptr ? *value : missingResult<V>();
    } else {
      return take();
    }
  }

  V take() {
    V* value = latest_.load();
    if (value == nullptr) return missingResult<V>();
    return std::move(*value);
  }

 private:
  struct Forced {
    V value;
    Forced* older;
  };

  Atomic<V*> latest_{nullptr};
  Atomic<Forced*> forced_{nullptr};
  std::optional<V> computed_;
};

template <>
class RawResult<void> {
 public:
  template <class Compute>
  void computeBy(Compute compute) {
    compute();
  }
  void force(std::nullptr_t) noexcept {}
  void get() noexcept {}
};

}  // namespace juc::internal::fork_join
