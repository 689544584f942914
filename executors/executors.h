#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "juc/executors/callable.h"
#include "juc/executors/executor_service.h"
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

  /// One worker, so tasks run one at a time and in order. It cannot be reconfigured.
  /// @java Executors#newSingleThreadExecutor()
  /// @java Executors#newSingleThreadExecutor(ThreadFactory)
  static std::unique_ptr<ExecutorService> newSingleThreadExecutor(
      ThreadFactory threadFactory = defaultThreadFactory());

  /// A new factory, which names its threads `pool-N-thread-M`.
  /// @java Executors#defaultThreadFactory()
  static ThreadFactory defaultThreadFactory();
};

}  // namespace juc
