#pragma once

#include <memory>

#include "juc/executors/callable.h"
#include "juc/executors/runnable_scheduled_future.h"
#include "juc/executors/scheduled_executor_service.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/internal/memory/anchor.h"
#include "juc/internal/platform/platform.h"

namespace juc {
namespace internal {
class ScheduledFutureTask;
}

/// A ThreadPoolExecutor that runs tasks when they are due.
///
/// ```cpp
/// juc::ScheduledThreadPoolExecutor timer(1);
/// timer.setRemoveOnCancelPolicy(true);   // for many timeouts that mostly get cancelled
/// juc::ScheduledFuture<void> tick = timer.scheduleAtFixedRate([] { poll(); }, 0ms, 10ms);
/// tick.cancel(/*mayInterruptIfRunning=*/false);
/// ```
///
/// Its queue has no bound, so only the core size matters. Tasks that are due together start in the
/// order in which they were scheduled. Every task is wrapped in a future, even one given to
/// `execute`, so an exception is kept there and not reported.
///
/// By default `shutdown` and `close` cancel periodic tasks, and wait for delayed ones to come due.
///
/// **Lifetime.** The destructor does not wait for that: it first cancels whatever is not yet due.
/// So does AutoClosing. The rest is as for ThreadPoolExecutor.
///
/// **Ordering.** See ScheduledExecutorService.
/// @java ScheduledThreadPoolExecutor
/// @pairs schedule=doSchedule
class ScheduledThreadPoolExecutor : public ThreadPoolExecutor, public ScheduledExecutorService {
 public:
  /// A pool with no threads yet.
  /// @throws IllegalArgumentException if `corePoolSize` is negative.
  /// @throws NullPointerException if the factory or the handler is empty.
  /// @java ScheduledThreadPoolExecutor#ScheduledThreadPoolExecutor(int,ThreadFactory,RejectedExecutionHandler)
  /// @java ScheduledThreadPoolExecutor#ScheduledThreadPoolExecutor(int,ThreadFactory)
  ScheduledThreadPoolExecutor(int corePoolSize, ThreadFactory threadFactory,
                              RejectedExecutionHandler handler = AbortPolicy());

  /// With the default factory.
  /// @java ScheduledThreadPoolExecutor#ScheduledThreadPoolExecutor(int)
  /// @java ScheduledThreadPoolExecutor#ScheduledThreadPoolExecutor(int,RejectedExecutionHandler)
  explicit ScheduledThreadPoolExecutor(int corePoolSize,
                                       RejectedExecutionHandler handler = AbortPolicy());

  /// Cancels what is not yet due, runs the rest, and waits.
  ~ScheduledThreadPoolExecutor() override;

  /// @java ScheduledThreadPoolExecutor#scheduleAtFixedRate(Runnable,long,long,TimeUnit)
  ScheduledFuture<void> scheduleAtFixedRate(Runnable command, Timeout initialDelay,
                                            Timeout period) override;

  /// @java ScheduledThreadPoolExecutor#scheduleWithFixedDelay(Runnable,long,long,TimeUnit)
  ScheduledFuture<void> scheduleWithFixedDelay(Runnable command, Timeout initialDelay,
                                               Timeout delay) override;

  /// `schedule` with no delay.
  /// @java ScheduledThreadPoolExecutor#execute(Runnable)
  void execute(Runnable command) override;

  /// Sets whether periodic tasks go on after `shutdown`. By default they do not.
  /// @java ScheduledThreadPoolExecutor#setContinueExistingPeriodicTasksAfterShutdownPolicy(boolean)
  void setContinueExistingPeriodicTasksAfterShutdownPolicy(bool value);

  /// Whether periodic tasks go on after `shutdown`.
  /// @java ScheduledThreadPoolExecutor#getContinueExistingPeriodicTasksAfterShutdownPolicy()
  [[nodiscard]] bool getContinueExistingPeriodicTasksAfterShutdownPolicy() const noexcept {
    return continueExistingPeriodicTasksAfterShutdown_.load();
  }

  /// Sets whether tasks that are not yet due at `shutdown` still run. By default they do.
  /// @java ScheduledThreadPoolExecutor#setExecuteExistingDelayedTasksAfterShutdownPolicy(boolean)
  void setExecuteExistingDelayedTasksAfterShutdownPolicy(bool value);

  /// Whether tasks that are not yet due at `shutdown` still run.
  /// @java ScheduledThreadPoolExecutor#getExecuteExistingDelayedTasksAfterShutdownPolicy()
  [[nodiscard]] bool getExecuteExistingDelayedTasksAfterShutdownPolicy() const noexcept {
    return executeExistingDelayedTasksAfterShutdown_.load();
  }

