#pragma once

#include <chrono>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "juc/executors/future_task.h"
#include "juc/executors/runnable_scheduled_future.h"
#include "juc/internal/memory/anchor.h"
#include "juc/internal/platform/platform.h"

namespace juc {

class ScheduledThreadPoolExecutor;

namespace internal {

/// A FutureTask with a time. A periodic one never leaves the state NEW by running: it moves its
/// time on, and puts itself back in the queue. It is out of the queue while it runs, so runs cannot
/// overlap.
/// @java ScheduledThreadPoolExecutor.ScheduledFutureTask
class ScheduledFutureTask final : public FutureTask<>, public RunnableScheduledFuture {
 public:
  using Pool = Anchor<ScheduledThreadPoolExecutor>;

  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#ScheduledFutureTask(Callable,long,long)
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#ScheduledFutureTask(Runnable,V,long,long)
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#ScheduledFutureTask(Runnable,V,long,long,long)
  ScheduledFutureTask(std::shared_ptr<Pool> pool, Callable callable, Nanos triggerTime,
                      Nanos period, std::uint64_t sequenceNumber);

  /// `task` as one of these, or null if it is a decorator.
  static const ScheduledFutureTask* cast(const RunnableScheduledFuture& task) noexcept;

  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#getDelay(TimeUnit)
  [[nodiscard]] std::chrono::nanoseconds getDelay() const override;

  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#compareTo(Delayed)
  /// @pairs ScheduledFutureTask=cast
  /// @pairs 0=equivalent 1=less 1=greater ScheduledFutureTask=sibling
  [[nodiscard]] std::weak_ordering compareTo(const RunnableScheduledFuture& other) const override;

  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#isPeriodic()
  [[nodiscard]] bool isPeriodic() const override { return period_ != 0; }

  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#cancel(boolean)
  bool cancel(bool mayInterruptIfRunning) override;

  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#run()
  void run() override;

  [[nodiscard]] Nanos time() const noexcept { return time_.load(); }

  using FutureTaskBase::callable;

  /// What the queue holds: this task or its decorator. Set before it is first queued. Weak, since
  /// either way it would be a cycle.
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#outerTask
  std::weak_ptr<RunnableScheduledFuture> outerTask;

  /// Where it is in the heap, or -1 once it has left. Written under the queue's lock. It stays zero
  /// if a decorator is queued in its place.
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#heapIndex
  mutable Atomic<std::ptrdiff_t> heapIndex{0};

 private:
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#setNextRunTime()
  void setNextRunTime() noexcept;

  // Java's inner class calls these two on its outer object. Here each holds the pool for the length
  // of the call, and returns false if the pool is gone.
  [[nodiscard]] bool canRunInCurrentRunState(const RunnableScheduledFuture& task) const;
  bool reExecutePeriodic(const std::shared_ptr<RunnableScheduledFuture>& task);

  const std::shared_ptr<Pool> pool_;
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#sequenceNumber
  const std::uint64_t sequenceNumber_;
  /// When the next run is due.
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#time
  Atomic<Nanos> time_;
  /// Zero for a single run, positive for a fixed rate, and negative for a fixed delay.
  /// @java ScheduledThreadPoolExecutor.ScheduledFutureTask#period
  const Nanos period_;
};

}  // namespace internal
}  // namespace juc
