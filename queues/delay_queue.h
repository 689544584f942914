#pragma once

#include <chrono>
#include <concepts>
#include <cstddef>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/comparator.h"
#include "juc/queues/delayed.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/heap.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/locking.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A queue with no bound, from which an element can be taken only once its delay has run out.
///
/// ```cpp
/// struct Retry {
///   std::chrono::steady_clock::time_point due;
///   auto getDelay() const { return due - std::chrono::steady_clock::now(); }
/// };
/// juc::DelayQueue<Retry> retries;
/// Retry next = retries.take();  // sleeps until the earliest is due
/// ```
///
/// `take`, `poll`, `remove()` and `drainTo` give only elements that are due. The other members,
/// such as `size` and `peek`, see them all. `Compare` must agree with the delays. BlockingQueue has
/// the rules on elements, lifetime and ordering.
/// @java DelayQueue
/// @pairs q=heap getDelay=delayOf MAX_VALUE=UNBOUNDED
template <class E, class Compare = DelayOrder>
class DelayQueue : public BlockingQueue<E> {
  // A heap under one lock, with consumers that wait as *leader and followers*.
  //
  // If every consumer set its alarm for the head's deadline, all would wake and one would get the
  // element. So only one, the leader, waits with that timeout. The followers wait to be signalled.
  //
  //     leader      awaitNanos(head's delay) ... takes the head, and signals a follower
  //     follower    await() .................................... becomes the leader
  //
  // A new head makes the leader's alarm too late. So `offer` deposes it and signals one consumer,
  // which may or may not be the old leader, to set a new one.

  using Base = BlockingQueue<E>;
  using Item = internal::Item<E>;

#ifndef __clang__
  // As in BlockingQueue, this keeps g++'s message short.
  static_assert(internal::mayBeDelayed<E>(), "a Delayed element has a getDelay()");
#endif

 public:
  /// An empty queue.
  /// @java DelayQueue#DelayQueue()
  template <Delayed Element = E, Comparator<Element> = Compare>
    requires QueueElement<Element>
  DelayQueue() : DelayQueue(Compare()) {}

  /// An empty queue in the order that `compare` gives.
  /// @throws NullPointerException if that is a null pointer or an empty `std::function`.
  explicit DelayQueue(Compare compare)
    requires Delayed<E> && QueueElement<E> && Comparator<Compare, E>
      : heap_({internal::requireComparator(std::move(compare))}) {}

