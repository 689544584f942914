#pragma once

#include <bit>
#include <cstddef>
#include <utility>
#include <vector>

namespace juc::internal {

/// A binary heap in an array: the children of slot `i` are `2i + 1` and `2i + 2`, and neither is
/// less than it. The least element is in slot 0.
///
/// Java compares and moves in one loop, so a comparator that throws leaves one element doubled and
/// another lost. Here each operation first only compares, to find where the element will come to
/// rest, and then only moves, which cannot fail. The layout that results is the same as Java's.
///
/// A `Slot` that has `setIndex` is told each position that it is put in.
/// @java PriorityQueue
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

  /// Grows the array if it is full.
  /// @java PriorityQueue#grow(int)
  void ensureRoom() {
    if (size() == capacity()) queue_.reserve(grown(capacity()));
  }

  /// The capacity that follows `capacity`: about double while it is small, and half more after
  /// that.
  static std::size_t grown(std::size_t capacity) noexcept {
    return capacity + (capacity < 64 ? capacity + 2 : capacity / 2);
  }

  /// Where a new element belongs.
  template <class Key>
  [[nodiscard]] std::size_t placeFor(const Key& key) {
    return siftUp(size(), key);
  }

  /// Adds `slot` at the place that `placeFor` gave. There must be room.
  void insert(std::size_t place, Slot slot) noexcept {
    queue_.emplace_back();
    moveHole(size() - 1, place, std::move(slot));
  }

  /// Where the last element belongs once the one at `index` is gone.
  [[nodiscard]] std::size_t placeAfterRemoving(std::size_t index) {
    const std::size_t last = size() - 1;
    if (index == last) return index;
    const std::size_t place = siftDown(index, queue_[last], last);
    return place != index ? place : siftUp(index, queue_[last]);
  }

  /// Takes out the element at `index`. `place` is what `placeAfterRemoving` gave.
  /// @java PriorityBlockingQueue#removeAt(int)
  /// @java PriorityQueue#removeAt(int)
  Slot removeAt(std::size_t index, std::size_t place) noexcept {
    Slot removed = std::move(queue_[index]);
    if (index != size() - 1) moveHole(index, place, std::move(queue_.back()));
    queue_.pop_back();
    setIndex(removed, -1);
    return removed;
  }

  /// Takes out every element.
  std::vector<Slot> removeAll() noexcept {
    for (Slot& slot : queue_) setIndex(slot, -1);
    return std::exchange(queue_, {});
  }

  /// Adds an element without regard to the order, which `heapify` must then restore.
  void append(Slot slot) { queue_.push_back(std::move(slot)); }

  /// Takes out the elements that `condemned` accepts, and rebuilds the heap from the rest. The
  /// order is worked out on pointers, so that nothing has moved if either callback throws.
  template <class Filter>
  std::vector<Slot> removeIf(Filter condemned) {
    const auto less = [this](const Slot* left, const Slot* right) { return less_(*left, *right); };
    Heap<Slot*, decltype(less)> kept(less);
    std::vector<Slot*> dropped;
    for (Slot& slot : queue_) condemned(slot) ? dropped.push_back(&slot) : kept.append(&slot);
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
  void heapify() {
    for (std::size_t index = size() / 2; index-- > 0;) {
      const std::size_t place = siftDown(index, queue_[index], size());
      moveHole(index, place, std::move(queue_[index]));
    }
  }

 private:
  static std::size_t parentOf(std::size_t index) noexcept { return (index - 1) / 2; }

  /// How far `key` would rise from `index`.
  /// @java PriorityBlockingQueue#siftUpComparable(int,T,Object[])
  /// @java PriorityBlockingQueue#siftUpUsingComparator(int,T,Object[],Comparator)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#siftUp(int,RunnableScheduledFuture)
  template <class Key>
  std::size_t siftUp(std::size_t index, const Key& key) {
    while (index > 0 && less_(key, queue_[parentOf(index)])) index = parentOf(index);
    return index;
  }

  /// How far `key` would sink from `index`, among the first `count` slots.
  /// @java PriorityBlockingQueue#siftDownComparable(int,T,Object[],int)
  /// @java PriorityBlockingQueue#siftDownUsingComparator(int,T,Object[],int,Comparator)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#siftDown(int,RunnableScheduledFuture)
  std::size_t siftDown(std::size_t index, const Slot& key, std::size_t count) {
    while (index < count / 2) {
      std::size_t child = 2 * index + 1;
      if (child + 1 < count && less_(queue_[child + 1], queue_[child])) ++child;
      if (!less_(queue_[child], key)) break;
      index = child;
    }
    return index;
  }

  /// Moves the hole at `hole` to `place`, an ancestor or a descendant, and fills it with `slot`.
  void moveHole(std::size_t hole, std::size_t place, Slot slot) noexcept {
    while (hole != place) {
      // Counting from one, a slot's ancestors are the prefixes of its number in binary.
      const std::size_t next =
          place < hole
              ? parentOf(hole)
              : ((place + 1) >> (std::bit_width(place + 1) - std::bit_width(hole + 1) - 1)) - 1;
      put(hole, std::move(queue_[next]));
      hole = next;
    }
    put(place, std::move(slot));
  }

  void put(std::size_t index, Slot&& slot) noexcept {
    queue_[index] = std::move(slot);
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
