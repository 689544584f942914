#include "juc/executors/scheduled_thread_pool_executor.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/delayed_work_queue.h"
#include "juc/executors/internal/scheduled_future_task.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/process.h"

namespace juc {
namespace {

using internal::DelayedWorkQueue;
using internal::makeShared;
using internal::Nanos;
using internal::requireTask;
using internal::ScheduledFutureTask;

/// With a core size of zero, the one worker wakes this often until the next task is due.
/// @java ScheduledThreadPoolExecutor#DEFAULT_KEEPALIVE_MILLIS
constexpr std::chrono::milliseconds DEFAULT_KEEPALIVE_MILLIS{10};

struct Sequencer {
  /// @java ScheduledThreadPoolExecutor#sequencer
  internal::Atomic<std::uint64_t> next{0};
};
constinit internal::ProcessWide<Sequencer> sequencer("sequencer");

void requirePositive(Timeout time, const char* name) {
  if (time.toNanos() <= 0) {
    throw IllegalArgumentException(std::string(name) + " must be positive, but is " +
                                   std::to_string(time.toNanos()) + " ns");
  }
}

void checkDecorated(const std::shared_ptr<RunnableScheduledFuture>& task) {
  if (!task) throw NullPointerException("decorateTask() returned null");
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
    : ThreadPoolExecutor(corePoolSize, std::numeric_limits<int>::max(), DEFAULT_KEEPALIVE_MILLIS,
                         std::make_shared<DelayedWorkQueue>(), std::move(handler)),
      anchor_(std::make_shared<ScheduledFutureTask::Pool>(*this)) {}

Nanos ScheduledThreadPoolExecutor::triggerTime(Timeout delay) noexcept {
  return triggerTime(std::max<Nanos>(delay.toNanos(), 0));
}

Nanos ScheduledThreadPoolExecutor::triggerTime(Nanos delay) noexcept {
  return internal::deadlineAfter(delay);
}

std::shared_ptr<RunnableScheduledFuture> ScheduledThreadPoolExecutor::doSchedule(Callable task,
                                                                                 Timeout delay) {
  requireTask(task);
  const Nanos time = triggerTime(delay);
  const auto inner = makeShared<ScheduledFutureTask>(anchor_, std::move(task), time,
                                                     /*period=*/0, sequencer->next.fetch_add(1));
  std::shared_ptr<RunnableScheduledFuture> outer = decorateTask(inner->callable(), inner);
  checkDecorated(outer);
  inner->outerTask = outer;  // Even a single run needs it, for `cancel` to find it in the queue.
  delayedExecute(outer);
  return outer;
}

ScheduledFuture<void> ScheduledThreadPoolExecutor::scheduleAtFixedRate(Runnable command,
                                                                       Timeout initialDelay,
                                                                       Timeout period) {
  requireTask(command);
  requirePositive(period, "period");
  const Nanos time = triggerTime(initialDelay);
  const auto inner = makeShared<ScheduledFutureTask>(
      anchor_, std::move(command), time, period.toNanos(), sequencer->next.fetch_add(1));
  std::shared_ptr<RunnableScheduledFuture> outer = decorateTask(inner->callable(), inner);
  checkDecorated(outer);
  inner->outerTask = outer;
  delayedExecute(outer);
  return outer;
}

ScheduledFuture<void> ScheduledThreadPoolExecutor::scheduleWithFixedDelay(Runnable command,
                                                                          Timeout initialDelay,
                                                                          Timeout delay) {
  requireTask(command);
  requirePositive(delay, "delay");
  // The minus sign is all that tells a fixed delay from a fixed rate.
  const Nanos time = triggerTime(initialDelay);
  const auto inner = makeShared<ScheduledFutureTask>(
      anchor_, std::move(command), time, -delay.toNanos(), sequencer->next.fetch_add(1));
  std::shared_ptr<RunnableScheduledFuture> outer = decorateTask(inner->callable(), inner);
  checkDecorated(outer);
  inner->outerTask = outer;
  delayedExecute(outer);
  return outer;
}

void ScheduledThreadPoolExecutor::execute(Runnable command) {
  doSchedule(std::move(command), std::chrono::seconds(0));
}

std::shared_ptr<RunnableFuture> ScheduledThreadPoolExecutor::doSubmit(Callable task) {
  return doSchedule(std::move(task), std::chrono::seconds(0));
}

std::shared_ptr<RunnableScheduledFuture> ScheduledThreadPoolExecutor::decorateTask(
    Callable& /*callable*/, std::shared_ptr<RunnableScheduledFuture> task) {
  return task;
}

bool ScheduledThreadPoolExecutor::canRunInCurrentRunState(
    const RunnableScheduledFuture& task) const {
  if (!ThreadPoolExecutor::isShutdown()) return true;
  if (isStopped()) return false;
  return task.isPeriodic()
             ? continueExistingPeriodicTasksAfterShutdown_.load()
             : (executeExistingDelayedTasksAfterShutdown_.load() || task.getDelay().count() <= 0);
}

void ScheduledThreadPoolExecutor::delayedExecute(
    const std::shared_ptr<RunnableScheduledFuture>& task) {
  internal::InFlight::Scope inside = enter();
  if (isShutdown()) {
    reject(task, inside);
  } else {
    queueOf(*this).add(task);
    // Look again: a shutdown since the first look has gone through the queue without seeing this
    // task.
    /// @deviation Java leaves the task queued if the policies would keep it. But the pool may
    /// already have found its queue empty, and be about to terminate; the task would then never
    /// run.
    if (isShutdown() && remove(task)) {
      if (!task->isPeriodic() && executeExistingDelayedTasksAfterShutdown_.load())
        return reject(task, inside);
      inside.leave();  // Cancelling destroys the task's captures, which may own the pool.
      task->cancel(/*mayInterruptIfRunning=*/false);
    } else {
      withdrawingOnFailure(task, [this] { ensurePrestart(); });
    }
  }
}

bool ScheduledThreadPoolExecutor::reExecutePeriodic(
    const std::shared_ptr<RunnableScheduledFuture>& task) {
  if (canRunInCurrentRunState(*task)) {
    internal::despiteMemoryShortage([&] { queueOf(*this).add(task); });
    // Look again, as `delayedExecute` does.
    if (canRunInCurrentRunState(*task) || !remove(task)) {
      ensurePrestart();
      return true;
    }
  }
  return false;
}

void ScheduledThreadPoolExecutor::onShutdown() {
  BlockingQueue<Runnable>& queue = getQueue();
  const bool keepDelayed = getExecuteExistingDelayedTasksAfterShutdownPolicy();
  const bool keepPeriodic = getContinueExistingPeriodicTasksAfterShutdownPolicy();
  for (const Runnable& queued : internal::despiteMemoryShortage([&] { return queue.toArray(); })) {
    auto& task = *queued.as<RunnableScheduledFuture>();
    if ((task.isPeriodic() ? !keepPeriodic : (!keepDelayed && task.getDelay().count() > 0)) ||
        task.isCancelled()) {
      if (queue.remove(queued)) task.cancel(/*mayInterruptIfRunning=*/false);
    }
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
