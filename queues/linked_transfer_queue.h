#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/cargo.h"
#include "juc/queues/internal/dual_queue.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/match_wait.h"
#include "juc/queues/internal/own_list.h"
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
/// BlockingQueue has the rules on elements, lifetime and ordering, with one difference. An element
/// that a move or a `drainTo` target fails to accept may have lost its place, and is then put back
/// at the end. While a target has an element, `size` may still count it.
///
/// **Beside a predicate.** If copying an element cannot throw, no call ever waits for another
/// thread's predicate. Any other element stays where it is while `removeIf` or `forEach` is looking
/// at it. A consumer then goes on waiting as if the queue were empty, or gives up about 30 ms late,
/// and a `transfer` of that very element cannot end before the predicate does. `poll()` and
/// that `transfer` also wait for another thread's move, copy or `==` of such an element.
/// @java LinkedTransferQueue
template <class E>
class LinkedTransferQueue : public TransferQueue<E> {
  // The algorithm is in internal/dual_queue.h. It passes a reference, as Java's does;
  // internal/cargo.h turns that into the move of a value.

  using Base = BlockingQueue<E>;
  using DualQueue = internal::linked_transfer::DualQueue;
  using Node = internal::linked_transfer::Node;
  using Party = internal::linked_transfer::Party;
  using WaitingNode = internal::linked_transfer::WaitingNode;
  using Cargo = internal::Cargo<E, DualQueue>;
  template <class T>
  using Root = internal::Root<T>;

 public:
  /// An empty queue.
  template <QueueElement = E>
  LinkedTransferQueue() : queue_(typename Cargo::Chain().toList()) {}

