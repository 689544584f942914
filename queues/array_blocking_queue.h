#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <initializer_list>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/locking.h"
#include "juc/queues/internal/pass_on.h"

namespace juc {

/// A bounded first-in, first-out queue in an array of fixed size: the classic bounded buffer.
///
/// ```cpp
/// juc::ArrayBlockingQueue<Frame> frames(/*capacity=*/8);
/// frames.put(capture());         // waits while eight are pending
/// Frame frame = frames.take();   // waits while none is
/// ```
///
/// All its room is allocated up front. A *fair* queue serves waiting threads in order of arrival,
/// at a cost in throughput. BlockingQueue has the rules on elements, lifetime and ordering.
/// @java ArrayBlockingQueue
template <class E>
class ArrayBlockingQueue : public BlockingQueue<E> {
  // The array is a ring. One lock guards all of it, with one condition for each kind of waiter.
  //
  //              takeIndex       putIndex
  //                  v               v
  //     [   ][   ][  a  ][ b ][ c ][   ][   ]      count = 3
  //
  // The indices are equal both when it is empty and when it is full; `count` tells which.

  using Base = BlockingQueue<E>;
  using Item = internal::Item<E>;

 public:
  /// An empty queue.
  /// @throws IllegalArgumentException unless `capacity` is positive.
  /// @java ArrayBlockingQueue#ArrayBlockingQueue(int)
  /// @java ArrayBlockingQueue#ArrayBlockingQueue(int,boolean)
  explicit ArrayBlockingQueue(std::ptrdiff_t capacity, bool fair = false)
    requires QueueElement<E>
      : items_(internal::requirePositiveCapacity(capacity)), lock_(fair) {}

  /// A queue that starts with `elements`.
  /// @throws IllegalArgumentException unless `capacity` is positive and they all fit.
  /// @java ArrayBlockingQueue#ArrayBlockingQueue(int,boolean,Collection)
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
    requires QueueElement<E>
  ArrayBlockingQueue(std::ptrdiff_t capacity, bool fair, Range&& elements)
      : ArrayBlockingQueue(capacity, fair) {
    if constexpr (std::ranges::sized_range<Range>) {
      // Checked before anything is moved out of the range.
      const auto count = static_cast<std::size_t>(std::ranges::size(elements));
      if (count > items_.size()) internal::throwTooManyElements(count, items_.size());
    }
    for (auto&& element : elements) {
      if (!ArrayBlockingQueue::offer(E(internal::forwardElement<Range>(element)))) {
        internal::throwTooManyElements(count_ + 1, items_.size());
      }
    }
  }

  using Base::offer;
  using Base::put;

  /// @java ArrayBlockingQueue#offer(E)
  /// @java ArrayBlockingQueue#add(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    const std::lock_guard guard(lock_);
    if (count_ == items_.size()) return false;
    enqueue(std::move(element));
    return true;
  }

