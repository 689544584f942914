#include "juc/executors/executors.h"

#include <chrono>
#include <string>

#include "juc/exceptions.h"
#include "juc/executors/internal/default_thread_factory.h"
#include "juc/executors/internal/delegated_executor_service.h"
#include "juc/queues/linked_blocking_queue.h"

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

std::unique_ptr<ExecutorService> Executors::newSingleThreadExecutor(ThreadFactory threadFactory) {
  return std::make_unique<internal::DelegatedExecutorService>(
      newFixedThreadPool(1, std::move(threadFactory)));
}

ThreadFactory Executors::defaultThreadFactory() { return internal::makeDefaultThreadFactory(); }

}  // namespace juc
