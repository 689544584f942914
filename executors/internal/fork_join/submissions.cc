// How a task gets into a pool.

#include <memory>
#include <mutex>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/own_end.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/probe.h"

namespace juc::internal::fork_join {

WorkQueue* Pool::submissionQueue() {
  if (Probes::getProbe() == 0) Probes::localInit();
  std::uint32_t probe = Probes::getProbe();
  Backoff backoff;
  for (Index id = probe << 1;;) {
    const int state = mode.load();
    Queues& registry = *queues.load();
    if ((state & SHUTDOWN) != 0) return nullptr;
    WorkQueue* queue = registry[id].load();
    if (queue == nullptr) {
      auto made = std::make_unique<WorkQueue>(/*shared=*/true, static_cast<int>(id & SMASK) | SRC);
      const std::lock_guard guard(registrationLock);
      /// @deviation JDK 17 may put it in a registry that has been replaced, where no worker looks.
      if (queues.load() == &registry && registry[id].load() == nullptr)
        registry[id].store(&keep(std::move(made)));
    } else if (!queue->tryLock()) {
      probe = Probes::advanceProbe(probe);
      id = probe << 1;
      backoff.pause();
    } else if ((mode.load() & SHUTDOWN) != 0) {
      /// @deviation Look again, as later JDKs do: the pool may have terminated since the first
      /// look.
      queue->source.store(0);
    } else {
      return queue;
    }
  }
}

void Pool::externalPush(TaskPtr<> task) {
  currentThreadId();  // A thread that the library has not started gets its block cache here.
  WorkQueue* queue = submissionQueue();
  if (queue == nullptr)
    throw RejectedExecutionException(task->toString() +
                                     " was rejected: the ForkJoinPool has been shut down");
  // With no worker left, the task below may never be stolen.
  const std::exception_ptr failure =
      queue->lockedPush(task) || size() <= 0 ? signalWork() : nullptr;
  if (failure && size() <= 0 &&
      (queue->externalTryUnpush(*task) || queue->tryRemove(*task, /*owned=*/false))) {
    tryTerminate(/*now=*/false, /*enable=*/false);
    std::rethrow_exception(failure);
  }
}

void Pool::externalSubmit(TaskPtr<> task) {
  if (!task) throw NullPointerException("the task is null");
  const Worker* worker = currentWorker();
  if (worker != nullptr && worker->pool.get() == this) {
    worker->workQueue->push(std::move(task), *this);
  } else {
    externalPush(std::move(task));
  }
}

WorkQueue* Pool::externalQueue() const noexcept {
  const std::uint32_t probe = Probes::getProbe();
  return probe != 0 ? (*queues.load())[probe << 1].load() : nullptr;
}

WorkQueue* Pool::commonQueue() noexcept {
  const Pool* pool = commonIfStarted();
  return pool != nullptr ? pool->externalQueue() : nullptr;
}

}  // namespace juc::internal::fork_join
