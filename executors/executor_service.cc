#include "juc/executors/executor_service.h"

#include <chrono>

#include "juc/exceptions.h"
#include "juc/thread.h"

namespace juc {

void ExecutorService::close() {
  if (isTerminated()) return;
  shutdown();
  bool interrupted = false;
  while (!isTerminated()) {
    try {
      awaitTermination(std::chrono::hours::max());
    } catch (const InterruptedException&) {
      if (!std::exchange(interrupted, true)) abandonTasks();
    }
  }
  if (interrupted) Thread::currentThread().interrupt();
}

void ExecutorService::abandonTasks() {
  for (const Runnable& task : shutdownNow()) {
    auto* future = task.as<RunnableFuture>();
    if (future != nullptr) future->cancel(/*mayInterruptIfRunning=*/false);
  }
}

}  // namespace juc
