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

#include "juc/internal/support/hide_macros.inc"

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
/// @pairs equals=matches test=matches accept=visitor itemAt=items
template <class E>
class ArrayBlockingQueue : public BlockingQueue<E> {
  // The array is a ring. One lock guards all of it, with one condition for each kind of waiter.
  //
  //              takeIndex       putIndex
  //                  v               v
  //     [   ][   ][  a  ][ b ][ c ][   ][   ]      count = 3
  //
  // The indices are equal both when it is empty and when it is full; `count` tells which.
  //
  // A walk over the elements has up to two *legs*. The first starts at `takeIndex`. If it reaches
  // the end of the array, the second goes from slot 0 to `putIndex`.

  using Base = BlockingQueue<E>;
  using Item = internal::Item<E>;

 public:
  /// An empty queue.
  /// @throws IllegalArgumentException unless `capacity` is positive.
  /// @java ArrayBlockingQueue#ArrayBlockingQueue(int)
  /// @java ArrayBlockingQueue#ArrayBlockingQueue(int,boolean)
  /// @pairs ReentrantLock=lock
  explicit ArrayBlockingQueue(std::ptrdiff_t capacity, bool fair = false)
    requires QueueElement<E>
      : items_(internal::requirePositiveCapacity(capacity)), lock_(fair) {}

  /// A queue that starts with `elements`.
  /// @throws IllegalArgumentException unless `capacity` is positive and they all fit.
  /// @java ArrayBlockingQueue#ArrayBlockingQueue(int,boolean,Collection)
  /// @omits items: The field needs no local copy.
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
    requires QueueElement<E>
  ArrayBlockingQueue(std::ptrdiff_t capacity, bool fair, Range&& elements)
      : ArrayBlockingQueue(capacity, fair) {
    if constexpr (std::ranges::sized_range<Range>) {
      // Checked before anything is moved out of the range.
      const auto count = static_cast<std::size_t>(std::ranges::size(elements));
      if (count > items_.size()) internal::throwTooManyElements(count, items_.size());
    }
    const std::lock_guard guard(lock_);
    std::size_t index = 0;
    for (auto&& given : elements) {
      E element = E(internal::forwardElement<Range>(given));
      internal::requireNonNull(element);
      if (index == items_.size()) internal::throwTooManyElements(index + 1, items_.size());
      items_[index].fill(std::move(element));
      ++index;
    }
    count_ = index;
    putIndex_ = index == items_.size() ? 0 : index;
  }

  using Base::offer;
  using Base::put;

