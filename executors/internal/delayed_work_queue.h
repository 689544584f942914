#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "juc/executors/internal/scheduled_future_task.h"
#include "juc/executors/runnable_scheduled_future.h"
#include "juc/queues/internal/delayed_heap_queue.h"
#include "juc/runnable.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A task in the heap, with the casts that Java repeats at each use done once.
struct TimerSlot {
  Runnable& operator*() noexcept { return task; }
  const Runnable& operator*() const noexcept { return task; }

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#setIndex(RunnableScheduledFuture,int)
  void setIndex(std::ptrdiff_t index) const noexcept;

  Runnable task;
  const RunnableScheduledFuture* future = nullptr;
  /// Null for a decorator.
  const ScheduledFutureTask* own = nullptr;
  /// A copy of `own`'s, so that sifting compares within the array.
  ScheduledFutureTask::Rank rank{};
};

struct TimerOrder {
  bool operator()(const TimerSlot& left, const TimerSlot& right) const {
    if (left.own != nullptr && right.own != nullptr) return left.rank < right.rank;
    return left.future->compareTo(*right.future) < 0;
  }
};

/// The scheduled pool's queue. It is like a DelayQueue, except that each task knows its own
/// position in the heap. Removing a cancelled one therefore needs no search, and takes logarithmic
/// time.
/// @java ScheduledThreadPoolExecutor.DelayedWorkQueue
class DelayedWorkQueue final : public DelayedHeapQueue<Runnable, TimerSlot, TimerOrder> {
 public:
  DelayedWorkQueue();

  using DelayedHeapQueue::offer;

  /// @throws ClassCastException unless `task` is a RunnableScheduledFuture.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#offer(Runnable)
  bool offer(Runnable&& task) override;

  /// `offer` for the pool, which knows the type.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#add(Runnable)
  void add(const std::shared_ptr<RunnableScheduledFuture>& task);

 private:
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#INITIAL_CAPACITY
  static constexpr std::size_t INITIAL_CAPACITY = 16;

  void insert(Runnable&& task, const RunnableScheduledFuture& future);

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#contains(Object)
  [[nodiscard]] bool findEqual(const Runnable& wanted, Predicate equals) const override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#remove(Object)
  bool removeEqual(const Runnable& unwanted, Predicate equals) override;

  /// Needs the lock.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#indexOf(Object)
  [[nodiscard]] std::optional<std::size_t> indexOf(const Runnable& task, Predicate equals) const;

  [[nodiscard]] Nanos delayOfHead() const override { return heap_[0].future->getDelay().count(); }
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
