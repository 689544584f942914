#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"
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
  using Node = internal::linked_transfer::Node;
  using Parcel = internal::Parcel<E, Node>;
  template <class T>
  using Ref = internal::Ref<T>;

 public:
  /// An empty queue.
  /// @java LinkedTransferQueue#LinkedTransferQueue()
  template <QueueElement = E>
  LinkedTransferQueue() : queue_(internal::makeNode<DualQueue>()) {}

  /// A queue that starts with `elements`.
  /// @java LinkedTransferQueue#LinkedTransferQueue(Collection)
  /// @pairs requireNonNull=pack
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, LinkedTransferQueue> && QueueElement<E>)
  explicit LinkedTransferQueue(Range&& elements) {
    Ref<Node> first;
    Ref<Node> last;
    for (auto&& element : elements) {
      const Ref<Node> newNode = pack(E(internal::forwardElement<Range>(element)));
      if (!first) {
        first = last = newNode;
      } else {
        last->appendRelaxed(newNode);
        last = newNode;
      }
    }
    if (!first) first = last = internal::makeNode<Node>();
    queue_ = internal::makeNode<DualQueue>(first, last);
  }

  /// Destroys the elements now, though a producer that is still returning may free the nodes later.
  ~LinkedTransferQueue() override {
    queue_->bulkRemove([](Node& node) { return parcelOf(node).isPacked(); }, discard);
  }

  using Base::offer;
  using Base::put;
  using TransferQueue<E>::transfer;
  using TransferQueue<E>::tryTransfer;

  /// Never waits, since there is no bound.
  /// @java LinkedTransferQueue#put(E)
  void put(E&& element) override { pinned()->xfer(pack(std::move(element)), DualQueue::ASYNC, 0); }

  /// Never waits, since there is no bound.
  /// @java LinkedTransferQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout /*timeout*/) override {
    pinned()->xfer(pack(std::move(element)), DualQueue::ASYNC, 0);
    return true;
  }

  /// Always returns true.
  /// @java LinkedTransferQueue#offer(E)
  bool offer(E&& element) override {
    pinned()->xfer(pack(std::move(element)), DualQueue::ASYNC, 0);
    return true;
  }

  /// @java LinkedTransferQueue#tryTransfer(E)
  bool tryTransfer(E&& element) override { return xfer(element, DualQueue::NOW, 0); }

  /// @java LinkedTransferQueue#transfer(E)
  void transfer(E&& element) override {
    if (!xfer(element, DualQueue::SYNC, 0)) {
      Thread::interrupted();
      throw InterruptedException();
    }
  }

  /// @java LinkedTransferQueue#tryTransfer(E,long,TimeUnit)
  bool tryTransfer(E&& element, Timeout timeout) override {
    if (xfer(element, DualQueue::TIMED, internal::deadlineOf(timeout))) return true;
    if (!Thread::interrupted()) return false;
    throw InterruptedException();
  }

  /// @java LinkedTransferQueue#take()
  E take() override {
    callbacks_.forbid("remove");
    const Ref<DualQueue> queue = pinned();
    const Ref<Node> node = queue->xfer(nullptr, DualQueue::SYNC, 0, /*claim=*/!Parcel::INFALLIBLE);
    if (node) return unpack<E>(*queue, node);
    Thread::interrupted();
    throw InterruptedException();
  }

  /// @java LinkedTransferQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    callbacks_.forbid("remove");
    const Ref<DualQueue> queue = pinned();
    const Ref<Node> node = queue->xfer(nullptr, DualQueue::TIMED, internal::deadlineOf(timeout),
                                       /*claim=*/!Parcel::INFALLIBLE);
    if (node || !Thread::interrupted()) return unpackIfAny(*queue, node);
    throw InterruptedException();
  }

  /// @java LinkedTransferQueue#poll()
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    const Ref<DualQueue> queue = pinned();
    return unpackIfAny(*queue,
                       queue->xfer(nullptr, DualQueue::NOW, 0, /*claim=*/!Parcel::INFALLIBLE));
  }

  /// @java LinkedTransferQueue#isEmpty()
  [[nodiscard]] bool isEmpty() const override { return !queue_->firstDataNode(); }

  /// @java LinkedTransferQueue#size()
  [[nodiscard]] std::size_t size() const override { return queue_->countOfMode(/*data=*/true); }

  /// @java LinkedTransferQueue#hasWaitingConsumer()
  [[nodiscard]] bool hasWaitingConsumer() const override { return queue_->hasWaitingConsumer(); }

  /// @java LinkedTransferQueue#getWaitingConsumerCount()
  [[nodiscard]] std::size_t getWaitingConsumerCount() const override {
    return queue_->countOfMode(/*data=*/false);
  }

  /// Always `UNBOUNDED`.
  /// @java LinkedTransferQueue#remainingCapacity()
  /// @pairs MAX_VALUE=UNBOUNDED
  [[nodiscard]] std::size_t remainingCapacity() const override { return Base::UNBOUNDED; }

  /// A `transfer` whose element is removed returns as if it had been received.
  /// @java LinkedTransferQueue#clear()
  void clear() override {
    callbacks_.forbid("clear");
    pinned()->bulkRemove([](Node& /*node*/) { return true; }, discard);
  }

 protected:
  void visitHead(typename Base::Visitor visitor) const override {
    drainTargets_.forbid("search");
    const auto visitAndStop = [&](const E& element) {
      visitor(element);
      return true;
    };
    queue_->peek([&](Node& node) { return ask(node, visitAndStop); });
  }

  [[nodiscard]] bool findEqual(const E& /*wanted*/,
                               typename Base::Predicate equals) const override {
    drainTargets_.forbid("search");
    return queue_->contains([&](Node& node) { return ask(node, equals); });
  }

  /// @java LinkedTransferQueue#toArray()
  /// @pairs toArrayInternal=forEach
  [[nodiscard]] bool findMatch(typename Base::Predicate matches) const override {
    drainTargets_.forbid("search");
    return queue_->forEach([&](Node& node) { return ask(node, matches); });
  }

  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return pinned()->remove([&](Node& node) { return ask(node, matches); }, discard);
  }

  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return pinned()->bulkRemove([&](Node& node) { return ask(node, matches); }, discard);
  }

  /// @java LinkedTransferQueue#drainTo(Collection,int)
  /// @deviation Java loses an element that the target refuses.
  /// @pairs add=sink
  /// @omits poll: `poll` would move the element out before the target had accepted it.
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const Ref<DualQueue> queue = pinned();
    const internal::CallbackGuard::Scope calling(callbacks_);
    const internal::CallbackGuard::Scope draining(drainTargets_);
    std::size_t drained = 0;
    for (; drained < maxElements; ++drained) {
      const Ref<Node> node = queue->xfer(nullptr, DualQueue::NOW, 0, /*claim=*/true);
      if (!node) break;
      useClaimed(*queue, *node, [&](E& element) { sink(std::move(element)); });
    }
    return drained;
  }

 private:
  static Parcel& parcelOf(Node& node) noexcept { return static_cast<Parcel&>(node); }

  /// A reference for the length of a call, after whose match this object may be gone.
  [[nodiscard]] Ref<DualQueue> pinned() const noexcept { return queue_; }

  /// A node that owns `element`, for a producer that will not wait.
  Ref<Node> pack(E&& element) {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    Ref<Parcel> parcel = internal::makeNode<Parcel>(element, /*data=*/true);
    parcel->packNow();
    return parcel;
  }

  /// `DualQueue::xfer` for a producer that keeps `element` unless it is received: lends it in a
  /// parcel, and again if a consumer could not take it. Returns whether one has.
  bool xfer(E& element, DualQueue::How how, internal::Nanos deadline) {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    const Ref<DualQueue> queue = pinned();
    while (true) {
      const Ref<Parcel> parcel =
          internal::makeNode<Parcel>(element, /*data=*/true, Thread::currentThread());
      if (!queue->xfer(parcel, how, deadline)) return false;
      parcel->awaitNoLookers();
      if (parcel->settle(/*mayPack=*/true)) return true;
    }
  }

  template <class Result>
  static Result unpack(DualQueue& queue, const Ref<Node>& node) {
    const auto move = internal::moveInto<Result, E>;
    if (!Parcel::INFALLIBLE && node->isClaimed()) return useClaimed(queue, *node, move);
    try {
      return parcelOf(*node).open(move);
    } catch (...) {
      // It came straight from a producer, so the node has never been in the queue, and can be now.
      if (parcelOf(*node).isPacked()) queue.xfer(node, DualQueue::ASYNC, 0);
      throw;
    }
  }

  static std::optional<E> unpackIfAny(DualQueue& queue, const Ref<Node>& node) {
    if (!node) return std::nullopt;
    return unpack<std::optional<E>>(queue, node);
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

  /// Set once, by the constructor.
  Ref<DualQueue> queue_;
  internal::CallbackGuard callbacks_;
  /// A target runs with its element claimed, and a search would wait for that claim.
  internal::CallbackGuard drainTargets_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
