#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "juc/executors/callable.h"
#include "juc/executors/executor_service.h"
#include "juc/executors/runnable_scheduled_future.h"
#include "juc/executors/scheduled_future.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

namespace juc {
namespace internal {
class DelegatedScheduledExecutorService;
}

/// An ExecutorService that runs tasks after a delay, or periodically.
///
/// ```cpp
/// auto timer = juc::Executors::newScheduledThreadPool(1);
/// juc::ScheduledFuture<int> answer = timer->schedule([] { return 42; }, 10ms);
/// juc::ScheduledFuture<void> beat = timer->scheduleAtFixedRate([] { ping(); }, 0s, 1s);
/// beat.cancel(/*mayInterruptIfRunning=*/false);
/// ```
///
/// With an initial delay of 5, a period of 2 and runs that take 1, a fixed *rate* starts them at 5,
/// 7 and 9, and a fixed *delay* at 5, 8 and 11. A periodic task ends when it is cancelled, when a
/// run throws or when the executor shuts down. Delays are on the steady clock, and a negative one
/// is zero.
///
/// **Ordering.** Runs of one task never overlap, and each happens before the next.
/// @java ScheduledExecutorService
class ScheduledExecutorService : public virtual ExecutorService {
 public:
  /// Has `task` run once, after `delay`.
  /// @java ScheduledExecutorService#schedule(Callable,long,TimeUnit)
  /// @java ScheduledExecutorService#schedule(Runnable,long,TimeUnit)
  template <TaskFunction Function>
  ScheduledFuture<ResultOf<Function>> schedule(Function&& task, Timeout delay) {
    return doSchedule(std::forward<Function>(task), delay);
  }

  /// Has `object->run()` called once, after `delay`.
  template <class Object>
    requires std::convertible_to<std::shared_ptr<Object>, Runnable>
  ScheduledFuture<void> schedule(std::shared_ptr<Object> object, Timeout delay) {
    return schedule(Runnable(std::move(object)), delay);
  }

  /// Starts a run at `initialDelay`, and then at every `period` after that. A run that is late does
  /// not move the later ones, which follow at once until they have caught up.
  /// @throws IllegalArgumentException unless `period` is positive.
  /// @java ScheduledExecutorService#scheduleAtFixedRate(Runnable,long,long,TimeUnit)
  virtual ScheduledFuture<void> scheduleAtFixedRate(Runnable command, Timeout initialDelay,
                                                    Timeout period) = 0;

  /// Starts a run at `initialDelay`, and each later one `delay` after the last has ended.
  /// @throws IllegalArgumentException unless `delay` is positive.
  /// @java ScheduledExecutorService#scheduleWithFixedDelay(Runnable,long,long,TimeUnit)
  virtual ScheduledFuture<void> scheduleWithFixedDelay(Runnable command, Timeout initialDelay,
                                                       Timeout delay) = 0;

 protected:
  /// `schedule`, with the types erased.
  virtual std::shared_ptr<RunnableScheduledFuture> doSchedule(Callable task, Timeout delay) = 0;

 private:
  friend class internal::DelegatedScheduledExecutorService;
};

}  // namespace juc
