#pragma once

#include <concepts>
#include <optional>
#include <utility>
#include <vector>

#include "juc/queues/blocking_queue.h"
#include "juc/timeout.h"

namespace juc {

/// A BlockingQueue that can be used from both ends.
///
/// ```cpp
/// juc::LinkedBlockingDeque<Job> jobs;
/// jobs.putLast(routine);
/// jobs.putFirst(urgent);
/// Job next = jobs.takeFirst();                     // the owner works from the front
/// std::optional<Job> stolen = jobs.pollLast();     // a thief from the back
/// ```
///
/// As a queue it inserts at the back and removes from the front. Each member that can wait throws
/// InterruptedException. BlockingQueue has the rules on elements, lifetime and ordering.
/// @java BlockingDeque
template <class E>
class BlockingDeque : public BlockingQueue<E> {
  using Base = BlockingQueue<E>;

 public:
  /// Inserts at the front if that needs no waiting, and says whether it did.
  /// @java BlockingDeque#offerFirst(E)
  virtual bool offerFirst(E&& element) = 0;

  /// Inserts at the front if that is possible within `timeout`, and says whether it did.
  /// @java BlockingDeque#offerFirst(E,long,TimeUnit)
  virtual bool offerFirst(E&& element, Timeout timeout) = 0;

  /// Inserts at the front, waiting for room if need be.
  /// @java BlockingDeque#putFirst(E)
  virtual void putFirst(E&& element) = 0;

  /// Inserts at the front.
  /// @throws IllegalStateException if there is no room.
  /// @java BlockingDeque#addFirst(E)
  void addFirst(E&& element) {
    if (!offerFirst(std::move(element))) internal::throwQueueFull(this->size());
  }

  /// Inserts at the back if that needs no waiting, and says whether it did.
  /// @java BlockingDeque#offerLast(E)
  virtual bool offerLast(E&& element) = 0;

  /// Inserts at the back if that is possible within `timeout`, and says whether it did.
  /// @java BlockingDeque#offerLast(E,long,TimeUnit)
  virtual bool offerLast(E&& element, Timeout timeout) = 0;

  /// Inserts at the back, waiting for room if need be.
  /// @java BlockingDeque#putLast(E)
  virtual void putLast(E&& element) = 0;

  /// Inserts at the back.
  /// @throws IllegalStateException if there is no room.
  /// @java BlockingDeque#addLast(E)
  void addLast(E&& element) {
    if (!offerLast(std::move(element))) internal::throwQueueFull(this->size());
  }

  /// `offerFirst` of a copy.
  bool offerFirst(const E& element)
    requires internal::Copyable<E>
  {
    return offerFirst(E(element));
  }

  /// Timed `offerFirst` of a copy.
  bool offerFirst(const E& element, Timeout timeout)
    requires internal::Copyable<E>
  {
    return offerFirst(E(element), timeout);
  }

  /// `putFirst` of a copy.
  void putFirst(const E& element)
    requires internal::Copyable<E>
  {
    putFirst(E(element));
  }

  /// `addFirst` of a copy.
  void addFirst(const E& element)
    requires internal::Copyable<E>
  {
    addFirst(E(element));
  }

  /// `offerLast` of a copy.
  bool offerLast(const E& element)
    requires internal::Copyable<E>
  {
    return offerLast(E(element));
  }

  /// Timed `offerLast` of a copy.
  bool offerLast(const E& element, Timeout timeout)
    requires internal::Copyable<E>
  {
    return offerLast(E(element), timeout);
  }

  /// `putLast` of a copy.
  void putLast(const E& element)
    requires internal::Copyable<E>
  {
    putLast(E(element));
  }

  /// `addLast` of a copy.
  void addLast(const E& element)
    requires internal::Copyable<E>
  {
    addLast(E(element));
  }

  /// Removes the front element, waiting for one if need be.
  /// @java BlockingDeque#takeFirst()
  virtual E takeFirst() = 0;

  /// Removes the front element if there is one.
  /// @java Deque#pollFirst()
  virtual std::optional<E> pollFirst() = 0;

  /// Removes the front element if there is one within `timeout`.
  /// @java BlockingDeque#pollFirst(long,TimeUnit)
  virtual std::optional<E> pollFirst(Timeout timeout) = 0;

