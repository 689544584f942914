#include "juc/executors/executor_service.h"

#include <chrono>

#include "juc/exceptions.h"
#include "juc/thread.h"

namespace juc {

#ifdef _GLIBCXX_DEBUG
bool internal::needs_juc_built_with_GLIBCXX_DEBUG() noexcept { return true; }
#endif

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
