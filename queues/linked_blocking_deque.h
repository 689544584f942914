#pragma once

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/queues/blocking_deque.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/chain.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/locking.h"
#include "juc/queues/internal/pass_on.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A BlockingDeque of linked nodes, with an optional bound.
///
/// ```cpp
/// juc::LinkedBlockingDeque<std::string> history(100);
/// if (!history.offerFirst(line)) history.pollLast();
/// for (const std::string& oldest : history.descendingIterator()) print(oldest);
/// ```
///
/// BlockingQueue has the rules on elements, lifetime and ordering.
/// @java LinkedBlockingDeque
/// @deviation The calls that can wait throw on a pending interrupt even when they need not wait, as
/// the other queues' do. JDK 17's ignore it (JDK-8355726).
/// @pairs equals=matches test=matches accept=visitor MAX_VALUE=UNBOUNDED
/// @omits o: An argument that is a reference cannot be null.
/// @omits x: An element goes straight to the caller, since a second move could throw and lose it.
template <class E>
class LinkedBlockingDeque : public BlockingDeque<E> {
  // Either end can be written to or read from, so unlike in LinkedBlockingQueue they cannot be kept
  // apart: there is one lock, and no dummy node.
  //
  //     first --> [ a ] <--> [ b ] <--> [ c ] <-- last

  using Base = BlockingQueue<E>;

 public:
  /// An empty deque with room for `UNBOUNDED` elements.
  /// @java LinkedBlockingDeque#LinkedBlockingDeque()
  template <QueueElement = E>
  LinkedBlockingDeque() : LinkedBlockingDeque(Base::UNBOUNDED) {}

  /// An empty deque.
  /// @throws IllegalArgumentException unless `capacity` is positive.
  /// @java LinkedBlockingDeque#LinkedBlockingDeque(int)
  explicit LinkedBlockingDeque(std::ptrdiff_t capacity)
    requires QueueElement<E>
      : capacity_(internal::requirePositiveCapacity(capacity)) {}

  /// An unbounded deque that starts with `elements`.
  /// @java LinkedBlockingDeque#LinkedBlockingDeque(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, LinkedBlockingDeque> && QueueElement<E>)
  explicit LinkedBlockingDeque(Range&& elements) : LinkedBlockingDeque() {
    this->addAll(std::forward<Range>(elements));
  }

  ~LinkedBlockingDeque() override { Chain().adopt(first_); }

  using BlockingDeque<E>::offerFirst;
  using BlockingDeque<E>::putFirst;
  using BlockingDeque<E>::offerLast;
  using BlockingDeque<E>::putLast;

  /// @java LinkedBlockingDeque#offerFirst(E)
  bool offerFirst(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    const std::lock_guard guard(lock_);
    return linkFirst(node, element);
  }

  /// @java LinkedBlockingDeque#offerLast(E)
  bool offerLast(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    const std::lock_guard guard(lock_);
    return linkLast(node, element);
  }

  /// @java LinkedBlockingDeque#putFirst(E)
  void putFirst(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    const auto guard = internal::lockInterruptibly(lock_);
    while (!linkFirst(node, element)) notFull_.await();
  }

  /// @java LinkedBlockingDeque#putLast(E)
  void putLast(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    const auto guard = internal::lockInterruptibly(lock_);
    while (!linkLast(node, element)) notFull_.await();
  }

