#pragma once

#include <cstdint>
#include <exception>
#include <utility>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/executors/internal/worker_set.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/uncaught.h"
#include "juc/runnable.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// One thread of the pool. A worker is also a lock, which it holds while it runs a task, so that
/// `tryLock` answers "is it idle?" and keeps it idle while it is being interrupted.
///
///     -1 (not started) --> 0 (idle) <--> 1 (running a task)
///
/// The lock is not reentrant, or a task that called `shutdown` would find its own worker idle and
/// interrupt itself. It starts at -1 so that no interrupt is sent before the thread runs.
/// @java ThreadPoolExecutor.Worker
class ThreadPoolExecutor::Worker final : public AbstractQueuedSynchronizer {
 public:
  /// @java ThreadPoolExecutor.Worker#Worker(Runnable)
  /// @deviation `addWorker` asks the factory for the thread, since that needs a `shared_ptr` to
  /// this.
  /// @omits newThread: `addWorker` takes this step, right after it has made the worker.
  Worker(ThreadPoolExecutor& pool, Runnable task) : firstTask(std::move(task)), pool_(pool) {
    setState(-1);
  }

  /// @java ThreadPoolExecutor.Worker#run()
  /// @deviation It does nothing unless the pool has admitted it. A factory that starts the thread
  /// itself would otherwise leave an uncounted worker running on a pool that may be destroyed.
  void run() {
    if (!takeAdmission()) return;
    runner.store(internal::currentThreadId());
    pool_.runWorker(*this);
  }

  /// @java ThreadPoolExecutor.Worker#lock()
  void lock() { acquire(1); }

  /// @java ThreadPoolExecutor.Worker#tryLock()
  bool tryLock() { return tryAcquire(1); }

  /// @java ThreadPoolExecutor.Worker#unlock()
  void unlock() { release(1); }

  /// @java ThreadPoolExecutor.Worker#isLocked()
  [[nodiscard]] bool isLocked() const { return isHeldExclusively(); }

  /// @java ThreadPoolExecutor.Worker#interruptIfStarted()
  void interruptIfStarted() const {
    if (getState() >= 0 && !thread.isInterrupted()) thread.interrupt();
  }

  /// Allows one `run`.
  void admit() noexcept { admitted_.store(true); }

  /// Starts the thread. If this throws, the worker has not run and never will.
  void start() {
    try {
      thread.start();
    } catch (...) {
      // If the admission is gone, somebody else has just started the thread, and all is well.
      if (takeAdmission()) throw;
    }
  }

  /// Takes the calling thread's worker out of the pool by running `exit`, unless it has left
  /// already. Afterwards that thread must not touch the pool.
  template <class Step>
  void dismiss(Step exit) noexcept {
    if (std::exchange(dismissed, true)) return;
    std::exception_ptr failure;
    try {
      exit();
    } catch (...) {
      failure = std::current_exception();
    }
    inside.leave();
    /// @deviation In Java this failure replaces the task's own exception. Here both are reported.
    if (failure) internal::dispatchUncaughtException(failure);
  }

  /// Set before the worker joins `workers_`. The thread holds the worker in turn, until it has run
  /// it.
  /// @java ThreadPoolExecutor.Worker#thread
  Thread thread;

  /// May be empty. The worker's thread takes it.
  /// @java ThreadPoolExecutor.Worker#firstTask
  Runnable firstTask;

  /// Written only by the worker's thread.
  /// @java ThreadPoolExecutor.Worker#completedTasks
  internal::Atomic<std::int64_t> completedTasks{0};

  /// The thread inside `run`, by which `close` recognises a call from a task.
  internal::Atomic<internal::ThreadId> runner{internal::NO_THREAD};

  /// Where it is in `workers_`, while it is. Guarded by `mainLock_`.
  internal::WorkerSet<Worker>::Position position;

  /// Keeps the pool's destructor waiting.
  internal::InFlight::Scope inside;

  /// Whether it has left the pool, which may then be gone. Only the worker's thread uses this.
  bool dismissed = false;

 private:
  /// @java ThreadPoolExecutor.Worker#isHeldExclusively()
  [[nodiscard]] bool isHeldExclusively() const override { return getState() != 0; }

  /// @java ThreadPoolExecutor.Worker#tryAcquire(int)
  bool tryAcquire(int /*unused*/) override {
    if (compareAndSetState(0, 1)) {
      setOwnedByCurrentThread();
      return true;
    }
    return false;
  }

  /// @java ThreadPoolExecutor.Worker#tryRelease(int)
  bool tryRelease(int /*unused*/) override {
    clearExclusiveOwnerThread();
    setState(0);
    return true;
  }

  /// Uses the admission up, and says whether there was one.
  bool takeAdmission() noexcept { return admitted_.exchange(false); }

  ThreadPoolExecutor& pool_;
  internal::Atomic<bool> admitted_{false};
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
