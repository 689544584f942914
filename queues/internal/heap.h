#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "juc/queues/comparator.h"
#include "juc/queues/internal/item.h"

namespace juc::internal {

/// Applies a comparator of elements to the Items that hold them.
template <class E, class Compare>
struct ItemOrder {
  bool operator()(const E& left, const Item<E>& right) {
    // The queue's constructors refuse anything else, and g++ would add a second, long error here.
    if constexpr (Comparator<Compare, E>) return compare(left, *right);
    return false;
  }
  bool operator()(const Item<E>& left, const Item<E>& right) { return (*this)(*left, right); }

  Compare compare;
};

/// A binary heap in an array: the children of slot `i` are `2i + 1` and `2i + 2`, and neither is
/// less than it. The least element is in slot 0.
///
/// Java has this code three times: in PriorityQueue, which DelayQueue uses, in
/// PriorityBlockingQueue, and in the scheduled pool's queue. Here all three queues hold a Heap.
///
/// Java compares and moves in one loop, so a comparator that throws leaves one element doubled and
/// another lost. Here each change has two halves. `siftUp` and `siftDown` only compare, to find the
/// *place* where an element will come to rest. `putIn` and `takeOut` then only move, which cannot
/// fail. The layout that results is the same as Java's.
///
/// A `Slot` that has `setIndex` is told each position that it is put in.
/// @java PriorityQueue
/// @pairs compareTo=less compare=less equals=matches
/// @pairs siftUpComparable=siftUp siftUpUsingComparator=siftUp
/// @pairs siftDownComparable=siftDown siftDownUsingComparator=siftDown
/// @omits cmp: There is always a comparator, `std::less` by default, so one way of sifting serves.
template <class Slot, class Less>
class Heap {
 public:
  explicit Heap(Less less) : less_(std::move(less)) {}

  [[nodiscard]] std::size_t size() const noexcept { return queue_.size(); }
  [[nodiscard]] bool isEmpty() const noexcept { return queue_.empty(); }
  [[nodiscard]] std::size_t capacity() const noexcept { return queue_.capacity(); }
  [[nodiscard]] const Less& less() const noexcept { return less_; }
  Slot& operator[](std::size_t index) noexcept { return queue_[index]; }
  const Slot& operator[](std::size_t index) const noexcept { return queue_[index]; }

  /// Moves the elements into `room`, which is empty and has a larger capacity.
  void moveTo(std::vector<Slot> room) noexcept {
    for (Slot& slot : queue_) room.push_back(std::move(slot));
    queue_ = std::move(room);
  }

  /// Makes the array about twice as long while it is small, and half as long again after that.
  /// @java PriorityQueue#grow(int)
  /// @pairs copyOf=reserve
  /// @pairs newLength=oldCapacity
  void grow() {
    const std::size_t oldCapacity = queue_.capacity();
    const std::size_t newCapacity =
        oldCapacity + (oldCapacity < 64 ? oldCapacity + 2 : oldCapacity / 2);
    queue_.reserve(newCapacity);
  }

  /// The head, or null. The pointer is good until the heap next changes.
  Slot* peek() noexcept { return isEmpty() ? nullptr : queue_.data(); }
  [[nodiscard]] const Slot* peek() const noexcept { return isEmpty() ? nullptr : queue_.data(); }

  /// The index of the first element that matches, if any does.
  /// @java PriorityBlockingQueue#indexOf(Object)
  /// @omits o: The argument is a reference, so it cannot be null.
  /// @pairs 1=nullopt
  template <class Predicate>
  [[nodiscard]] std::optional<std::size_t> indexOf(Predicate matches) const {
    for (std::size_t index = 0; index < size(); ++index) {
      if (matches(*queue_[index])) return index;
    }
    return std::nullopt;
  }

  /// Moves `element` in, and returns the slot in which it came to rest.
  template <class E>
  Slot* offer(E&& element)
    requires std::same_as<Slot, Item<E>>
  {
    if (size() >= capacity()) grow();
    const std::size_t place = siftUp(size(), element);
    putIn(place, std::forward<E>(element));
    return &queue_[place];
  }

  /// Moves out the head, which exists.
  template <class Result>
  Result poll() {
    const std::size_t place = placeAfterPoll();
    Result element = moveInto<Result>(*queue_[0]);
    takeOut(0, place);
    return element;
  }

  /// Takes out the element at `index`. The last element fills the gap, and sinks or rises from
  /// there.
  /// @java PriorityBlockingQueue#removeAt(int)
  /// @java PriorityQueue#removeAt(int)
  /// @pairs n=last i=index
  /// @omits cmp: There is always a comparator, so one way of sifting serves.
  /// @omits es, size: `takeOut` shortens the array, once nothing can throw.
  /// @omits modCount, moved, null: PriorityQueue tells its live iterators what has changed.
  Slot removeAt(std::size_t index) {
    const std::size_t last = size() - 1;
    if (last == index) return takeOut(index, index);
    const auto& moved = queue_[last];
    std::size_t place = siftDown(index, moved, last);
    if (place == index) place = siftUp(index, moved);
    return takeOut(index, place);
  }

  /// Takes out every element, and tells none of them.
  std::vector<Slot> clear() noexcept { return std::exchange(queue_, {}); }

  /// Adds an element without regard to the order, which `heapify` must then restore.
  void append(Slot slot) { queue_.push_back(std::move(slot)); }

