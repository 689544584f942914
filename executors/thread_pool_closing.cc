// Closing and destroying a ThreadPoolExecutor. None of this has a counterpart in JDK 17, where a
// pool is never destroyed and a process never forks.

#include <chrono>
#include <cstdio>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/worker.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/internal/platform/fatal.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/failure.h"
#include "juc/internal/threads/uncaught.h"

namespace juc {

using namespace internal::pool_control;
using internal::Finally;
using internal::InFlight;
using internal::reportingFailure;

namespace {

/// Starts `member` afresh without destroying what it holds, which a lost thread may have been
/// using.
template <class Member>
void abandon(Member& member) noexcept {
  std::construct_at(&member);
}

}  // namespace

void ThreadPoolExecutor::close() {
  if (isLostInFork()) return;
  if (mainLock_.isHeldByCurrentThread()) {
    throw IllegalStateException("terminated() cannot close or destroy its own pool");
  }
  const std::shared_ptr<internal::WorkerThreads> threads = threads_;
  shutDownAndWait();
  threads->join();
}

void ThreadPoolExecutor::shutDownAndWait() {
  const InFlight::Scope inside = enter();
  shutdown();

  // A worker cannot wait for itself. To the pool this looks like a task that threw, so another
  // worker is started if tasks are still queued.
  Worker* self = currentWorker();
  if (self != nullptr) self->dismiss([&] { processWorkerExit(*self, /*completedAbruptly=*/true); });

  bool interrupted = false;
  const Finally restoreFlag([&] {
    if (interrupted) Thread::currentThread().interrupt();
  });
  while (true) {
    try {
      if (awaitTerminationOrNoWorkers()) return;
      serveOrphanedQueue();
    } catch (const InterruptedException&) {
      if (!std::exchange(interrupted, true)) abandonTasks();
    }
  }
}

ThreadPoolExecutor::Worker* ThreadPoolExecutor::currentWorker() const {
  const std::lock_guard guard(mainLock_);
  for (const auto& worker : workers_) {
    if (worker->runner.load() == internal::currentThreadId()) return worker.get();
  }
  return nullptr;
}

bool ThreadPoolExecutor::awaitTerminationOrNoWorkers() {
  const std::lock_guard guard(mainLock_);
  while (true) {
    const int control = ctl_.load();
    if (runStateAtLeast(control, TERMINATED)) return true;
    if (workerCountOf(control) == 0) return false;
    termination_.await();
  }
}

void ThreadPoolExecutor::serveOrphanedQueue() {
  try {
    if (addWorker(nullptr, /*core=*/false)) return;
  } catch (...) {
    if (internal::isThreadExiting()) throw;
  }

  // Stand in for the worker, and be counted as one so that the pool cannot terminate meanwhile.
  // If the compare-and-set fails, the caller comes round again.
  const int control = ctl_.load();
  if (runStateLessThan(control, STOP) && !workQueue_->isEmpty() &&
      workerCountOf(control) < maximumPoolSize_.load() && compareAndIncrementWorkerCount(control)) {
    const Finally leave([this] {
      decrementWorkerCount();
      const std::lock_guard guard(mainLock_);
      termination_.signalAll();
    });
    // The queue may be a delay queue, or be emptied by others, so neither `poll()` nor `take` will
    // do.
    const std::optional<Runnable> task = workQueue_->poll(std::chrono::milliseconds(10));
    if (task) reportingFailure([&] { task->run(); });
  }
  tryTerminate();
}

void ThreadPoolExecutor::closeForDestruction() noexcept {
  if (isLostInFork()) return;
  if (mainLock_.isHeldByCurrentThread())
    internal::fatal("terminated() cannot destroy its own pool");
  do {
    reportingFailure([this] { close(); });
  } while (!ThreadPoolExecutor::isTerminated());
  refuseStages();
  inFlight_.awaitNone();
  threads_->join();  // In case `close` threw, or a subclass has one of its own.
}

bool ThreadPoolExecutor::isLostInFork() noexcept {
  const std::uint32_t process = internal::forkCount();
  if (process_.load() == process) return false;
  if (inFlight_.isEmpty()) process_.store(process);
  // Look again: the thread in flight may be one of this process, which has just adopted the pool.
  return process_.load() != process;
}

void ThreadPoolExecutor::throwLostInFork() const {
  throw IllegalStateException(internal::describeObject(this) +
                              " was inherited through fork(), and its workers exist only in the "
                              "parent process. Make a new pool in the child.");
}

void ThreadPoolExecutor::warnIfSubclassOf(const std::type_info& libraryClass) noexcept {
  if (isLostInFork()) return;
  const std::lock_guard guard(mainLock_);
  if (ThreadPoolExecutor::isTerminated() || dynamicType_ == nullptr) return;
  if (*dynamicType_ == libraryClass) return;
  reportingFailure([&] {
    const std::string name = internal::typeName(*dynamicType_);
    std::fprintf(stderr,
                 "juc: %s was destroyed before its workers had stopped, so its hooks may have used "
                 "destroyed members. Call close() in its destructor, or create it as "
                 "juc::AutoClosing<%s>.\n",
                 name.c_str(), name.c_str());
  });
}

ThreadPoolExecutor::~ThreadPoolExecutor() {
  warnIfSubclassOf(typeid(ThreadPoolExecutor));
  ThreadPoolExecutor::closeForDestruction();
  if (!isLostInFork()) return;
  abandon(workQueue_);
  abandon(mainLock_);
  abandon(workers_);
  abandon(threads_);
}

}  // namespace juc