  /// A queue that starts with `elements`.
  /// @java LinkedTransferQueue#LinkedTransferQueue(Collection)
  /// @omits *: `toList` makes the dummy if there is no element.
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, LinkedTransferQueue> && QueueElement<E>)
  explicit LinkedTransferQueue(Range&& elements) {
    typename Cargo::Chain chain;
    chain.appendAll(std::forward<Range>(elements));
    queue_ = chain.toList();
  }

  /// Destroys the elements. The nodes are freed once no call can still be returning.
  ~LinkedTransferQueue() override { Cargo::destroyAll(*queue_); }

  using Base::offer;
  using Base::put;
  using TransferQueue<E>::transfer;
  using TransferQueue<E>::tryTransfer;

  /// Never waits, since there is no bound.
  /// @java LinkedTransferQueue#put(E)
  void put(E&& element) override { xfer(element, DualQueue::ASYNC, 0); }

  /// Never waits, since there is no bound.
  /// @java LinkedTransferQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout /*timeout*/) override {
    xfer(element, DualQueue::ASYNC, 0);
    return true;
  }

  /// Always returns true.
  /// @java LinkedTransferQueue#offer(E)
  bool offer(E&& element) override {
    xfer(element, DualQueue::ASYNC, 0);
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
    Consumer consumer(*this);
    Node* node = consumer.xfer(DualQueue::SYNC, internal::FOREVER);
    if (node != nullptr) return Cargo::template unpack<E>(consumer.queue, consumer, *node);
    Thread::interrupted();
    throw InterruptedException();
  }

  /// @java LinkedTransferQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    Consumer consumer(*this);
    Node* node = consumer.xfer(DualQueue::TIMED, internal::deadlineOf(timeout));
    if (node != nullptr || !Thread::interrupted())
      return Cargo::unpackIfAny(consumer.queue, consumer, node);
    throw InterruptedException();
  }

  /// @java LinkedTransferQueue#poll()
  std::optional<E> poll() override {
    Consumer consumer(*this);
    return Cargo::unpackIfAny(consumer.queue, consumer, consumer.xfer(DualQueue::NOW, 0));
  }

  /// @java LinkedTransferQueue#isEmpty()
  [[nodiscard]] bool isEmpty() const override { return queue_->firstDataNode() == nullptr; }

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
    queue_->bulkRemove([](Node& /*node*/) { return true; }, Cargo::discard);
  }

 protected:
  void visitHead(typename Base::Visitor visitor) const override {
    queue_->peek(Cargo::showing(callbacks_, visitor));
  }

  [[nodiscard]] bool findEqual(const E& /*wanted*/,
                               typename Base::Predicate equals) const override {
    return queue_->contains(Cargo::asking(Node::BRIEF, callbacks_, equals));
  }

  /// @java LinkedTransferQueue#toArray()
  /// @pairs toArrayInternal=forEach
  [[nodiscard]] bool findMatch(typename Base::Predicate matches) const override {
    return queue_->forEach(Cargo::asking(Cargo::holdOfWalk(), callbacks_, matches));
  }

  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return queue_->remove(Cargo::asking(Node::BRIEF, callbacks_, matches), Cargo::discard);
  }

  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return queue_->bulkRemove(Cargo::asking(Node::LASTING, callbacks_, matches), Cargo::discard);
  }

  /// @java LinkedTransferQueue#drainTo(Collection,int)
  /// @deviation Java loses an element that the target refuses.
  /// @pairs add=sink
  /// @omits poll: `poll` would move the element out before the target had accepted it.
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    callbacks_.forbid("drain");
    const auto queue = Root<DualQueue>::share(&*queue_);
    const auto guardedSink = [&](E&& element) {
      const internal::CallbackGuard::Scope calling(callbacks_);
      sink(std::move(element));
    };
    std::size_t drained = 0;
    for (; drained < maxElements; ++drained) {
      Party party(internal::COPIES_SAFELY<E>, !Cargo::INFALLIBLE);
      party.isDraining = true;
      Node* node = party.insist(0, [&] { return queue->xfer(party, DualQueue::NOW, 0); });
      if (node == nullptr) break;
      Cargo::drain(*queue, party, *node, guardedSink);
    }
    return drained;
  }

 private:
  /// The list, for a call after whose match this object may be gone.
  struct Visit {
    explicit Visit(const LinkedTransferQueue& owner) : queue(*owner.queue_) {
      owner.callbacks_.forbid("remove");
    }

    DualQueue& queue;
    const Root<DualQueue> kept = Cargo::keepIfFallible(queue);
  };

  struct Consumer : Visit, Party {
    explicit Consumer(const LinkedTransferQueue& owner)
        : Visit(owner), Party(internal::COPIES_SAFELY<E>, !Cargo::INFALLIBLE) {}

    Node* xfer(DualQueue::How how, internal::Nanos deadline) {
      return insist(deadline, [&] { return this->queue.xfer(*this, how, deadline); });
    }
  };

  /// `DualQueue::xfer` for a producer. Returns whether a consumer has received `element`. If not,
  /// the caller still has it, unless `how` is ASYNC.
  bool xfer(E& element, DualQueue::How how, internal::Nanos deadline) {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    if (how == DualQueue::ASYNC) return send(*queue_, Cargo::pack(std::move(element)), how, 0);
    if constexpr (internal::COPIES_SAFELY<E>) {
      return sendCopy(*queue_, element, how, deadline);
    } else {
      const Root<DualQueue> kept = Cargo::keepIfFallible(*queue_);
      return lend(*queue_, element, how, deadline);
    }
  }

  static bool send(DualQueue& queue, Root<Node> node, DualQueue::How how,
                   internal::Nanos deadline) {
    Party party;
    party.data = std::move(node);
    return queue.xfer(party, how, deadline) != nullptr;
  }

  /// The producer shares nothing with the node, so it can leave whoever is looking at that.
  static bool sendCopy(DualQueue& queue, E& element, DualQueue::How how, internal::Nanos deadline)
    requires internal::COPIES_SAFELY<E>
  {
    Thread self = Thread::currentThread();
    Root<Node> node = Cargo::template pack<WaitingNode>(E(std::as_const(element)), std::move(self));
    const internal::Pin own(node.get());
    if (!send(queue, std::move(node), how, deadline)) {
      Cargo::withdraw(*own);
      return false;
    }
    [[maybe_unused]] const E spent(std::move(element));
    return true;
  }

  /// Lends the element, and again if a consumer could not take it.
  static bool lend(DualQueue& queue, E& element, DualQueue::How how, internal::Nanos deadline) {
    while (true) {
      Root<Node> node = Cargo::template lend<WaitingNode>(element, Thread::currentThread());
      const internal::Pin own(node.get());
      const bool isMatched = send(queue, std::move(node), how, deadline);
      if (!isMatched) Cargo::withdraw(*own);
      for (internal::Backoff backoff; own->holds() != 0;) backoff.pause();
      if (!isMatched || Cargo::loanOf(*own).settle(/*mayPack=*/true)) return isMatched;
    }
  }

  /// Set once, by the constructor.
  internal::OwnList<DualQueue> queue_;
  internal::CallbackGuard callbacks_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
