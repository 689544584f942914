#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/blocking_queue.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/match_wait.h"
#include "juc/queues/internal/parcel.h"
#include "juc/queues/internal/transfer_queue.h"
#include "juc/queues/internal/transfer_stack.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A rendezvous: each `put` waits for a `take`, and each `take` for a `put`.
///
/// ```cpp
/// juc::SynchronousQueue<Request> handOff;
/// handOff.put(request);                     // returns once a consumer has it
/// bool taken = handOff.offer(another);      // true only if a consumer was waiting
/// ```
///
/// It holds no element, not even one: its size is always zero, and there is nothing to peek at or
/// walk over. A *fair* queue serves the longest waiter first, and the default one the newest. A
/// call that finds its counterpart waiting succeeds even if an interrupt is pending.
///
/// If a consumer's move throws, or a `drainTo` target does, the producer still has its element and
/// goes on offering it. So a producer waits for the target, but only until about 30 ms after its
/// time is up or it has been interrupted. It then reports success, as in Java, and the element is
/// the target's to keep or lose. It cannot leave if the element's move or move assignment may
/// throw. BlockingQueue has the other rules on elements, lifetime and ordering.
/// @java SynchronousQueue
template <class E>
class SynchronousQueue : public BlockingQueue<E> {
  // The algorithms are in internal/transfer_stack.h and internal/transfer_queue.h. They pass a
  // reference, as Java's do; internal/parcel.h turns that into the move of a value.

  using Base = BlockingQueue<E>;
  using Object = internal::synchronous::Object;
  using Parcel = internal::Parcel<E, Object>;
  using Transferer = internal::synchronous::Transferer;
  template <class T>
  using Ref = internal::Ref<T>;

 public:
  /// A queue that is not fair.
  /// @java SynchronousQueue#SynchronousQueue()
  template <QueueElement = E>
  SynchronousQueue() : SynchronousQueue(/*fair=*/false) {}

  /// A queue with the given policy.
  /// @java SynchronousQueue#SynchronousQueue(boolean)
  explicit SynchronousQueue(bool fair)
    requires QueueElement<E>
  {
    transferer_ = fair
                      ? Ref<Transferer>(internal::makeNode<internal::synchronous::TransferQueue>())
                      : Ref<Transferer>(internal::makeNode<internal::synchronous::TransferStack>());
  }

  using Base::offer;
  using Base::put;

  /// @java SynchronousQueue#put(E)
  void put(E&& element) override {
    internal::requireNonNull(element);
    if (!transfer(element, /*timed=*/false, 0)) {
      Thread::interrupted();
      throw InterruptedException();
    }
  }

  /// @java SynchronousQueue#offer(E,long,TimeUnit)
  bool offer(E&& element, Timeout timeout) override {
    internal::requireNonNull(element);
    if (transfer(element, /*timed=*/true, internal::deadlineOf(timeout))) return true;
    if (!Thread::interrupted()) return false;
    throw InterruptedException();
  }

  /// @java SynchronousQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    return transfer(element, /*timed=*/true, 0);
  }

  /// @java SynchronousQueue#take()
  E take() override {
    const Ref<Object> parcel = pinned()->transfer(nullptr, /*timed=*/false, 0);
    if (parcel) return unpack<E>(*parcel);
    Thread::interrupted();
    throw InterruptedException();
  }

  /// @java SynchronousQueue#poll(long,TimeUnit)
  std::optional<E> poll(Timeout timeout) override {
    const Ref<Object> parcel =
        pinned()->transfer(nullptr, /*timed=*/true, internal::deadlineOf(timeout));
    if (parcel || !Thread::interrupted()) return unpackIfAny(parcel);
    throw InterruptedException();
  }

  /// @java SynchronousQueue#poll()
  std::optional<E> poll() override {
    return unpackIfAny(pinned()->transfer(nullptr, /*timed=*/true, 0));
  }

  /// Always zero.
  /// @java SynchronousQueue#size()
  [[nodiscard]] std::size_t size() const override { return 0; }

  /// Always zero.
  /// @java SynchronousQueue#remainingCapacity()
  [[nodiscard]] std::size_t remainingCapacity() const override { return 0; }

  /// Always true.
  [[nodiscard]] bool isRendezvous() const noexcept override { return true; }

  /// Does nothing.
  /// @java SynchronousQueue#clear()
  void clear() override {}

 protected:
  /// @java SynchronousQueue#peek()
  /// @omits null: `BlockingQueue::peek` gives nothing unless the visitor is called.
  void visitHead(typename Base::Visitor /*visitor*/) const override {}

  /// @java SynchronousQueue#contains(Object)
  [[nodiscard]] bool findMatch(typename Base::Predicate /*matches*/) const override {
    return false;
  }

  /// @java SynchronousQueue#remove(Object)
  bool removeMatch(typename Base::Predicate /*matches*/) override { return false; }

  /// @java SynchronousQueue#removeAll(Collection)
  bool bulkRemove(typename Base::Predicate /*matches*/) override { return false; }

  /// Takes from the producers that are waiting.
  /// @java SynchronousQueue#drainTo(Collection,int)
  /// @pairs add=sink
  /// @omits poll: `poll` would move the element out before the target had accepted it.
  std::size_t drain(typename Base::Sink sink, std::size_t maxElements) override {
    const Ref<Transferer> transferer = pinned();
    transferer->drainers.fetch_add(1);
    const internal::Finally leave([&] { transferer->drainers.fetch_sub(1); });
    std::size_t drained = 0;
    for (; drained < maxElements; ++drained) {
      const Ref<Object> parcel = transferer->transfer(nullptr, /*timed=*/true, 0);
      if (!parcel) break;
      static_cast<Parcel&>(*parcel).tryOn([&](E& element) { sink(std::move(element)); });
    }
    return drained;
  }

 private:
  /// A reference for the length of a call, after whose match this object may be gone.
  [[nodiscard]] Ref<Transferer> pinned() const noexcept { return transferer_; }

  /// A producer's `Transferer::transfer`: lends `element` in a parcel, and again if a consumer
  /// could not take it. Returns whether one has.
  bool transfer(E& element, bool timed, internal::Nanos deadline) {
    const Ref<Transferer> transferer = pinned();
    while (true) {
      const Ref<Parcel> parcel = internal::makeNode<Parcel>(element);
      if (!transferer->transfer(parcel, timed, deadline)) return false;
      const bool mayPack = transferer->drainers.load() == 0;
      if (parcel->settle(mayPack, timed ? deadline : internal::FOREVER)) return true;
    }
  }

  template <class Result>
  static Result unpack(Object& parcel) {
    return static_cast<Parcel&>(parcel).open(internal::moveInto<Result, E>);
  }

  static std::optional<E> unpackIfAny(const Ref<Object>& parcel) {
    if (!parcel) return std::nullopt;
    return unpack<std::optional<E>>(*parcel);
  }

  /// @java SynchronousQueue#transferer
  Ref<Transferer> transferer_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
