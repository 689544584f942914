#pragma once

#include <chrono>
#include <optional>
#include <utility>

#include "juc/aqs/condition.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/queues/internal/heap_queue.h"
#include "juc/queues/internal/locking.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A heap whose head may leave only when it is due, with consumers that wait as *leader and
/// followers*. Java has this code twice, in DelayQueue and in the scheduled pool's queue.
///
/// If every consumer set its alarm for the head's deadline, all would wake and one would get the
/// element. So only one, the leader, waits with that timeout. The followers wait to be signalled.
///
///     leader      awaitNanos(head's delay) ... takes the head, and signals a follower
///     follower    await() .................................... becomes the leader
///
/// A new head makes the leader's alarm too late. So `offer` deposes it and signals one consumer,
/// which may or may not be the old leader, to set a new one.
template <class E, class Slot, class Less>
class DelayedHeapQueue : public HeapQueue<E, Slot, Less> {
  using Base = HeapQueue<E, Slot, Less>;

 public:
  /// Removes the head if it is due.
  /// @java DelayQueue#poll()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#poll()
  std::optional<E> poll() override { return this->pollAvailable(); }

  /// Waits until there is a head and it is due, and removes it.
  /// @throws InterruptedException
  /// @java DelayQueue#take()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    const auto guard = lockInterruptibly(lock_);
    const Finally handOver([this] { appointSuccessor(); });
    while (true) {
      const std::optional<Nanos> delay = delayIfAny();
      if (delay && *delay <= 0) return this->template dequeue<E>();
      if (!delay || leader_ != NO_THREAD) {
        available_.await();
      } else {
        lead(*delay);
      }
    }
  }

  /// Like `take`, but gives up after `timeout`.
  /// @throws InterruptedException
  /// @java DelayQueue#poll(long,TimeUnit)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    const Nanos deadline = deadlineAfter(timeout.toNanos());
    const auto guard = lockInterruptibly(lock_);
    const Finally handOver([this] { appointSuccessor(); });
    while (true) {
      const std::optional<Nanos> delay = delayIfAny();
      if (delay && *delay <= 0) return this->template dequeue<std::optional<E>>();
      const Nanos left = timeUntil(deadline);
      if (left <= 0) return std::nullopt;
      // A thread that will be gone before the head is due would make a useless leader.
      if (!delay || left < *delay || leader_ != NO_THREAD) {
        available_.awaitNanos(std::chrono::nanoseconds(left));
      } else {
        lead(*delay);
      }
    }
  }

 protected:
  using Base::Base;
  using Base::callbacks_;
  using Base::heap_;
  using Base::lock_;

  // The members from here on need the lock.

  /// The time until the head, which exists, is due.
  [[nodiscard]] virtual Nanos delayOfHead() const = 0;

  /// For `offer` to call when its element has become the head.
  void resetLeader() {
    leader_ = NO_THREAD;
    available_.signal();
  }

 private:
  [[nodiscard]] bool isHeadAvailable() const override { return delayIfAny() <= 0; }

  [[nodiscard]] std::optional<Nanos> delayIfAny() const {
    if (heap_.isEmpty()) return std::nullopt;
    const CallbackGuard::Scope calling(callbacks_);
    return delayOfHead();
  }

  void lead(Nanos delay) {
    const ThreadId self = currentThreadId();
    leader_ = self;
    const Finally resign([&] {
      if (leader_ == self) leader_ = NO_THREAD;
    });
    available_.awaitNanos(std::chrono::nanoseconds(delay));
  }

  /// However a consumer leaves, somebody must be left to watch the head.
  void appointSuccessor() {
    if (leader_ == NO_THREAD && !heap_.isEmpty()) available_.signal();
  }

  /// The consumer whose alarm is set for the head, or for an earlier head that has been removed.
  /// @java DelayQueue#leader
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#leader
  ThreadId leader_ = NO_THREAD;
  /// @java DelayQueue#available
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#available
  const Condition available_ = lock_.newCondition();
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
