#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

#include "juc/executors/any.h"
#include "juc/executors/callable.h"
#include "juc/executors/future.h"
#include "juc/executors/internal/result.h"
#include "juc/executors/internal/settable_future_task.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

namespace juc {

/// A task that can be cancelled, and that keeps its result for whoever asks. It is what `submit`
/// makes, and can be used or subclassed on its own.
///
/// ```cpp
/// auto task = std::make_shared<juc::FutureTask<int>>([] { return 42; });
/// pool.execute(task);               // a shared_ptr to it is a Runnable
/// juc::Future<int> future = task;   // and a Future
/// int answer = task->get();
/// ```
///
/// However often it is run, the callable is called once. The callable is destroyed as soon as the
/// task has finished, or has been cancelled and is not running.
///
/// **Subclasses** may call `set`, `setException` and `runAndReset`, and override these:
///
/// ```cpp
/// void set(V result) override;  // for void, set()
/// void setException(std::exception_ptr cause) override;
/// void done() override;
/// ```
///
/// `run` ends the task through one of the first two. If the override does not call FutureTask's
/// own, the task can be run again. If it throws, `run` passes that on, and fails the task with it
/// unless the task has ended.
///
/// **Lifetime.** The task may be destroyed once `get` has returned, even though `run` or `cancel`
/// has not. A *subclass* that is not owned through a `shared_ptr` must call `awaitQuiescence()` in
/// its destructor for that, since `done()` runs after the waiters have been woken.
///
/// **Ordering.** Everything that the callable did happens before `get` returns.
/// @java FutureTask
template <class V = Any>
class FutureTask : public internal::SettableFutureTask<V> {
  using Settable = internal::SettableFutureTask<V>;

 public:
  /// A task that will call `function`.
  /// @throws NullPointerException if that is empty.
  template <internal::TaskReturning<V> Function>
  explicit FutureTask(Function&& function)
      : Settable(internal::callableReturning<V>(std::forward<Function>(function))) {}

  /// A task that will run `runnable`, and then have `result`.
  /// @throws NullPointerException if `runnable` is empty.
  /// @java FutureTask#FutureTask(Runnable,V)
  /// @pairs callable=RunnableAdapter
  template <std::convertible_to<V> Result>
  FutureTask(Runnable runnable, Result&& result)
      : Settable(internal::RunnableAdapter<V>(std::move(runnable), std::forward<Result>(result))) {}

  ~FutureTask() override { this->awaitQuiescence(); }

  // NOLINTBEGIN(bugprone-virtual-near-miss): `get` is no misspelling of `set`.

  /// See Future::get.
  decltype(auto) get() { return internal::readResult<V>(this->awaitResult()); }

  /// See the timed Future::get.
  decltype(auto) get(Timeout timeout) {
    return internal::readResult<V>(this->awaitResult(timeout));
  }

  // NOLINTEND(bugprone-virtual-near-miss)

  /// See Future::resultNow.
  [[nodiscard]] decltype(auto) resultNow() {
    return internal::readResult<V>(RunnableFuture::resultNow());
  }

 protected:
  using Settable::set;

  /// `set` for a value that only converts to `V` explicitly, as any value does to Any. It does not
  /// go through an override.
  template <class Result>
    requires(std::constructible_from<V, Result> && !std::convertible_to<Result, V>)
  void set(Result&& result) {
    this->setResult(Any(V(std::forward<Result>(result))));
  }

  /// `set<Result>(value)`, with the type spelled out.
  template <std::convertible_to<V> Result>
  void set(std::type_identity_t<Result>&& result) {
    set(V(std::forward<Result>(result)));
  }
};

}  // namespace juc
