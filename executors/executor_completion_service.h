#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/abstract_executor_service.h"
#include "juc/executors/callable.h"
#include "juc/executors/executor.h"
#include "juc/executors/future.h"
#include "juc/executors/future_task.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/object_view.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

namespace juc {

/// Runs tasks on an executor, and hands back their futures in the order in which they finish.
///
/// ```cpp
/// juc::ExecutorCompletionService<Page> downloads(pool);
/// for (const Url& url : urls) downloads.submit([url] { return fetch(url); });
/// for (std::size_t i = 0; i < urls.size(); ++i) render(downloads.take().get());
/// ```
///
/// **Lifetime.** The executor must outlive the calls of `submit`. The service itself may be
/// destroyed while its tasks are still running.
///
/// **Ordering.** Everything that a task did happens before its future is taken.
/// @java ExecutorCompletionService
/// @java CompletionService
/// @omits executor: The executor is passed by reference, and so cannot be null.
template <class V>
class ExecutorCompletionService {
 public:
  /// The type of the queue that finished futures wait in.
  using CompletionQueue = BlockingQueue<Future<V>>;

  /// Uses an unbounded queue.
  /// @java ExecutorCompletionService#ExecutorCompletionService(Executor)
  explicit ExecutorCompletionService(Executor& executor)
      : executor_(executor),
        aes_(internal::downcast<AbstractExecutorService>(&executor)),
        completionQueue_(std::make_shared<LinkedBlockingQueue<Future<V>>>()) {}

  /// Uses `completionQueue`. A future that does not fit in it is never handed back.
  /// @throws NullPointerException if that is null.
  /// @java ExecutorCompletionService#ExecutorCompletionService(Executor,BlockingQueue)
  ExecutorCompletionService(Executor& executor, std::shared_ptr<CompletionQueue> completionQueue)
      : executor_(executor),
        aes_(internal::downcast<AbstractExecutorService>(&executor)),
        completionQueue_(std::move(completionQueue)) {
    if (!completionQueue_) throw NullPointerException("completionQueue is null");
  }

  /// Has `task` run, and returns its future, which `take` will also return once it is done.
  /// @throws RejectedExecutionException
  /// @throws NullPointerException if `task` is empty.
  /// @java ExecutorCompletionService#submit(Callable)
  /// @java CompletionService#submit(Callable)
  template <internal::TaskReturning<V> Function>
  Future<V> submit(Function&& task) {
    Callable callable = internal::callableReturning<V>(std::forward<Function>(task));
    internal::requireTask(callable);
    const std::shared_ptr<RunnableFuture> future = newTaskFor(std::move(callable));
    internal::checkNewTask(future);
    executor_.execute(std::make_shared<QueueingFuture>(future, completionQueue_));
    return future;
  }

  /// Like `submit(task)`, for a future that will hold `result`.
  /// @java ExecutorCompletionService#submit(Runnable,V)
  /// @java CompletionService#submit(Runnable,V)
  template <std::convertible_to<V> Result>
  Future<V> submit(Runnable task, Result&& result) {
    internal::requireTask(task);
    const std::shared_ptr<RunnableFuture> future =
        newTaskFor(internal::RunnableAdapter<V>(std::move(task), std::forward<Result>(result)));
    internal::checkNewTask(future);
    executor_.execute(std::make_shared<QueueingFuture>(future, completionQueue_));
    return future;
  }

  /// The future of the next task to finish, waiting for one if need be.
  /// @throws InterruptedException
  /// @java ExecutorCompletionService#take()
  /// @java CompletionService#take()
  Future<V> take() { return completionQueue_->take(); }

  /// The future of a finished task, if there is one.
  /// @java ExecutorCompletionService#poll()
  /// @java CompletionService#poll()
  std::optional<Future<V>> poll() { return completionQueue_->poll(); }

  /// The future of the next task to finish, if one does within `timeout`.
  /// @throws InterruptedException
  /// @java ExecutorCompletionService#poll(long,TimeUnit)
  /// @java CompletionService#poll(long,TimeUnit)
  std::optional<Future<V>> poll(Timeout timeout) { return completionQueue_->poll(timeout); }

 private:
  /// Runs the real future, and then queues it.
  /// @java ExecutorCompletionService.QueueingFuture
  class QueueingFuture final : public FutureTask<void> {
   public:
    /// @java ExecutorCompletionService.QueueingFuture#QueueingFuture(RunnableFuture,BlockingQueue)
    QueueingFuture(const std::shared_ptr<RunnableFuture>& task,
                   std::shared_ptr<CompletionQueue> completionQueue)
        : FutureTask<void>(Runnable(task)),
          task_(task),
          completionQueue_(std::move(completionQueue)) {}

   private:
    /// @java ExecutorCompletionService.QueueingFuture#done()
    /// @deviation Cancelling the wrapper, which is all that the executor knows, cancels the task
    /// too. In Java `take` would hand back a future that never completes.
    void done() override {
      if (isCancelled()) task_.cancel(/*mayInterruptIfRunning=*/false);
      internal::despiteMemoryShortage([this] { completionQueue_->add(task_); });
    }

    /// @java ExecutorCompletionService.QueueingFuture#task
    const Future<V> task_;
    /// @java ExecutorCompletionService.QueueingFuture#completionQueue
    const std::shared_ptr<CompletionQueue> completionQueue_;
  };

  /// Wraps a task as the executor would: by its own `newTaskFor` if it has one.
  /// @java ExecutorCompletionService#newTaskFor(Callable)
  /// @java ExecutorCompletionService#newTaskFor(Runnable,V)
  [[nodiscard]] std::shared_ptr<RunnableFuture> newTaskFor(Callable task) const {
    if (aes_ == nullptr) return std::make_shared<FutureTask<>>(std::move(task));
    return aes_->newTaskFor(std::move(task));
  }

  /// @java ExecutorCompletionService#executor
  Executor& executor_;
  /// The executor again, or null if it is not an AbstractExecutorService.
  /// @java ExecutorCompletionService#aes
  AbstractExecutorService* const aes_;
  /// @java ExecutorCompletionService#completionQueue
  const std::shared_ptr<CompletionQueue> completionQueue_;
};

}  // namespace juc
