#include "juc/executors/internal/scheduled_future_task.h"

#include <utility>

#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/internal/platform/deadline.h"

namespace juc::internal {

ScheduledFutureTask::ScheduledFutureTask(std::shared_ptr<Pool> pool, Callable callable,
                                         Nanos triggerTime, Nanos period,
                                         std::uint64_t sequenceNumber)
    : FutureTask<>(std::move(callable)),
      pool_(std::move(pool)),
      sequenceNumber_(sequenceNumber),
      time_(triggerTime),
      period_(period) {}

const ScheduledFutureTask* ScheduledFutureTask::cast(const RunnableScheduledFuture& task) noexcept {
  return downcast<const ScheduledFutureTask>(&task);
}

std::chrono::nanoseconds ScheduledFutureTask::getDelay() const {
  return std::chrono::nanoseconds(timeUntil(time_.load()));
}

std::weak_ordering ScheduledFutureTask::compareTo(const RunnableScheduledFuture& other) const {
  if (&other == this) return std::weak_ordering::equivalent;
  const ScheduledFutureTask* sibling = cast(other);
  if (sibling != nullptr) {
    const Nanos difference = saturatingAdd(time_.load(), -sibling->time_.load());
    if (difference < 0) return std::weak_ordering::less;
    if (difference > 0) return std::weak_ordering::greater;
    // Tasks that are due together start in the order in which they were scheduled.
    if (sequenceNumber_ < sibling->sequenceNumber_) return std::weak_ordering::less;
    return std::weak_ordering::greater;
  }
  return getDelay() <=> other.getDelay();
}

void ScheduledFutureTask::setNextRunTime() noexcept {
  if (period_ > 0) {
    time_.store(saturatingAdd(time_.load(), period_));
  } else {
    time_.store(ScheduledThreadPoolExecutor::triggerTime(-period_));
  }
}

bool ScheduledFutureTask::cancel(bool mayInterruptIfRunning) {
  const bool cancelled = FutureTaskBase::cancel(mayInterruptIfRunning);
  if (cancelled && heapIndex.load() >= 0) {
    /// @deviation Java removes `this`, and so misses a task that has been decorated.
    const std::shared_ptr<RunnableScheduledFuture> queued = outerTask.lock();
    const Pool::Hold pool(*pool_);
    if (queued && pool && pool->removeOnCancel_.load()) pool->remove(queued);
  }
  return cancelled;
}

// The pool is held only between the calls of user code, since that may destroy it.
void ScheduledFutureTask::run() {
  if (!canRunInCurrentRunState(*this)) {
    cancel(/*mayInterruptIfRunning=*/false);
  } else if (!isPeriodic()) {
    FutureTaskBase::run();
  } else if (runAndReset()) {
    setNextRunTime();
    const bool queued = reExecutePeriodic(outerTask.lock());
    if (!queued) cancel(/*mayInterruptIfRunning=*/false);
  }
}

bool ScheduledFutureTask::canRunInCurrentRunState(const RunnableScheduledFuture& task) const {
  const Pool::Hold pool(*pool_);
  return pool && pool->canRunInCurrentRunState(task);
}

bool ScheduledFutureTask::reExecutePeriodic(const std::shared_ptr<RunnableScheduledFuture>& task) {
  const Pool::Hold pool(*pool_);
  return task && pool && pool->reExecutePeriodic(task);
}

}  // namespace juc::internal
