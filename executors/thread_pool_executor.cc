// How tasks come in, and a worker's life.
//
//     execute --+-- addWorker(task) --> [thread] runWorker --> task, task... --> processWorkerExit
//               |                                   ^ getTask
//               +-- offer --> [ workQueue ] --------+
//               |
//               +-- reject
//
// The path of a task takes no lock of the pool's: it reads `ctl_`, acts, and reads `ctl_` again to
// see whether that was still right. `mainLock_` is for the set of workers.

#include "juc/executors/thread_pool_executor.h"

#include <algorithm>
#include <chrono>
#include <mutex>
#include <optional>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/worker.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/failure.h"

namespace juc {

using namespace internal::pool_control;
using internal::Finally;
using internal::InFlight;

void ThreadPoolExecutor::execute(Runnable command) {
  internal::requireTask(command);
  // The task may have run, and have had the pool destroyed, before this call returns.
  InFlight::Scope inside = enter();

  int control = ctl_.load();
  if (workerCountOf(control) < corePoolSize_.load()) {
    if (addWorker(command, /*core=*/true)) return;
    control = ctl_.load();
  }

  if (isRunning(control) && workQueue_->offer(command)) {
    // Look again. Since the first look the pool may have shut down, or its last worker may have
    // timed out. Nobody would ever take the task then.
    const int recheck = ctl_.load();
    if (!isRunning(recheck) && remove(command)) {
      reject(command, inside);
    } else if (workerCountOf(recheck) == 0) {
      withdrawingOnFailure(command, [this] { addWorker(nullptr, /*core=*/false); });
    }
  } else if (!addWorker(command, /*core=*/false)) {
    reject(command, inside);
  }
}

void ThreadPoolExecutor::reject(const Runnable& command, InFlight::Scope& inside) {
  const RejectedExecutionHandler handler = handler_.load();
  // The handler may run the task here, and a task may destroy the pool.
  inside.leave();
  handler(command, *this);
}

bool ThreadPoolExecutor::addWorker(const Runnable& firstTask, bool core) {
  // First the worker is counted, with no lock. This is Java's `retry:` loop: the outer loop checks
  // the run state, and the inner one competes for the count.
  int control = ctl_.load();
  for (bool counted = false; !counted;) {
    // After `shutdown`, a worker may be added for one reason only: to drain the queue.
    if (runStateAtLeast(control, SHUTDOWN) &&
        (runStateAtLeast(control, STOP) || firstTask || workQueue_->isEmpty())) {
      return false;
    }
    while (true) {
      /// @deviation Java masks the limit, which turns a size of 2^29 into zero.
      const int limit = std::min((core ? corePoolSize_ : maximumPoolSize_).load(), COUNT_MASK);
      if (workerCountOf(control) >= limit) return false;
      if (compareAndIncrementWorkerCount(control)) {
        counted = true;
        break;  // Out of `retry`.
      }
      control = ctl_.load();
      if (runStateAtLeast(control, SHUTDOWN)) break;  // Back to `retry`.
    }
  }

  // Then it is made, added and started. If any of that fails, the count must come down again.
  bool workerStarted = false;
  bool workerAdded = false;
  std::shared_ptr<Worker> worker;
  try {
    worker = std::make_shared<Worker>(*this, firstTask);
    worker->thread = getThreadFactory()(worker);
    const Thread& thread = worker->thread;
    if (thread) {
      {
        const std::lock_guard guard(mainLock_);
        // Look again, now that `shutdownNow` cannot be half-way through the workers.
        control = ctl_.load();
        if (isRunning(control) || (runStateLessThan(control, STOP) && !firstTask)) {
          if (thread.getState() != Thread::State::NEW) {
            throw IllegalThreadStateException("the ThreadFactory returned " + thread.toString() +
                                              ", which it had started");
          }
          workers_.add(worker);
          enlist(*worker);
          workerAdded = true;
          const int size = workers_.size();
          if (size > largestPoolSize_) largestPoolSize_ = size;
        }
      }
      if (workerAdded) {
        worker->start();
        workerStarted = true;
      }
    }
  } catch (...) {
    // Java's `finally` is written out twice. It may call `terminated()`, which may throw, and a
    // destructor must not.
    addWorkerFailed(worker.get());
    if (firstTask) ensureQueueIsServed();
    throw;
  }
  if (!workerStarted) {
    addWorkerFailed(worker.get());
    if (firstTask) ensureQueueIsServed();
  }
  return workerStarted;
}

void ThreadPoolExecutor::addWorkerFailed(Worker* worker) {
  Thread unused;  // Declared before the guard, so that it is dropped outside the lock.
  const std::lock_guard guard(mainLock_);
  if (worker != nullptr) {
    workers_.remove(*worker);
    unused = undoEnlist(*worker);
  }
  decrementWorkerCount();
  termination_.signalAll();  // `close` has to know when the queue is left without workers.
  tryTerminate();
}

void ThreadPoolExecutor::runWorker(Worker& worker) {
  const Thread thread = Thread::currentThread();
  Runnable task = std::move(worker.firstTask);
  worker.firstTask = nullptr;
  worker.unlock();  // From -1 to 0: the worker may now be interrupted.

  // Any user code below may close or destroy the pool, which dismisses this worker on the spot.
  bool completedAbruptly = true;
  const Finally exit([&] {
    // However the loop below is left, the worker ends here.
    worker.dismiss([&] { processWorkerExit(worker, completedAbruptly); });
  });

  while (!worker.dismissed) {
    if (!task) task = getTask();
    if (!task) break;

    worker.lock();
    // A stopping pool's task must start interrupted, and any other must not. The second read of
    // `ctl_` is for a `shutdownNow` whose interrupt we have just cleared by mistake.
    if ((runStateAtLeast(ctl_.load(), STOP) ||
         (Thread::interrupted() && runStateAtLeast(ctl_.load(), STOP))) &&
        !thread.isInterrupted()) {
      thread.interrupt();
    }

    const Finally finishTask([&] {
      task = nullptr;
      // Release pairs with the loads in the getters. No other thread writes the count.
      worker.completedTasks.store(worker.completedTasks.load() + 1, std::memory_order_release);
      worker.unlock();
    });
    beforeExecute(thread, task);
    try {
      task.run();
      if (!worker.dismissed) afterExecute(task, nullptr);
    } catch (...) {
      if (!worker.dismissed) afterExecute(task, internal::currentFailure());
      throw;
    }
  }
  completedAbruptly = false;
}

Runnable ThreadPoolExecutor::getTask() {
  bool timedOut = false;
  while (true) {
    const int control = ctl_.load();
    if (runStateAtLeast(control, SHUTDOWN) &&
        (runStateAtLeast(control, STOP) || workQueue_->isEmpty())) {
      decrementWorkerCount();
      return nullptr;
    }

    // No worker is "a core worker". Whichever ones time out while there are too many will leave.
    const int workerCount = workerCountOf(control);
    const bool timed = allowCoreThreadTimeOut_.load() || workerCount > corePoolSize_.load();
    if ((workerCount > maximumPoolSize_.load() || (timed && timedOut)) &&
        (workerCount > 1 || workQueue_->isEmpty())) {
      // A compare-and-set, so that workers which time out together do not all leave.
      if (compareAndDecrementWorkerCount(control)) return nullptr;
      continue;
    }

    try {
      std::optional<Runnable> task =
          timed ? workQueue_->poll(std::chrono::nanoseconds(keepAliveTime_.load()))
                : workQueue_->take();
      if (task) return std::move(*task);
      timedOut = true;
    } catch (const InterruptedException&) {
      timedOut = false;  // The pool's way of saying "look at the state again".
    }
  }
}

void ThreadPoolExecutor::processWorkerExit(Worker& worker, bool completedAbruptly) {
  if (completedAbruptly) decrementWorkerCount();  // Otherwise `getTask` has done it.
  {
    const std::lock_guard guard(mainLock_);
    completedTaskCount_ += worker.completedTasks.load();
    workers_.remove(worker);
  }
  tryTerminate();

  const int control = ctl_.load();
  if (runStateLessThan(control, STOP)) {
    if (!completedAbruptly) {
      int needed = allowCoreThreadTimeOut_.load() ? 0 : corePoolSize_.load();
      if (needed == 0 && !workQueue_->isEmpty()) needed = 1;
      if (workerCountOf(control) >= needed) return;
    }
    addWorker(nullptr, /*core=*/false);
  }
}

void ThreadPoolExecutor::ensurePrestart() {
  const int workerCount = workerCountOf(ctl_.load());
  if (workerCount < corePoolSize_.load()) {
    addWorker(nullptr, /*core=*/true);
  } else if (workerCount == 0) {
    addWorker(nullptr, /*core=*/false);
  }
}

bool ThreadPoolExecutor::prestartCoreThread() {
  const InFlight::Scope inside = enter();
  return workerCountOf(ctl_.load()) < corePoolSize_.load() && addWorker(nullptr, /*core=*/true);
}

int ThreadPoolExecutor::prestartAllCoreThreads() {
  const InFlight::Scope inside = enter();
  int started = 0;
  while (addWorker(nullptr, /*core=*/true)) ++started;
  return started;
}

bool ThreadPoolExecutor::remove(const Runnable& task) {
  const InFlight::Scope inside = enter();
  const bool removed = workQueue_->remove(task);
  tryTerminate();  // That may have been the last task of a pool that is shut down.
  return removed;
}

void ThreadPoolExecutor::purge() {
  const InFlight::Scope inside = enter();
  /// @deviation Java removes through an iterator. This is one bulk removal, so a heap is rebuilt
  /// once, and its array may end up in another order.
  workQueue_->removeIf([](const Runnable& task) {
    const auto* future = task.as<RunnableFuture>();
    return future != nullptr && future->isCancelled();
  });
  tryTerminate();
}

void ThreadPoolExecutor::beforeExecute(const Thread& /*thread*/, const Runnable& /*task*/) {}

void ThreadPoolExecutor::afterExecute(const Runnable& /*task*/, std::exception_ptr /*thrown*/) {}

void ThreadPoolExecutor::terminated() {}

// The rest of this file has no counterpart in Java.

void ThreadPoolExecutor::enlist(Worker& worker) {
  threads_->add(worker.thread);
  dynamicType_ = &typeid(*this);
  worker.inside.enter(inFlight_);
  worker.admit();
}

Thread ThreadPoolExecutor::undoEnlist(Worker& worker) noexcept {
  worker.inside.leave();
  worker.firstTask = nullptr;  // Not the last handle: the caller of `addWorker` has one.
  threads_->remove(worker.thread);
  return std::move(worker.thread);
}

void ThreadPoolExecutor::ensureQueueIsServed() {
  try {
    if (workerCountOf(ctl_.load()) == 0 && !workQueue_->isEmpty())
      addWorker(nullptr, /*core=*/false);
  } catch (...) {
    if (internal::isThreadExiting()) throw;  // Otherwise the next `execute` or `close` tries again.
  }
}

}  // namespace juc
