// How a ThreadPoolExecutor ends.
//
// Nobody waits for the workers one by one. Each step that could be the last calls `tryTerminate`,
// and that either finishes the job or wakes one idle worker, whose own exit calls it again.

#include <chrono>
#include <mutex>
#include <utility>

#include "juc/executors/internal/worker.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/uncaught.h"

namespace juc {

using namespace internal::pool_control;
using internal::Finally;
using internal::InFlight;

void ThreadPoolExecutor::shutdown() {
  const InFlight::Scope inside = enter();
  {
    const std::lock_guard guard(mainLock_);
    advanceRunState(SHUTDOWN);
    interruptIdleWorkers();
  }
  /// @deviation Java holds `mainLock` here. The hook destroys tasks, whose destructors may call us.
  onShutdown();
  tryTerminate();
}

std::vector<Runnable> ThreadPoolExecutor::shutdownNow() {
  std::vector<Runnable> tasks;
  tasks.reserve(workQueue_->size());  // If this fails, nothing has changed yet.
  const InFlight::Scope inside = enter();
  {
    const std::lock_guard guard(mainLock_);
    advanceRunState(STOP);
    interruptWorkers();
    drainQueue(tasks);
  }
  /// @deviation An exception from `terminated()` would take the tasks with it, so it is reported.
  internal::reportingFailure([this] { tryTerminate(); });
  return tasks;
}

void ThreadPoolExecutor::advanceRunState(int targetState) noexcept {
  while (true) {
    int control = ctl_.load();
    if (runStateAtLeast(control, targetState) ||
        ctl_.compare_exchange_strong(control, ctlOf(targetState, workerCountOf(control)))) {
      break;
    }
  }
}

void ThreadPoolExecutor::tryTerminate() {
  while (true) {
    int control = ctl_.load();
    if (isRunning(control) || runStateAtLeast(control, TIDYING) ||
        (runStateLessThan(control, STOP) && !workQueue_->isEmpty())) {
      return;
    }
    if (workerCountOf(control) != 0) {
      // A worker that was busy during `shutdown` may have gone to sleep on the queue since, just as
      // another took the last task. Waking one is enough, because its exit wakes the next.
      interruptIdleWorkers(ONLY_ONE);
      return;
    }

    const std::lock_guard guard(mainLock_);
    if (ctl_.compare_exchange_strong(control, ctlOf(TIDYING, 0))) {
      const Finally announce([this] {
        ctl_.store(ctlOf(TERMINATED, 0));
        termination_.signalAll();
      });
      terminated();
      return;
    }
  }
}

void ThreadPoolExecutor::interruptWorkers() {
  for (const auto& worker : workers_) worker->interruptIfStarted();
}

void ThreadPoolExecutor::interruptIdleWorkers(bool onlyOne) {
  const std::lock_guard guard(mainLock_);
  for (const auto& worker : workers_) {
    const Thread& thread = worker->thread;
    if (!thread.isInterrupted() && worker->tryLock()) {
      thread.interrupt();
      worker->unlock();
    }
    // Even if this one was busy: it will come by `tryTerminate` when it leaves.
    if (onlyOne) break;
  }
}

void ThreadPoolExecutor::drainQueue(std::vector<Runnable>& tasks) {
  internal::despiteMemoryShortage([&] {
    workQueue_->drainTo(tasks);
    // A delay queue drains only what is due.
    if (!workQueue_->isEmpty()) {
      std::vector<Runnable> rest = workQueue_->toArray();
      tasks.reserve(tasks.size() + rest.size());
      for (Runnable& task : rest) {
        if (workQueue_->remove(task)) tasks.push_back(std::move(task));
      }
    }
  });
}

bool ThreadPoolExecutor::isShutdown() const { return runStateAtLeast(ctl_.load(), SHUTDOWN); }

bool ThreadPoolExecutor::isStopped() const noexcept { return runStateAtLeast(ctl_.load(), STOP); }

bool ThreadPoolExecutor::isTerminating() const {
  const int control = ctl_.load();
  return runStateAtLeast(control, SHUTDOWN) && runStateLessThan(control, TERMINATED);
}

bool ThreadPoolExecutor::isTerminated() const { return runStateAtLeast(ctl_.load(), TERMINATED); }

bool ThreadPoolExecutor::awaitTermination(Timeout timeout) {
  const InFlight::Scope inside = enter();
  std::chrono::nanoseconds nanos(timeout.toNanos());
  const std::lock_guard guard(mainLock_);
  while (runStateLessThan(ctl_.load(), TERMINATED)) {
    if (nanos.count() <= 0) return false;
    nanos = termination_.awaitNanos(nanos);
  }
  return true;
}

}  // namespace juc
