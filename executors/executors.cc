#include "juc/executors/executors.h"

#include <chrono>
#include <limits>
#include <string>

#include "juc/exceptions.h"
#include "juc/executors/internal/default_thread_factory.h"
#include "juc/executors/internal/delegated_executor_service.h"
#include "juc/executors/internal/delegated_scheduled_executor_service.h"
#include "juc/internal/platform/processors.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"

namespace juc {

std::unique_ptr<ThreadPoolExecutor> Executors::newFixedThreadPool(int threads,
                                                                  ThreadFactory threadFactory) {
  if (threads <= 0) {
    throw IllegalArgumentException("threads must be positive, but is " + std::to_string(threads));
  }
  return std::make_unique<ThreadPoolExecutor>(threads, threads, std::chrono::seconds(0),
                                              std::make_shared<LinkedBlockingQueue<Runnable>>(),
                                              std::move(threadFactory));
}

std::unique_ptr<ForkJoinPool> Executors::newWorkStealingPool(int parallelism) {
  return std::make_unique<ForkJoinPool>(parallelism,
                                        ForkJoinPool::defaultForkJoinWorkerThreadFactory(),
                                        /*handler=*/nullptr, /*asyncMode=*/true);
}

std::unique_ptr<ForkJoinPool> Executors::newWorkStealingPool() {
  return newWorkStealingPool(internal::availableProcessors());
}

std::unique_ptr<ExecutorService> Executors::newSingleThreadExecutor(ThreadFactory threadFactory) {
  return std::make_unique<internal::DelegatedExecutorService>(std::make_shared<ThreadPoolExecutor>(
      1, 1, std::chrono::seconds(0), std::make_shared<LinkedBlockingQueue<Runnable>>(),
      std::move(threadFactory)));
}

std::unique_ptr<ThreadPoolExecutor> Executors::newCachedThreadPool(ThreadFactory threadFactory) {
  return std::make_unique<ThreadPoolExecutor>(
      0, std::numeric_limits<int>::max(), std::chrono::seconds(60),
      std::make_shared<SynchronousQueue<Runnable>>(), std::move(threadFactory));
}

std::unique_ptr<ScheduledThreadPoolExecutor> Executors::newScheduledThreadPool(
    int corePoolSize, ThreadFactory threadFactory) {
  return std::make_unique<ScheduledThreadPoolExecutor>(corePoolSize, std::move(threadFactory));
}

std::unique_ptr<ScheduledExecutorService> Executors::newSingleThreadScheduledExecutor(
    ThreadFactory threadFactory) {
  return std::make_unique<internal::DelegatedScheduledExecutorService>(
      std::make_shared<ScheduledThreadPoolExecutor>(1, std::move(threadFactory)));
}

std::unique_ptr<ExecutorService> Executors::unconfigurableExecutorService(
    std::shared_ptr<ExecutorService> executor) {
  if (!executor) throw NullPointerException("executor is null");
  return std::make_unique<internal::DelegatedExecutorService>(std::move(executor));
}

std::unique_ptr<ScheduledExecutorService> Executors::unconfigurableScheduledExecutorService(
    std::shared_ptr<ScheduledExecutorService> executor) {
  if (!executor) throw NullPointerException("executor is null");
  return std::make_unique<internal::DelegatedScheduledExecutorService>(executor);
}

ThreadFactory Executors::defaultThreadFactory() { return internal::makeDefaultThreadFactory(); }

}  // namespace juc
