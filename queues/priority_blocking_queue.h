#pragma once

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/comparator.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/heap.h"
#include "juc/queues/internal/item.h"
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
/// @pairs queue=heap test=matches accept=visitor MAX_VALUE=UNBOUNDED
/// @pairs siftUpUsingComparator=siftUp siftDownUsingComparator=siftDown
/// @pairs siftUpComparable=siftUp siftDownComparable=siftDown
/// @omits cmp: There is always a comparator, `std::less` by default, so one way of sifting serves.
template <class E, class Compare = std::less<E>>
class PriorityBlockingQueue : public BlockingQueue<E> {
  // A binary heap under one lock; internal/heap.h has the sifting. It is never full, so only
  // consumers wait, and there is only one condition.

  using Base = BlockingQueue<E>;
  using Item = internal::Item<E>;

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
  /// @pairs max=requirePositiveCapacity comparator=requireComparator
  explicit PriorityBlockingQueue(std::ptrdiff_t initialCapacity, Compare compare = Compare())
    requires QueueElement<E> && Comparator<Compare, E>
      : heap_({internal::requireComparator(std::move(compare))}) {
    std::vector<Item> array;
    array.reserve(internal::requirePositiveCapacity(initialCapacity));
    heap_.moveTo(std::move(array));
  }

  /// A queue that starts with `elements`, and is built in linear time.
  /// @java PriorityBlockingQueue#PriorityBlockingQueue(Collection)
  /// @omits *: Java takes over the order of a sorted set or of another such queue. Here the order
  /// is part of the type, so every range is treated alike.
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
  using Base::put;

