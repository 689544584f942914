#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <utility>

#include "juc/executors/callable.h"
#include "juc/executors/executor_service.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/scheduled_executor_service.h"
#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/executors/thread_factory.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/runnable.h"

namespace juc {

/// Ready-made pools.
///
/// ```cpp
/// auto pool = juc::Executors::newFixedThreadPool(4);
/// pool->execute([] { work(); });
/// pool.reset();  // runs what is queued, and waits
/// ```
///
/// Their queues or their thread counts have no bound. A server that must survive overload should
/// construct a ThreadPoolExecutor with both bounded.
/// @java Executors
class Executors {
 public:
  Executors() = delete;

  /// Up to `threads` workers, which stay, on an unbounded queue.
  /// @throws IllegalArgumentException unless `threads` is positive.
  /// @java Executors#newFixedThreadPool(int)
  /// @java Executors#newFixedThreadPool(int,ThreadFactory)
  static std::unique_ptr<ThreadPoolExecutor> newFixedThreadPool(
      int threads, ThreadFactory threadFactory = defaultThreadFactory());

  /// A ForkJoinPool in async mode, for tasks that are not joined. They start in no particular
  /// order.
  /// @throws IllegalArgumentException unless `parallelism` is from 1 to 32,767.
  /// @java Executors#newWorkStealingPool(int)
  static std::unique_ptr<ForkJoinPool> newWorkStealingPool(int parallelism);

  /// The same with a worker for each core that the process may use.
  /// @java Executors#newWorkStealingPool()
  /// @pairs ForkJoinPool=newWorkStealingPool
  static std::unique_ptr<ForkJoinPool> newWorkStealingPool();

  /// One worker, so tasks run one at a time and in order. It cannot be reconfigured.
  /// @java Executors#newSingleThreadExecutor()
  /// @java Executors#newSingleThreadExecutor(ThreadFactory)
  static std::unique_ptr<ExecutorService> newSingleThreadExecutor(
      ThreadFactory threadFactory = defaultThreadFactory());

  /// As many workers as there are tasks at once, with no queue between. An idle one leaves after a
  /// minute.
  /// @java Executors#newCachedThreadPool()
  /// @java Executors#newCachedThreadPool(ThreadFactory)
  static std::unique_ptr<ThreadPoolExecutor> newCachedThreadPool(
      ThreadFactory threadFactory = defaultThreadFactory());

  /// A pool for delayed and periodic tasks.
  /// @throws IllegalArgumentException if `corePoolSize` is negative.
  /// @java Executors#newScheduledThreadPool(int)
  /// @java Executors#newScheduledThreadPool(int,ThreadFactory)
  static std::unique_ptr<ScheduledThreadPoolExecutor> newScheduledThreadPool(
      int corePoolSize, ThreadFactory threadFactory = defaultThreadFactory());

  /// One worker for delayed and periodic tasks. It cannot be reconfigured.
  /// @java Executors#newSingleThreadScheduledExecutor()
  /// @java Executors#newSingleThreadScheduledExecutor(ThreadFactory)
  static std::unique_ptr<ScheduledExecutorService> newSingleThreadScheduledExecutor(
      ThreadFactory threadFactory = defaultThreadFactory());

  /// A view of `executor` that cannot be cast back to it. It shares ownership.
  /// @throws NullPointerException if that is null.
  /// @java Executors#unconfigurableExecutorService(ExecutorService)
  static std::unique_ptr<ExecutorService> unconfigurableExecutorService(
      std::shared_ptr<ExecutorService> executor);

  /// The same for a scheduled executor.
  /// @java Executors#unconfigurableScheduledExecutorService(ScheduledExecutorService)
  static std::unique_ptr<ScheduledExecutorService> unconfigurableScheduledExecutorService(
      std::shared_ptr<ScheduledExecutorService> executor);

  /// A callable that runs `task` and returns `result`.
  /// @throws NullPointerException if `task` is empty.
  /// @java Executors#callable(Runnable,T)
  template <std::move_constructible V>
  static auto callable(Runnable task, V result) {
    internal::requireTask(task);
    return internal::RunnableAdapter<V>(std::move(task), std::move(result));
  }

  /// A callable that runs `task` and returns `nullptr`.
  /// @java Executors#callable(Runnable)
  static auto callable(Runnable task) {
    internal::requireTask(task);
    return internal::RunnableAdapter<std::nullptr_t>(std::move(task), nullptr);
  }

  /// A new factory, which names its threads `pool-N-thread-M`.
  /// @java Executors#defaultThreadFactory()
  /// @pairs DefaultThreadFactory=makeDefaultThreadFactory
  static ThreadFactory defaultThreadFactory();
};

}  // namespace juc
