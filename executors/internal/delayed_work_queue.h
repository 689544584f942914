#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/executors/internal/scheduled_future_task.h"
#include "juc/executors/runnable_scheduled_future.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/heap.h"
#include "juc/runnable.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A task in the heap, with the casts that Java repeats at each use done once.
struct TimerSlot {
  Runnable& operator*() noexcept { return task; }
  const Runnable& operator*() const noexcept { return task; }

  [[nodiscard]] Nanos getDelay() const { return future->getDelay().count(); }

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#setIndex(RunnableScheduledFuture,int)
  /// @pairs ScheduledFutureTask=own
  void setIndex(std::ptrdiff_t index) const noexcept;

  /// Null for a decorator.
  [[nodiscard]] const ScheduledFutureTask* own() const noexcept {
    return time == DECORATED ? nullptr : static_cast<const ScheduledFutureTask*>(future);
  }

  static constexpr Nanos DECORATED = -1;

  Runnable task;
  const RunnableScheduledFuture* future = nullptr;
  /// A copy of the task's, so that sifting compares within the array.
  Nanos time = DECORATED;
};

struct TimerOrder {
  bool operator()(const TimerSlot& left, const TimerSlot& right) const {
    const bool timesDecide = left.time != right.time && (left.time | right.time) >= 0;
    return timesDecide ? left.time < right.time : left.future->compareTo(*right.future) < 0;
  }
};

/// The scheduled pool's queue. It is like a DelayQueue, except that each task knows its own
/// position in the heap. Removing a cancelled one therefore needs no search, and takes logarithmic
/// time. Its consumers wait as leader and followers, which queues/delay_queue.h explains.
/// @java ScheduledThreadPoolExecutor.DelayedWorkQueue
/// @pairs queue=heap MAX_VALUE=UNBOUNDED
class DelayedWorkQueue final : public BlockingQueue<Runnable> {
 public:
  DelayedWorkQueue();

  using BlockingQueue::offer;
  using BlockingQueue::put;

  /// @throws ClassCastException unless `task` is a RunnableScheduledFuture.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#offer(Runnable)
  bool offer(Runnable&& task) override;

  /// `offer` for the pool, which knows the type.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#add(Runnable)
  bool add(const std::shared_ptr<RunnableScheduledFuture>& task);

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#put(Runnable)
  void put(Runnable&& task) override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#offer(Runnable,long,TimeUnit)
  bool offer(Runnable&& task, Timeout timeout) override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#poll()
  std::optional<Runnable> poll() override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#take()
  Runnable take() override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#poll(long,TimeUnit)
  std::optional<Runnable> poll(Timeout timeout) override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#size()
  [[nodiscard]] std::size_t size() const override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return UNBOUNDED; }

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#clear()
  /// @omits null, size: The whole array is handed over, so that the tasks are destroyed after the
  /// unlock.
  void clear() override;

 private:
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#INITIAL_CAPACITY
  static constexpr std::size_t INITIAL_CAPACITY = 16;

  /// `offer` once the cast is done: `future` is `task`.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#offer(Runnable)
  /// @pairs length=capacity
  /// @omits size, i, setIndex: `putIn` lengthens the array and sets the index, in an empty heap
  /// too.
  bool offer(Runnable&& task, const RunnableScheduledFuture& future);

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#peek()
  void visitHead(Visitor visitor) const override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#toArray()
  /// @pairs copyOf=indexOf
  [[nodiscard]] bool findMatch(Predicate matches) const override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#contains(Object)
  [[nodiscard]] bool findEqual(const Runnable& wanted, Predicate equals) const override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#remove(Object)
  /// @omits setIndex, null: `takeOut` does these, once no comparison can throw.
  bool removeEqual(const Runnable& unwanted, Predicate equals) override;

  bool removeMatch(Predicate matches) override;
  bool bulkRemove(Predicate matches) override;

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#drainTo(Collection,int)
  /// @pairs add=sink finishPoll=takeOut
  std::size_t drain(Sink sink, std::size_t maxElements) override;

  // The members from here on need the lock.

  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#indexOf(Object)
  /// @pairs 1=nullopt
  [[nodiscard]] std::optional<std::size_t> indexOf(const Runnable& task, Predicate equals) const;

  /// Takes out `first`, which is the head.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#finishPoll(RunnableScheduledFuture)
  /// @pairs f=task
  Runnable finishPoll(TimerSlot& first);

  /// Java's `queue` and `size`.
  Heap<TimerSlot, TimerOrder> heap_{TimerOrder()};
  /// Guards the heap and the leader. Unlocking it is each call's last access to the queue.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#lock
  mutable ReentrantLock lock_;
  CallbackGuard callbacks_;
  /// The consumer whose alarm is set for the head, or for an earlier head that has been removed.
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#leader
  ThreadId leader_ = NO_THREAD;
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#available
  const Condition available_ = lock_.newCondition();
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
