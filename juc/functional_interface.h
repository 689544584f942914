#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/support/object_view.h"
#include "juc/internal/support/traits.h"

namespace juc {

template <class Signature>
class FunctionalInterface;

/// A Java interface with one method, such as ThreadFactory: a copyable handle to any callable.
///
/// ```cpp
/// juc::RejectedExecutionHandler handler = pool.getRejectedExecutionHandler();
/// bool aborts = handler.as<juc::ThreadPoolExecutor::AbortPolicy>() != nullptr;
/// ```
///
/// Unlike with `std::function`, the callable may be move-only, and copies share it, state included.
/// Threads may call it at the same time. An empty handle is Java's `null`.
template <class Result, class... Arguments>
class FunctionalInterface<Result(Arguments...)> {
 public:
  /// An empty handle.
  FunctionalInterface() = default;

  /// An empty handle.
  FunctionalInterface(std::nullptr_t) noexcept {}

  /// Wraps a callable. A null function pointer or an empty `std::function` gives an empty handle.
  template <class Function>
    requires(!std::same_as<std::decay_t<Function>, FunctionalInterface> &&
             std::is_invocable_r_v<Result, std::decay_t<Function>&, Arguments...>)
  FunctionalInterface(Function&& function) {
    if (internal::isNullCallable<std::decay_t<Function>>(function)) return;
    target_ = std::make_shared<Holder<std::decay_t<Function>>>(std::forward<Function>(function));
  }

  /// Calls the callable.
  /// @throws NullPointerException if the handle is empty.
  Result operator()(Arguments... arguments) const {
    if (!target_) throw NullPointerException("cannot call an empty handler or factory");
    return target_->call(std::forward<Arguments>(arguments)...);
  }

  /// The callable as a `T`, or null if it is none.
  template <class T>
  [[nodiscard]] T* as() const noexcept {
    return target_ ? target_->view().template as<T>() : nullptr;
  }

  /// Whether there is a callable.
  explicit operator bool() const noexcept { return target_ != nullptr; }

  /// Whether both are copies of one handle.
  bool operator==(const FunctionalInterface& other) const noexcept = default;

 private:
  struct Target {
    virtual ~Target() = default;
    virtual Result call(Arguments... arguments) = 0;
    virtual internal::ObjectView view() noexcept = 0;
  };

  template <class Function>
  struct Holder final : Target {
    explicit Holder(Function source) : function(std::move(source)) {}
    Result call(Arguments... arguments) override {
      return static_cast<Result>(std::invoke(function, std::forward<Arguments>(arguments)...));
    }
    internal::ObjectView view() noexcept override { return internal::ObjectView::of(function); }

    Function function;
  };

  std::shared_ptr<Target> target_;
};

}  // namespace juc
