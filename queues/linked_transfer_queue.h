#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/dual_queue.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/match_wait.h"
#include "juc/queues/internal/parcel.h"
#include "juc/queues/transfer_queue.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A first-in, first-out TransferQueue with no bound and no lock.
///
/// ```cpp
/// juc::LinkedTransferQueue<Event> events;
/// events.put(Event{"progress"});
/// events.transfer(Event{"done"});   // returns once both have been taken
/// ```
///
/// `size` walks the queue; `isEmpty` does not. A consumer that finds an element takes it even if an
/// interrupt is pending. Walks and bulk removals are not atomic.
///
/// BlockingQueue has the rules on elements, lifetime and ordering, with two differences. A
/// `drainTo` target may not even look at this queue's elements. And if the move of a consumer that
/// was *waiting* throws, the element is put back at the end.
/// @java LinkedTransferQueue
template <class E>
class LinkedTransferQueue : public TransferQueue<E> {
  // The algorithm is in internal/dual_queue.h. It passes a reference, as Java's does;
  // internal/parcel.h turns that into the move of a value.

  using Base = BlockingQueue<E>;
  using DualQueue = internal::linked_transfer::DualQueue;
  using MatchWait = internal::MatchWait;
  using Node = internal::linked_transfer::Node;
  using Parcel = internal::Parcel<E, Node>;
  template <class T>
  using Ref = internal::Ref<T>;

 public:
  /// An empty queue.
  /// @java LinkedTransferQueue#LinkedTransferQueue()
  template <QueueElement = E>
  LinkedTransferQueue() {}  // NOLINT(modernize-use-equals-default): a template cannot be.

  /// A queue that starts with `elements`.
  /// @java LinkedTransferQueue#LinkedTransferQueue(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, LinkedTransferQueue> && QueueElement<E>)
  explicit LinkedTransferQueue(Range&& elements) {
    this->addAll(std::forward<Range>(elements));
  }

  /// Destroys the elements now, though a producer that is still returning may free the nodes later.
  ~LinkedTransferQueue() override {
    removeUpTo(Base::UNBOUNDED, [](Node& node) { return parcelOf(node).isPacked(); });
  }

  using Base::offer;
  using Base::put;
  using TransferQueue<E>::transfer;
  using TransferQueue<E>::tryTransfer;

