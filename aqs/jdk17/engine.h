#pragma once

/// @file
/// The wait queue of JDK 17's AbstractQueuedSynchronizer.
///
/// It is a CLH queue: a thread joins by one compare-and-set on `tail`, and knows that its turn has
/// come when its predecessor is the `head`.
///
///             head                                    tail
///               |                                       |
///               v                                       v
///           +-------+ <--prev-- +---------+ <--prev-- +---------+
///           | dummy |           | first   |           | second  |
///           |       | --next--> | WAITING | --next--> | WAITING |
///           +-------+           +---------+           +---------+
///
/// Only the first waiter calls `tryAcquire`, and it competes with newcomers that have not queued.
/// When it succeeds, its node becomes the new dummy head.
///
/// No wake-up is lost, because each side writes before it reads what the other side writes:
///
///     waiter                      releaser
///     status = WAITING            state = free
///     tryAcquire reads state      signalNext reads status
///     park                        unpark
///
/// At least one of the two reads sees the other side's write. If both do, the permit is left over
/// and makes some later park return early, which every caller of `park` must allow for anyway.
///
/// A thread that gives up marks its node CANCELLED and calls `cleanQueue`, which splices such nodes
/// out. A wake-up may have been meant for that node, so whoever ends up first gets another.
///
/// In shared mode a thread that acquires wakes the next one if that is shared too, so a single
/// release travels down the queue.

#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/aqs/jdk17/node.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::jdk17 {

// Names for the flags of `acquire`, where Java writes `true` and `false`.
inline constexpr bool EXCLUSIVE = false;
inline constexpr bool SHARED = true;
inline constexpr bool UNINTERRUPTIBLE = false;
inline constexpr bool INTERRUPTIBLE = true;
inline constexpr bool UNTIMED = false;
inline constexpr bool TIMED = true;

/// The private methods of JDK 17's AbstractQueuedSynchronizer.
/// @pairs status=isCancelled SharedNode=shared
class Engine : public SynchronizerAccess {
 public:
  explicit Engine(const AbstractQueuedSynchronizer& synchronizer) noexcept
      : SynchronizerAccess(synchronizer, /*isJdk8=*/false) {}

  /// The one loop behind every form of acquiring. `node` is null, unless the caller comes from a
  /// condition and brings its node along. The result is positive if the thread has acquired, zero
  /// if it has run out of time, and negative if it was interrupted.
  /// @java AbstractQueuedSynchronizer#acquire(Node,int,boolean,boolean,boolean,long)
  /// @pairs SharedNode=tryMakeNode ExclusiveNode=tryMakeNode
  /// @omits shared, waiter: There is one class of node, which is made with its mode and its thread.
  int acquire(Ref<Node> node, int arg, bool shared, bool interruptible, bool timed, Nanos deadline);

  /// Queues the node of a thread that a condition has signalled.
  /// @java AbstractQueuedSynchronizer#enqueue(Node)
  /// @omits node, tryInitializeHead: The waiter has made its node and the head before it slept.
  void enqueue(const Ref<Node>& node) noexcept;

  /// Whether a walk back from the tail finds `node`.
  /// @java AbstractQueuedSynchronizer#isEnqueued(Node)
  [[nodiscard]] bool isEnqueued(const Node& node) const noexcept;

  /// Wakes the thread behind `head` if it has asked to be woken. It does not touch the
  /// synchronizer.
  /// @java AbstractQueuedSynchronizer#signalNext(Node)
  static void signalNext(const Ref<Node>& head) noexcept;

  /// Makes the dummy head, unless another thread has. Returns false if there is no memory.
  /// @java AbstractQueuedSynchronizer#tryInitializeHead()
  /// @pairs ExclusiveNode=tryMakeDummy
  bool tryInitializeHead() noexcept;

  [[nodiscard]] Ref<Node> loadHead() const noexcept { return head().load<Node>(); }
  [[nodiscard]] Ref<Node> loadTail() const noexcept { return tail().load<Node>(); }

 private:
  /// @java AbstractQueuedSynchronizer#casTail(Node,Node)
  bool casTail(const Ref<Node>& expected, const Ref<Node>& update) noexcept {
    return tail().compareAndSet(expected, update);
  }

  /// @java AbstractQueuedSynchronizer#signalNextIfShared(Node)
  static void signalNextIfShared(const Ref<Node>& head) noexcept;

  /// Walks back from the tail and splices out cancelled nodes, until one pass finds none.
  /// @java AbstractQueuedSynchronizer#cleanQueue()
  void cleanQueue() noexcept;

  /// Leaves the queue. An interrupt becomes the result if it may, and else the flag is set again.
  /// @java AbstractQueuedSynchronizer#cancelAcquire(Node,boolean,boolean)
  int cancelAcquire(const Ref<Node>& node, bool interrupted, bool interruptible);
};

}  // namespace juc::internal::jdk17

#include "juc/internal/support/restore_macros.inc"
