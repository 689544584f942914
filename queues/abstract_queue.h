#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/exceptions.h"
#include "juc/internal/support/copyable.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/support/traits.h"
#include "juc/queues/internal/elements.h"
#include "juc/queues/internal/errors.h"
#include "juc/queues/internal/snapshot_iterator.h"

namespace juc {

/// A type that a queue can hold: any object type that can be moved. The queues' constructors ask
/// for it, and not the classes, so that an element can hold a pointer to a queue of its own kind.
template <class E>
concept QueueElement = std::is_object_v<E> && !std::is_const_v<E> && std::move_constructible<E>;

// Default constructors are templates for the same reason: the constraints of a special member are
// checked along with its class.

namespace internal {

template <class E>
constexpr bool mayBeQueueElement() {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): it only asks whether the type is complete.
  if constexpr (requires { sizeof(E); }) {
    return QueueElement<E>;
  } else {
    return std::is_object_v<E>;
  }
}

}  // namespace internal

/// What every thread-safe queue can do without waiting: Java's Queue, with its skeleton.
///
/// ```cpp
/// void flush(juc::AbstractQueue<std::string>& lines) {
///   while (std::optional<std::string> line = lines.poll()) std::puts(line->c_str());
/// }
/// ```
///
/// **Elements** are held by value, and need only be movable. Members that copy or compare exist for
/// the types that allow it. An insertion that fails leaves its argument intact. An empty Runnable,
/// Future or Thread is refused with NullPointerException.
///
/// **Your code.** If a move throws, the queue is as it was, and no waiting thread is stranded.
/// Removed elements are destroyed outside the queue's locks, so their destructors may use the
/// queue; only the shell that a move leaves behind is destroyed inside. Predicates and `==` run
/// under the lock, if the queue has one. If one of them tries to change the queue, it gets
/// ConcurrentModificationException.
///
/// **Lifetime.** A thread that has taken an element may destroy the queue while the thread that put
/// it is still returning, and the other way round.
///
/// **Ordering.** Inserting an element happens before examining or removing it.
/// @java Queue
/// @java AbstractQueue
template <class E>
class AbstractQueue {
#ifndef __clang__
  // Without this, g++ follows a refused constructor with an error from each virtual function. Clang
  // does that only with it.
  static_assert(internal::mayBeQueueElement<E>(), "a QueueElement is a movable, non-const object");
#endif

 public:
  /// The element type.
  using value_type = E;  // NOLINT(readability-identifier-naming)

  AbstractQueue(const AbstractQueue&) = delete;
  AbstractQueue& operator=(const AbstractQueue&) = delete;
  virtual ~AbstractQueue() = default;

  /// Inserts `element` if that needs no waiting, and says whether it did.
  /// @java Queue#offer(E)
  virtual bool offer(E&& element) = 0;

  /// Inserts `element` and returns true.
  /// @throws IllegalStateException if there is no room.
  /// @java BlockingQueue#add(E)
  /// @java AbstractQueue#add(E)
  /// @java ArrayBlockingQueue#add(E)
  /// @omits super: ArrayBlockingQueue inherits this, and needs no override that only calls it.
  bool add(E&& element) {
    if (offer(std::move(element))) return true;
    internal::throwQueueFull(size());
  }

  /// `offer` of a copy.
  bool offer(const E& element)
    requires internal::Copyable<E>
  {
    return offer(E(element));
  }

  /// `add` of a copy.
  bool add(const E& element)
    requires internal::Copyable<E>
  {
    return add(E(element));
  }

  /// Adds each element in turn, moving them if the range is a temporary container. Returns whether
  /// there was any. Those before a failure stay in the queue.
  /// @throws IllegalArgumentException if `elements` is this queue.
  /// @java AbstractQueue#addAll(Collection)
  /// @omits NullPointerException: A reference cannot be null.
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
  bool addAll(Range&& elements) {
    if (isSelf(elements)) internal::throwSameQueue("addAll");
    bool modified = false;
    for (auto&& element : elements) {
      if (add(E(internal::forwardElement<Range>(element)))) modified = true;
    }
    return modified;
  }