  /// Always returns true.
  /// @java PriorityBlockingQueue#offer(E)
  /// @pairs length=capacity
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    std::unique_lock guard(lock_);
    while (heap_.size() >= heap_.capacity()) tryGrow(guard, heap_.capacity());
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t place = heap_.siftUp(heap_.size(), element);
    heap_.putIn(place, std::move(element));
    notEmpty_.signal();
    return true;
  }

  /// Never waits, since there is no bound.
  /// @java PriorityBlockingQueue#put(E)
  void put(E&& element) override { offer(std::move(element)); }

  /// Never waits, since there is no bound.
  /// @java PriorityBlockingQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout /*timeout*/) override { return offer(std::move(element)); }

  /// @java PriorityBlockingQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    return heap_.isEmpty() ? std::nullopt : dequeue<std::optional<E>>();
  }

  /// @java PriorityBlockingQueue#take()
  /// @omits result: The element goes straight to the caller, since a second move could throw and
  /// lose it.
  E take() override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (heap_.isEmpty()) notEmpty_.await();
    return internal::passSignalOnIfThrows(notEmpty_, [&] { return dequeue<E>(); });
  }

  /// @java PriorityBlockingQueue#poll(long,TimeUnit)
  /// @pairs dequeue=isEmpty result=dequeue
  /// @omits result: The element goes straight to the caller, since a second move could throw and
  /// lose it.
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (heap_.isEmpty() && nanos.count() > 0) nanos = notEmpty_.awaitNanos(nanos);
    if (heap_.isEmpty()) return std::nullopt;
    return internal::passSignalOnIfThrows(notEmpty_, [&] { return dequeue<std::optional<E>>(); });
  }

  /// What orders the elements.
  /// @java PriorityBlockingQueue#comparator()
  /// @pairs comparator=compare
  [[nodiscard]] const Compare& comparator() const noexcept { return heap_.less().compare; }

  /// @java PriorityBlockingQueue#size()
  [[nodiscard]] std::size_t size() const override {
    const std::lock_guard guard(lock_);
    return heap_.size();
  }

  /// Always `UNBOUNDED`.
  /// @java PriorityBlockingQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return Base::UNBOUNDED; }

  /// @java PriorityBlockingQueue#clear()
  /// @omits *: The whole array is handed over, so that the elements are destroyed after the unlock.
  void clear() override {
    callbacks_.forbid("clear");
    std::vector<Item> removed;  // Declared before the guard, so destroyed after the unlock.
    const std::lock_guard guard(lock_);
    removed = heap_.clear();
  }

 protected:
  /// @java PriorityBlockingQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (!heap_.isEmpty()) visitor(*heap_[0]);
  }

  /// @java PriorityBlockingQueue#contains(Object)
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    return heap_.indexOf(matches).has_value();
  }

  /// @java PriorityBlockingQueue#forEach(Consumer)
  /// @java PriorityBlockingQueue#toArray()
  /// @omits requireNonNull: A Visitor cannot be null.
  void visitAll(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (std::size_t index = 0; index < heap_.size(); ++index) visitor(*heap_[index]);
  }

  /// @java PriorityBlockingQueue#remove(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Item removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::optional<std::size_t> index = heap_.indexOf(matches);
    if (!index) return false;
    removed = heap_.removeAt(*index);
    return true;
  }

  /// All the questions come before any change, so a predicate that throws removes nothing.
  /// @java PriorityBlockingQueue#bulkRemove(Predicate)
  /// @pairs nBits=deathRow setBit=deathRow  heapify=removeIf
  /// @omits w, null, heapify: `Heap::removeIf` closes the gaps and restores the order. It does so
  /// on pointers first, in case the comparator throws.
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    std::vector<Item> removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t end = heap_.size();
    std::size_t index = 0;
    while (index < end && !matches(*heap_[index])) ++index;
    if (index >= end) return false;
    const std::size_t begin = index;
    std::vector<bool> deathRow(end - begin);
    deathRow[0] = true;
    for (index = begin + 1; index < end; ++index) {
      if (matches(*heap_[index])) deathRow[index - begin] = true;
    }
    removed = heap_.removeIf([&](std::size_t at) { return at >= begin && deathRow[at - begin]; });
    return true;
  }

  /// @java PriorityBlockingQueue#drainTo(Collection,int)
  /// @pairs dequeue=takeOut
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t available = std::min(heap_.size(), maxElements);
    for (std::size_t drained = 0; drained < available; ++drained) {
      const std::size_t place = heap_.placeAfterPoll();
      sink(std::move(*heap_[0]));
      heap_.takeOut(0, place);
    }
    return available;
  }

 private:
  /// @java PriorityBlockingQueue#DEFAULT_INITIAL_CAPACITY
  static constexpr std::ptrdiff_t DEFAULT_INITIAL_CAPACITY = 11;

  /// Allocates with the lock released, so that consumers need not wait for the allocator. It may
  /// achieve nothing, and the caller looks again.
  /// @java PriorityBlockingQueue#tryGrow(Object[],int)
  /// @pairs arraycopy=moveTo newCap=newCapacity newLength=growth
  /// @pairs compareAndSet=exchange 0=false
  /// @omits queue: Without the lock the array may not be looked at, so a needless one is dropped
  /// later.
  void tryGrow(std::unique_lock<ReentrantLock>& guard, std::size_t oldCapacity) {
    guard.unlock();
    std::optional<std::vector<Item>> newArray;
    if (!allocationSpinLock_.exchange(true)) {
      const internal::Finally release([this] { allocationSpinLock_.store(false); });
      const std::size_t growth = oldCapacity < 64 ? oldCapacity + 2 : oldCapacity >> 1;
      const std::size_t newCapacity = oldCapacity + growth;
      newArray.emplace().reserve(newCapacity);
    }
    if (!newArray) {
      // Another producer is allocating.
      for (internal::Backoff backoff; allocationSpinLock_.load();) backoff.pause();
    }
    guard.lock();
    if (newArray && newArray->capacity() > heap_.capacity()) heap_.moveTo(std::move(*newArray));
  }

  /// Takes out the head, which exists. Needs the lock.
  /// @java PriorityBlockingQueue#dequeue()
  /// @pairs es=heap x=moved n=last
  /// @omits cmp: There is always a comparator, so one way of sifting serves.
  /// @omits null: `takeOut` shortens the array, once nothing can throw.
  template <class Result>
  Result dequeue() {
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t last = heap_.size() - 1;
    const Item& moved = heap_[last];
    std::size_t place = 0;
    if (last > 0) place = heap_.siftDown(0, moved, last);
    Result result = internal::moveInto<Result>(*heap_[0]);
    heap_.takeOut(0, place);
    return result;
  }

  /// Java's `queue`, `size` and `comparator`.
  internal::Heap<Item, internal::ItemOrder<E, Compare>> heap_;
  /// Guards the heap. Unlocking it is each call's last access to the queue.
  /// @java PriorityBlockingQueue#lock
  mutable ReentrantLock lock_;
  internal::CallbackGuard callbacks_;
  /// @java PriorityBlockingQueue#notEmpty
  const Condition notEmpty_ = lock_.newCondition();
  /// @java PriorityBlockingQueue#allocationSpinLock
  internal::Atomic<bool> allocationSpinLock_{false};
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
