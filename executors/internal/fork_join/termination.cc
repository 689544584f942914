// How a pool ends.

#include <mutex>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/uncaught.h"

namespace juc::internal::fork_join {

bool Pool::canStop() const noexcept {
  // A task can move from a queue that is yet to be looked at to one that has been. So it takes two
  // rounds that agree.
  for (std::uint64_t oldSum = 0;;) {
    Queues& registry = *queues.load();
    const int state = mode.load();
    if ((state & STOP) != 0) return true;
    const Ctl control = ctl.load();
    bool busy = (state & SMASK) + releasedOf(control) > 0;
    auto checkSum = static_cast<std::uint64_t>(control);
    for (Index index = 0; index < registry.length && !busy; ++index) {
      const WorkQueue* queue = registry[index].load();
      const Index top = queue != nullptr ? queue->top.load() : 0;
      busy = queue != nullptr &&
             (top != queue->base.load() || (!queue->isShared && queue->source.load() != 0));
      checkSum += std::uint64_t{index} << 32 ^ top;
    }
    if (busy) break;
    if (std::exchange(oldSum, checkSum) == checkSum && queues.load() == &registry) return true;
  }
  return (mode.load() & STOP) != 0;
}

void Pool::awaitSubmitters() const noexcept {
  forEachQueue([](const WorkQueue& queue) {
    for (Backoff backoff; queue.isShared && queue.source.load() != 0;) backoff.pause();
  });
}

bool Pool::tryTerminate(bool now, bool enable) {
  int state = mode.load();
  if ((state & SHUTDOWN) == 0) {
    if (!enable) return false;
    state = mode.fetch_or(SHUTDOWN);
  }
  if ((state & STOP) == 0) {
    awaitSubmitters();
    if (!now && !canStop()) return false;
    mode.fetch_or(now ? STOP | ABORTED : STOP);
  }
  for (bool rescan = true;;) {
    bool changed = false;
    while (const TaskPtr<> task = pollScan(/*submissionsOnly=*/false)) {
      changed = true;
      Access::cancelIgnoringExceptions(*task);
    }
    Queues& registry = *queues.load();
    for (Index index = 1; index < registry.length; index += 2) {
      const WorkQueue* queue = registry[index].load();
      const Thread thread = queue != nullptr ? queue->owner.load() : Thread();
      /// @deviation This is no reason to go round again, or a task that keeps clearing its flag
      /// could keep `shutdownNow` from returning. An idle worker reads `mode` after it has cleared
      /// its own.
      if (thread && !thread.isInterrupted()) thread.interrupt();
    }
    if ((mode.load() & TERMINATED) == 0 && size() <= 0 &&
        (mode.fetch_or(TERMINATED) & TERMINATED) == 0) {
      const std::lock_guard guard(registrationLock);
      termination.signalAll();
    }
    if (changed) {
      rescan = true;
    } else if (rescan) {
      rescan = false;
    } else {
      break;
    }
  }
  return true;
}

void Pool::close() {
  tryTerminate(/*now=*/false, /*enable=*/true);

  // A worker cannot wait for itself. It finishes what it has forked, and leaves the pool early.
  Worker* self = currentWorker();
  if (self != nullptr && self->pool.get() == this) {
    while (const TaskPtr<> task = self->workQueue->nextLocalTask()) Access::doExec(*task);
    const std::exception_ptr failure = self->outer.leave(nullptr);
    if (failure) dispatchUncaughtException(failure);
  }

  bool hasRetried = false;
  bool interrupted = false;
  const Finally restoreFlag([&] {
    if (interrupted) Thread::currentThread().interrupt();
  });
  while ((mode.load() & TERMINATED) == 0) {
    try {
      std::unique_lock guard(registrationLock);
      while ((mode.load() & TERMINATED) == 0 && size() > 0) termination.await();
      guard.unlock();
      // A worker is worth one more try. If that fails too, they all may.
      if (!tryTerminate(/*now=*/false, /*enable=*/false) && !std::exchange(hasRetried, true))
        signalWork();
      serveOrphanedQueues();
    } catch (const InterruptedException&) {
      if (!std::exchange(interrupted, true)) tryTerminate(/*now=*/true, /*enable=*/true);
    }
  }
  threads_.join();
}

void Pool::serveOrphanedQueues() {
  while (size() <= 0 && !tryTerminate(/*now=*/false, /*enable=*/false)) {
    const TaskPtr<> task = pollScan(/*submissionsOnly=*/false);
    task ? static_cast<void>(Access::doExec(*task)) : sleepThread(TIMEOUT_SLOP / 100);
  }
}

bool Pool::isLostInFork() noexcept {
  const std::uint32_t process = forkCount();
  if (process_.load() == process) return false;
  // One that has never been used has nothing to lose.
  bool isUsed = threadIds_.load() != 0 || registrationLock.isLocked();
  forEachQueue([&](const WorkQueue& /*queue*/) { isUsed = true; });
  if (!isUsed) process_.store(process);
  return process_.load() != process;
}

}  // namespace juc::internal::fork_join