  /// Removes the head if that needs no waiting.
  /// @java Queue#poll()
  virtual std::optional<E> poll() = 0;

  /// Removes the head.
  /// It moves the element a second time, after it has left the queue; if moves can throw, use
  /// `poll`.
  /// @throws NoSuchElementException if `poll` would give nothing.
  /// @java Queue#remove()
  /// @java AbstractQueue#remove()
  E remove() {
    std::optional<E> head = poll();
    if (head) return std::move(*head);
    internal::throwQueueEmpty("remove");
  }

  /// A copy of the head, if there is one.
  /// @java Queue#peek()
  [[nodiscard]] std::optional<E> peek() const
    requires internal::Copyable<E>
  {
    std::optional<E> head;
    visitHead([&](const E& element) { head.emplace(element); });
    return head;
  }

  /// A copy of the head.
  /// @throws NoSuchElementException if the queue is empty.
  /// @java Queue#element()
  /// @java AbstractQueue#element()
  [[nodiscard]] E element() const
    requires internal::Copyable<E>
  {
    std::optional<E> head = peek();
    if (head) return std::move(*head);
    internal::throwQueueEmpty("element");
  }

  /// How many elements there are.
  /// @java Collection#size()
  [[nodiscard]] virtual std::size_t size() const = 0;

  /// Whether there are none.
  /// @java Collection#isEmpty()
  [[nodiscard]] virtual bool isEmpty() const { return size() == 0; }

  /// Whether an element equals `wanted`.
  /// @java BlockingQueue#contains(Object)
  [[nodiscard]] bool contains(const E& wanted) const
    requires std::equality_comparable<E>
  {
    return findEqual(wanted, [&](const E& element) { return wanted == element; });
  }

  /// Whether the queue contains each of `elements`.
  /// @java Collection#containsAll(Collection)
  template <std::ranges::input_range Range = std::initializer_list<E>>
    requires std::equality_comparable<E>
  [[nodiscard]] bool containsAll(const Range& elements) const {
    for (const auto& element : elements) {
      if (!contains(element)) return false;
    }
    return true;
  }

  /// Removes the first element that equals `unwanted`, and says whether there was one.
  /// @java BlockingQueue#remove(Object)
  bool remove(const E& unwanted)
    requires std::equality_comparable<E>
  {
    return removeEqual(unwanted, [&](const E& element) { return unwanted == element; });
  }

  /// Removes every element that `filter` accepts, and says whether there was any.
  /// @java Collection#removeIf(Predicate)
  /// @omits *: Java's default removes through a live iterator. Most of its queues replace that with
  /// a call of `bulkRemove`, as here.
  template <std::predicate<const E&> Filter>
  bool removeIf(Filter filter) {
    return bulkRemove([&](const E& element) { return filter(element); });
  }

  /// Removes every element that is in `elements`, and says whether there was any.
  /// @java Collection#removeAll(Collection)
  template <std::ranges::forward_range Range = std::initializer_list<E>>
    requires std::equality_comparable<E>
  bool removeAll(const Range& elements) {
    return removeIf([&](const E& element) { return internal::rangeContains(elements, element); });
  }

  /// Removes every element that is not in `elements`, and says whether there was any.
  /// @java Collection#retainAll(Collection)
  template <std::ranges::forward_range Range = std::initializer_list<E>>
    requires std::equality_comparable<E>
  bool retainAll(const Range& elements) {
    return removeIf([&](const E& element) { return !internal::rangeContains(elements, element); });
  }

  /// Removes every element.
  /// @java Collection#clear()
  virtual void clear() = 0;

