#pragma once

#include <limits>
#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A place in a StampedLock's queue. It is much like an AQS node, but readers that arrive one after
/// another share a place: the first is the *leader*, and the others hang from it as *cowaiters*.
///
///     head <-- writer <-- reader <-- writer <-- tail
///                           |
///                         reader --> reader
///
/// @java StampedLock.Node
/// @java StampedLock.WriterNode
/// @java StampedLock.ReaderNode
/// @deviation The mode is a field, since `instanceof` would be a costly `dynamic_cast`.
struct StampedNode final : Counted {
  using Handle = Ref<StampedNode>;

  /// The thread has parked or is about to, so a releaser must unpark it.
  /// @java StampedLock#WAITING
  static constexpr int WAITING = 1;
  /// Final: the thread gave up.
  /// @java StampedLock#CANCELLED
  static constexpr int CANCELLED = std::numeric_limits<int>::min();

  /// The dummy head.
  StampedNode() = default;
  StampedNode(Thread thread, bool reads) noexcept : waiter(std::move(thread)), isReader(reads) {}

  /// @java StampedLock.Node#casPrev(Node,Node)
  bool casPrev(const Handle& expected, const Handle& update) noexcept {
    return prev.compareAndSet(expected, update);
  }

  /// @java StampedLock.Node#casNext(Node,Node)
  template <Strength S>
  bool casNext(const Ref<StampedNode, S>& expected, const Handle& update) noexcept {
    return next.compareAndSet(expected, update);
  }

  /// @java StampedLock.ReaderNode#casCowaiters(ReaderNode,ReaderNode)
  bool casCowaiters(const Handle& expected, const Handle& update) noexcept {
    return cowaiters.compareAndSet(expected, update);
  }

  /// @java StampedLock.Node#getAndUnsetStatus(int)
  int getAndUnsetStatus(int bits) noexcept { return status.fetch_and(~bits); }

  /// @java StampedLock.Node#setPrevRelaxed(Node)
  void setPrevRelaxed(const Handle& node) noexcept { prev.store(node); }

  /// @java StampedLock.ReaderNode#setCowaitersRelaxed(ReaderNode)
  void setCowaitersRelaxed(const Handle& node) noexcept { cowaiters.store(node); }

  /// @java StampedLock.Node#clearStatus()
  void clearStatus() noexcept { status.store(0); }

  [[nodiscard]] bool isCancelled() const noexcept { return status.load() < 0; }

  /// Always an older node. Null for the head, and for a cowaiter.
  /// @java StampedLock.Node#prev
  Link<StampedNode> prev;
  /// A shortcut that may lag. Weak, since with `prev` it would form a cycle.
  /// @java StampedLock.Node#next
  WeakLink<StampedNode> next;
  /// From a leader the newest cowaiter, and from a cowaiter the next older one.
  /// @java StampedLock.ReaderNode#cowaiters
  Link<StampedNode> cowaiters;
  /// @java StampedLock.Node#waiter
  Waiter waiter;
  /// @java StampedLock.Node#status
  Atomic<int> status{0};
  const bool isReader = false;

 private:
  Ref<Counted> dropLinks() noexcept override {
    next.clear();
    Handle others = cowaiters.take();
    return prev.isNull() ? std::move(others) : prev.take();
  }
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
