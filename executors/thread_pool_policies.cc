// ThreadPoolExecutor's four rejection policies.

#include "juc/exceptions.h"
#include "juc/executors/thread_pool_executor.h"

namespace juc {

void ThreadPoolExecutor::AbortPolicy::operator()(const Runnable& task,
                                                 ThreadPoolExecutor& executor) const {
  throw RejectedExecutionException("Task " + task.toString() + " rejected from " +
                                   executor.toString());
}

void ThreadPoolExecutor::CallerRunsPolicy::operator()(const Runnable& task,
                                                      ThreadPoolExecutor& executor) const {
  if (!executor.isShutdown()) task.run();
}

void ThreadPoolExecutor::DiscardPolicy::operator()(const Runnable& /*task*/,
                                                   ThreadPoolExecutor& /*executor*/) const {}

void ThreadPoolExecutor::DiscardOldestPolicy::operator()(const Runnable& task,
                                                         ThreadPoolExecutor& executor) const {
  if (!executor.isShutdown()) {
    const bool discarded = executor.getQueue().poll().has_value();
    /// @deviation With nothing to discard, Java tries again and again until its stack overflows.
    if (!discarded && executor.workQueue_->isRendezvous()) {
      throw RejectedExecutionException(
          "Task " + task.toString() +
          " rejected: DiscardOldestPolicy has nothing to discard from a queue with no capacity");
    }
    executor.execute(task);
  }
}

}  // namespace juc