  /// Copies of the elements.
  /// @java Collection#toArray()
  /// @pairs a=elements
  /// @java Collection#toArray(T[])
  /// @java ArrayBlockingQueue#toArray()
  /// @java LinkedBlockingQueue#toArray()
  /// @java LinkedBlockingDeque#toArray()
  /// @java PriorityBlockingQueue#toArray()
  /// @java DelayQueue#toArray()
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#toArray()
  /// @omits *: The vector grows as it is given copies of the elements, one at a time.
  [[nodiscard]] std::vector<E> toArray() const
    requires internal::Copyable<E>
  {
    std::vector<E> elements;
    visitAll([&](const E& element) { elements.push_back(element); });
    return elements;
  }

  /// Calls `action` on each element: on a snapshot, outside the lock, if elements can be copied,
  /// and otherwise in place, under the lock.
  /// @java Iterable#forEach(Consumer)
  /// @pairs accept=action
  /// @omits requireNonNull: The action is passed by value, and is not checked.
  template <std::invocable<const E&> Action>
  void forEach(Action action) const {
    if constexpr (internal::Copyable<E>) {
      for (const E& element : toArray()) action(element);
    } else {
      visitAll([&](const E& element) { action(element); });
    }
  }

  /// Starts a walk over a snapshot.
  /// @java Collection#iterator()
  /// @deviation Java's iterators follow the live queue, which relies on the collector to keep
  /// removed elements alive. To remove while walking, use `removeIf`.
  [[nodiscard]] internal::SnapshotIterator<E> begin() const
    requires internal::Copyable<E>
  {
    return internal::SnapshotIterator<E>(toArray());
  }

  /// The end of any walk.
  [[nodiscard]] internal::SnapshotIterator<E> end() const
    requires internal::Copyable<E>
  {
    return {};
  }

  /// `[a, b, c]`, using each element's `toString()` or `<<`.
  /// @java AbstractCollection#toString()
  /// @omits *: It walks with `forEach`, since elements that cannot be copied have no iterator.
  [[nodiscard]] std::string toString() const {
    std::string text = "[";
    const char* separator = "";
    forEach([&](const E& element) {
      text.append(std::exchange(separator, ", ")).append(internal::describeElement(element));
    });
    return text + "]";
  }

 protected:
  // A virtual function is compiled whether it is used or not, so none may copy or compare an
  // element. The members that do are written above in terms of these, which take a callback.

  using Visitor = internal::FunctionRef<void(const E&)>;    ///< Is shown an element.
  using Predicate = internal::FunctionRef<bool(const E&)>;  ///< Is asked about an element.

  AbstractQueue() = default;

  /// Shows `visitor` the head, if there is one.
  virtual void visitHead(Visitor visitor) const = 0;

  /// Asks about each element until one matches, and says whether one did.
  virtual bool findMatch(Predicate matches) const = 0;  // NOLINT(modernize-use-nodiscard)

  /// Shows `visitor` each element.
  virtual void visitAll(Visitor visitor) const {
    findMatch([&](const E& element) {
      visitor(element);
      return false;
    });
  }

  /// Removes the first element that matches, and says whether one did.
  virtual bool removeMatch(Predicate matches) = 0;

  /// `contains`, for a queue that can find `wanted` faster than by asking `equals` about each
  /// element.
  [[nodiscard]] virtual bool findEqual([[maybe_unused]] const E& wanted, Predicate equals) const {
    return findMatch(equals);
  }

  /// `remove`, for such a queue.
  virtual bool removeEqual([[maybe_unused]] const E& unwanted, Predicate equals) {
    return removeMatch(equals);
  }

  /// Removes every element that matches, and says whether any did.
  virtual bool bulkRemove(Predicate matches) = 0;

  /// Whether `other` is this very queue.
  template <class Other>
  [[nodiscard]] bool isSelf(const Other& other) const noexcept {
    if constexpr (std::derived_from<Other, AbstractQueue>) {
      return static_cast<const AbstractQueue*>(std::addressof(other)) == this;
    } else {
      return false;
    }
  }
};

}  // namespace juc
