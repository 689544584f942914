#pragma once

#include <algorithm>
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
#include "juc/queues/blocking_queue.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/chain.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/locking.h"
#include "juc/queues/internal/pass_on.h"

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
    head_ = last_ = new Node;  // Last, so that nothing can throw and leak it.
  }

  /// An unbounded queue that starts with `elements`.
  /// @java LinkedBlockingQueue#LinkedBlockingQueue(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, LinkedBlockingQueue> && QueueElement<E>)
  explicit LinkedBlockingQueue(Range&& elements) : LinkedBlockingQueue() {
    this->addAll(std::forward<Range>(elements));
  }

  ~LinkedBlockingQueue() override {
    // A call takes effect when it changes the count. It then still holds its lock, and before it
    // lets go it has entered `signallers_` if it has more to do.
    Chain nodes;
    {
      const FullLock guard(*this);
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
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotEmpty);
    const auto guard = internal::lockInterruptibly(putLock_);
    // The count is not guarded by this lock, but only consumers can change it now, and the one that
    // makes room will signal.
    while (count_.load() == capacity_) notFull_.await();
    enqueue(node, std::move(element), signal);
  }

  /// @java LinkedBlockingQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout timeout) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    auto node = std::make_unique<Node>();
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotEmpty);
    const auto guard = internal::lockInterruptibly(putLock_);
    while (count_.load() == capacity_) {
      if (timeout.toNanos() <= 0) return false;
      timeout = notFull_.awaitNanos(timeout);
    }
    enqueue(node, std::move(element), signal);
    return true;
  }

  /// @java LinkedBlockingQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    if (count_.load() == capacity_) return false;
    auto node = std::make_unique<Node>();
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotEmpty);
    const std::lock_guard guard(putLock_);
    if (count_.load() == capacity_) return false;
    enqueue(node, std::move(element), signal);
    return true;
  }

  /// @java LinkedBlockingQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotFull);
    const auto guard = internal::lockInterruptibly(takeLock_);
    while (count_.load() == 0) notEmpty_.await();
    return dequeue<E>(signal);
  }

  /// @java LinkedBlockingQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotFull);
    const auto guard = internal::lockInterruptibly(takeLock_);
    while (count_.load() == 0) {
      if (timeout.toNanos() <= 0) return std::nullopt;
      timeout = notEmpty_.awaitNanos(timeout);
    }
    return dequeue<std::optional<E>>(signal);
  }

  /// @java LinkedBlockingQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    if (count_.load() == 0) return std::nullopt;
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotFull);
    const std::lock_guard guard(takeLock_);
    if (count_.load() == 0) return std::nullopt;
    return dequeue<std::optional<E>>(signal);
  }

  /// @java LinkedBlockingQueue#clear()
  void clear() override {
    callbacks_.forbid("clear");
    Chain removed;  // Declared before the guard, so destroyed after the unlock.
    const FullLock guard(*this);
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
  /// @java LinkedBlockingQueue#forEach(Consumer)
  /// @java LinkedBlockingQueue#forEachFrom(Consumer,Node)
  /// @java LinkedBlockingQueue#toArray()
  bool findMatch(typename Base::Predicate matches) const override {
    const FullLock guard(*this);
    return findPred(head_, matches) != nullptr;
  }

  /// @java LinkedBlockingQueue#remove(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    const FullLock guard(*this);
    Node* predecessor = findPred(head_, matches);
    if (predecessor != nullptr) removed.append(unlink(predecessor));
    return predecessor != nullptr;
  }

  /// @java LinkedBlockingQueue#bulkRemove(Predicate)
  /// @deviation Java asks the predicate outside the locks, 64 elements at a time. Here a consumer
  /// could move the element away meanwhile.
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    Chain removed;
    const FullLock guard(*this);
    for (Node* predecessor = findPred(head_, matches); predecessor != nullptr;
         predecessor = findPred(predecessor, matches)) {
      removed.append(unlink(predecessor));
    }
    return !removed.isEmpty();
  }

  /// @java LinkedBlockingQueue#drainTo(Collection,int)
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    SignalAfterUnlock signal(*this, &LinkedBlockingQueue::signalNotFull);
    const std::lock_guard guard(takeLock_);
    const internal::CallbackGuard::Scope calling(callbacks_);
    const std::size_t available = std::min(maxElements, count_.load());
    for (std::size_t drained = 0; drained < available; ++drained) {
      sink(std::move(*head_->next->item));
      advanceHead();
      /// @deviation Java subtracts once, at the end. A target that looked at the queue meanwhile
      /// would be told of nodes that are gone.
      if (count_.fetch_sub(1) == capacity_) signal.request();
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

  /// Holds both locks, so that nothing moves.
  /// @java LinkedBlockingQueue#fullyLock()
  /// @java LinkedBlockingQueue#fullyUnlock()
  class FullLock {
   public:
    explicit FullLock(const LinkedBlockingQueue& queue)
        : put_(firstLock(queue)), take_(queue.takeLock_) {}

   private:
    /// A `drainTo` target holds the second lock alone, and could deadlock by taking the first.
    static ReentrantLock& firstLock(const LinkedBlockingQueue& queue) {
      if (!queue.putLock_.isHeldByCurrentThread()) queue.callbacks_.forbid("search");
      return queue.putLock_;
    }

    const std::lock_guard<ReentrantLock> put_;
    const std::lock_guard<ReentrantLock> take_;
  };

  /// The `if (c == 0) signalNotEmpty()` that Java has after its `finally`. Declare it before the
  /// lock's guard. From `request` on it keeps the destructor waiting, because the element can
  /// already be polled, and the queue destroyed, by a thread that never had to wait.
  class SignalAfterUnlock {
   public:
    using Signal = void (LinkedBlockingQueue::*)();

    SignalAfterUnlock(LinkedBlockingQueue& queue, Signal signal) noexcept
        : queue_(queue), signal_(signal) {}
    SignalAfterUnlock(const SignalAfterUnlock&) = delete;
    SignalAfterUnlock& operator=(const SignalAfterUnlock&) = delete;
    ~SignalAfterUnlock() {
      if (requested_) (queue_.*signal_)();
    }

    void request() noexcept {
      if (!std::exchange(requested_, true)) inside_.enter(queue_.signallers_);
    }

   private:
    LinkedBlockingQueue& queue_;
    const Signal signal_;
    bool requested_ = false;
    internal::InFlight::Scope inside_;
  };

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
  /// the caller. The counting and signalling, which Java repeats in each caller, are here too.
  void enqueue(std::unique_ptr<Node>& node, E&& element, SignalAfterUnlock& signalConsumer) {
    internal::passSignalOnIfThrows(notFull_, [&] { node->item.fill(std::move(element)); });
    last_->next = node.release();
    last_ = last_->next;
    // This also publishes the node: a consumer reads the count before it follows `next`.
    const std::size_t before = count_.fetch_add(1);
    if (before + 1 < capacity_) notFull_.signal();
    if (before == 0) signalConsumer.request();
  }

  /// Needs `takeLock_` and an element.
  /// @java LinkedBlockingQueue#dequeue()
  template <class Result>
  Result dequeue(SignalAfterUnlock& signalProducer) {
    Result element = internal::passSignalOnIfThrows(
        notEmpty_, [&] { return internal::moveInto<Result>(*head_->next->item); });
    advanceHead();
    const std::size_t before = count_.fetch_sub(1);
    if (before > 1) notEmpty_.signal();
    if (before == capacity_) signalProducer.request();
    return element;
  }

  /// The first node, whose element has been moved out, becomes the dummy. Unlinking it instead
  /// could mean changing `last_`, which belongs to the other lock.
  void advanceHead() noexcept {
    delete std::exchange(head_, head_->next);
    head_->item.reset();
  }

  /// Takes out the node after `predecessor`. Needs both locks.
  /// @java LinkedBlockingQueue#unlink(Node,Node)
  Node* unlink(Node* predecessor) {
    Node* node = predecessor->next;
    predecessor->next = node->next;
    if (last_ == node) last_ = predecessor;
    if (count_.fetch_sub(1) == capacity_) notFull_.signal();
    return node;
  }

  /// The node before the first match after `start`, or null. Needs both locks.
  /// @java LinkedBlockingQueue#findPred(Node,Node)
  Node* findPred(Node* start, typename Base::Predicate matches) const {
    const internal::CallbackGuard::Scope calling(callbacks_);
    for (Node* node = start; node->next != nullptr; node = node->next) {
      if (matches(*node->next->item)) return node;
    }
    return nullptr;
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

#include "juc/internal/support/restore_macros.inc"
