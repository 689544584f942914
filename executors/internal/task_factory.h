#pragma once

#include <memory>

#include "juc/executors/callable.h"
#include "juc/executors/executor.h"
#include "juc/executors/runnable_future.h"

namespace juc {

class AbstractExecutorService;

namespace internal {

/// Wraps tasks as an executor would: by its own `newTaskFor` if it has one.
class TaskFactory {
 public:
  explicit TaskFactory(AbstractExecutorService* service) noexcept : aes_(service) {}
  explicit TaskFactory(Executor& executor) noexcept;

  /// @throws NullPointerException if `task` is empty, or if the hook returns null.
  /// @java ExecutorCompletionService#newTaskFor(Callable)
  /// @java ExecutorCompletionService#newTaskFor(Runnable,V)
  [[nodiscard]] std::shared_ptr<RunnableFuture> newTaskFor(Callable task) const;

 private:
  /// Null if the executor is not one.
  /// @java ExecutorCompletionService#aes
  AbstractExecutorService* aes_;
};

}  // namespace internal
}  // namespace juc
