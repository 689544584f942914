#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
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
  bool offerFirst(E&& element) override { return offerAt(FIRST, std::move(element)); }

  /// @java LinkedBlockingDeque#offerFirst(E,long,TimeUnit)
  bool offerFirst(E&& element, Timeout timeout) override {
    return putAt(FIRST, std::move(element), timeout);
  }

  /// @java LinkedBlockingDeque#putFirst(E)
  void putFirst(E&& element) override { putAt(FIRST, std::move(element), std::nullopt); }

  /// @java LinkedBlockingDeque#pollFirst()
  std::optional<E> pollFirst() override { return pollAt(FIRST); }

  /// @java LinkedBlockingDeque#pollFirst(long,TimeUnit)
  std::optional<E> pollFirst(Timeout timeout) override { return pollAt(FIRST, timeout); }

  /// @java LinkedBlockingDeque#takeFirst()
  E takeFirst() override { return takeAt(FIRST); }

  /// @java LinkedBlockingDeque#offerLast(E)
  bool offerLast(E&& element) override { return offerAt(LAST, std::move(element)); }

  /// @java LinkedBlockingDeque#offerLast(E,long,TimeUnit)
  bool offerLast(E&& element, Timeout timeout) override {
    return putAt(LAST, std::move(element), timeout);
  }

  /// @java LinkedBlockingDeque#putLast(E)
  void putLast(E&& element) override { putAt(LAST, std::move(element), std::nullopt); }

  /// @java LinkedBlockingDeque#pollLast()
  std::optional<E> pollLast() override { return pollAt(LAST); }

  /// @java LinkedBlockingDeque#pollLast(long,TimeUnit)
  std::optional<E> pollLast(Timeout timeout) override { return pollAt(LAST, timeout); }

  /// @java LinkedBlockingDeque#takeLast()
  E takeLast() override { return takeAt(LAST); }

  /// @java LinkedBlockingDeque#size()
  [[nodiscard]] std::size_t size() const override {
    const std::lock_guard guard(lock_);
    return count_;
  }

  /// @java LinkedBlockingDeque#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return capacity_ - size(); }

  /// @java LinkedBlockingDeque#clear()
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
  void visitHead(typename Base::Visitor visitor) const override { visitAt(FIRST, visitor); }

  /// @java LinkedBlockingDeque#peekLast()
  void visitLast(typename Base::Visitor visitor) const override { visitAt(LAST, visitor); }

  /// @java LinkedBlockingDeque#contains(Object)
  /// @java LinkedBlockingDeque#forEach(Consumer)
  /// @java LinkedBlockingDeque#forEachFrom(Consumer,Node)
  /// @java LinkedBlockingDeque#toArray()
  bool findMatch(typename Base::Predicate matches) const override {
    const std::lock_guard guard(lock_);
    return find(first_, &Node::next, matches) != nullptr;
  }

  /// @java LinkedBlockingDeque#removeFirstOccurrence(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    return removeOccurrence(FIRST, matches);
  }

  /// @java LinkedBlockingDeque#removeLastOccurrence(Object)
  bool removeLastMatch(typename Base::Predicate matches) override {
    return removeOccurrence(LAST, matches);
  }

  /// @java LinkedBlockingDeque#bulkRemove(Predicate)
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    const std::lock_guard guard(lock_);
    for (Node* node = find(first_, &Node::next, matches); node != nullptr;) {
      Node* following = node->next;
      removed.append(unlink(node));
      node = find(following, &Node::next, matches);
    }
    return !removed.isEmpty();
  }

  /// @java LinkedBlockingDeque#drainTo(Collection,int)
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    std::size_t drained = 0;
    for (; drained < maxElements && first_ != nullptr; ++drained) {
      sink(std::move(*first_->item));
      delete unlink(first_);
    }
    return drained;
  }

 private:
  /// @java LinkedBlockingDeque.Node
  struct Node : internal::Recycled {
    internal::Item<E> item;  ///< @java LinkedBlockingDeque.Node#item
    Node* prev = nullptr;    ///< @java LinkedBlockingDeque.Node#prev
    Node* next = nullptr;    ///< @java LinkedBlockingDeque.Node#next
  };

  using Chain = internal::Chain<Node>;

  /// Java writes each method out for either end. Here the end is an argument.
  enum End : std::uint8_t { FIRST, LAST };

  bool offerAt(End end, E&& element) {
    std::unique_ptr<Node> node = nodeFor(element);
    const std::lock_guard guard(lock_);
    if (count_ == capacity_) return false;
    link(end, node, std::move(element));
    return true;
  }

  bool putAt(End end, E&& element, std::optional<Timeout> timeout) {
    std::unique_ptr<Node> node = nodeFor(element);
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == capacity_) {
      if (!timeout) {
        notFull_.await();
      } else if (timeout->toNanos() > 0) {
        timeout = notFull_.awaitNanos(*timeout);
      } else {
        return false;
      }
    }
    link(end, node, std::move(element));
    return true;
  }

  std::optional<E> pollAt(End end) {
    callbacks_.forbid("remove");
    const std::lock_guard guard(lock_);
    if (count_ == 0) return std::nullopt;
    return unlinkEnd<std::optional<E>>(end);
  }

  std::optional<E> pollAt(End end, Timeout timeout) {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == 0) {
      if (timeout.toNanos() <= 0) return std::nullopt;
      timeout = notEmpty_.awaitNanos(timeout);
    }
    return unlinkEnd<std::optional<E>>(end);
  }

  E takeAt(End end) {
    callbacks_.forbid("remove");
    const auto guard = internal::lockInterruptibly(lock_);
    while (count_ == 0) notEmpty_.await();
    return unlinkEnd<E>(end);
  }

  void visitAt(End end, typename Base::Visitor visitor) const {
    const std::lock_guard guard(lock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_ > 0) visitor(*nodeAt(end)->item);
  }

  bool removeOccurrence(End end, typename Base::Predicate matches) {
    callbacks_.forbid("remove");
    Chain removed;
    const std::lock_guard guard(lock_);
    Node* node = find(nodeAt(end), end == FIRST ? &Node::next : &Node::prev, matches);
    if (node != nullptr) removed.append(unlink(node));
    return node != nullptr;
  }

  /// Checks an insertion, and allocates its node before the lock is taken.
  [[nodiscard]] std::unique_ptr<Node> nodeFor(const E& element) const {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    return std::make_unique<Node>();
  }

  // The members from here on need the lock.

  [[nodiscard]] Node* nodeAt(End end) const noexcept { return end == FIRST ? first_ : last_; }

  Node* find(Node* node, Node* Node::* direction, typename Base::Predicate matches) const {
    const internal::CallbackGuard::Scope calling(callbacks_);
    while (node != nullptr && !matches(*node->item)) node = node->*direction;
    return node;
  }

  /// @java LinkedBlockingDeque#linkFirst(Node)
  /// @java LinkedBlockingDeque#linkLast(Node)
  void link(End end, std::unique_ptr<Node>& owned, E&& element) {
    internal::passSignalOnIfThrows(notFull_, [&] { owned->item.fill(std::move(element)); });
    Node* node = owned.release();
    if (end == FIRST) {
      node->next = std::exchange(first_, node);
      (node->next != nullptr ? node->next->prev : last_) = node;
    } else {
      node->prev = std::exchange(last_, node);
      (node->prev != nullptr ? node->prev->next : first_) = node;
    }
    ++count_;
    notEmpty_.signal();
  }

  /// @java LinkedBlockingDeque#unlinkFirst()
  /// @java LinkedBlockingDeque#unlinkLast()
  template <class Result>
  Result unlinkEnd(End end) {
    Node* node = nodeAt(end);
    Result element = internal::passSignalOnIfThrows(
        notEmpty_, [&] { return internal::moveInto<Result>(*node->item); });
    delete unlink(node);
    return element;
  }

  /// Takes `node` out from anywhere, and returns it.
  /// @java LinkedBlockingDeque#unlink(Node)
  Node* unlink(Node* node) {
    (node->prev != nullptr ? node->prev->next : first_) = node->next;
    (node->next != nullptr ? node->next->prev : last_) = node->prev;
    --count_;
    notFull_.signal();
    return node;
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
