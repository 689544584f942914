#pragma once

/// @file
/// The tasks that a ForkJoinPool makes for what it is given as an ExecutorService.

#include <exception>
#include <string>
#include <typeinfo>

#include "juc/executors/any.h"
#include "juc/executors/callable.h"
#include "juc/executors/fork_join_task.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/synchronized.h"
#include "juc/runnable.h"
#include "juc/thread.h"

namespace juc::internal::fork_join {

/// For `execute`. Nobody can join it, so what it throws goes to the thread's handler.
/// @java ForkJoinTask.RunnableExecuteAction
class RunnableExecuteAction final : public ForkJoinTask<void> {
 public:
  /// @java ForkJoinTask.RunnableExecuteAction#RunnableExecuteAction(Runnable)
  explicit RunnableExecuteAction(Runnable runnable);

  [[nodiscard]] std::string toString() const override { return runnable_.toString(); }

 private:
  /// @java ForkJoinTask.RunnableExecuteAction#exec()
  bool exec() override;

  /// @java ForkJoinTask.RunnableExecuteAction#trySetException(Throwable)
  /// @omits getUncaughtExceptionHandler: `dispatchUncaughtException` finds the handler.
  /// @pairs uncaughtException=dispatchUncaughtException
  int trySetException(const std::exception_ptr& thrown) override;

  [[nodiscard]] bool isAsynchronousCompletion() const noexcept override;

  /// @java ForkJoinTask.RunnableExecuteAction#runnable
  const Runnable runnable_;
};

/// For `submit`. It lets go of the callable as soon as that has run or been cancelled.
/// @java ForkJoinTask.AdaptedCallable
class AdaptedCallable : public ResultTask<Any> {
 public:
  /// @java ForkJoinTask.AdaptedCallable#AdaptedCallable(Callable)
  explicit AdaptedCallable(Callable callable);

  bool cancel(bool mayInterruptIfRunning) override;

  /// @java ForkJoinTask.AdaptedCallable#toString()
  /// @pairs callable=callableType_
  [[nodiscard]] std::string toString() const override;

 protected:
  /// @java ForkJoinTask.AdaptedCallable#exec()
  /// @omits true: `call` returns it.
  /// @omits throw, RuntimeException: C++ has no checked exceptions to wrap.
  bool exec() override;

  /// Calls the callable, which the caller has claimed. Returns whether that completes the task.
  virtual bool call(Callable callable);

  /// Called instead if the task is cancelled first.
  virtual void skip() {}

 private:
  /// @java ForkJoinTask.AdaptedCallable#callable
  Callable callable_;
  const std::type_info& callableType_;
  /// Whoever sets it has the callable.
  Atomic<bool> claimed_{false};
};

/// For `invokeAll`: `cancel(true)` interrupts it.
/// @java ForkJoinTask.AdaptedInterruptibleCallable
class AdaptedInterruptibleCallable : public AdaptedCallable {
 public:
  using AdaptedCallable::AdaptedCallable;

  /// @java ForkJoinTask.AdaptedInterruptibleCallable#cancel(boolean)
  /// @java ForkJoinPool.InvokeAnyTask#cancel(boolean)
  bool cancel(bool mayInterruptIfRunning) override;

 private:
  /// @java ForkJoinTask.AdaptedInterruptibleCallable#exec()
  /// @java ForkJoinPool.InvokeAnyTask#exec()
  /// @omits *: The base's `exec` makes the call, and returns true.
  /// @pairs call=exec tryComplete=exec
  /// @omits throw, RuntimeException: C++ has no checked exceptions to wrap.
  bool exec() override;

  /// A canceller interrupts under its lock, so the interrupt cannot strike the runner's next task.
  /// @java ForkJoinTask.AdaptedInterruptibleCallable#runner
  /// @java ForkJoinPool.InvokeAnyTask#runner
  Synchronized<Thread> runner_;
};

/// What `invokeAny` waits for. It is never forked.
/// @java ForkJoinPool.InvokeAnyRoot
/// @pairs mode=isAborted
class InvokeAnyRoot final : public ResultTask<Any> {
 public:
  /// @java ForkJoinPool.InvokeAnyRoot#InvokeAnyRoot(int,ForkJoinPool)
  /// @pairs AtomicInteger=count_
  InvokeAnyRoot(std::size_t count, const Pool& pool) noexcept : count_(count), pool_(pool) {}

  /// The first success completes it, and so does the last failure. An empty callable is a failure.
  /// @java ForkJoinPool.InvokeAnyRoot#tryComplete(Callable)
  /// @omits failed: It is false from the start.
  void tryComplete(Callable callable);

 private:
  /// @java ForkJoinPool.InvokeAnyRoot#exec()
  bool exec() override { return false; }

  /// @java ForkJoinPool.InvokeAnyRoot#count
  Atomic<std::size_t> count_;
  /// @java ForkJoinPool.InvokeAnyRoot#pool
  const Pool& pool_;
};

/// @java ForkJoinPool.InvokeAnyTask
/// @deviation One that `shutdownNow` cancels counts as failed. In JDK 17, `invokeAny` then waits
/// on.
class InvokeAnyTask final : public AdaptedInterruptibleCallable {
 public:
  /// @java ForkJoinPool.InvokeAnyTask#InvokeAnyTask(InvokeAnyRoot,Callable)
  /// @omits callable: The field is the base's.
  InvokeAnyTask(TaskPtr<InvokeAnyRoot> root, Callable callable)
      : AdaptedInterruptibleCallable(std::move(callable)), root_(std::move(root)) {}

 private:
  bool call(Callable callable) override;
  void skip() override { root_->tryComplete({}); }

  /// @java ForkJoinPool.InvokeAnyTask#root
  const TaskPtr<InvokeAnyRoot> root_;
};

}  // namespace juc::internal::fork_join
