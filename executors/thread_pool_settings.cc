// A ThreadPoolExecutor's construction, settings and statistics.

#include <algorithm>
#include <mutex>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/default_thread_factory.h"
#include "juc/executors/internal/worker.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/internal/support/describe.h"

namespace juc {

using namespace internal::pool_control;
using internal::InFlight;
using internal::Nanos;

namespace {

void checkSizes(int corePoolSize, int maximumPoolSize) {
  if (corePoolSize < 0) {
    throw IllegalArgumentException("corePoolSize must not be negative, but is " +
                                   std::to_string(corePoolSize));
  }
  if (maximumPoolSize <= 0) {
    throw IllegalArgumentException("maximumPoolSize must be positive, but is " +
                                   std::to_string(maximumPoolSize));
  }
  if (corePoolSize > maximumPoolSize) {
    throw IllegalArgumentException("corePoolSize " + std::to_string(corePoolSize) +
                                   " is above maximumPoolSize " + std::to_string(maximumPoolSize));
  }
}

void checkKeepAlive(Nanos keepAliveTime, bool coreThreadsTimeOut) {
  if (keepAliveTime < 0) {
    throw IllegalArgumentException("keepAliveTime must not be negative, but is " +
                                   std::to_string(keepAliveTime) + " ns");
  }
  if (keepAliveTime == 0 && coreThreadsTimeOut) {
    throw IllegalArgumentException("core threads cannot time out with a keepAliveTime of 0");
  }
}

template <class Handle>
void requireNonEmpty(const Handle& handle, const char* name) {
  if (!handle) throw NullPointerException(std::string(name) + " is empty");
}

}  // namespace

ThreadPoolExecutor::ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                                       std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                                       ThreadFactory threadFactory,
                                       RejectedExecutionHandler handler)
    : workQueue_(std::move(workQueue)),
      threadFactory_(threadFactory),
      handler_(handler),
      keepAliveTime_(keepAliveTime.toNanos()),
      corePoolSize_(corePoolSize),
      maximumPoolSize_(maximumPoolSize) {
  checkSizes(corePoolSize, maximumPoolSize);
  checkKeepAlive(keepAliveTime.toNanos(), /*coreThreadsTimeOut=*/false);
  requireNonEmpty(workQueue_, "workQueue");
  requireNonEmpty(threadFactory, "threadFactory");
  requireNonEmpty(handler, "handler");
}

ThreadPoolExecutor::ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                                       std::shared_ptr<BlockingQueue<Runnable>> workQueue)
    : ThreadPoolExecutor(corePoolSize, maximumPoolSize, keepAliveTime, std::move(workQueue),
                         internal::makeDefaultThreadFactory(), AbortPolicy()) {}

ThreadPoolExecutor::ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                                       std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                                       ThreadFactory threadFactory)
    : ThreadPoolExecutor(corePoolSize, maximumPoolSize, keepAliveTime, std::move(workQueue),
                         std::move(threadFactory), AbortPolicy()) {}

ThreadPoolExecutor::ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                                       std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                                       RejectedExecutionHandler handler)
    : ThreadPoolExecutor(corePoolSize, maximumPoolSize, keepAliveTime, std::move(workQueue),
                         internal::makeDefaultThreadFactory(), std::move(handler)) {}

void ThreadPoolExecutor::setThreadFactory(ThreadFactory threadFactory) {
  requireNonEmpty(threadFactory, "threadFactory");
  threadFactory_.store(std::move(threadFactory));
}

void ThreadPoolExecutor::setRejectedExecutionHandler(RejectedExecutionHandler handler) {
  requireNonEmpty(handler, "handler");
  handler_.store(std::move(handler));
}

// A sleeping worker chose between `take` and a timed `poll` by the old settings. So each setter
// that could change that choice interrupts the idle ones, and they choose again.

