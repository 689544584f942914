#pragma once

#include <concepts>
#include <functional>
#include <type_traits>
#include <utility>

#include "juc/executors/callable.h"
#include "juc/executors/fork_join_task_base.h"
#include "juc/executors/internal/fork_join/raw_result.h"
#include "juc/executors/internal/fork_join/task_future.h"
#include "juc/executors/task_ptr.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {
namespace internal::fork_join {

template <class Function>
class AdaptedFunction;

}  // namespace internal::fork_join

/// A task that is cheap enough to be made by the million, and whose `join` runs other tasks instead
/// of sleeping. Derive from RecursiveTask, RecursiveAction or CountedCompleter, or use `adapt`.
///
/// ```cpp
/// auto left = juc::ForkJoinTask<>::adapt([&] { return count(tree.left); });
/// left->fork();
/// const int right = count(tree.right);
/// return left->join() + right;
/// ```
///
/// `join`, `invoke` and `get` return a copy of the result. One that cannot be copied is moved out,
/// which one thread may do once.
///
/// **Lifetime.** `fork` and a pool need a task from `makeTask`. One on the stack can only be run by
/// its own thread. **A forked task goes on when its parent throws**, so it must not refer to the
/// parent's local variables unless every way out of the parent joins it first.
///
/// **Ordering.** What a thread did before `fork` happens before the task begins, and what the task
/// did happens before `join` returns.
///
/// `Base` is for CountedCompleter.
/// @java ForkJoinTask
template <class V = void, class Base = ForkJoinTaskBase>
class ForkJoinTask : public Base {
 public:
  /// See ForkJoinTaskBase::fork.
  ForkJoinTask& fork() {
    Base::fork();
    return *this;
  }

  /// Returns the result once the task is done. If it is still in this thread's queue, this runs it.
  /// If it has been stolen, a worker helps the thief. An interrupt does not end the wait.
  /// @throws CancellationException if it was cancelled, or else whatever it threw.
  /// @java ForkJoinTask#join()
  /// @pairs awaitDone=awaitJoin
  V join() {
    int status = this->status_.load();
    if (status >= 0) status = this->awaitJoin();
    if ((status & Base::ABNORMAL) != 0) this->reportException(status);
    return getRawResult();
  }

  /// Runs the task on this thread, and then joins it.
  /// @java ForkJoinTask#invoke()
  V invoke() {
    int status = this->doExec();
    if (status >= 0)
      status = this->awaitDone(nullptr, /*ran=*/true, /*interruptible=*/false, /*timed=*/false, 0);
    if ((status & Base::ABNORMAL) != 0) this->reportException(status);
    return getRawResult();
  }

  /// `join`, with a Future's exceptions.
  /// @throws ExecutionException, CancellationException, InterruptedException
  /// @java ForkJoinTask#get()
  V get() {
    const int status =
        this->awaitDone(nullptr, /*ran=*/false, /*interruptible=*/true, /*timed=*/false, 0);
    if ((status & Base::ABNORMAL) != 0) this->reportExecutionException(status);
    return getRawResult();
  }

  /// Like `get()`, but waits for at most `timeout`. It runs no task, since that could take longer.
  /// @throws TimeoutException
  /// @java ForkJoinTask#get(long,TimeUnit)
  V get(Timeout timeout) {
    const internal::Nanos nanos = timeout.toNanos();
    const int status =
        this->awaitDone(nullptr, /*ran=*/false, /*interruptible=*/true, /*timed=*/true, nanos);
    if (status >= 0 || (status & Base::ABNORMAL) != 0) this->reportExecutionException(status);
    return getRawResult();
  }

  /// Sets the result, and ends the task normally unless it has ended. For `void` the value is null.
  /// @java ForkJoinTask#complete(V)
  virtual void complete(internal::fork_join::ValueOf<V> value) {
    const ForkJoinTaskBase::KeepAlive self(*this);
    try {
      setRawResult(std::move(value));
    } catch (...) {
      static_cast<ForkJoinTaskBase*>(this)->trySetException(this->failureOfCall());
      return;
    }
    this->setDone();
  }

  /// The result as it stands, even if the task has not ended or has failed. Until there is one it
  /// is `V()`, where Java has null.
  /// @java ForkJoinTask#getRawResult()
  /// @java CountedCompleter#getRawResult()
  /// @java RecursiveAction#getRawResult()
  /// @omits null: `V()` stands for it.
  virtual V getRawResult() { return internal::fork_join::missingResult<V>(); }

  /// A task that calls `function`, and has its result. It keeps `function`, since it can be run
  /// again.
  /// @throws NullPointerException if that is empty.
  /// @java ForkJoinTask#adapt(Callable)
  /// @java ForkJoinTask#adapt(Runnable)
  /// @pairs AdaptedCallable=AdaptedFunction AdaptedRunnableAction=AdaptedFunction
  template <TaskFunction Function>
  static TaskPtr<ForkJoinTask<ResultOf<Function>>> adapt(Function&& function) {
    if (internal::isNullCallable<std::decay_t<Function>>(function))
      throw NullPointerException("the task is empty");
    return makeTask<internal::fork_join::AdaptedFunction<std::decay_t<Function>>>(
        std::in_place, std::forward<Function>(function));
  }

  /// A task that runs `runnable`, and then has `result`.
  /// @java ForkJoinTask#adapt(Runnable,T)
  /// @pairs AdaptedRunnable=RunnableAdapter
  template <std::move_constructible Result>
  static TaskPtr<ForkJoinTask<Result>> adapt(Runnable runnable, Result result) {
    return adapt(internal::RunnableAdapter<Result>(std::move(runnable), std::move(result)));
  }

 protected:
  using Base::Base;

  /// Stores the result for `getRawResult`. By default there is none.
  /// @java ForkJoinTask#setRawResult(V)
  /// @java CountedCompleter#setRawResult(T)
  /// @java RecursiveAction#setRawResult(Void)
  virtual void setRawResult([[maybe_unused]] internal::fork_join::ValueOf<V> value) {}
};

namespace internal::fork_join {

/// A task that keeps its result.
template <class V>
class ResultTask : public ForkJoinTask<V> {
 public:
  /// @java RecursiveTask#getRawResult()
  V getRawResult() final { return result_.get(); }

 protected:
  /// @java RecursiveTask#setRawResult(V)
  void setRawResult(ValueOf<V> value) final { result_.force(std::move(value)); }

  /// @java RecursiveTask#result
  RawResult<V> result_;
};

/// What `adapt` makes.
/// @java ForkJoinTask.AdaptedRunnable
/// @java ForkJoinTask.AdaptedRunnableAction
template <class Function>
class AdaptedFunction final : public ResultTask<ResultOf<Function>> {
 public:
  template <class Source>
  AdaptedFunction(std::in_place_t /*tag*/, Source&& source)
      : function_(std::forward<Source>(source)) {}

 private:
  bool exec() override {
    this->result_.computeBy([this]() -> ResultOf<Function> { return std::invoke(function_); });
    return true;
  }

  StoredTask<Function> function_;
};

}  // namespace internal::fork_join
}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