  /// @java LinkedBlockingDeque#offerFirst(E,long,TimeUnit)
  bool offerFirst(E&& element, Timeout timeout) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (!linkFirst(node, element)) {
      if (nanos.count() <= 0) return false;
      nanos = notFull_.awaitNanos(nanos);
    }
    return true;
  }

  /// @java LinkedBlockingDeque#offerLast(E,long,TimeUnit)
  bool offerLast(E&& element, Timeout timeout) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (!linkLast(node, element)) {
      if (nanos.count() <= 0) return false;
      nanos = notFull_.awaitNanos(nanos);
    }
    return true;
  }

  /// @java LinkedBlockingDeque#pollFirst()
  std::optional<E> pollFirst() override {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    return first_ == nullptr ? std::nullopt : unlinkFirst<std::optional<E>>();
  }

  /// @java LinkedBlockingDeque#pollLast()
  std::optional<E> pollLast() override {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    return last_ == nullptr ? std::nullopt : unlinkLast<std::optional<E>>();
  }

  /// @java LinkedBlockingDeque#takeFirst()
  E takeFirst() override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (first_ == nullptr) notEmpty_.await();
    return unlinkFirst<E>();
  }

  /// @java LinkedBlockingDeque#takeLast()
  E takeLast() override {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (last_ == nullptr) notEmpty_.await();
    return unlinkLast<E>();
  }

  /// @java LinkedBlockingDeque#pollFirst(long,TimeUnit)
  std::optional<E> pollFirst(Timeout timeout) override {
    callbacks_.forbid("remove");
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (first_ == nullptr) {
      if (nanos.count() <= 0) return std::nullopt;
      nanos = notEmpty_.awaitNanos(nanos);
    }
    return unlinkFirst<std::optional<E>>();
  }

  /// @java LinkedBlockingDeque#pollLast(long,TimeUnit)
  std::optional<E> pollLast(Timeout timeout) override {
    callbacks_.forbid("remove");
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    const auto guard = internal::lockInterruptibly(lock_);
    while (last_ == nullptr) {
      if (nanos.count() <= 0) return std::nullopt;
      nanos = notEmpty_.awaitNanos(nanos);
    }
    return unlinkLast<std::optional<E>>();
  }

  /// @java LinkedBlockingDeque#size()
  [[nodiscard]] std::size_t size() const override {
    const std::lock_guard guard(lock_);
    return count_;
  }

  /// @java LinkedBlockingDeque#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override {
    const std::lock_guard guard(lock_);
    return capacity_ - count_;
  }

  /// @java LinkedBlockingDeque#clear()
  /// @omits f: The nodes leave as one chain, which is destroyed after the unlock.
  void clear() override {
    callbacks_.forbid("clear");
    Chain removed;  // Declared before the guard, so destroyed after the unlock.
    const std::lock_guard guard(lock_);
    removed.adopt(first_);
    first_ = last_ = nullptr;
    count_ = 0;
    notFull_.signalAll();
  }

 protected:
  /// @java LinkedBlockingDeque#peekFirst()
  void visitHead(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (first_ != nullptr) visitor(*first_->item);
  }

  /// @java LinkedBlockingDeque#peekLast()
  void visitLast(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (last_ != nullptr) visitor(*last_->item);
  }

  /// @java LinkedBlockingDeque#contains(Object)
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (const Node* node = first_; node != nullptr; node = node->next) {
      if (matches(*node->item)) return true;
    }
    return false;
  }

  /// @java LinkedBlockingDeque#forEach(Consumer)
  /// @java LinkedBlockingDeque#toArray()
  /// @omits *: Java lets go of the lock after every 64 elements, and relies on the collector to
  /// keep its place. This is one walk under the lock.
  void visitAll(typename Base::Visitor visitor) const override {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (const Node* node = first_; node != nullptr; node = node->next) visitor(*node->item);
  }

  /// @java LinkedBlockingDeque#removeFirstOccurrence(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (Node* node = first_; node != nullptr; node = node->next) {
      if (matches(*node->item)) {
        removed.append(unlink(node));
        return true;
      }
    }
    return false;
  }

  /// @java LinkedBlockingDeque#removeLastOccurrence(Object)
  bool removeLastMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (Node* node = last_; node != nullptr; node = node->prev) {
      if (matches(*node->item)) {
        removed.append(unlink(node));
        return true;
      }
    }
    return false;
  }

  /// @java LinkedBlockingDeque#bulkRemove(Predicate)
  /// @omits *: Java asks the predicate outside the lock, 64 elements at a time. Here a consumer
  /// could move the element away meanwhile, so this is one walk under the lock.
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (Node* node = first_; node != nullptr;) {
      Node* following = node->next;
      if (matches(*node->item)) removed.append(unlink(node));
      node = following;
    }
    return !removed.isEmpty();
  }

  /// @java LinkedBlockingDeque#drainTo(Collection,int)
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t available = std::min(maxElements, count_);
    for (std::size_t drained = 0; drained < available; ++drained) {
      sink(std::move(*first_->item));
      delete unlinkFirst<Node*>();
    }
    return available;
  }

 private:
  /// @java LinkedBlockingDeque.Node
  struct Node : internal::Recycled {
    internal::Item<E> item;  ///< @java LinkedBlockingDeque.Node#item
    Node* prev = nullptr;    ///< @java LinkedBlockingDeque.Node#prev
    Node* next = nullptr;    ///< @java LinkedBlockingDeque.Node#next
  };

  using Chain = internal::Chain<Node>;

  // The members from here on need the lock.

  /// Takes over `owned` and moves `element` into it, unless there is no room.
  /// @java LinkedBlockingDeque#linkFirst(Node)
  bool linkFirst(std::unique_ptr<Node>& owned, E& element) {
    if (count_ >= capacity_) return false;
    Node* node = fill(owned, element);
    Node* neighbour = first_;
    node->next = neighbour;
    first_ = node;
    if (last_ == nullptr) {
      last_ = node;
    } else {
      neighbour->prev = node;
    }
    ++count_;
    notEmpty_.signal();
    return true;
  }

  /// Takes over `owned` and moves `element` into it, unless there is no room.
  /// @java LinkedBlockingDeque#linkLast(Node)
  bool linkLast(std::unique_ptr<Node>& owned, E& element) {
    if (count_ >= capacity_) return false;
    Node* node = fill(owned, element);
    Node* neighbour = last_;
    node->prev = neighbour;
    last_ = node;
    if (first_ == nullptr) {
      first_ = node;
    } else {
      neighbour->next = node;
    }
    ++count_;
    notEmpty_.signal();
    return true;
  }

  /// Needs an element, and gives it as `itemOf` does.
  /// @java LinkedBlockingDeque#unlinkFirst()
  /// @omits item: `itemOf` reads it.
  /// @omits *: The callers test for an empty deque, and a node that will be deleted need not be
  /// cleared.
  template <class Result>
  Result unlinkFirst() {
    Node* node = first_;
    Node* next = node->next;
    Result item = itemOf<Result>(node);
    first_ = next;
    if (next == nullptr) {
      last_ = nullptr;
    } else {
      next->prev = nullptr;
    }
    --count_;
    notFull_.signal();
    if constexpr (!std::is_same_v<Result, Node*>) delete node;
    return item;
  }

  /// Needs an element, and gives it as `itemOf` does.
  /// @java LinkedBlockingDeque#unlinkLast()
  /// @omits item: `itemOf` reads it.
  /// @omits *: The callers test for an empty deque, and a node that will be deleted need not be
  /// cleared.
  template <class Result>
  Result unlinkLast() {
    Node* node = last_;
    Node* previous = node->prev;
    Result item = itemOf<Result>(node);
    last_ = previous;
    if (previous == nullptr) {
      first_ = nullptr;
    } else {
      previous->next = nullptr;
    }
    --count_;
    notFull_.signal();
    if constexpr (!std::is_same_v<Result, Node*>) delete node;
    return item;
  }

  /// Takes `node` out from anywhere, and returns it with its element.
  /// @java LinkedBlockingDeque#unlink(Node)
  /// @omits item: The element stays in its node, which is destroyed after the unlock.
  Node* unlink(Node* node) {
    Node* previous = node->prev;
    Node* next = node->next;
    if (previous == nullptr) {
      unlinkFirst<Node*>();
    } else if (next == nullptr) {
      unlinkLast<Node*>();
    } else {
      previous->next = next;
      next->prev = previous;
      --count_;
      notFull_.signal();
    }
    return node;
  }

  /// An element moves into its node only once there is room, so that a failed insertion leaves it
  /// with the caller.
  Node* fill(std::unique_ptr<Node>& node, E& element) {
    internal::passSignalOnIfThrows(notFull_, [&] { node->item.fill(std::move(element)); });
    return node.release();
  }

  /// Moves the element of `node` into a `Result`. A caller that only discards the element asks for
  /// a `Node*`, and gets the whole node, to delete when that is safe.
  template <class Result>
  Result itemOf(Node* node) {
    if constexpr (std::is_same_v<Result, Node*>) {
      return node;
    } else {
      return internal::passSignalOnIfThrows(
          notEmpty_, [&] { return internal::moveInto<Result>(*node->item); });
    }
  }

  /// Owns the nodes. Null when there are none, as is `last_`.
  /// @java LinkedBlockingDeque#first
  Node* first_ = nullptr;
  /// @java LinkedBlockingDeque#last
  Node* last_ = nullptr;
  /// @java LinkedBlockingDeque#count
  std::size_t count_ = 0;
  /// @java LinkedBlockingDeque#capacity
  const std::size_t capacity_;

  /// Guards the fields above. Unlocking it is each call's last access to the deque.
  /// @java LinkedBlockingDeque#lock
  mutable ReentrantLock lock_;
  /// @java LinkedBlockingDeque#notEmpty
  const Condition notEmpty_ = lock_.newCondition();
  /// @java LinkedBlockingDeque#notFull
  const Condition notFull_ = lock_.newCondition();

  internal::CallbackGuard callbacks_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