  /// Takes out the elements whose indices `condemned` accepts, and rebuilds the heap from the rest.
  /// The order is worked out on pointers, so that nothing has moved if either callback throws.
  template <class Filter>
  std::vector<Slot> removeIf(Filter condemned) {
    const auto less = [this](const Slot* left, const Slot* right) { return less_(*left, *right); };
    Heap<Slot*, decltype(less)> kept(less);
    std::vector<Slot*> dropped;
    for (std::size_t index = 0; index < size(); ++index) {
      condemned(index) ? dropped.push_back(&queue_[index]) : kept.append(&queue_[index]);
    }
    if (dropped.empty()) return {};
    kept.heapify();

    std::vector<Slot> rebuilt;
    std::vector<Slot> removed;
    rebuilt.reserve(capacity());
    removed.reserve(dropped.size());
    for (std::size_t index = 0; index < kept.size(); ++index) {
      setIndex(rebuilt.emplace_back(std::move(*kept[index])), static_cast<std::ptrdiff_t>(index));
    }
    for (Slot* slot : dropped) setIndex(removed.emplace_back(std::move(*slot)), -1);
    queue_ = std::move(rebuilt);
    return removed;
  }

  /// Puts the array in order in linear time, by sinking each parent, the last one first.
  /// @java PriorityBlockingQueue#heapify()
  /// @omits i: There is always a comparator, so one loop serves.
  void heapify() {
    const std::size_t count = size();
    for (std::size_t index = count / 2; index-- > 0;) {
      const std::size_t place = siftDown(index, queue_[index], count);
      moveHole(index, place, std::move(queue_[index]));
    }
  }

  // The half that compares.

  /// The place to which `key` would rise from `index`.
  /// @java PriorityBlockingQueue#siftUpComparable(int,T,Object[])
  /// @java PriorityBlockingQueue#siftUpUsingComparator(int,T,Object[],Comparator)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#siftUp(int,RunnableScheduledFuture)
  template <class Key>
  [[nodiscard]] std::size_t siftUp(std::size_t index, const Key& key) {
    while (index > 0) {
      const std::size_t parent = (index - 1) >> 1;
      const auto& other = queue_[parent];
      if (!less_(key, other)) break;
      index = parent;
    }
    return index;
  }

  /// The place to which `key` would sink from `index`, among the first `count` slots.
  /// @java PriorityBlockingQueue#siftDownComparable(int,T,Object[],int)
  /// @java PriorityBlockingQueue#siftDownUsingComparator(int,T,Object[],int,Comparator)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#siftDown(int,RunnableScheduledFuture)
  [[nodiscard]] std::size_t siftDown(std::size_t index, const Slot& key, std::size_t count) {
    const std::size_t half = count >> 1;  // The slots from here on have no children.
    while (index < half) {
      std::size_t child = (index << 1) + 1;
      const auto* other = &queue_[child];
      const std::size_t right = child + 1;
      if (right < count && less_(queue_[right], *other)) {
        child = right;
        other = &queue_[child];
      }
      if (!less_(*other, key)) break;
      index = child;
    }
    return index;
  }

  /// The place to which the last element would sink if the head, which exists, were gone.
  [[nodiscard]] std::size_t placeAfterPoll() { return siftDown(0, queue_.back(), size() - 1); }

  // The half that moves.

  /// Adds `slot` at the place that `siftUp` gave. There must be room.
  void putIn(std::size_t place, Slot slot) noexcept {
    queue_.emplace_back();
    moveHole(size() - 1, place, std::move(slot));
  }

  /// The same for a bare element. If its move throws, nothing else has moved.
  template <class E>
  void putIn(std::size_t place, E&& element)
    requires std::same_as<Slot, Item<E>>
  {
    Slot slot;
    slot.fill(std::forward<E>(element));
    putIn(place, std::move(slot));
  }

  /// Takes out the element at `index`, and moves the last one to the place that sifting gave.
  Slot takeOut(std::size_t index, std::size_t place) noexcept {
    Slot removed = std::move(queue_[index]);
    if (index != size() - 1) moveHole(index, place, std::move(queue_.back()));
    queue_.pop_back();
    setIndex(removed, -1);
    return removed;
  }

 private:
  /// The moves of a sift, for which `siftUp` or `siftDown` has made the comparisons. The hole at
  /// `index` travels to `place`, an ancestor or a descendant, and `key` fills it.
  /// @java PriorityBlockingQueue#siftUpComparable(int,T,Object[])
  /// @java PriorityBlockingQueue#siftUpUsingComparator(int,T,Object[],Comparator)
  /// @java PriorityBlockingQueue#siftDownComparable(int,T,Object[],int)
  /// @java PriorityBlockingQueue#siftDownUsingComparator(int,T,Object[],int,Comparator)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#siftUp(int,RunnableScheduledFuture)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#siftDown(int,RunnableScheduledFuture)
  /// @pairs k=index x=key e=other c=other
  /// @omits Comparable: C++ needs no cast to compare.
  void moveHole(std::size_t index, std::size_t place, Slot key) noexcept {
    while (index != place) {
      // Counting from one, a slot's ancestors are the prefixes of its number in binary.
      const std::size_t next =
          place < index
              ? (index - 1) >> 1
              : ((place + 1) >> (std::bit_width(place + 1) - std::bit_width(index + 1) - 1)) - 1;
      Slot& other = queue_[next];
      queue_[index] = std::move(other);
      setIndex(queue_[index], static_cast<std::ptrdiff_t>(index));
      index = next;
    }
    queue_[index] = std::move(key);
    setIndex(queue_[index], static_cast<std::ptrdiff_t>(index));
  }

  static void setIndex([[maybe_unused]] Slot& slot,
                       [[maybe_unused]] std::ptrdiff_t index) noexcept {
    if constexpr (requires { slot.setIndex(index); }) slot.setIndex(index);
  }

  /// @java PriorityBlockingQueue#queue
  /// @java PriorityBlockingQueue#size
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#queue
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#size
  std::vector<Slot> queue_;
  /// @java PriorityBlockingQueue#comparator
  Less less_;
};

}  // namespace juc::internal