void ThreadPoolExecutor::setCorePoolSize(int corePoolSize) {
  checkSizes(corePoolSize, maximumPoolSize_.load());
  const InFlight::Scope inside = enter();
  const int delta = corePoolSize - corePoolSize_.exchange(corePoolSize);
  if (workerCountOf(ctl_.load()) > corePoolSize) {
    interruptIdleWorkers();
  } else if (delta > 0) {
    // At most one new worker per queued task, and none once the queue has run dry.
    std::size_t wanted = std::min(static_cast<std::size_t>(delta), workQueue_->size());
    for (; wanted > 0 && addWorker(nullptr, /*core=*/true); --wanted) {
      if (workQueue_->isEmpty()) break;
    }
  }
}

void ThreadPoolExecutor::setMaximumPoolSize(int maximumPoolSize) {
  checkSizes(corePoolSize_.load(), maximumPoolSize);
  const InFlight::Scope inside = enter();
  maximumPoolSize_.store(maximumPoolSize);
  if (workerCountOf(ctl_.load()) > maximumPoolSize) interruptIdleWorkers();
}

void ThreadPoolExecutor::allowCoreThreadTimeOut(bool value) {
  checkKeepAlive(keepAliveTime_.load(), value);
  const InFlight::Scope inside = enter();
  if (value != allowCoreThreadTimeOut_.load()) {
    allowCoreThreadTimeOut_.store(value);
    if (value) interruptIdleWorkers();
  }
}

void ThreadPoolExecutor::setKeepAliveTime(Timeout time) {
  checkKeepAlive(time.toNanos(), time.toNanos() == 0 && allowsCoreThreadTimeOut());
  const InFlight::Scope inside = enter();
  const Nanos keepAliveTime = time.toNanos();
  const Nanos delta = keepAliveTime - keepAliveTime_.exchange(keepAliveTime);
  if (delta < 0) interruptIdleWorkers();
}

int ThreadPoolExecutor::getPoolSize() const {
  const std::lock_guard guard(mainLock_);
  // A worker lowers the count before it leaves the set, so the set can outlast the pool.
  return runStateAtLeast(ctl_.load(), TIDYING) ? 0 : workers_.size();
}

int ThreadPoolExecutor::getActiveCount() const {
  const std::lock_guard guard(mainLock_);
  int count = 0;
  for (const auto& worker : workers_) {
    if (worker->isLocked()) ++count;
  }
  return count;
}

int ThreadPoolExecutor::getLargestPoolSize() const {
  const std::lock_guard guard(mainLock_);
  return largestPoolSize_;
}

std::int64_t ThreadPoolExecutor::getTaskCount() const {
  std::unique_lock guard(mainLock_);
  std::int64_t count = completedTaskCount_;
  for (const auto& worker : workers_) {
    count += worker->completedTasks.load();
    if (worker->isLocked()) ++count;
  }
  guard.unlock();  // The queue may have to wait for a lock of its own.
  return count + static_cast<std::int64_t>(workQueue_->size());
}

std::int64_t ThreadPoolExecutor::getCompletedTaskCount() const {
  const std::lock_guard guard(mainLock_);
  std::int64_t count = completedTaskCount_;
  for (const auto& worker : workers_) count += worker->completedTasks.load();
  return count;
}

std::string ThreadPoolExecutor::toString() const {
  std::int64_t completed;
  int poolSize;
  int active;
  {
    const std::lock_guard guard(mainLock_);
    completed = completedTaskCount_;
    active = 0;
    poolSize = workers_.size();
    for (const auto& worker : workers_) {
      completed += worker->completedTasks.load();
      if (worker->isLocked()) ++active;
    }
  }
  const int control = ctl_.load();
  const char* runState = isRunning(control)                     ? "Running"
                         : runStateAtLeast(control, TERMINATED) ? "Terminated"
                                                                : "Shutting down";
  return internal::describeObject(this) + "[" + runState +
         ", pool size = " + std::to_string(poolSize) +
         ", active threads = " + std::to_string(active) +
         ", queued tasks = " + std::to_string(workQueue_->size()) +
         ", completed tasks = " + std::to_string(completed) + "]";
}

}  // namespace juc
