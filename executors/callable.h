#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <type_traits>
#include <typeinfo>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/any.h"
#include "juc/internal/support/copyable.h"
#include "juc/internal/support/object_view.h"
#include "juc/internal/support/one_shot.h"
#include "juc/internal/support/traits.h"
#include "juc/runnable.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// What `submit` takes: something that can be stored and then called with no arguments. If it is
/// callable only as an rvalue, it is called as one, and at most once.
template <class Function>
concept TaskFunction = internal::Invocable<std::decay_t<Function>> &&
                       std::constructible_from<std::decay_t<Function>, Function>;

namespace internal {

/// What calling a stored task gives.
template <class Function>
using CallResult = std::invoke_result_t<StoredTask<std::decay_t<Function>>&>;

/// Has a type for anything, so that a wrong task is reported as no TaskFunction, and not as a
/// failure to work out the return type.
template <class Function>
struct ResultType {
  using Type = void;
};

template <TaskFunction Function>
struct ResultType<Function> {
  using Type = std::decay_t<CallResult<Function>>;
};

}  // namespace internal

/// The result type of a task. A task that returns a reference yields a copy.
template <class Function>
using ResultOf = typename internal::ResultType<Function>::Type;

/// A task with a result, with its type erased: what `newTaskFor` is given. It can be moved but not
/// copied.
///
/// ```cpp
/// std::shared_ptr<juc::RunnableFuture> newTaskFor(juc::Callable callable) override {
///   const Job* job = callable.as<Job>();  // what was passed to submit
///   ...
/// }
/// ```
/// @java Callable
class Callable {
 public:
  /// An empty callable, Java's `null`.
  Callable() = default;

  /// Wraps a callable. A null function pointer, an empty `std::function` or an empty Runnable gives
  /// an empty one.
  template <class Function>
    requires(!std::same_as<std::decay_t<Function>, Callable> && TaskFunction<Function>)
  Callable(Function&& function) {
    using Stored = internal::StoredTask<std::decay_t<Function>>;
    if (internal::isNullCallable<std::decay_t<Function>>(function)) return;
    target_.emplace<Stored>(std::forward<Function>(function));
    operations_ = operationsFor<Stored>();
  }

  /// Runs the task and returns its result.
  /// @throws NullPointerException if this is empty.
  /// @java Callable#call()
  Any call() {
    if (!target_) throw NullPointerException("cannot call an empty Callable");
    return operations_->call(target_);
  }

  /// The same as `call()`.
  Any operator()() { return call(); }

  /// The wrapped callable as a `T`, or null if it is none. It looks inside a Runnable too, and
  /// inside what `submit(task, result)` and the like wrap a task in.
  template <class T>
  [[nodiscard]] T* as() noexcept {
    if (!target_) return nullptr;
    if (T* stored = target_.as<T>()) return stored;
    const internal::ObjectView original = operations_->original(target_);
    if (T* direct = original.as<T>()) return direct;
    const Runnable* runnable = original.as<Runnable>();
    return runnable == nullptr ? nullptr : runnable->as<T>();
  }

  /// The type of the wrapped callable.
  [[nodiscard]] const std::type_info& type() const noexcept { return target_.type(); }

  /// Whether there is a task.
  explicit operator bool() const noexcept { return static_cast<bool>(target_); }

 private:
  struct Operations {
    Any (*call)(Any& target);
    /// The task as the user passed it, without the library's adapters.
    internal::ObjectView (*original)(Any& target) noexcept;
  };

  template <class Stored>
  static const Operations* operationsFor() noexcept {
    static constexpr Operations OPERATIONS{
        [](Any& target) {
          if constexpr (std::is_void_v<std::invoke_result_t<Stored&>>) {
            std::invoke(target.unchecked<Stored>());
            return Any();
          } else {
            return Any(std::invoke(target.unchecked<Stored>()));
          }
        },
        [](Any& target) noexcept {
          return internal::ObjectView::of(internal::unwrapped(target.unchecked<Stored>()));
        },
    };
    return &OPERATIONS;
  }

  Any target_;
  const Operations* operations_ = nullptr;
};

namespace internal {

/// The check with which every method that is given a Runnable or a Callable begins.
template <class Handle>
void requireTask(const Handle& task) {
  if (!task) throw NullPointerException("the task is empty");
}

/// Whether a future of `V` accepts any result as it is.
template <class V>
inline constexpr bool TAKES_ANY_RESULT = std::is_void_v<V> || std::same_as<V, Any>;

/// A task whose result a future of `V` can hold.
template <class Function, class V>
concept TaskReturning =
    TaskFunction<Function> && (TAKES_ANY_RESULT<V> || std::convertible_to<CallResult<Function>, V>);

/// Calls a task, and converts its result to `V`.
template <class V, class Function>
class ConvertingAdapter {
 public:
  template <class Source>
  ConvertingAdapter(std::in_place_t /*tag*/, Source&& source)
      : task_(std::forward<Source>(source)) {}

  V operator()() { return std::invoke(task_); }

  [[nodiscard]] const StoredTask<Function>& wrapped() const noexcept { return task_; }

 private:
  StoredTask<Function> task_;
};

template <class V, class Function>
inline constexpr bool IS_ADAPTER<ConvertingAdapter<V, Function>> = true;

/// Erases a task's type, after seeing to it that its result is converted to `V`.
template <class V, TaskReturning<V> Function>
Callable callableReturning(Function&& function) {
  if constexpr (TAKES_ANY_RESULT<V> || std::same_as<V, ResultOf<Function>>) {
    return std::forward<Function>(function);
  } else {
    if (isNullCallable<std::decay_t<Function>>(function)) return {};
    return ConvertingAdapter<V, std::decay_t<Function>>(std::in_place,
                                                        std::forward<Function>(function));
  }
}

/// Runs a task, and then gives a result that was fixed beforehand.
/// @java Executors.RunnableAdapter
template <class V>
class RunnableAdapter {
 public:
  /// @java Executors.RunnableAdapter#RunnableAdapter(Runnable,T)
  RunnableAdapter(Runnable task, V result) : task_(std::move(task)), result_(std::move(result)) {
    requireTask(task_);
  }

  /// A result that cannot be copied is moved out, so it is there for one call only.
  /// @java Executors.RunnableAdapter#call()
  V operator()() {
    task_.run();
    if constexpr (Copyable<V>) {
      return result_;
    } else {
      return std::move(result_);
    }
  }

  [[nodiscard]] const Runnable& wrapped() const noexcept { return task_; }

 private:
  Runnable task_;  ///< @java Executors.RunnableAdapter#task
  V result_;       ///< @java Executors.RunnableAdapter#result
};

template <class V>
inline constexpr bool IS_ADAPTER<RunnableAdapter<V>> = true;

}  // namespace internal
}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
