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
Handle nonEmpty(Handle handle, const char* name) {
  if (!handle) throw NullPointerException(std::string(name) + " is empty");
  return handle;
}

}  // namespace

ThreadPoolExecutor::ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                                       std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                                       ThreadFactory threadFactory,
                                       RejectedExecutionHandler handler)
    : workQueue_(nonEmpty(std::move(workQueue), "workQueue")),
      threadFactory_(nonEmpty(std::move(threadFactory), "threadFactory")),
      handler_(nonEmpty(std::move(handler), "handler")),
      keepAliveTime_(keepAliveTime.toNanos()),
      corePoolSize_(corePoolSize),
      maximumPoolSize_(maximumPoolSize) {
  checkSizes(corePoolSize, maximumPoolSize);
  checkKeepAlive(keepAliveTime.toNanos(), /*coreThreadsTimeOut=*/false);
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
  threadFactory_.store(nonEmpty(std::move(threadFactory), "threadFactory"));
}

void ThreadPoolExecutor::setRejectedExecutionHandler(RejectedExecutionHandler handler) {
  handler_.store(nonEmpty(std::move(handler), "handler"));
}

// A sleeping worker chose between `take` and a timed `poll` by the old settings. So each setter
// that could change that choice interrupts the idle ones, and they choose again.

void ThreadPoolExecutor::setCorePoolSize(int corePoolSize) {
  checkSizes(corePoolSize, maximumPoolSize_.load());
  const InFlight::Scope inside = enter();
  const int increase = corePoolSize - corePoolSize_.exchange(corePoolSize);
  if (workerCountOf(ctl_.load()) > corePoolSize) {
    interruptIdleWorkers();
  } else if (increase > 0) {
    // At most one new worker per queued task, and none once the queue has run dry.
    std::size_t wanted = std::min(static_cast<std::size_t>(increase), workQueue_->size());
    while (wanted > 0 && addWorker(nullptr, /*core=*/true) && !workQueue_->isEmpty()) --wanted;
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
  if (allowCoreThreadTimeOut_.exchange(value) != value && value) interruptIdleWorkers();
}

void ThreadPoolExecutor::setKeepAliveTime(Timeout time) {
  checkKeepAlive(time.toNanos(), allowsCoreThreadTimeOut());
  const InFlight::Scope inside = enter();
  if (time.toNanos() < keepAliveTime_.exchange(time.toNanos())) interruptIdleWorkers();
}

/// One walk over the workers, for all the getters that need one.
struct ThreadPoolExecutor::Statistics {
  int workers = 0;
  int active = 0;
  std::int64_t completed = 0;
};

ThreadPoolExecutor::Statistics ThreadPoolExecutor::statistics() const {
  const std::lock_guard guard(mainLock_);
  Statistics totals{.workers = static_cast<int>(workers_.size()), .completed = completedTaskCount_};
  for (const auto& worker : workers_) {
    totals.completed += worker->completedTasks.load();
    if (worker->isLocked()) ++totals.active;
  }
  return totals;
}

int ThreadPoolExecutor::getPoolSize() const {
  const std::lock_guard guard(mainLock_);
  // A worker lowers the count before it leaves the set, so the set can outlast the pool.
  return runStateAtLeast(ctl_.load(), TIDYING) ? 0 : static_cast<int>(workers_.size());
}

int ThreadPoolExecutor::getActiveCount() const { return statistics().active; }

int ThreadPoolExecutor::getLargestPoolSize() const {
  const std::lock_guard guard(mainLock_);
  return largestPoolSize_;
}

std::int64_t ThreadPoolExecutor::getTaskCount() const {
  const Statistics totals = statistics();
  return totals.completed + totals.active + static_cast<std::int64_t>(workQueue_->size());
}

std::int64_t ThreadPoolExecutor::getCompletedTaskCount() const { return statistics().completed; }

std::string ThreadPoolExecutor::toString() const {
  const Statistics totals = statistics();
  const int control = ctl_.load();
  const char* runState = "Shutting down";
  if (isRunning(control)) runState = "Running";
  if (runStateAtLeast(control, TERMINATED)) runState = "Terminated";
  return internal::describeObject(this) + "[" + runState +
         ", pool size = " + std::to_string(totals.workers) +
         ", active threads = " + std::to_string(totals.active) +
         ", queued tasks = " + std::to_string(workQueue_->size()) +
         ", completed tasks = " + std::to_string(totals.completed) + "]";
}

}  // namespace juc
