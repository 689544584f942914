// The six loops in which a queued thread waits. Each tries if it is first, and otherwise asks to be
// woken and parks. They differ in the mode, and in what an interrupt or a deadline does.

#include <chrono>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/aqs/jdk8/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/finally.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::jdk8 {

bool Engine::acquireQueued(const Ref<Node>& node, int arg) {
  if (!node) {
    acquireOnOOME(*this, arg, Node::EXCLUSIVE, /*interruptible=*/false);
    return false;
  }
  bool failed = true;
  bool interrupted = false;
  const Finally giveUp([&] {
    if (failed) cancelAcquire(node);
    /// @deviation JDK 8 loses the interrupt when `tryAcquire` throws (JDK-8191937).
    if (failed && interrupted) selfInterrupt();
  });
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (head() == predecessor && tryAcquire(arg)) {
      setHead(node);
      predecessor->next.clear();
      failed = false;
      return interrupted;
    }
    // The flag is cleared even though we go on waiting, or `park` would never block again.
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      interrupted = true;
    }
  }
}

void Engine::doAcquireInterruptibly(int arg) {
  const Ref<Node> node = addWaiter(Node::EXCLUSIVE);
  if (!node) {
    acquireOnOOME(*this, arg, Node::EXCLUSIVE, /*interruptible=*/true);
    return;
  }
  bool failed = true;
  const Finally giveUp([&] {
    if (failed) cancelAcquire(node);
  });
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (head() == predecessor && tryAcquire(arg)) {
      setHead(node);
      predecessor->next.clear();
      failed = false;
      return;
    }
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      throw InterruptedException();
    }
  }
}

bool Engine::doAcquireNanos(int arg, Nanos timeout) {
  if (timeout <= 0) return false;
  const Nanos deadline = deadlineAfter(timeout);
  const Ref<Node> node = addWaiter(Node::EXCLUSIVE);
  if (!node) return acquireOnOOME(*this, arg, Node::EXCLUSIVE, /*interruptible=*/true, deadline);
  bool failed = true;
  const Finally giveUp([&] {
    if (failed) cancelAcquire(node);
  });
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (head() == predecessor && tryAcquire(arg)) {
      setHead(node);
      predecessor->next.clear();
      failed = false;
      return true;
    }
    timeout = timeUntil(deadline);
    if (timeout <= 0) return false;
    if (shouldParkAfterFailedAcquire(predecessor, node) && timeout > SPIN_FOR_TIMEOUT_THRESHOLD) {
      LockSupport::parkNanos(&sync(), std::chrono::nanoseconds(timeout));
    }
    if (timeout <= SPIN_FOR_TIMEOUT_THRESHOLD) Thread::onSpinWait();
    if (Thread::interrupted()) throw InterruptedException();
  }
}

void Engine::doAcquireShared(int arg) {
  const Ref<Node> node = addWaiter(Node::SHARED);
  if (!node) {
    acquireOnOOME(*this, arg, Node::SHARED, /*interruptible=*/false);
    return;
  }
  bool failed = true;
  bool interrupted = false;
  const Finally giveUp([&] {
    if (failed) cancelAcquire(node);
    if (failed && interrupted) selfInterrupt();  // As in `acquireQueued`.
  });
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (head() == predecessor) {
      const InFlight::Scope inside(sharedAcquirers());
      const int remaining = tryAcquireShared(arg);
      if (remaining >= 0) {
        setHeadAndPropagate(node, remaining);
        predecessor->next.clear();
        if (interrupted) selfInterrupt();
        failed = false;
        return;
      }
    }
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      interrupted = true;
    }
  }
}

void Engine::doAcquireSharedInterruptibly(int arg) {
  const Ref<Node> node = addWaiter(Node::SHARED);
  if (!node) {
    acquireOnOOME(*this, arg, Node::SHARED, /*interruptible=*/true);
    return;
  }
  bool failed = true;
  const Finally giveUp([&] {
    if (failed) cancelAcquire(node);
  });
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (head() == predecessor) {
      const InFlight::Scope inside(sharedAcquirers());
      const int remaining = tryAcquireShared(arg);
      if (remaining >= 0) {
        setHeadAndPropagate(node, remaining);
        predecessor->next.clear();
        failed = false;
        return;
      }
    }
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      throw InterruptedException();
    }
  }
}

bool Engine::doAcquireSharedNanos(int arg, Nanos timeout) {
  if (timeout <= 0) return false;
  const Nanos deadline = deadlineAfter(timeout);
  const Ref<Node> node = addWaiter(Node::SHARED);
  if (!node) return acquireOnOOME(*this, arg, Node::SHARED, /*interruptible=*/true, deadline);
  bool failed = true;
  const Finally giveUp([&] {
    if (failed) cancelAcquire(node);
  });
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (head() == predecessor) {
      const InFlight::Scope inside(sharedAcquirers());
      const int remaining = tryAcquireShared(arg);
      if (remaining >= 0) {
        setHeadAndPropagate(node, remaining);
        predecessor->next.clear();
        failed = false;
        return true;
      }
    }
    timeout = timeUntil(deadline);
    if (timeout <= 0) return false;
    if (shouldParkAfterFailedAcquire(predecessor, node) && timeout > SPIN_FOR_TIMEOUT_THRESHOLD) {
      LockSupport::parkNanos(&sync(), std::chrono::nanoseconds(timeout));
    }
    if (timeout <= SPIN_FOR_TIMEOUT_THRESHOLD) Thread::onSpinWait();
    if (Thread::interrupted()) throw InterruptedException();
  }
}

}  // namespace juc::internal::jdk8
