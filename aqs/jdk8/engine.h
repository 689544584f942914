#pragma once

/// @file
/// The wait queue of JDK 8's AbstractQueuedSynchronizer: the one that the books teach.
///
/// It is the same CLH queue as JDK 17's, but a thread leaves its request to be woken in its
/// *predecessor's* node.
///
///             head                                   tail
///               |                                      |
///               v                                      v
///           +--------+ <--prev-- +--------+ <--prev-- +--------+
///           | dummy  |           | first  |           | second |
///           | SIGNAL | --next--> | SIGNAL | --next--> |   0    |
///           +--------+           +--------+           +--------+
///
///     waiter                          releaser
///     head.waitStatus = SIGNAL        state = free
///     tryAcquire reads state          release reads head.waitStatus
///     park                            unparkSuccessor
///
/// So a thread that gives up holds its successor's request. It must pass that to a live
/// predecessor, or else wake the successor to find one. Nobody sweeps the queue: each thread steps
/// over the cancelled nodes in front of it.

#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/aqs/jdk8/node.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::jdk8 {

/// A wait shorter than this is spun out, since parking takes longer.
/// @java8 AbstractQueuedSynchronizer#spinForTimeoutThreshold
inline constexpr Nanos SPIN_FOR_TIMEOUT_THRESHOLD = 1000;

/// The private methods of JDK 8's AbstractQueuedSynchronizer.
/// @pairs waitStatus=isCancelled Node=tryMakeNode Node=tryMakeDummy
class Engine : public SynchronizerAccess {
 public:
  explicit Engine(const AbstractQueuedSynchronizer& synchronizer) noexcept
      : SynchronizerAccess(synchronizer, /*isJdk8=*/true) {}

  /// Queues a new node for the calling thread. Returns null if there is no memory.
  /// @java8 AbstractQueuedSynchronizer#addWaiter(Node)
  Ref<Node> addWaiter(bool mode);

  /// Waits in exclusive mode, and returns whether the thread was interrupted meanwhile.
  /// @java8 AbstractQueuedSynchronizer#acquireQueued(Node,int)
  bool acquireQueued(const Ref<Node>& node, int arg);

  /// @java8 AbstractQueuedSynchronizer#doAcquireInterruptibly(int)
  void doAcquireInterruptibly(int arg);

  /// @java8 AbstractQueuedSynchronizer#doAcquireNanos(int,long)
  bool doAcquireNanos(int arg, Nanos timeout);

  /// @java8 AbstractQueuedSynchronizer#doAcquireShared(int)
  void doAcquireShared(int arg);

  /// @java8 AbstractQueuedSynchronizer#doAcquireSharedInterruptibly(int)
  void doAcquireSharedInterruptibly(int arg);

  /// @java8 AbstractQueuedSynchronizer#doAcquireSharedNanos(int,long)
  bool doAcquireSharedNanos(int arg, Nanos timeout);

  /// Wakes the first thread behind `node` that has not given up.
  /// @java8 AbstractQueuedSynchronizer#unparkSuccessor(Node)
  void unparkSuccessor(const Ref<Node>& node) noexcept;

  /// Wakes the head's successor, or leaves word that a release has happened.
  /// @java8 AbstractQueuedSynchronizer#doReleaseShared()
  void doReleaseShared() noexcept;

  /// Whether a node that began on a condition has arrived in this queue.
  /// @java8 AbstractQueuedSynchronizer#isOnSyncQueue(Node)
  [[nodiscard]] bool isOnSyncQueue(const Ref<Node>& node) const noexcept;

  /// Moves a node here from a condition. Returns false if its thread has given up first.
  /// @java8 AbstractQueuedSynchronizer#transferForSignal(Node)
  bool transferForSignal(const Ref<Node>& node) noexcept;

  /// Sees to it that the node of a thread that gives up is here. Returns false if a signal came
  /// first.
  /// @java8 AbstractQueuedSynchronizer#transferAfterCancelledWait(Node)
  bool transferAfterCancelledWait(const Ref<Node>& node) noexcept;

  /// @java8 AbstractQueuedSynchronizer#fullGetFirstQueuedThread()
  [[nodiscard]] Thread fullGetFirstQueuedThread() const noexcept;

  /// Makes the dummy head unless there is one. Returns false if there is no memory for it.
  bool tryInitializeHead() noexcept;

  /// @java8 AbstractQueuedSynchronizer#selfInterrupt()
  static void selfInterrupt();

  [[nodiscard]] Ref<Node> loadHead() const noexcept { return head().load<Node>(); }
  [[nodiscard]] Ref<Node> loadTail() const noexcept { return tail().load<Node>(); }

 private:
  /// Makes `node` the tail, and returns its predecessor; or null, if there is no memory for a head.
  /// @java8 AbstractQueuedSynchronizer#enq(Node)
  Ref<Node> enq(const Ref<Node>& node) noexcept;

  /// @java8 AbstractQueuedSynchronizer#compareAndSetHead(Node)
  bool compareAndSetHead(const Ref<Node>& update) noexcept {
    return head().compareAndSet(Ref<Node>(), update);
  }

  /// @java8 AbstractQueuedSynchronizer#compareAndSetTail(Node,Node)
  bool compareAndSetTail(const Ref<Node>& expect, const Ref<Node>& update) noexcept {
    return tail().compareAndSet(expect, update);
  }

  /// @java8 AbstractQueuedSynchronizer#compareAndSetNext(Node,Node,Node)
  static bool compareAndSetNext(const Ref<Node>& node, const WeakRef<Node>& expect,
                                const WeakRef<Node>& update) noexcept {
    return node->next.compareAndSet(expect, update);
  }

  /// @java8 AbstractQueuedSynchronizer#findNodeFromTail(Node)
  [[nodiscard]] bool findNodeFromTail(const Node& node) const noexcept;

  /// @java8 AbstractQueuedSynchronizer#setHead(Node)
  void setHead(const Ref<Node>& node) noexcept;

  /// @java8 AbstractQueuedSynchronizer#setHeadAndPropagate(Node,int)
  void setHeadAndPropagate(const Ref<Node>& node, int propagate) noexcept;

  /// Whether a live predecessor has promised a wake-up. If not, takes one step towards that.
  /// @java8 AbstractQueuedSynchronizer#shouldParkAfterFailedAcquire(Node,Node)
  bool shouldParkAfterFailedAcquire(const Ref<Node>& predecessor, const Ref<Node>& node) noexcept;

  /// @java8 AbstractQueuedSynchronizer#parkAndCheckInterrupt()
  bool parkAndCheckInterrupt(const Node& node);

  /// @java8 AbstractQueuedSynchronizer#cancelAcquire(Node)
  /// @omits null: Every caller has a node.
  void cancelAcquire(const Ref<Node>& node) noexcept;
};

}  // namespace juc::internal::jdk8

#include "juc/internal/support/restore_macros.inc"
