#pragma once

#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::jdk8 {

/// One thread's place in the synchronizer's queue, or in a condition's.
///
///     CONDITION --> 0 <--> SIGNAL             CONDITION, 0, SIGNAL --> CANCELLED
///                   0 --> PROPAGATE --> SIGNAL
///
/// @java8 AbstractQueuedSynchronizer.Node
struct Node final : Counted {
  /// The thread gave up. This is the only positive status, and it is final.
  /// @java8 AbstractQueuedSynchronizer.Node#CANCELLED
  static constexpr int CANCELLED = 1;
  /// The thread *behind* this node has parked or is about to, and must be woken.
  /// @java8 AbstractQueuedSynchronizer.Node#SIGNAL
  static constexpr int SIGNAL = -1;
  /// The thread is waiting on a condition.
  /// @java8 AbstractQueuedSynchronizer.Node#CONDITION
  static constexpr int CONDITION = -2;
  /// A shared release found this head with nobody to wake, and left word for the next head.
  /// @java8 AbstractQueuedSynchronizer.Node#PROPAGATE
  static constexpr int PROPAGATE = -3;

  /// @java8 AbstractQueuedSynchronizer.Node#SHARED
  static constexpr bool SHARED = true;
  /// @java8 AbstractQueuedSynchronizer.Node#EXCLUSIVE
  static constexpr bool EXCLUSIVE = false;

  /// The dummy head.
  /// @java8 AbstractQueuedSynchronizer.Node#Node()
  Node() = default;

  /// @java8 AbstractQueuedSynchronizer.Node#Node(Thread,Node)
  /// @java8 AbstractQueuedSynchronizer.Node#Node(Thread,int)
  /// @pairs nextWaiter=shared
  Node(Thread owner, bool mode, int status = 0) noexcept
      : waitStatus(status), thread(std::move(owner)), shared(mode) {}

  /// @java8 AbstractQueuedSynchronizer.Node#isShared()
  /// @pairs nextWaiter=shared SHARED=shared
  [[nodiscard]] bool isShared() const noexcept { return shared; }

  /// @java8 AbstractQueuedSynchronizer.Node#predecessor()
  /// @omits NullPointerException: Java's check is there only to help the JIT compiler.
  [[nodiscard]] Ref<Node> predecessor() const noexcept { return prev.load(); }

  /// @java8 AbstractQueuedSynchronizer#compareAndSetWaitStatus(Node,int,int)
  bool compareAndSetWaitStatus(int expected, int update) noexcept {
    return waitStatus.compare_exchange_strong(expected, update);
  }

  [[nodiscard]] bool isCancelled() const noexcept { return waitStatus.load() > 0; }

  /// @java8 AbstractQueuedSynchronizer.Node#waitStatus
  Atomic<int> waitStatus{0};

  /// Set before the node becomes the tail, and null again once it is the head. Once the node is
  /// queued only its own thread writes this. A cancelled node keeps it, so that others can skip.
  /// @java8 AbstractQueuedSynchronizer.Node#prev
  Link<Node> prev;

  /// A shortcut that may be null or stale. Weak, since with `prev` it would form a cycle.
  /// @java8 AbstractQueuedSynchronizer.Node#next
  WeakLink<Node> next;

  /// Cleared when the thread acquires or gives up.
  /// @java8 AbstractQueuedSynchronizer.Node#thread
  Waiter thread;

  /// The next node on the same condition. Guarded by the lock.
  /// @java8 AbstractQueuedSynchronizer.Node#nextWaiter
  Ref<Node> nextWaiter;

  /// @deviation Java saves this field by pointing `nextWaiter` at a marker.
  const bool shared = false;

 private:
  Ref<Counted> dropLinks() noexcept override {
    next.clear();
    return prev.take();
  }
};

}  // namespace juc::internal::jdk8

#include "juc/internal/support/restore_macros.inc"
