#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "juc/executors/callable.h"
#include "juc/executors/executor_service.h"
#include "juc/executors/runnable_future.h"
#include "juc/timeout.h"

namespace juc {
namespace internal {

/// Checks what an override of `newTaskFor` has returned.
void checkNewTask(const std::shared_ptr<RunnableFuture>& future);

}  // namespace internal

/// Builds `submit`, `invokeAll` and `invokeAny` out of `execute`: it wraps each task in a future,
/// and executes the future. Derive from it to make an ExecutorService of your own.
///
/// ```cpp
/// std::shared_ptr<juc::RunnableFuture> newTaskFor(juc::Callable callable) override {
///   return std::make_shared<LoggingTask>(std::move(callable));  // a FutureTask<> of yours
/// }
/// ```
/// @java AbstractExecutorService
class AbstractExecutorService : public virtual ExecutorService {
 protected:
  /// @java AbstractExecutorService#AbstractExecutorService()
  AbstractExecutorService() = default;

  /// Wraps a submitted task. By default the wrapper is a FutureTask.
  /// @java AbstractExecutorService#newTaskFor(Callable)
  /// @java AbstractExecutorService#newTaskFor(Runnable,T)
  virtual std::shared_ptr<RunnableFuture> newTaskFor(Callable callable);

  /// @java AbstractExecutorService#submit(Callable)
  /// @java AbstractExecutorService#submit(Runnable)
  /// @java AbstractExecutorService#submit(Runnable,T)
  std::shared_ptr<RunnableFuture> doSubmit(Callable task) override;

  /// Chooses between Java's two forms of `invokeAll`.
  Futures doInvokeAll(std::vector<Callable> tasks, std::optional<Timeout> timeout) override;

  /// Starts one task at a time, and looks for a result before each, so that an executor with few
  /// threads is not given work that is no longer needed.
  /// @java AbstractExecutorService#doInvokeAny(Collection,boolean,long)
  /// @pairs ArrayList=Futures iterator=begin
  /// @omits ee: The loop ends only after every task has failed, so there always is a failure.
  std::shared_ptr<RunnableFuture> doInvokeAny(std::vector<Callable> tasks,
                                              std::optional<Timeout> timeout) override;

 private:
  template <class V>
  friend class ExecutorCompletionService;

  /// @java AbstractExecutorService#invokeAll(Collection)
  Futures invokeAllUntimed(std::vector<Callable>& tasks);

  /// @java AbstractExecutorService#invokeAll(Collection,long,TimeUnit)
  Futures invokeAllTimed(std::vector<Callable>& tasks, Timeout timeout);
};

}  // namespace juc
