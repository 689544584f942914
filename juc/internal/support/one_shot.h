#pragma once

#include <atomic>
#include <concepts>
#include <functional>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A callable that takes no arguments, as an lvalue or else as an rvalue.
template <class Function>
concept Invocable = std::invocable<Function&> || std::invocable<Function>;

/// Holds a callable that can be called only as an rvalue. The call may use up its state, so a
/// second one is refused.
template <class Function>
class OneShot {
 public:
  template <class Source>
    requires std::same_as<std::decay_t<Source>, Function>
  explicit OneShot(Source&& source) : function_(std::forward<Source>(source)) {}

  OneShot(OneShot&& other) noexcept(std::is_nothrow_move_constructible_v<Function>)
      : function_(std::move(other.function_)), called_(other.called_.load()) {}

  std::invoke_result_t<Function> operator()() {
    if (called_.exchange(true)) {
      throw IllegalStateException(
          "the task is callable only as an rvalue, and has been run before");
    }
    return std::invoke(std::move(function_));
  }

  [[nodiscard]] const Function& wrapped() const noexcept { return function_; }

 private:
  Function function_;
  std::atomic<bool> called_{false};
};

/// How a task is kept, so that it can be called as an lvalue.
template <class Function>
using StoredTask = std::conditional_t<std::invocable<Function&>, Function, OneShot<Function>>;

/// Marks the library's wrappers of a task, whose `wrapped()` gives what is inside.
template <class T>
inline constexpr bool IS_ADAPTER = false;
template <class Function>
inline constexpr bool IS_ADAPTER<OneShot<Function>> = true;

/// What the user passed, from inside any number of the library's wrappers.
template <class Function>
const auto& unwrapped(const Function& function) noexcept {
  if constexpr (IS_ADAPTER<Function>) {
    return internal::unwrapped(function.wrapped());
  } else {
    return function;
  }
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
