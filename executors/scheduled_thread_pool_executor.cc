#include "juc/executors/scheduled_thread_pool_executor.h"

#include <chrono>
#include <limits>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/default_thread_factory.h"
#include "juc/executors/internal/delayed_work_queue.h"
#include "juc/executors/internal/scheduled_future_task.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/internal/platform/despite_memory.h"

namespace juc {
namespace {

using internal::DelayedWorkQueue;
using internal::Nanos;
using internal::ScheduledFutureTask;

/// With a core size of zero, the one worker wakes this often until the next task is due.
/// @java ScheduledThreadPoolExecutor#DEFAULT_KEEPALIVE_MILLIS
constexpr std::chrono::milliseconds DEFAULT_KEEPALIVE_MILLIS{10};

Nanos requirePositive(Timeout time, const std::string& name) {
  if (time.toNanos() <= 0) {
    throw IllegalArgumentException(name + " must be positive, but is " +
                                   std::to_string(time.toNanos()) + " ns");
  }
  return time.toNanos();
}

DelayedWorkQueue& queueOf(const ThreadPoolExecutor& pool) {
  return static_cast<DelayedWorkQueue&>(pool.getQueue());
}

}  // namespace

ScheduledThreadPoolExecutor::ScheduledThreadPoolExecutor(int corePoolSize,
                                                         ThreadFactory threadFactory,
                                                         RejectedExecutionHandler handler)
    : ThreadPoolExecutor(corePoolSize, std::numeric_limits<int>::max(), DEFAULT_KEEPALIVE_MILLIS,
                         std::make_shared<DelayedWorkQueue>(), std::move(threadFactory),
                         std::move(handler)),
      anchor_(std::make_shared<ScheduledFutureTask::Pool>(*this)) {}

ScheduledThreadPoolExecutor::ScheduledThreadPoolExecutor(int corePoolSize,
                                                         RejectedExecutionHandler handler)
    : ScheduledThreadPoolExecutor(corePoolSize, internal::makeDefaultThreadFactory(),
                                  std::move(handler)) {}

std::shared_ptr<RunnableScheduledFuture> ScheduledThreadPoolExecutor::doSchedule(Callable task,
                                                                                 Timeout delay) {
  return scheduleTask(std::move(task), delay, /*period=*/0);
}

ScheduledFuture<void> ScheduledThreadPoolExecutor::scheduleAtFixedRate(Runnable command,
                                                                       Timeout initialDelay,
                                                                       Timeout period) {
  return scheduleTask(std::move(command), initialDelay, requirePositive(period, "period"));
}

ScheduledFuture<void> ScheduledThreadPoolExecutor::scheduleWithFixedDelay(Runnable command,
                                                                          Timeout initialDelay,
                                                                          Timeout delay) {
  return scheduleTask(std::move(command), initialDelay, -requirePositive(delay, "delay"));
}

void ScheduledThreadPoolExecutor::execute(Runnable command) { doSubmit(std::move(command)); }

std::shared_ptr<RunnableFuture> ScheduledThreadPoolExecutor::doSubmit(Callable task) {
  return doSchedule(std::move(task), std::chrono::seconds(0));
}

std::shared_ptr<RunnableScheduledFuture> ScheduledThreadPoolExecutor::scheduleTask(Callable task,
                                                                                   Timeout delay,
                                                                                   Nanos period) {
  const auto inner =
      internal::makeShared<ScheduledFutureTask>(anchor_, std::move(task), delay.toNanos(), period);
  std::shared_ptr<RunnableScheduledFuture> outer = decorateTask(inner->callable(), inner);
  if (!outer) throw NullPointerException("decorateTask() returned null");
  inner->outerTask = outer;
  delayedExecute(outer);
  return outer;
}

std::shared_ptr<RunnableScheduledFuture> ScheduledThreadPoolExecutor::decorateTask(
    Callable& /*callable*/, std::shared_ptr<RunnableScheduledFuture> task) {
  return task;
}

bool ScheduledThreadPoolExecutor::canRunInCurrentRunState(
    const RunnableScheduledFuture& task) const {
  if (!ThreadPoolExecutor::isShutdown()) return true;
  if (isStopped()) return false;
  if (task.isPeriodic()) return continueExistingPeriodicTasksAfterShutdown_.load();
  return executeExistingDelayedTasksAfterShutdown_.load() || task.getDelay().count() <= 0;
}

void ScheduledThreadPoolExecutor::delayedExecute(
    const std::shared_ptr<RunnableScheduledFuture>& task) {
  internal::InFlight::Scope inside = enter();
  if (isShutdown()) return reject(task, inside);
  queueOf(*this).add(task);
  // Look again: a shutdown since the first look has gone through the queue without seeing this
  // task.
  /// @deviation Java leaves the task queued if the policies would keep it. But the pool may already
  /// have found its queue empty, and be about to terminate; the task would then never run.
  if (!isShutdown() || !remove(task)) return ensureWorkerFor(task);
  if (!task->isPeriodic() && getExecuteExistingDelayedTasksAfterShutdownPolicy())
    return reject(task, inside);
  inside.leave();
  task->cancel(/*mayInterruptIfRunning=*/false);
}

bool ScheduledThreadPoolExecutor::reExecutePeriodic(
    const std::shared_ptr<RunnableScheduledFuture>& task) {
  if (!canRunInCurrentRunState(*task)) return false;
  internal::despiteMemoryShortage([&] { queueOf(*this).add(task); });
  if (!canRunInCurrentRunState(*task) && remove(task)) return false;
  ensurePrestart();
  return true;
}

void ScheduledThreadPoolExecutor::onShutdown() {
  const bool keepDelayed = getExecuteExistingDelayedTasksAfterShutdownPolicy();
  const bool keepPeriodic = getContinueExistingPeriodicTasksAfterShutdownPolicy();
  const auto isUnwanted = [&](const RunnableScheduledFuture& task) {
    return (task.isPeriodic() ? !keepPeriodic : !keepDelayed && task.getDelay().count() > 0) ||
           task.isCancelled();
  };
  for (const Runnable& queued :
       internal::despiteMemoryShortage([this] { return getQueue().toArray(); })) {
    auto& task = *queued.as<RunnableScheduledFuture>();
    if (isUnwanted(task) && getQueue().remove(queued)) task.cancel(/*mayInterruptIfRunning=*/false);
  }
  tryTerminate();
}

void ScheduledThreadPoolExecutor::setContinueExistingPeriodicTasksAfterShutdownPolicy(bool value) {
  const internal::InFlight::Scope inside = enter();
  continueExistingPeriodicTasksAfterShutdown_.store(value);
  if (!value && isShutdown()) onShutdown();
}

void ScheduledThreadPoolExecutor::setExecuteExistingDelayedTasksAfterShutdownPolicy(bool value) {
  const internal::InFlight::Scope inside = enter();
  executeExistingDelayedTasksAfterShutdown_.store(value);
  if (!value && isShutdown()) onShutdown();
}

void ScheduledThreadPoolExecutor::closeForDestruction() noexcept {
  if (isLostInFork()) return anchor_->abandon();
  continueExistingPeriodicTasksAfterShutdown_.store(false);
  executeExistingDelayedTasksAfterShutdown_.store(false);
  ThreadPoolExecutor::closeForDestruction();
  anchor_->lift();
}

ScheduledThreadPoolExecutor::~ScheduledThreadPoolExecutor() {
  warnIfSubclassOf(typeid(ScheduledThreadPoolExecutor));
  ScheduledThreadPoolExecutor::closeForDestruction();
}

}  // namespace juc