  /// @java ArrayBlockingQueue#offer(E)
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
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == items_.size()) {
      if (nanos.count() <= 0) return false;
      nanos = notFull_.awaitNanos(nanos);
    }
    enqueue(std::move(element));
    return true;
  }

  /// @java ArrayBlockingQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    return count_ == 0 ? std::nullopt : dequeue<std::optional<E>>();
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
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == 0) {
      if (nanos.count() <= 0) return std::nullopt;
      nanos = notEmpty_.awaitNanos(nanos);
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
  void clear() override {
    callbacks_.forbid("clear");
    std::vector<Item> removed;  // Declared before the guard, so destroyed after the unlock.
    const std::lock_guard guard(lock_);
    std::size_t freed = count_;
    if (freed > 0) {
      removed = circularClear(takeIndex_, putIndex_);
      takeIndex_ = putIndex_;
      count_ = 0;
      for (; freed > 0 && lock_.hasWaiters(notFull_); --freed) notFull_.signal();
    }
  }

 protected:
  /// @java ArrayBlockingQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) visitor(*items_[takeIndex_]);
  }

  /// @java ArrayBlockingQueue#contains(Object)
  /// @omits o: The argument is a reference, so it cannot be null.
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) {
      for (std::size_t index = takeIndex_, to = endOfFirstLeg(index);; index = 0, to = putIndex_) {
        for (; index < to; ++index) {
          if (matches(*items_[index])) return true;
        }
        if (to == putIndex_) break;
      }
    }
    return false;
  }

  /// @java ArrayBlockingQueue#forEach(Consumer)
  /// @java ArrayBlockingQueue#toArray()
  /// @omits requireNonNull: A Visitor cannot be null.
  void visitAll(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) {
      for (std::size_t index = takeIndex_, to = endOfFirstLeg(index);; index = 0, to = putIndex_) {
        for (; index < to; ++index) visitor(*items_[index]);
        if (to == putIndex_) break;
      }
    }
  }

  /// @java ArrayBlockingQueue#remove(Object)
  /// @omits o: The argument is a reference, so it cannot be null.
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Item removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) {
      for (std::size_t index = takeIndex_, to = endOfFirstLeg(index);; index = 0, to = putIndex_) {
        for (; index < to; ++index) {
          if (matches(*items_[index])) {
            removed = removeAt(index);
            return true;
          }
        }
        if (to == putIndex_) break;
      }
    }
    return false;
  }

  /// @java ArrayBlockingQueue#bulkRemove(Predicate)
  /// @omits removeIf: That slower way is for when there are live iterators.
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    std::vector<Item> removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) {
      for (std::size_t index = takeIndex_, to = endOfFirstLeg(index);; index = 0, to = putIndex_) {
        for (; index < to; ++index) {
          if (matches(*items_[index])) return bulkRemoveModified(matches, index, removed);
        }
        if (to == putIndex_) break;
      }
    }
    return false;
  }

  /// @java ArrayBlockingQueue#drainTo(Collection,int)
  /// @omits i: The fields change with each element, so that a target which looks at the queue sees
  /// only filled slots.
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t available = std::min(maxElements, count_);
    std::size_t drained = 0;
    const internal::Finally signal([&] {
      for (; drained > 0 && lock_.hasWaiters(notFull_); --drained) notFull_.signal();
    });
    while (drained < available) {
      E& element = *items_[takeIndex_];
      sink(std::move(element));
      items_[takeIndex_].reset();
      ++takeIndex_;
      if (takeIndex_ == items_.size()) takeIndex_ = 0;
      --count_;
      ++drained;
    }
    return available;
  }

 private:
  /// The index after `index`, round the ring.
  /// @java ArrayBlockingQueue#inc(int,int)
  [[nodiscard]] std::size_t inc(std::size_t index) const noexcept {
    ++index;
    if (index >= items_.size()) index = 0;
    return index;
  }

  // The members from here on need the lock.

  /// Where the first leg of a walk from `index` stops.
  [[nodiscard]] std::size_t endOfFirstLeg(std::size_t index) const noexcept {
    return index < putIndex_ ? putIndex_ : items_.size();
  }

  /// @java ArrayBlockingQueue#enqueue(E)
  void enqueue(E&& element) {
    internal::passSignalOnIfThrows(notFull_, [&] { items_[putIndex_].fill(std::move(element)); });
    ++putIndex_;
    if (putIndex_ == items_.size()) putIndex_ = 0;
    ++count_;
    notEmpty_.signal();
  }

  /// @java ArrayBlockingQueue#dequeue()
  template <class Result>
  Result dequeue() {
    Result element = internal::passSignalOnIfThrows(
        notEmpty_, [&] { return internal::moveInto<Result>(*items_[takeIndex_]); });
    items_[takeIndex_].reset();
    ++takeIndex_;
    if (takeIndex_ == items_.size()) takeIndex_ = 0;
    --count_;
    notFull_.signal();
    return element;
  }

  /// Takes an element out from anywhere, and closes the gap from behind.
  /// @java ArrayBlockingQueue#removeAt(int)
  /// @omits pred: A move leaves its slot empty.
  Item removeAt(std::size_t removeIndex) {
    Item removed;
    if (removeIndex == takeIndex_) {
      removed = std::move(items_[takeIndex_]);
      ++takeIndex_;
      if (takeIndex_ == items_.size()) takeIndex_ = 0;
      --count_;
    } else {
      removed = std::move(items_[removeIndex]);
      for (std::size_t index = removeIndex, putIndex = putIndex_;;) {
        const std::size_t predecessor = index;
        ++index;
        if (index == items_.size()) index = 0;
        if (index == putIndex) {
          putIndex_ = predecessor;
          break;
        }
        items_[predecessor] = std::move(items_[index]);
      }
      --count_;
    }
    notFull_.signal();
    return removed;
  }

  /// Takes out the elements from `index` round to `end`, which is all of them.
  /// @java ArrayBlockingQueue#circularClear(Object[],int,int)
  std::vector<Item> circularClear(std::size_t index, std::size_t end) {
    std::vector<Item> removed;
    removed.reserve(count_);
    for (std::size_t to = endOfFirstLeg(index);; index = 0, to = end) {
      for (; index < to; ++index) removed.push_back(std::move(items_[index]));
      if (to == end) break;
    }
    return removed;
  }

  /// Moves the element at `begin`, and each later one that matches, to `removed`. All the questions
  /// come before any change, so a predicate that throws removes nothing.
  /// @java ArrayBlockingQueue#bulkRemoveModified(Predicate,int)
  /// @omits circularClear: A move leaves its slot empty.
  /// @pairs nBits=deathRow setBit=deathRow isClear=deathRow distanceNonEmpty=removed capacity=items 1=true
  /// @omits *: Java has a third loop for when it reads past the wrap and writes before it. Here the
  /// index that writes wraps by itself.
  bool bulkRemoveModified(typename Base::Predicate matches, std::size_t begin,
                          std::vector<Item>& removed) {
    const std::size_t end = putIndex_;
    std::vector<bool> deathRow;
    deathRow.push_back(true);
    for (std::size_t index = begin + 1, to = index <= end ? end : items_.size();;
         index = 0, to = end) {
      for (; index < to; ++index) deathRow.push_back(matches(*items_[index]));
      if (to == end) break;
    }
    removed.reserve(static_cast<std::size_t>(std::count(deathRow.begin(), deathRow.end(), true)));

    // Close the gaps: up to the end of the array first, and then in what has wrapped round.
    std::size_t write = begin;
    std::size_t verdict = 0;
    for (std::size_t index = begin, to = endOfFirstLeg(index);; index = 0, to = end) {
      for (; index < to; ++index) {
        if (!deathRow[verdict++]) {
          items_[write] = std::move(items_[index]);
          ++write;
          if (write == items_.size()) write = 0;
        } else {
          removed.push_back(std::move(items_[index]));
        }
      }
      if (to == end) break;
    }
    count_ -= removed.size();
    putIndex_ = write;
    /// @deviation JDK 17 forgets this, and leaves producers waiting though there is room.
    for (std::size_t freed = removed.size(); freed > 0 && lock_.hasWaiters(notFull_); --freed) {
      notFull_.signal();
    }
    return true;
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

#include "juc/internal/support/restore_macros.inc"
