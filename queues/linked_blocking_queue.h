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
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/chain.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/locking.h"
#include "juc/queues/internal/pass_on.h"

#include "juc/aqs/internal/annotations.inc"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A first-in, first-out queue of linked nodes, in which a producer and a consumer can work at the
/// same time.
///
/// ```cpp
/// juc::LinkedBlockingQueue<Event> events;   // or events(1000), to bound it
/// events.put(Event{"started"});
/// std::vector<Event> batch;
/// events.drainTo(batch);
/// ```
///
/// It allocates one node per element. BlockingQueue has the rules on elements, lifetime and
/// ordering.
/// @java LinkedBlockingQueue
/// @pairs equals=matches test=matches accept=visitor MAX_VALUE=UNBOUNDED
template <class E>
class LinkedBlockingQueue : public BlockingQueue<E> {
  // Each end has its own lock, and a dummy node keeps the two ends apart even when the queue is
  // empty. All that they share is the atomic count.
  //
  //     takeLock                         putLock
  //       head                            last
  //        v                               v
  //     [ dummy ] --> [ a ] --> [ b ] --> [ c ]        count = 3
  //
  // To signal the other side a thread needs the other side's lock, so it does that only when the
  // queue stops being empty or full. Further waiters are woken in a *cascade*: a consumer that
  // leaves elements behind signals the next consumer, and a producer that leaves room the next
  // producer.
  //
  // Nodes are only ever touched under a lock, so they can simply be deleted.

  using Base = BlockingQueue<E>;

 public:
  /// An empty queue with room for `UNBOUNDED` elements.
  /// @java LinkedBlockingQueue#LinkedBlockingQueue()
  template <QueueElement = E>
  LinkedBlockingQueue() : LinkedBlockingQueue(Base::UNBOUNDED) {}

  /// An empty queue.
  /// @throws IllegalArgumentException unless `capacity` is positive.
  /// @java LinkedBlockingQueue#LinkedBlockingQueue(int)
  explicit LinkedBlockingQueue(std::ptrdiff_t capacity)
    requires QueueElement<E>
      : capacity_(internal::requirePositiveCapacity(capacity)) {
    last_ = head_ = new Node;  // Last, so that nothing can throw and leak it.
  }

  /// An unbounded queue that starts with `elements`.
  /// @java LinkedBlockingQueue#LinkedBlockingQueue(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, LinkedBlockingQueue> && QueueElement<E>)
  explicit LinkedBlockingQueue(Range&& elements) : LinkedBlockingQueue() {
    const std::lock_guard guard(putLock_);
    std::size_t added = 0;
    for (auto&& given : elements) {
      E element = E(internal::forwardElement<Range>(given));
      internal::requireNonNull(element);
      if (added == capacity_) internal::throwQueueFull(added);
      auto node = std::make_unique<Node>();
      enqueue(node, std::move(element));
      ++added;
    }
    count_.store(added);
  }

  ~LinkedBlockingQueue() override {
    // A call takes effect when it changes the count. It then still holds its lock, and before it
    // lets go it has entered `signallers_` if it has more to do.
    Chain nodes;
    {
      fullyLock();
      const internal::Finally unlock([this] { fullyUnlock(); });
      nodes.adopt(head_);
    }
    signallers_.awaitNone();
  }

  using Base::offer;
  using Base::put;

  /// @java LinkedBlockingQueue#size()
  [[nodiscard]] std::size_t size() const override { return count_.load(); }

  /// @java LinkedBlockingQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return capacity_ - count_.load(); }

  /// @java LinkedBlockingQueue#put(E)
  void put(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    auto guard = internal::lockInterruptibly(putLock_);
    // The count is not guarded by this lock, but only consumers can change it now, and the one that
    // makes room will signal.
    while (count_.load() == capacity_) notFull_.await();
    enqueue(node, std::move(element));
    // This also publishes the node: a consumer reads the count before it follows `next`.
    const std::size_t before = count_.fetch_add(1);
    if (before + 1 < capacity_) notFull_.signal();
    const auto signalling = delayDestructionIf(before == 0);
    guard.unlock();
    if (before == 0) signalNotEmpty();
  }

