#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "juc/aqs/reentrant_lock.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/heap.h"
#include "juc/queues/internal/item.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Applies a comparator of elements to the Items that hold them.
template <class E, class Compare>
struct ItemOrder {
  bool operator()(const E& left, const Item<E>& right) { return compare(left, *right); }
  bool operator()(const Item<E>& left, const Item<E>& right) { return compare(*left, *right); }

  Compare compare;
};

/// What PriorityBlockingQueue, DelayQueue and the scheduled pool's queue have in common: a heap
/// with no bound, under one lock. They differ in how threads wait. `*slot` is a Slot's element.
template <class E, class Slot, class Less>
class HeapQueue : public BlockingQueue<E> {
  using Base = BlockingQueue<E>;

 public:
  using Base::offer;
  using Base::put;

  /// Never waits, since there is no bound.
  /// @java PriorityBlockingQueue#put(E)
  /// @java DelayQueue#put(E)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#put(Runnable)
  void put(E&& element) override { offer(std::move(element)); }

  /// Never waits, since there is no bound.
  /// @java PriorityBlockingQueue#offer(E,long,TimeUnit)
  /// @java DelayQueue#offer(E,long,TimeUnit)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#offer(Runnable,long,TimeUnit)
  bool offer(E&& element, Timeout /*timeout*/) override { return offer(std::move(element)); }

  /// How many elements there are, whether or not they could be taken now.
  /// @java PriorityBlockingQueue#size()
  /// @java DelayQueue#size()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#size()
  [[nodiscard]] std::size_t size() const override {
    const std::lock_guard guard(lock_);
    return heap_.size();
  }

  /// Always `UNBOUNDED`.
  /// @java PriorityBlockingQueue#remainingCapacity()
  /// @java DelayQueue#remainingCapacity()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return Base::UNBOUNDED; }

  /// @java PriorityBlockingQueue#clear()
  /// @java DelayQueue#clear()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#clear()
  void clear() override {
    callbacks_.forbid("clear");
    std::vector<Slot> removed;  // Declared before the guard, so destroyed after the unlock.
    const std::lock_guard guard(lock_);
    removed = heap_.removeAll();
  }

 protected:
  explicit HeapQueue(Less less) : heap_(std::move(less)) {}

  /// Whether the head, which exists, may leave now. Needs the lock.
  [[nodiscard]] virtual bool isHeadAvailable() const { return true; }

  /// @java PriorityBlockingQueue#peek()
  /// @java DelayQueue#peek()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const CallbackGuard::Scope calling(callbacks_);
    if (!heap_.isEmpty()) visitor(*heap_[0]);
  }

  /// @java PriorityBlockingQueue#contains(Object)
  /// @java PriorityBlockingQueue#forEach(Consumer)
  /// @java PriorityBlockingQueue#toArray()
  /// @java DelayQueue#toArray()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#toArray()
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    return indexOf(matches).has_value();
  }

  /// @java PriorityBlockingQueue#remove(Object)
  /// @java DelayQueue#remove(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    return removeFound([&] { return indexOf(matches); });
  }

  /// Removes the element whose index `find` gives, under the lock, if it gives one.
  template <class Find>
  bool removeFound(Find find) {
    callbacks_.forbid("remove");
    Slot removed;
    const std::lock_guard guard(lock_);
    const CallbackGuard::Scope calling(callbacks_);
    const std::optional<std::size_t> index = find();
    if (index) removed = heap_.removeAt(*index, heap_.placeAfterRemoving(*index));
    return index.has_value();
  }

  /// @java PriorityBlockingQueue#bulkRemove(Predicate)
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    std::vector<Slot> removed;
    const std::lock_guard guard(lock_);
    const CallbackGuard::Scope calling(callbacks_);
    removed = heap_.removeIf([&](const Slot& slot) { return matches(*slot); });
    return !removed.empty();
  }

  /// @java PriorityBlockingQueue#drainTo(Collection,int)
  /// @java DelayQueue#drainTo(Collection,int)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#drainTo(Collection,int)
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const CallbackGuard::Scope calling(callbacks_);
    std::size_t drained = 0;
    for (; drained < maxElements && !heap_.isEmpty() && isHeadAvailable(); ++drained) {
      const std::size_t place = heap_.placeAfterRemoving(0);
      sink(std::move(*heap_[0]));
      heap_.removeAt(0, place);
    }
    return drained;
  }

  /// `poll()`.
  std::optional<E> pollAvailable() {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    if (heap_.isEmpty() || !isHeadAvailable()) return std::nullopt;
    return dequeue<std::optional<E>>();
  }

  // The members from here on need the lock.

  /// Moves `element` into the heap, which has room. Returns whether it is the new head.
  bool enqueue(E&& element) {
    const CallbackGuard::Scope calling(callbacks_);
    const std::size_t place = heap_.placeFor(element);
    Slot slot;
    slot.fill(std::move(element));
    heap_.insert(place, std::move(slot));
    return place == 0;
  }

  /// Takes out the head, which exists.
  /// @java PriorityBlockingQueue#dequeue()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#finishPoll(RunnableScheduledFuture)
  template <class Result>
  Result dequeue() {
    const CallbackGuard::Scope calling(callbacks_);
    const std::size_t place = heap_.placeAfterRemoving(0);
    Result element = moveInto<Result>(*heap_[0]);
    heap_.removeAt(0, place);
    return element;
  }

  /// @java PriorityBlockingQueue#indexOf(Object)
  [[nodiscard]] std::optional<std::size_t> indexOf(typename Base::Predicate matches) const {
    const CallbackGuard::Scope calling(callbacks_);
    for (std::size_t index = 0; index < heap_.size(); ++index) {
      if (matches(*heap_[index])) return index;
    }
    return std::nullopt;
  }

  /// @java DelayQueue#q
  Heap<Slot, Less> heap_;
  /// Guards the heap. Unlocking it is each call's last access to the queue.
  /// @java PriorityBlockingQueue#lock
  /// @java DelayQueue#lock
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#lock
  mutable ReentrantLock lock_;
  CallbackGuard callbacks_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