  /// Removes the front element.
  /// @throws NoSuchElementException if there is none.
  /// @java Deque#removeFirst()
  E removeFirst() {
    std::optional<E> element = pollFirst();
    if (!element) internal::throwQueueEmpty("removeFirst");
    return std::move(*element);
  }

  /// Removes the back element, waiting for one if need be.
  /// @java BlockingDeque#takeLast()
  virtual E takeLast() = 0;

  /// Removes the back element if there is one.
  /// @java Deque#pollLast()
  virtual std::optional<E> pollLast() = 0;

  /// Removes the back element if there is one within `timeout`.
  /// @java BlockingDeque#pollLast(long,TimeUnit)
  virtual std::optional<E> pollLast(Timeout timeout) = 0;

  /// Removes the back element.
  /// @throws NoSuchElementException if there is none.
  /// @java Deque#removeLast()
  E removeLast() {
    std::optional<E> element = pollLast();
    if (!element) internal::throwQueueEmpty("removeLast");
    return std::move(*element);
  }

  /// A copy of the front element, if there is one.
  /// @java Deque#peekFirst()
  [[nodiscard]] std::optional<E> peekFirst() const
    requires internal::Copyable<E>
  {
    return this->peek();
  }

  /// A copy of the back element, if there is one.
  /// @java Deque#peekLast()
  [[nodiscard]] std::optional<E> peekLast() const
    requires internal::Copyable<E>
  {
    std::optional<E> last;
    visitLast([&](const E& element) { last.emplace(element); });
    return last;
  }

  /// A copy of the front element.
  /// @throws NoSuchElementException if there is none.
  /// @java Deque#getFirst()
  [[nodiscard]] E getFirst() const
    requires internal::Copyable<E>
  {
    std::optional<E> element = peekFirst();
    if (!element) internal::throwQueueEmpty("getFirst");
    return std::move(*element);
  }

  /// A copy of the back element.
  /// @throws NoSuchElementException if there is none.
  /// @java Deque#getLast()
  [[nodiscard]] E getLast() const
    requires internal::Copyable<E>
  {
    std::optional<E> element = peekLast();
    if (!element) internal::throwQueueEmpty("getLast");
    return std::move(*element);
  }

  /// Removes the equal element that is nearest the front, and says whether there was one.
  /// @java BlockingDeque#removeFirstOccurrence(Object)
  bool removeFirstOccurrence(const E& unwanted)
    requires std::equality_comparable<E>
  {
    return this->remove(unwanted);
  }

  /// Removes the equal element that is nearest the back, and says whether there was one.
  /// @java BlockingDeque#removeLastOccurrence(Object)
  bool removeLastOccurrence(const E& unwanted)
    requires std::equality_comparable<E>
  {
    return removeLastMatch([&](const E& element) { return unwanted == element; });
  }

  /// `addFirst`, for use as a stack.
  /// @java BlockingDeque#push(E)
  void push(E&& element) { addFirst(std::move(element)); }

  /// `push` of a copy.
  void push(const E& element)
    requires internal::Copyable<E>
  {
    addFirst(element);
  }

  /// `removeFirst`, for use as a stack.
  /// @java Deque#pop()
  E pop() { return removeFirst(); }

  /// A snapshot from back to front, for a range-for.
  /// @java Deque#descendingIterator()
  [[nodiscard]] std::vector<E> descendingIterator() const
    requires internal::Copyable<E>
  {
    const std::vector<E> elements = this->toArray();
    return std::vector<E>(elements.rbegin(), elements.rend());
  }

  using Base::offer;
  using Base::put;

  /// @java BlockingDeque#offer(E)
  bool offer(E&& element) override { return offerLast(std::move(element)); }

  /// @java BlockingDeque#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout timeout) override {
    return offerLast(std::move(element), timeout);
  }

  /// @java BlockingDeque#put(E)
  void put(E&& element) override { putLast(std::move(element)); }

  /// @java BlockingDeque#take()
  E take() override { return takeFirst(); }

  /// @java BlockingDeque#poll()
  std::optional<E> poll() override { return pollFirst(); }

  /// @java BlockingDeque#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override { return pollFirst(timeout); }

 protected:
  /// Shows `visitor` the back element, if there is one.
  virtual void visitLast(typename Base::Visitor visitor) const = 0;

  /// Removes the last element that matches, and says whether one did.
  virtual bool removeLastMatch(typename Base::Predicate matches) = 0;
};

}  // namespace juc