  /// Sets whether a cancelled task leaves the queue at once, in logarithmic time. By default it
  /// stays until it is due, though without its captures.
  /// @java ScheduledThreadPoolExecutor#setRemoveOnCancelPolicy(boolean)
  void setRemoveOnCancelPolicy(bool value) noexcept { removeOnCancel_.store(value); }

  /// Whether a cancelled task leaves the queue at once.
  /// @java ScheduledThreadPoolExecutor#getRemoveOnCancelPolicy()
  [[nodiscard]] bool getRemoveOnCancelPolicy() const noexcept { return removeOnCancel_.load(); }

 protected:
  /// Returns what is queued and handed to the caller in place of `task`: by default `task` itself.
  /// A wrapper must own `task` and pass its calls on. `callable` is what was scheduled, and may be
  /// used only until this returns.
  /// @java ScheduledThreadPoolExecutor#decorateTask(Callable,RunnableScheduledFuture)
  /// @java ScheduledThreadPoolExecutor#decorateTask(Runnable,RunnableScheduledFuture)
  virtual std::shared_ptr<RunnableScheduledFuture> decorateTask(
      Callable& callable, std::shared_ptr<RunnableScheduledFuture> task);

  /// @java ScheduledThreadPoolExecutor#schedule(Callable,long,TimeUnit)
  /// @java ScheduledThreadPoolExecutor#schedule(Runnable,long,TimeUnit)
  std::shared_ptr<RunnableScheduledFuture> doSchedule(Callable task, Timeout delay) override;

  /// @java ScheduledThreadPoolExecutor#submit(Callable)
  /// @java ScheduledThreadPoolExecutor#submit(Runnable)
  /// @java ScheduledThreadPoolExecutor#submit(Runnable,T)
  std::shared_ptr<RunnableFuture> doSubmit(Callable task) override;

 private:
  friend class internal::ScheduledFutureTask;

  /// When a new task with this delay is due. A negative delay counts as none.
  /// @java ScheduledThreadPoolExecutor#triggerTime(long,TimeUnit)
  static internal::Nanos triggerTime(Timeout delay) noexcept;

  /// The steady clock's reading after `delay`.
  /// @java ScheduledThreadPoolExecutor#triggerTime(long)
  /// @deviation Times saturate and are compared directly. Java's wrap round and are compared by
  /// subtraction, which a huge delay beside an overdue task can upset (JDK-8338765).
  static internal::Nanos triggerTime(internal::Nanos delay) noexcept;

  /// @java ScheduledThreadPoolExecutor#canRunInCurrentRunState(RunnableScheduledFuture)
  [[nodiscard]] bool canRunInCurrentRunState(const RunnableScheduledFuture& task) const;

  /// Queues a new task and makes sure of a worker. The task cannot be a new worker's first task, as
  /// it would be in the plain pool, because it is not due.
  /// @java ScheduledThreadPoolExecutor#delayedExecute(RunnableScheduledFuture)
  void delayedExecute(const std::shared_ptr<RunnableScheduledFuture>& task);

  /// Queues a periodic task again, and says whether it did.
  /// @java ScheduledThreadPoolExecutor#reExecutePeriodic(RunnableScheduledFuture)
  /// @deviation If not, the caller cancels it. That destroys captures, which may own the pool.
  /// @omits cancel, return: The result tells `run`, which cancels the task once it has let go of
  /// the pool.
  bool reExecutePeriodic(const std::shared_ptr<RunnableScheduledFuture>& task);

  /// Cancels the queued tasks that the policies do not keep.
  /// @java ScheduledThreadPoolExecutor#onShutdown()
  /// @omits instanceof: The queue accepts no other kind of task.
  void onShutdown() override;

  void closeForDestruction() noexcept override;

  /// @java ScheduledThreadPoolExecutor#continueExistingPeriodicTasksAfterShutdown
  internal::Atomic<bool> continueExistingPeriodicTasksAfterShutdown_{false};
  /// @java ScheduledThreadPoolExecutor#executeExistingDelayedTasksAfterShutdown
  internal::Atomic<bool> executeExistingDelayedTasksAfterShutdown_{true};
  /// @java ScheduledThreadPoolExecutor#removeOnCancel
  internal::Atomic<bool> removeOnCancel_{false};

  /// How the tasks, whose futures may outlive the pool, reach it.
  const std::shared_ptr<internal::Anchor<ScheduledThreadPoolExecutor>> anchor_;
};

}  // namespace juc