  /// A queue that starts with `elements`.
  /// @java DelayQueue#DelayQueue(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, DelayQueue> && Delayed<E> &&
             QueueElement<E> && Comparator<Compare, E>)
  explicit DelayQueue(Range&& elements) : DelayQueue() {
    this->addAll(std::forward<Range>(elements));
  }

  using Base::offer;
  using Base::put;

  /// Always returns true.
  /// @throws NullPointerException for a null pointer, which has no delay.
  /// @java DelayQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    if constexpr (!internal::HasDelay<E>) {
      if (!element) internal::throwNullElement();
    }
    callbacks_.forbid("insert");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const Item* added = heap_.offer(std::move(element));
    if (heap_.peek() == added) {
      leader_ = internal::NO_THREAD;
      available_.signal();
    }
    return true;
  }

  /// Never waits, since there is no bound.
  /// @java DelayQueue#put(E)
  void put(E&& element) override { offer(std::move(element)); }

  /// Never waits, since there is no bound.
  /// @java DelayQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout /*timeout*/) override { return offer(std::move(element)); }

  /// Removes the head if it is due.
  /// @java DelayQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const Item* first = heap_.peek();
    return first == nullptr || internal::delayOf(**first) > 0
               ? std::nullopt
               : heap_.template poll<std::optional<E>>();
  }

  /// Waits until there is a head and it is due, and removes it.
  /// @throws InterruptedException
  /// @java DelayQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    // However this consumer leaves, somebody must be left to watch the head.
    const internal::Finally handOver([this] {
      if (leader_ == internal::NO_THREAD && heap_.peek() != nullptr) available_.signal();
    });
    while (true) {
      const Item* first = heap_.peek();
      if (first == nullptr) {
        available_.await();
      } else {
        const internal::Nanos delay = internal::delayOf(**first);
        if (delay <= 0) return heap_.template poll<E>();
        first = nullptr;  // A wait lets go of the lock, and the head may then move.
        if (leader_ != internal::NO_THREAD) {
          available_.await();
        } else {
          const internal::ThreadId thisThread = internal::currentThreadId();
          leader_ = thisThread;
          const internal::Finally resign([&] {
            if (leader_ == thisThread) leader_ = internal::NO_THREAD;
          });
          available_.awaitNanos(std::chrono::nanoseconds(delay));
        }
      }
    }
  }

  /// Like `take`, but gives up after `timeout`.
  /// @throws InterruptedException
  /// @java DelayQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    internal::Nanos nanos = timeout.toNanos();
    const auto guard = internal::lockInterruptibly(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const internal::Finally handOver([this] {
      if (leader_ == internal::NO_THREAD && heap_.peek() != nullptr) available_.signal();
    });
    while (true) {
      const Item* first = heap_.peek();
      if (first == nullptr) {
        if (nanos <= 0) return std::nullopt;
        nanos = available_.awaitNanos(std::chrono::nanoseconds(nanos)).count();
      } else {
        const internal::Nanos delay = internal::delayOf(**first);
        if (delay <= 0) return heap_.template poll<std::optional<E>>();
        if (nanos <= 0) return std::nullopt;
        first = nullptr;
        // A thread that will be gone before the head is due would make a useless leader.
        if (nanos < delay || leader_ != internal::NO_THREAD) {
          nanos = available_.awaitNanos(std::chrono::nanoseconds(nanos)).count();
        } else {
          const internal::ThreadId thisThread = internal::currentThreadId();
          leader_ = thisThread;
          const internal::Finally resign([&] {
            if (leader_ == thisThread) leader_ = internal::NO_THREAD;
          });
          const internal::Nanos timeLeft =
              available_.awaitNanos(std::chrono::nanoseconds(delay)).count();
          nanos -= delay - timeLeft;  // That is the time spent waiting, so it cannot overflow.
        }
      }
    }
  }

  /// How many elements there are, whether or not they are due.
  /// @java DelayQueue#size()
  [[nodiscard]] std::size_t size() const override {
    const std::lock_guard guard(lock_);
    return heap_.size();
  }

  /// Always `UNBOUNDED`.
  /// @java DelayQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return Base::UNBOUNDED; }

  /// @java DelayQueue#clear()
  void clear() override {
    callbacks_.forbid("clear");
    std::vector<Item> removed;  // Declared before the guard, so destroyed after the unlock.
    const std::lock_guard guard(lock_);
    removed = heap_.clear();
  }

 protected:
  /// @java DelayQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const Item* first = heap_.peek();
    if (first != nullptr) visitor(**first);
  }

  /// @java DelayQueue#toArray()
  /// @pairs toArray=indexOf
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    return heap_.indexOf(matches).has_value();
  }

  /// @java DelayQueue#remove(Object)
  /// @pairs remove=removeAt
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Item removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::optional<std::size_t> index = heap_.indexOf(matches);
    if (index) removed = heap_.removeAt(*index);
    return index.has_value();
  }

  /// Java inherits a walk with an iterator.
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    std::vector<Item> removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    removed = heap_.removeIf([&](std::size_t index) { return matches(*heap_[index]); });
    return !removed.empty();
  }

  /// @java DelayQueue#drainTo(Collection,int)
  /// @pairs poll=takeOut
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    std::size_t drained = 0;
    while (drained < maxElements && heap_.peek() != nullptr && internal::delayOf(*heap_[0]) <= 0) {
      const std::size_t place = heap_.placeAfterPoll();
      sink(std::move(*heap_[0]));
      heap_.takeOut(0, place);
      ++drained;
    }
    return drained;
  }

 private:
  /// @java DelayQueue#q
  internal::Heap<Item, internal::ItemOrder<E, Compare>> heap_;
  /// Guards the heap and the leader. Unlocking it is each call's last access to the queue.
  /// @java DelayQueue#lock
  mutable ReentrantLock lock_;
  internal::CallbackGuard callbacks_;
  /// The consumer whose alarm is set for the head, or for an earlier head that has been removed.
  /// @java DelayQueue#leader
  internal::ThreadId leader_ = internal::NO_THREAD;
  /// @java DelayQueue#available
  const Condition available_ = lock_.newCondition();
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
