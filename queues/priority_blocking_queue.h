#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/comparator.h"
#include "juc/queues/internal/heap_queue.h"
#include "juc/queues/internal/locking.h"
#include "juc/queues/internal/pass_on.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A queue with no bound, from which the *least* element leaves first.
///
/// ```cpp
/// juc::PriorityBlockingQueue<int> numbers;                   // smallest first
/// juc::PriorityBlockingQueue<int, std::greater<>> scores;    // largest first
/// numbers.addAll({3, 1, 2});
/// int one = numbers.take();
/// ```
///
/// That is Java's order, and the reverse of `std::priority_queue`'s. Equal elements leave in no
/// particular order, and a walk sees the heap's order and not the sorted one. If the comparator
/// throws, the queue is as it was. BlockingQueue has the rules on elements, lifetime and ordering.
/// @java PriorityBlockingQueue
template <class E, class Compare = std::less<E>>
class PriorityBlockingQueue
    : public internal::HeapQueue<E, internal::Item<E>, internal::ItemOrder<E, Compare>> {
  // A binary heap under one lock; internal/heap.h has the sifting. It is never full, so only
  // consumers wait, and there is only one condition.

  using Item = internal::Item<E>;
  using Base = internal::HeapQueue<E, Item, internal::ItemOrder<E, Compare>>;
  using Base::callbacks_;
  using Base::heap_;
  using Base::lock_;

 public:
  /// An empty queue.
  /// @java PriorityBlockingQueue#PriorityBlockingQueue()
  template <QueueElement Element = E, Comparator<Element> = Compare>
  PriorityBlockingQueue() : PriorityBlockingQueue(DEFAULT_INITIAL_CAPACITY) {}

  /// An empty queue with room for `initialCapacity` elements before it first grows.
  /// @throws IllegalArgumentException unless that is positive.
  /// @throws NullPointerException if `compare` is a null pointer or an empty `std::function`.
  /// @java PriorityBlockingQueue#PriorityBlockingQueue(int)
  /// @java PriorityBlockingQueue#PriorityBlockingQueue(int,Comparator)
  explicit PriorityBlockingQueue(std::ptrdiff_t initialCapacity, Compare compare = Compare())
    requires QueueElement<E> && Comparator<Compare, E>
      : Base({internal::requireComparator(std::move(compare))}) {
    heap_.moveTo(newArray(internal::requirePositiveCapacity(initialCapacity)));
  }

  /// A queue that starts with `elements`, and is built in linear time.
  /// @java PriorityBlockingQueue#PriorityBlockingQueue(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, PriorityBlockingQueue> && QueueElement<E> &&
             Comparator<Compare, E>)
  explicit PriorityBlockingQueue(Range&& elements, Compare compare = Compare())
      : PriorityBlockingQueue(1, std::move(compare)) {
    for (auto&& element : elements) {
      Item item;
      item.fill(E(internal::forwardElement<Range>(element)));
      internal::requireNonNull(*item);
      heap_.append(std::move(item));
    }
    heap_.heapify();
  }

  using Base::offer;

  /// Always returns true.
  /// @java PriorityBlockingQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    std::unique_lock guard(lock_);
    while (heap_.size() == heap_.capacity()) tryGrow(guard);
    this->enqueue(std::move(element));
    notEmpty_.signal();
    return true;
  }

  /// @java PriorityBlockingQueue#poll()
  std::optional<E> poll() override { return this->pollAvailable(); }

  /// @java PriorityBlockingQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (heap_.isEmpty()) notEmpty_.await();
    return dequeueAfterWaiting<E>();
  }

  /// @java PriorityBlockingQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (heap_.isEmpty()) {
      if (timeout.toNanos() <= 0) return std::nullopt;
      timeout = notEmpty_.awaitNanos(timeout);
    }
    return dequeueAfterWaiting<std::optional<E>>();
  }

  /// What orders the elements.
  /// @java PriorityBlockingQueue#comparator()
  [[nodiscard]] const Compare& comparator() const noexcept { return heap_.less().compare; }

 private:
  /// @java PriorityBlockingQueue#DEFAULT_INITIAL_CAPACITY
  static constexpr std::ptrdiff_t DEFAULT_INITIAL_CAPACITY = 11;

  static std::vector<Item> newArray(std::size_t capacity) {
    std::vector<Item> array;
    array.reserve(capacity);
    return array;
  }

  /// Allocates with the lock released, so that consumers need not wait for the allocator. It may
  /// achieve nothing, and the caller looks again.
  /// @java PriorityBlockingQueue#tryGrow(Object[],int)
  void tryGrow(std::unique_lock<ReentrantLock>& guard) {
    const std::size_t oldCapacity = heap_.capacity();
    guard.unlock();
    std::vector<Item> array;
    if (allocationSpinLock_.exchange(true)) {
      // Another producer is allocating.
      for (internal::Backoff backoff; allocationSpinLock_.load();) backoff.pause();
    } else {
      const internal::Finally release([this] { allocationSpinLock_.store(false); });
      array = newArray(heap_.grown(oldCapacity));
    }
    guard.lock();
    if (array.capacity() > heap_.capacity()) heap_.moveTo(std::move(array));
  }

  template <class Result>
  Result dequeueAfterWaiting() {
    return internal::passSignalOnIfThrows(notEmpty_,
                                          [&] { return this->template dequeue<Result>(); });
  }

  /// @java PriorityBlockingQueue#notEmpty
  const Condition notEmpty_ = lock_.newCondition();
  /// @java PriorityBlockingQueue#allocationSpinLock
  internal::Atomic<bool> allocationSpinLock_{false};
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