  /// @java LinkedBlockingQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout timeout) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    auto guard = internal::lockInterruptibly(putLock_);
    while (count_.load() == capacity_) {
      if (nanos.count() <= 0) return false;
      nanos = notFull_.awaitNanos(nanos);
    }
    enqueue(node, std::move(element));
    const std::size_t before = count_.fetch_add(1);
    if (before + 1 < capacity_) notFull_.signal();
    const auto signalling = delayDestructionIf(before == 0);
    guard.unlock();
    if (before == 0) signalNotEmpty();
    return true;
  }

  /// @java LinkedBlockingQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    if (count_.load() == capacity_) return false;
    auto node = std::make_unique<Node>();
    std::unique_lock guard(putLock_);
    if (count_.load() == capacity_) return false;
    enqueue(node, std::move(element));
    const std::size_t before = count_.fetch_add(1);
    if (before + 1 < capacity_) notFull_.signal();
    const auto signalling = delayDestructionIf(before == 0);
    guard.unlock();
    if (before == 0) signalNotEmpty();
    return true;
  }

  /// @java LinkedBlockingQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    auto guard = internal::lockInterruptibly(takeLock_);
    while (count_.load() == 0) notEmpty_.await();
    E element = dequeue<E>();
    const std::size_t before = count_.fetch_sub(1);
    if (before > 1) notEmpty_.signal();
    const auto signalling = delayDestructionIf(before == capacity_);
    guard.unlock();
    if (before == capacity_) signalNotFull();
    return element;
  }

  /// @java LinkedBlockingQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    auto nanos = std::chrono::nanoseconds(timeout.toNanos());
    auto guard = internal::lockInterruptibly(takeLock_);
    while (count_.load() == 0) {
      if (nanos.count() <= 0) return std::nullopt;
      nanos = notEmpty_.awaitNanos(nanos);
    }
    // The lambda has only one `return`, so the compiler builds `element` in the caller's place. A
    // second move could throw, and lose an element that has left the queue.
    return [&] {
      auto element = dequeue<std::optional<E>>();
      const std::size_t before = count_.fetch_sub(1);
      if (before > 1) notEmpty_.signal();
      const auto signalling = delayDestructionIf(before == capacity_);
      guard.unlock();
      if (before == capacity_) signalNotFull();
      return element;
    }();
  }

  /// @java LinkedBlockingQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    if (count_.load() == 0) return std::nullopt;
    std::unique_lock guard(takeLock_);
    if (count_.load() == 0) return std::nullopt;
    // A lambda for the same reason as in the timed `poll`.
    return [&] {
      auto element = dequeue<std::optional<E>>();
      const std::size_t before = count_.fetch_sub(1);
      if (before > 1) notEmpty_.signal();
      const auto signalling = delayDestructionIf(before == capacity_);
      guard.unlock();
      if (before == capacity_) signalNotFull();
      return element;
    }();
  }

  /// @java LinkedBlockingQueue#clear()
  /// @omits item: The nodes leave as one chain, which is destroyed after the unlock.
  void clear() override {
    callbacks_.forbid("clear");
    Chain removed;  // Declared first, so destroyed after the unlock.
    fullyLock();
    const internal::Finally unlock([this] { fullyUnlock(); });
    removed.adopt(std::exchange(head_->next, nullptr));
    last_ = head_;
    if (count_.exchange(0) == capacity_) notFull_.signal();
  }

 protected:
  /// @java LinkedBlockingQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    if (count_.load() == 0) return;
    const std::lock_guard guard(takeLock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    if (count_.load() > 0) visitor(*head_->next->item);
  }

  /// @java LinkedBlockingQueue#contains(Object)
  /// @omits o: The argument is a reference, so it cannot be null.
  bool findMatch(typename Base::Predicate matches) const override {
    fullyLock();
    const internal::Finally unlock([this] { fullyUnlock(); });
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (const Node* node = head_->next; node != nullptr; node = node->next) {
      if (matches(*node->item)) return true;
    }
    return false;
  }

  /// @java LinkedBlockingQueue#forEach(Consumer)
  /// @java LinkedBlockingQueue#toArray()
  /// @omits *: Java lets go of the lock after every 64 elements, and relies on the collector to
  /// keep its place. This is one walk under the lock.
  void visitAll(typename Base::Visitor visitor) const override {
    fullyLock();
    const internal::Finally unlock([this] { fullyUnlock(); });
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (const Node* node = head_->next; node != nullptr; node = node->next) visitor(*node->item);
  }

  /// @java LinkedBlockingQueue#remove(Object)
  /// @omits o: The argument is a reference, so it cannot be null.
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    fullyLock();
    const internal::Finally unlock([this] { fullyUnlock(); });
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (Node *predecessor = head_, *node = predecessor->next; node != nullptr;
         predecessor = node, node = node->next) {
      if (matches(*node->item)) {
        removed.append(unlink(node, predecessor));
        return true;
      }
    }
    return false;
  }

  /// @java LinkedBlockingQueue#bulkRemove(Predicate)
  /// @deviation Java asks the predicate outside the locks, 64 elements at a time. Here a consumer
  /// could move the element away meanwhile.
  /// @omits *: With one walk under the locks, there are no batches to gather and check again.
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    fullyLock();
    const internal::Finally unlock([this] { fullyUnlock(); });
    const internal::CallbackGuard::Scope calling(callbacks_);
    Node* ancestor = findPred(matches, head_);
    while (ancestor != last_) {
      removed.append(unlink(ancestor->next, ancestor));
      ancestor = findPred(matches, ancestor);
    }
    return !removed.isEmpty();
  }

  /// @java LinkedBlockingQueue#drainTo(Collection,int)
  /// @omits next: The old dummy is deleted, and not linked to itself.
  /// @omits i: The head and the count change with each element.
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    bool wasFull = false;
    internal::InFlight::Scope signalling;
    const internal::Finally afterUnlock([&] {
      if (wasFull) signalNotFull();
    });
    const std::lock_guard guard(takeLock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t available = std::min(maxElements, count_.load());
    std::size_t drained = 0;
    while (drained < available) {
      Node* first = head_->next;
      sink(std::move(*first->item));
      delete std::exchange(head_, first);
      first->item.reset();
      ++drained;
      /// @deviation Java subtracts once, at the end. A target that looked at the queue meanwhile
      /// would be told of nodes that are gone.
      if (count_.fetch_sub(1) == capacity_ && !wasFull) {
        wasFull = true;
        signalling.enter(signallers_);
      }
    }
    return available;
  }

 private:
  /// @java LinkedBlockingQueue.Node
  struct Node : internal::Recycled {
    /// Empty only in the dummy.
    /// @java LinkedBlockingQueue.Node#item
    internal::Item<E> item;
    /// @java LinkedBlockingQueue.Node#next
    /// @deviation A dequeued node is deleted, not linked to itself for the sake of iterators.
    Node* next = nullptr;
  };

  using Chain = internal::Chain<Node>;

  /// Takes both locks, so that nothing moves.
  /// @java LinkedBlockingQueue#fullyLock()
  JUC_TSA(no_thread_safety_analysis) void fullyLock() const {
    // A `drainTo` target holds the second lock alone, and could deadlock by taking the first.
    if (!putLock_.isHeldByCurrentThread()) callbacks_.forbid("search");
    std::unique_lock first(putLock_);  // Lets go again if the next line throws.
    takeLock_.lock();
    first.release();
  }

  /// @java LinkedBlockingQueue#fullyUnlock()
  JUC_TSA(no_thread_safety_analysis) void fullyUnlock() const {
    takeLock_.unlock();
    putLock_.unlock();
  }

  /// Keeps the destructor waiting for a call that will signal the other side after its unlock. By
  /// then the element can be polled, and the queue destroyed, by a thread that never had to wait.
  [[nodiscard]] internal::InFlight::Scope delayDestructionIf(bool willSignal) noexcept {
    return willSignal ? internal::InFlight::Scope(signallers_) : internal::InFlight::Scope();
  }

  /// @java LinkedBlockingQueue#signalNotEmpty()
  void signalNotEmpty() {
    const std::lock_guard guard(takeLock_);
    notEmpty_.signal();
  }

  /// @java LinkedBlockingQueue#signalNotFull()
  void signalNotFull() {
    const std::lock_guard guard(putLock_);
    notFull_.signal();
  }

  /// Needs `putLock_` and room.
  /// @java LinkedBlockingQueue#enqueue(Node)
  /// @deviation The element moves into its node only now, so that a failed insertion leaves it with
  /// the caller.
  void enqueue(std::unique_ptr<Node>& node, E&& element) {
    internal::passSignalOnIfThrows(notFull_, [&] { node->item.fill(std::move(element)); });
    last_ = last_->next = node.release();
  }

  /// Needs `takeLock_` and an element. The first node gives up its element and becomes the dummy.
  /// Unlinking it instead could mean changing `last_`, which belongs to the other lock.
  /// @java LinkedBlockingQueue#dequeue()
  /// @omits next: The old dummy is deleted, and not linked to itself.
  template <class Result>
  Result dequeue() {
    Node* dummy = head_;
    Node* first = dummy->next;
    // This comes before any change, since the move may throw.
    Result element = internal::passSignalOnIfThrows(
        notEmpty_, [&] { return internal::moveInto<Result>(*first->item); });
    delete dummy;
    head_ = first;
    first->item.reset();
    return element;
  }

  /// Takes out `node`, and returns it with its element. Needs both locks.
  /// @java LinkedBlockingQueue#unlink(Node,Node)
  /// @omits item: The element stays in its node, which is destroyed after the unlock.
  Node* unlink(Node* node, Node* predecessor) {
    predecessor->next = node->next;
    if (last_ == node) last_ = predecessor;
    if (count_.fetch_sub(1) == capacity_) notFull_.signal();
    return node;
  }

  /// The node before the first match after `ancestor`, or else the last node. Needs both locks.
  /// @java LinkedBlockingQueue#findPred(Node,Node)
  /// @omits ancestor: The locks are held throughout, so it cannot have left the queue.
  static Node* findPred(typename Base::Predicate matches, Node* ancestor) {
    for (Node* next = ancestor->next; next != nullptr && !matches(*next->item); next = next->next) {
      ancestor = next;
    }
    return ancestor;
  }

  /// @java LinkedBlockingQueue#capacity
  const std::size_t capacity_;
  [[maybe_unused]] internal::CacheLineGap beforeCount_;
  /// Raised only under `putLock_`, and lowered only under `takeLock_`.
  /// @java LinkedBlockingQueue#count
  internal::Atomic<std::size_t> count_{0};

  [[maybe_unused]] internal::CacheLineGap beforeHead_;
  /// The dummy, which owns the nodes after it. Guarded by `takeLock_`.
  /// @java LinkedBlockingQueue#head
  Node* head_ = nullptr;
  /// @java LinkedBlockingQueue#takeLock
  mutable ReentrantLock takeLock_;
  /// @java LinkedBlockingQueue#notEmpty
  const Condition notEmpty_ = takeLock_.newCondition();

  [[maybe_unused]] internal::CacheLineGap beforeLast_;
  /// The newest node, or the dummy. Guarded by `putLock_`.
  /// @java LinkedBlockingQueue#last
  Node* last_ = nullptr;
  /// @java LinkedBlockingQueue#putLock
  mutable ReentrantLock putLock_;
  /// @java LinkedBlockingQueue#notFull
  const Condition notFull_ = putLock_.newCondition();

  internal::InFlight signallers_;
  internal::CallbackGuard callbacks_;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"

#include "juc/internal/support/restore_macros.inc"
