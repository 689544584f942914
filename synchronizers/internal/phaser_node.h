#pragma once

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

namespace juc {

class Phaser;

namespace internal {

/// A thread that waits for a phase to end.
/// @java Phaser.QNode
struct PhaserNode final : Counted {
  /// @java Phaser.QNode#QNode(Phaser,int,boolean,boolean,long)
  /// @omits nanos: It is worked out from the deadline each time.
  PhaserNode(const Phaser& root, int awaited, bool mayBeInterrupted, bool isTimed, Nanos nanos)
      : phaser(root),
        phase(awaited),
        interruptible(mayBeInterrupted),
        timed(isTimed),
        deadline(isTimed ? deadlineAfter(nanos) : 0),
        thread(Thread::currentThread()) {}

  /// Whether the wait is over, for whatever reason.
  /// @java Phaser.QNode#isReleasable()
  bool isReleasable();

  /// Parks until then.
  /// @java Phaser.QNode#block()
  /// @omits return: No ManagedBlocker needs an answer.
  void block();

  /// The root, since a child may be destroyed while this thread waits.
  /// @java Phaser.QNode#phaser
  const Phaser& phaser;
  /// @java Phaser.QNode#phase
  const int phase;
  /// @java Phaser.QNode#interruptible
  const bool interruptible;
  /// @java Phaser.QNode#timed
  const bool timed;
  /// Touched only by the node's own thread.
  /// @java Phaser.QNode#wasInterrupted
  bool wasInterrupted = false;
  /// @java Phaser.QNode#deadline
  const Nanos deadline;
  /// Cleared when the wait is over.
  /// @java Phaser.QNode#thread
  Waiter thread;
  /// An older node.
  /// @java Phaser.QNode#next
  Link<PhaserNode> next;

 private:
  Ref<Counted> dropLinks() noexcept override { return next.take(); }
};

}  // namespace internal
}  // namespace juc