  /// Always returns true.
  /// @java LinkedTransferQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    const Ref<Parcel> parcel = internal::makeNode<Parcel>(element, /*data=*/true);
    parcel->packNow();
    pinned()->xfer(parcel, DualQueue::ASYNC, MatchWait::never());
    return true;
  }

  /// Never waits, since there is no bound.
  /// @java LinkedTransferQueue#put(E)
  void put(E&& element) override { offer(std::move(element)); }

  /// Never waits, since there is no bound.
  /// @java LinkedTransferQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout /*timeout*/) override { return offer(std::move(element)); }

  /// @java LinkedTransferQueue#tryTransfer(E)
  bool tryTransfer(E&& element) override { return give(element, MatchWait::never()); }

  /// @java LinkedTransferQueue#transfer(E)
  void transfer(E&& element) override {
    if (!give(element, MatchWait::forEver())) internal::throwIfInterrupted();
  }

  /// @java LinkedTransferQueue#tryTransfer(E,long,TimeUnit)
  bool tryTransfer(E&& element, Timeout timeout) override {
    if (give(element, MatchWait::atMost(timeout))) return true;
    internal::throwIfInterrupted();
    return false;
  }

  /// @java LinkedTransferQueue#take()
  E take() override {
    const Ref<DualQueue> queue = pinned();
    const Ref<Node> node = receive(*queue, MatchWait::forEver());
    if (!node) internal::throwIfInterrupted();
    return unpack<E>(*queue, node);
  }

  /// @java LinkedTransferQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    const Ref<DualQueue> queue = pinned();
    const Ref<Node> node = receive(*queue, MatchWait::atMost(timeout));
    if (node) return unpack<std::optional<E>>(*queue, node);
    internal::throwIfInterrupted();
    return std::nullopt;
  }

  /// @java LinkedTransferQueue#poll()
  std::optional<E> poll() override {
    const Ref<DualQueue> queue = pinned();
    const Ref<Node> node = receive(*queue, MatchWait::never());
    if (!node) return std::nullopt;
    return unpack<std::optional<E>>(*queue, node);
  }

  /// @java LinkedTransferQueue#isEmpty()
  [[nodiscard]] bool isEmpty() const override { return !queue_->firstDataNode(); }

  /// @java LinkedTransferQueue#size()
  [[nodiscard]] std::size_t size() const override {
    return queue_->countOfMode(/*data=*/true, Base::UNBOUNDED);
  }

  /// @java LinkedTransferQueue#hasWaitingConsumer()
  [[nodiscard]] bool hasWaitingConsumer() const override {
    return queue_->countOfMode(/*data=*/false, 1) != 0;
  }

  /// @java LinkedTransferQueue#getWaitingConsumerCount()
  [[nodiscard]] std::size_t getWaitingConsumerCount() const override {
    return queue_->countOfMode(/*data=*/false, Base::UNBOUNDED);
  }

  /// Always `UNBOUNDED`.
  /// @java LinkedTransferQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return Base::UNBOUNDED; }

  /// A `transfer` whose element is removed returns as if it had been received.
  /// @java LinkedTransferQueue#clear()
  void clear() override {
    callbacks_.forbid("clear");
    removeUpTo(Base::UNBOUNDED, [](Node&) { return true; });
  }

 protected:
  /// @java LinkedTransferQueue#peek()
  void visitHead(typename Base::Visitor visitor) const override {
    const auto visitAndStop = [&](const E& element) {
      visitor(element);
      return true;
    };
    static_cast<void>(findMatch(visitAndStop));
  }

  /// @java LinkedTransferQueue#contains(Object)
  /// @java LinkedTransferQueue#forEach(Consumer)
  /// @java LinkedTransferQueue#toArray()
  /// @java LinkedTransferQueue#toArrayInternal(Object[])
  [[nodiscard]] bool findMatch(typename Base::Predicate matches) const override {
    drainTargets_.forbid("search");
    return queue_->forEachFrom([&](const Ref<Node>& node) { return ask(*node, matches); });
  }

  /// @java LinkedTransferQueue#remove(Object)
  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return removeUpTo(1, [&](Node& node) { return ask(node, matches); });
  }

  /// @java LinkedTransferQueue#bulkRemove(Predicate)
  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return removeUpTo(Base::UNBOUNDED, [&](Node& node) { return ask(node, matches); });
  }

  /// @java LinkedTransferQueue#drainTo(Collection,int)
  /// @deviation Java loses an element that the target refuses.
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const Ref<DualQueue> queue = pinned();
    const internal::CallbackGuard::Scope calling(callbacks_);
    const internal::CallbackGuard::Scope draining(drainTargets_);
    std::size_t drained = 0;
    for (; drained < maxElements; ++drained) {
      const Ref<Node> node =
          queue->xfer(nullptr, DualQueue::NOW, MatchWait::never(), /*claim=*/true);
      if (!node) break;
      useClaimed(*queue, *node, [&](E& element) { sink(std::move(element)); });
    }
    return drained;
  }

 private:
  static Parcel& parcelOf(Node& node) noexcept { return static_cast<Parcel&>(node); }

  /// A reference for the length of a call, after whose match this object may be gone.
  [[nodiscard]] Ref<DualQueue> pinned() const noexcept { return queue_; }

  static DualQueue::How how(MatchWait wait) noexcept {
    return wait.isImmediate() ? DualQueue::NOW : DualQueue::SYNC;
  }

  bool give(E& element, MatchWait wait) {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    const Ref<DualQueue> queue = pinned();
    while (true) {
      const Ref<Parcel> parcel =
          internal::makeNode<Parcel>(element, /*data=*/true, Thread::currentThread());
      if (!queue->xfer(parcel, how(wait), wait)) return false;
      parcel->awaitNoLookers();
      if (parcel->settle(/*mayPack=*/true)) return true;
    }
  }

  Ref<Node> receive(DualQueue& queue, MatchWait wait) {
    callbacks_.forbid("remove");
    return queue.xfer(nullptr, how(wait), wait, /*claim=*/!Parcel::INFALLIBLE);
  }

  template <class Result>
  static Result unpack(DualQueue& queue, const Ref<Node>& node) {
    const auto move = internal::moveInto<Result, E>;
    if (!Parcel::INFALLIBLE && node->isClaimed()) return useClaimed(queue, *node, move);
    try {
      return parcelOf(*node).open(move);
    } catch (...) {
      // It came straight from a producer, so the node has never been in the queue, and can be now.
      if (parcelOf(*node).isPacked()) queue.xfer(node, DualQueue::ASYNC, MatchWait::never());
      throw;
    }
  }

  /// Returns `use(element)` and completes the match, or, if that throws, leaves the element in
  /// place.
  template <class Use>
  static auto useClaimed(DualQueue& queue, Node& node, Use use) {
    bool used = true;
    const internal::Finally endClaim([&] {
      node.endClaim(used);
      if (used) discard(node);
      queue.firstDataNode();
    });
    try {
      return use(parcelOf(node).element());
    } catch (...) {
      used = false;
      throw;
    }
  }

  static void discard(Node& node) {
    parcelOf(node).open([](E&) {});
  }

  bool ask(Node& node, typename Base::Predicate matches) const {
    if (!node.tryLook()) return false;
    const internal::Finally stopLooking([&] { node.stopLooking(); });
    const internal::CallbackGuard::Scope calling(callbacks_);
    return matches(parcelOf(node).element());
  }

  template <class Filter>
  bool removeUpTo(std::size_t limit, Filter condemned) {
    std::size_t removed = 0;
    // The elements die after the walk, or it would find and remove what their destructors add.
    Ref<Node> dead;
    const internal::Finally destroy([&] {
      for (; dead; dead = std::move(dead->nextRemoved)) discard(*dead);
    });
    Ref<Node>* end = &dead;
    pinned()->forEachFrom([&](const Ref<Node>& node) {
      if (!condemned(*node) || !node->tryMatch(nullptr)) return false;
      *end = node;
      end = &node->nextRemoved;
      return ++removed == limit;
    });
    return removed > 0;
  }

  const Ref<DualQueue> queue_ = internal::makeNode<DualQueue>();
  internal::CallbackGuard callbacks_;
  /// A target runs with its element claimed, and a search would wait for that claim.
  internal::CallbackGuard drainTargets_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