  /// @java ArrayBlockingQueue#put(E)
  void put(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == items_.size()) notFull_.await();
    enqueue(std::move(element));
  }

  /// @java ArrayBlockingQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout timeout) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == items_.size()) {
      if (timeout.toNanos() <= 0) return false;
      timeout = notFull_.awaitNanos(timeout);
    }
    enqueue(std::move(element));
    return true;
  }

  /// @java ArrayBlockingQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    if (count_ == 0) return std::nullopt;
    return dequeue<std::optional<E>>();
  }

  /// @java ArrayBlockingQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == 0) notEmpty_.await();
    return dequeue<E>();
  }

  /// @java ArrayBlockingQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == 0) {
      if (timeout.toNanos() <= 0) return std::nullopt;
      timeout = notEmpty_.awaitNanos(timeout);
    }
    return dequeue<std::optional<E>>();
  }

  /// @java ArrayBlockingQueue#size()
  [[nodiscard]] std::size_t size() const override {
    const std::lock_guard guard(lock_);
    return count_;
  }

  /// @java ArrayBlockingQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override {
    const std::lock_guard guard(lock_);
    return items_.size() - count_;
  }

  /// @java ArrayBlockingQueue#clear()
  /// @java ArrayBlockingQueue#circularClear(Object[],int,int)
  void clear() override {
    callbacks_.forbid("clear");
    std::vector<Item> removed;  // Declared before the guard, so destroyed after the unlock.
    const std::lock_guard guard(lock_);
    removed.reserve(count_);
    for (; count_ > 0; --count_) {
      removed.push_back(std::move(items_[takeIndex_]));
      takeIndex_ = inc(takeIndex_);
    }
    signalRoomFor(removed.size());
  }

 protected:
  /// @java ArrayBlockingQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) visitor(*items_[takeIndex_]);
  }

  /// @java ArrayBlockingQueue#contains(Object)
  /// @java ArrayBlockingQueue#forEach(Consumer)
  /// @java ArrayBlockingQueue#toArray()
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    return indexOf(matches).has_value();
  }

  /// @java ArrayBlockingQueue#remove(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Item removed;
    const std::lock_guard guard(lock_);
    const std::optional<std::size_t> index = indexOf(matches);
    if (index) removed = removeAt(*index);
    return index.has_value();
  }

  /// All the questions come before any change, so a predicate that throws removes nothing.
  /// @java ArrayBlockingQueue#bulkRemove(Predicate)
  /// @java ArrayBlockingQueue#bulkRemoveModified(Predicate,int)
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    std::vector<Item> removed;
    const std::lock_guard guard(lock_);
    std::vector<bool> deathRow;
    indexOf([&](const E& element) {
      deathRow.push_back(matches(element));
      return false;
    });
    removed.reserve(static_cast<std::size_t>(std::count(deathRow.begin(), deathRow.end(), true)));

    std::size_t from = takeIndex_;
    putIndex_ = takeIndex_;
    for (const bool condemned : deathRow) {
      if (condemned) {
        removed.push_back(std::move(items_[from]));
      } else {
        if (putIndex_ != from) items_[putIndex_] = std::move(items_[from]);
        putIndex_ = inc(putIndex_);
      }
      from = inc(from);
    }
    count_ -= removed.size();
    /// @deviation JDK 17 forgets this, and leaves producers waiting though there is room.
    signalRoomFor(removed.size());
    return !removed.empty();
  }

  /// @java ArrayBlockingQueue#drainTo(Collection,int)
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    std::size_t drained = 0;
    const internal::Finally signal([&] { signalRoomFor(drained); });
    for (; drained < maxElements && count_ > 0; ++drained) {
      sink(std::move(*items_[takeIndex_]));
      items_[takeIndex_].reset();
      takeIndex_ = inc(takeIndex_);
      --count_;
    }
    return drained;
  }

 private:
  /// The index after `index`, round the ring.
  /// @java ArrayBlockingQueue#inc(int,int)
  [[nodiscard]] std::size_t inc(std::size_t index) const noexcept {
    return index + 1 == items_.size() ? 0 : index + 1;
  }

  // The members from here on need the lock.

  /// @java ArrayBlockingQueue#enqueue(E)
  void enqueue(E&& element) {
    internal::passSignalOnIfThrows(notFull_, [&] { items_[putIndex_].fill(std::move(element)); });
    putIndex_ = inc(putIndex_);
    ++count_;
    notEmpty_.signal();
  }

  /// @java ArrayBlockingQueue#dequeue()
  template <class Result>
  Result dequeue() {
    Item& head = items_[takeIndex_];
    Result element = internal::passSignalOnIfThrows(
        notEmpty_, [&] { return internal::moveInto<Result>(*head); });
    head.reset();
    takeIndex_ = inc(takeIndex_);
    --count_;
    notFull_.signal();
    return element;
  }

  /// Takes an element out from anywhere, and closes the gap from behind.
  /// @java ArrayBlockingQueue#removeAt(int)
  Item removeAt(std::size_t index) {
    Item removed = std::move(items_[index]);
    if (index == takeIndex_) {
      takeIndex_ = inc(takeIndex_);
    } else {
      for (; inc(index) != putIndex_; index = inc(index)) {
        items_[index] = std::move(items_[inc(index)]);
      }
      putIndex_ = index;
    }
    --count_;
    notFull_.signal();
    return removed;
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard): also used just to walk the elements.
  std::optional<std::size_t> indexOf(typename Base::Predicate matches) const {
    const internal::CallbackGuard::Scope calling(callbacks_);
    std::size_t index = takeIndex_;
    for (std::size_t left = count_; left > 0; --left, index = inc(index)) {
      if (matches(*items_[index])) return index;
    }
    return std::nullopt;
  }

  void signalRoomFor(std::size_t elements) {
    for (; elements > 0 && lock_.hasWaiters(notFull_); --elements) notFull_.signal();
  }

  /// Exactly the `count_` slots from `takeIndex_` on are filled.
  /// @java ArrayBlockingQueue#items
  std::vector<Item> items_;
  /// @java ArrayBlockingQueue#takeIndex
  std::size_t takeIndex_ = 0;
  /// @java ArrayBlockingQueue#putIndex
  std::size_t putIndex_ = 0;
  /// @java ArrayBlockingQueue#count
  std::size_t count_ = 0;

  /// Guards the four fields above. Unlocking it is each call's last access to the queue, so the
  /// lock's own promise about destruction covers the queue too.
  /// @java ArrayBlockingQueue#lock
  mutable ReentrantLock lock_;
  /// @java ArrayBlockingQueue#notEmpty
  const Condition notEmpty_ = lock_.newCondition();
  /// @java ArrayBlockingQueue#notFull
  const Condition notFull_ = lock_.newCondition();

  internal::CallbackGuard callbacks_;
};

}  // namespace juc
