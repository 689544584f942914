#include "juc/executors/internal/scheduled_future_task.h"

#include <algorithm>
#include <utility>

#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {
namespace {

struct Sequencer {
  /// @java ScheduledThreadPoolExecutor#sequencer
  Atomic<std::uint64_t> next{0};
};
constinit ProcessWide<Sequencer> sequencer("sequencer");

}  // namespace

ScheduledFutureTask::ScheduledFutureTask(std::shared_ptr<Pool> pool, Callable callable, Nanos delay,
                                         Nanos period)
    : FutureTask<>(std::move(callable)),
      pool_(std::move(pool)),
      sequenceNumber_(sequencer->next.fetch_add(1)),
      time_(triggerTime(delay)),
      period_(period) {}

const ScheduledFutureTask* ScheduledFutureTask::cast(const RunnableScheduledFuture& task) noexcept {
  return downcast<const ScheduledFutureTask>(&task);
}

Nanos ScheduledFutureTask::triggerTime(Nanos delay) noexcept {
  return deadlineAfter(std::max<Nanos>(delay, 0));
}

std::chrono::nanoseconds ScheduledFutureTask::getDelay() const {
  return std::chrono::nanoseconds(timeUntil(time_.load()));
}

std::weak_ordering ScheduledFutureTask::compareTo(const RunnableScheduledFuture& other) const {
  const ScheduledFutureTask* sibling = cast(other);
  return sibling != nullptr ? rank() <=> sibling->rank()
                            : RunnableScheduledFuture::compareTo(other);
}

void ScheduledFutureTask::setNextRunTime() noexcept {
  time_.store(period_ > 0 ? saturatingAdd(time_.load(), period_) : triggerTime(-period_));
}

bool ScheduledFutureTask::cancel(bool mayInterruptIfRunning) {
  if (!FutureTaskBase::cancel(mayInterruptIfRunning)) return false;
  if (heapIndex.load() < 0) return true;
  /// @deviation Java removes `this`, and so misses a task that has been decorated.
  const std::shared_ptr<RunnableScheduledFuture> queued = outerTask.lock();
  const Pool::Hold pool(*pool_);
  if (queued && pool && pool->getRemoveOnCancelPolicy()) pool->remove(queued);
  return true;
}

// The pool is held only between the calls of user code, since that may destroy it.
void ScheduledFutureTask::run() {
  if (!mayRun()) {
    cancel(/*mayInterruptIfRunning=*/false);
  } else if (!isPeriodic()) {
    FutureTaskBase::run();
  } else if (runAndReset()) {
    setNextRunTime();
    if (!tryRequeue()) cancel(/*mayInterruptIfRunning=*/false);
  }
}

bool ScheduledFutureTask::mayRun() const {
  const Pool::Hold pool(*pool_);
  return pool && pool->canRunInCurrentRunState(*this);
}

bool ScheduledFutureTask::tryRequeue() {
  const std::shared_ptr<RunnableScheduledFuture> task = outerTask.lock();
  const Pool::Hold pool(*pool_);
  return task && pool && pool->reExecutePeriodic(task);
}

}  // namespace juc::internal
