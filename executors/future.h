#pragma once

#include <concepts>
#include <exception>
#include <memory>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/any.h"
#include "juc/executors/internal/result.h"
#include "juc/executors/runnable_future.h"
#include "juc/internal/support/traits.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

template <class V>
class Future;

namespace internal {

/// The task behind a handle.
template <class V>
const std::shared_ptr<RunnableFuture>& taskOf(const Future<V>& future) noexcept {
  return future.task_;
}

}  // namespace internal

/// A copyable handle to the outcome of a task: wait for it, read it, or cancel it.
///
/// ```cpp
/// juc::Future<int> answer = pool.submit([] { return 6 * 7; });
/// try {
///   int value = answer.get(1s);
/// } catch (const juc::TimeoutException&) {
///   answer.cancel(/*mayInterruptIfRunning=*/true);
/// }
/// ```
///
/// Any thread may call `get`, any number of times. It returns a copy of the result. If the result
/// cannot be copied it returns a reference, and `std::move(future).get()` moves the result out,
/// which one thread may do once. `Future<void>` ignores the result, and `Future<Any>` does not cast
/// it.
///
/// **Lifetime.** Dropping a future neither waits nor cancels. It keeps the result alive, but not
/// the task's captures. An empty handle is Java's `null`: its members throw NullPointerException.
///
/// **Ordering.** Everything that the task did happens before `get` returns.
/// @java Future
template <class V>
class Future {
 public:
  /// What `state()` returns.
  using State = FutureState;

  /// An empty handle.
  Future() = default;

  /// A handle to `task`, such as a FutureTask. If its result turns out not to be a `V`, `get`
  /// throws ClassCastException.
  template <std::derived_from<RunnableFuture> Task>
  Future(std::shared_ptr<Task> task) noexcept : task_(std::move(task)) {}

  /// The future that `task` is, or an empty handle if it is none: Java's `(Future<V>) task`, for a
  /// hook such as `afterExecute`. If the result's type is unknown, use `Future<void>` or
  /// `Future<Any>`.
  [[nodiscard]] static Future from(const Runnable& task) noexcept {
    return internal::sharedTaskOf<RunnableFuture>(task);
  }

  /// Cancels the task unless it has finished, and says whether this call did. A task that has not
  /// started never will. One that is running is interrupted if `mayInterruptIfRunning`, and its
  /// result is dropped either way.
  /// @java Future#cancel(boolean)
  bool cancel(bool mayInterruptIfRunning) const {  // NOLINT(modernize-use-nodiscard)
    // A copy, since a thread that this wakes may destroy the handle.
    return std::shared_ptr(checked())->cancel(mayInterruptIfRunning);
  }

  /// Whether the task was cancelled before it finished.
  /// @java Future#isCancelled()
  [[nodiscard]] bool isCancelled() const { return checked()->isCancelled(); }

  /// Whether the task has returned, thrown or been cancelled.
  /// @java Future#isDone()
  [[nodiscard]] bool isDone() const { return checked()->isDone(); }

  // The return types are deduced, so that `V` need not be complete until a member is called.
  // NOLINTBEGIN(modernize-use-nodiscard): `get` is also called just to wait.

  /// Waits for the task and returns its result.
  /// @throws ExecutionException if the task threw.
  /// @throws CancellationException if it was cancelled.
  /// @throws InterruptedException if the caller is interrupted before the task is done.
  /// @java Future#get()
  decltype(auto) get() const& { return internal::readResult<V>(checked()->awaitResult()); }

  /// Like `get()`, but waits for at most `timeout`.
  /// @throws TimeoutException
  /// @java Future#get(long,TimeUnit)
  decltype(auto) get(Timeout timeout) const& {
    return internal::readResult<V>(checked()->awaitResult(timeout));
  }

  /// `get()` on a temporary: moves the result out if it cannot be copied.
  V get() && { return internal::takeResult<V>(checked()->awaitResult()); }

  /// `get(timeout)` on a temporary: moves the result out if it cannot be copied.
  V get(Timeout timeout) && { return internal::takeResult<V>(checked()->awaitResult(timeout)); }

  /// Like `get()`, but moves the result out whether or not it could be copied, as `std::future`
  /// does. One thread may do that once, and later calls of `get` see what the move left. Not in
  /// Java.
  V take() const { return internal::moveResult<V>(checked()->awaitResult()); }

  /// Like `take()`, but waits for at most `timeout`.
  /// @throws TimeoutException
  V take(Timeout timeout) const { return internal::moveResult<V>(checked()->awaitResult(timeout)); }

  // NOLINTEND(modernize-use-nodiscard)

  /// How far the task has come. From JDK 19.
  [[nodiscard]] State state() const { return checked()->state(); }

  /// The result, without waiting. From JDK 19.
  /// @throws IllegalStateException unless the state is SUCCESS.
  [[nodiscard]] decltype(auto) resultNow() const& {
    return internal::readResult<V>(checked()->resultNow());
  }

  /// `resultNow()` on a temporary: moves the result out if it cannot be copied.
  [[nodiscard]] V resultNow() && { return internal::takeResult<V>(checked()->resultNow()); }

  /// What the task threw, without waiting. From JDK 19.
  /// @throws IllegalStateException unless the state is FAILED.
  [[nodiscard]] std::exception_ptr exceptionNow() const { return checked()->exceptionNow(); }

  /// The task itself, as a pool's queue holds it: `pool.remove(future.asRunnable())`.
  [[nodiscard]] Runnable asRunnable() const { return task_; }

  /// The task as a `T`, or null if it is none.
  template <class T>
  [[nodiscard]] T* as() const noexcept {
    return dynamic_cast<T*>(task_.get());
  }

  /// The task's identity and state.
  [[nodiscard]] std::string toString() const { return task_ ? task_->toString() : "null"; }

  /// Whether there is a task.
  explicit operator bool() const noexcept { return task_ != nullptr; }

  /// Whether both name the same task.
  bool operator==(const Future& other) const noexcept = default;

 private:
  friend const std::shared_ptr<RunnableFuture>& internal::taskOf<V>(const Future& future) noexcept;

  [[nodiscard]] const std::shared_ptr<RunnableFuture>& checked() const {
    if (!task_) throw NullPointerException("the Future handle is empty");
    return task_;
  }

  std::shared_ptr<RunnableFuture> task_;
};

template <class V>
inline constexpr bool internal::IS_HANDLE<Future<V>> = true;

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
