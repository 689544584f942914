#pragma once

#include <limits>
#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::jdk17 {

/// Status bit: the thread has parked or is about to, so a releaser must unpark it.
/// @java AbstractQueuedSynchronizer#WAITING
inline constexpr int WAITING = 1;

/// Status bit: the thread is waiting on a condition. Whoever clears this bit, the signaller or the
/// thread itself, must move the node to the synchronizer's queue.
/// @java AbstractQueuedSynchronizer#COND
inline constexpr int COND = 2;

/// Final status: the thread gave up. It is the sign bit, so the test for it is `status < 0`.
/// @java AbstractQueuedSynchronizer#CANCELLED
inline constexpr int CANCELLED = std::numeric_limits<int>::min();

/// One thread's place in the queue.
///
///     COND|WAITING --> WAITING <--> 0          WAITING, 0 --> CANCELLED
///
/// @java AbstractQueuedSynchronizer.Node
/// @java AbstractQueuedSynchronizer.ExclusiveNode
/// @java AbstractQueuedSynchronizer.SharedNode
/// @deviation The mode is a field, since `instanceof` would be a costly `dynamic_cast`.
struct Node : Counted {
  /// The dummy head.
  Node() = default;
  Node(Thread thread, bool isShared) noexcept : waiter(std::move(thread)), shared(isShared) {}

  /// @java AbstractQueuedSynchronizer.Node#casPrev(Node,Node)
  bool casPrev(const Ref<Node>& expected, const Ref<Node>& update) noexcept {
    return prev.compareAndSet(expected, update);
  }

  /// @java AbstractQueuedSynchronizer.Node#casNext(Node,Node)
  template <Strength S>
  bool casNext(const Ref<Node, S>& expected, const Ref<Node>& update) noexcept {
    return next.compareAndSet(expected, update);
  }

  /// Clears `bits`, and returns the status as it was.
  /// @java AbstractQueuedSynchronizer.Node#getAndUnsetStatus(int)
  int getAndUnsetStatus(int bits) noexcept { return status.fetch_and(~bits); }

  /// For a node that is not queued yet.
  /// @java AbstractQueuedSynchronizer.Node#setPrevRelaxed(Node)
  /// @deviation It is an ordinary store, since a counted link has no relaxed one.
  void setPrevRelaxed(const Ref<Node>& node) noexcept { prev.store(node); }

  /// For a node that no other thread can see yet; the release of the lock publishes it.
  /// @java AbstractQueuedSynchronizer.Node#setStatusRelaxed(int)
  void setStatusRelaxed(int value) noexcept { status.store(value, std::memory_order_relaxed); }

  /// Relaxed: a releaser that still sees WAITING in `signalNext` only unparks once too often.
  /// @java AbstractQueuedSynchronizer.Node#clearStatus()
  void clearStatus() noexcept { status.store(0, std::memory_order_relaxed); }

  [[nodiscard]] bool isCancelled() const noexcept { return status.load() < 0; }

  /// Set before the node becomes the tail, so a walk back from the tail finds every waiter. Null
  /// before that, and again once the node is the head. It always names an older node.
  /// @java AbstractQueuedSynchronizer.Node#prev
  Link<Node> prev;

  /// A shortcut, set after the successor became the tail. It can be null though there is a
  /// successor, and can name a cancelled one. Weak, since with `prev` it would form a cycle.
  /// @java AbstractQueuedSynchronizer.Node#next
  WeakLink<Node> next;

  /// Cleared when the thread acquires or gives up.
  /// @java AbstractQueuedSynchronizer.Node#waiter
  Waiter waiter;

  /// @java AbstractQueuedSynchronizer.Node#status
  Atomic<int> status{0};

  const bool shared = false;

 private:
  Ref<Counted> dropLinks() noexcept override {
    next.clear();
    return prev.take();
  }
};

/// A node that waits on a condition first, and in the synchronizer's queue afterwards.
/// @java AbstractQueuedSynchronizer.ConditionNode
struct ConditionNode final : Node {
  explicit ConditionNode(Thread thread) noexcept : Node(std::move(thread), /*isShared=*/false) {}

  [[nodiscard]] bool isSignalled() const noexcept { return (status.load() & COND) == 0; }

  /// Guarded by the lock. Null unless the node is in the condition's list.
  /// @java AbstractQueuedSynchronizer.ConditionNode#nextWaiter
  Ref<ConditionNode> nextWaiter;
};

}  // namespace juc::internal::jdk17

#include "juc/internal/support/restore_macros.inc"
