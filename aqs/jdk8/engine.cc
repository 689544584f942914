#include "juc/aqs/jdk8/engine.h"

#include <chrono>
#include <utility>

#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::jdk8 {
namespace {

/// A wait shorter than this is spun out, since parking takes longer.
/// @java8 AbstractQueuedSynchronizer#spinForTimeoutThreshold
constexpr Nanos SPIN_FOR_TIMEOUT_THRESHOLD = 1000;

/// Points `node` at the nearest node before it that has not given up. The head never has.
Ref<Node> skipCancelledPredecessors(const Ref<Node>& node) noexcept {
  Ref<Node> predecessor = node->predecessor();
  while (predecessor->isCancelled()) {
    predecessor = predecessor->predecessor();
    node->prev.store(predecessor);
  }
  return predecessor;
}

}  // namespace

/// The `finally` of every loop: a node that has not become the head is cancelled.
class Engine::CancelUnlessAcquired {
 public:
  CancelUnlessAcquired(Engine& engine, const Ref<Node>& node) noexcept
      : engine_(engine), node_(node) {}
  CancelUnlessAcquired(const CancelUnlessAcquired&) = delete;
  CancelUnlessAcquired& operator=(const CancelUnlessAcquired&) = delete;

  ~CancelUnlessAcquired() {
    if (node_->prev.isNull()) return;
    engine_.cancelAcquire(node_);
    /// @deviation JDK 8 loses the interrupt when `tryAcquire` throws (JDK-8191937).
    if (interrupted) selfInterrupt();
  }

  /// Whether an uninterruptible wait has cleared the flag.
  bool interrupted = false;

 private:
  Engine& engine_;
  const Ref<Node>& node_;
};

Ref<Node> Engine::addWaiter(bool mode) {
  Ref<Node> node = ensureHead<Node>(*this) ? tryMakeNode<Node>(*this, mode) : nullptr;
  if (node) enq(node);
  return node;
}

Ref<Node> Engine::enq(const Ref<Node>& node) noexcept {
  for (Backoff backoff;;) {
    Ref<Node> last = loadTail();
    if (!last) {
      backoff.pause();  // Another thread has made the head, and is about to set the tail.
      continue;
    }
    node->prev.store(last);
    if (tail().compareAndSet(last, node)) {
      last->next.store(node);
      alertReleasers();  // `last` may still have SIGNAL from a thread that gave up.
      return last;
    }
  }
}

bool Engine::acquireQueued(const Ref<Node>& node, int arg) {
  CancelUnlessAcquired wait(*this, node);
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (tryAcquireIfFirst(predecessor, node, arg)) return wait.interrupted;
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      wait.interrupted = true;
    }
  }
}

Outcome Engine::doAcquireInterruptibly(const Ref<Node>& node, int arg) {
  const CancelUnlessAcquired wait(*this, node);
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (tryAcquireIfFirst(predecessor, node, arg)) return Outcome::ACQUIRED;
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      return Outcome::INTERRUPTED;
    }
  }
}

Outcome Engine::doAcquireNanos(const Ref<Node>& node, int arg, Nanos deadline) {
  const CancelUnlessAcquired wait(*this, node);
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (tryAcquireIfFirst(predecessor, node, arg)) return Outcome::ACQUIRED;
    const std::optional<Outcome> failure = parkUnlessLate(predecessor, node, deadline);
    if (failure) return *failure;
  }
}

void Engine::doAcquireShared(const Ref<Node>& node, int arg) {
  CancelUnlessAcquired wait(*this, node);
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (tryAcquireSharedIfFirst(predecessor, node, arg)) break;
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      wait.interrupted = true;
    }
  }
  if (wait.interrupted) selfInterrupt();
}

Outcome Engine::doAcquireSharedInterruptibly(const Ref<Node>& node, int arg) {
  const CancelUnlessAcquired wait(*this, node);
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (tryAcquireSharedIfFirst(predecessor, node, arg)) return Outcome::ACQUIRED;
    if (shouldParkAfterFailedAcquire(predecessor, node) && parkAndCheckInterrupt(*node)) {
      return Outcome::INTERRUPTED;
    }
  }
}

Outcome Engine::doAcquireSharedNanos(const Ref<Node>& node, int arg, Nanos deadline) {
  const CancelUnlessAcquired wait(*this, node);
  while (true) {
    const Ref<Node> predecessor = node->predecessor();
    if (tryAcquireSharedIfFirst(predecessor, node, arg)) return Outcome::ACQUIRED;
    const std::optional<Outcome> failure = parkUnlessLate(predecessor, node, deadline);
    if (failure) return *failure;
  }
}

bool Engine::tryAcquireIfFirst(const Ref<Node>& predecessor, const Ref<Node>& node, int arg) {
  if (head() != predecessor || !tryAcquire(arg)) return false;
  setHead(node);
  predecessor->next.clear();
  return true;
}

bool Engine::tryAcquireSharedIfFirst(const Ref<Node>& predecessor, const Ref<Node>& node, int arg) {
  if (head() != predecessor) return false;
  const InFlight::Scope inside(sharedAcquirers());
  const int remaining = tryAcquireShared(arg);
  if (remaining < 0) return false;
  setHeadAndPropagate(node, remaining);
  predecessor->next.clear();
  return true;
}

void Engine::setHead(const Ref<Node>& node) noexcept {
  head().store(node);
  if (tail() != node) alertReleasers();
  node->thread.clear();
  node->prev.clear();
}

void Engine::setHeadAndPropagate(const Ref<Node>& node, int propagate) noexcept {
  const Ref<Node> oldHead = loadHead();
  setHead(node);
  // `propagate` may be out of date. If we took the last permit and another has been released since,
  // that releaser found the old head with its SIGNAL used up, and could only leave PROPAGATE.
  if (propagate > 0 || oldHead->waitStatus.load() < 0 || loadHead()->waitStatus.load() < 0) {
    const WeakRef<Node> successor = node->next.load();
    if (!successor || successor->shared) doReleaseShared();
  }
}

bool Engine::shouldParkAfterFailedAcquire(const Ref<Node>& predecessor,
                                          const Ref<Node>& node) noexcept {
  const int status = predecessor->waitStatus.load();
  if (status == Node::SIGNAL) return true;
  if (status > 0) {
    skipCancelledPredecessors(node)->next.store(node);
  } else {
    // Ask to be woken, and go round once more: a release just before this saw no reason to.
    predecessor->compareAndSetWaitStatus(status, Node::SIGNAL);
  }
  alertReleasers();
  return false;
}

bool Engine::parkAndCheckInterrupt(const Node& node) {
  if (!spinsInstead(node.shared)) LockSupport::park(&sync());
  return Thread::interrupted();
}

std::optional<Outcome> Engine::parkUnlessLate(const Ref<Node>& predecessor, const Ref<Node>& node,
                                              Nanos deadline) {
  const Nanos left = timeUntil(deadline);
  if (left <= 0) return Outcome::TIMED_OUT;
  const bool shouldPark = shouldParkAfterFailedAcquire(predecessor, node);
  if (left <= SPIN_FOR_TIMEOUT_THRESHOLD) {
    Thread::onSpinWait();
  } else if (shouldPark) {
    LockSupport::parkNanos(&sync(), std::chrono::nanoseconds(left));
  }
  if (Thread::interrupted()) return Outcome::INTERRUPTED;
  return std::nullopt;
}

void Engine::selfInterrupt() { Thread::currentThread().interrupt(); }

void Engine::unparkSuccessor(const Ref<Node>& node) noexcept {
  const int status = node->waitStatus.load();
  if (status < 0) node->compareAndSetWaitStatus(status, 0);

  const WeakRef<Node> successor = node->next.load();
  if (successor && !successor->isCancelled()) {
    successor->thread.unpark();
    return;
  }
  // Search backwards, since a node is reachable through `prev` before it is through `next`.
  Ref<Node> nearest;
  for (Ref<Node> current = loadTail(); current && current != node;
       current = current->predecessor()) {
    if (!current->isCancelled()) nearest = current;
  }
  if (nearest) nearest->thread.unpark();
}

void Engine::doReleaseShared() noexcept {
  while (true) {
    const Ref<Node> first = loadHead();
    if (first && tail() != first) {
      const int status = first->waitStatus.load();
      if (status == Node::SIGNAL) {
        if (!first->compareAndSetWaitStatus(Node::SIGNAL, 0)) continue;
        unparkSuccessor(first);
      } else if (status == 0 && !first->compareAndSetWaitStatus(0, Node::PROPAGATE)) {
        continue;
      }
    }
    // A new head may have looked at the old one before we marked it.
    if (head() == first) return;
  }
}

void Engine::cancelAcquire(const Ref<Node>& node) noexcept {
  node->thread.clear();
  const Ref<Node> predecessor = skipCancelledPredecessors(node);
  const WeakRef<Node> predecessorsNext = predecessor->next.load();
  node->waitStatus.store(Node::CANCELLED);

  if (tail().compareAndSet(node, predecessor)) {
    predecessor->next.compareAndSet(predecessorsNext, Ref<Node>());
    return;
  }

  // The head will not do as the successor's waker: its release may have been spent on us.
  const auto willSignal = [&] {
    const int status = predecessor->waitStatus.load();
    if (status == Node::SIGNAL) return true;
    if (status > 0 || !predecessor->compareAndSetWaitStatus(status, Node::SIGNAL)) return false;
    alertReleasers();  // The predecessor may have become the head just now.
    return true;
  };
  if (head() != predecessor && willSignal() && predecessor->thread.isPresent()) {
    const WeakRef<Node> successor = node->next.load();
    if (successor && !successor->isCancelled())
      predecessor->next.compareAndSet(predecessorsNext, successor);
  } else {
    unparkSuccessor(node);
  }
  node->next.store(node);  // Weak, so this is no cycle.
}

bool Engine::isOnSyncQueue(const Ref<Node>& node) const noexcept {
  if (node->waitStatus.load() == Node::CONDITION || node->prev.isNull()) return false;
  // `prev` alone proves nothing, since it is set before a compare-and-set that may fail.
  return !node->next.isNull() || findNodeFromTail(*node);
}

bool Engine::transferForSignal(const Ref<Node>& node) noexcept {
  if (!node->compareAndSetWaitStatus(Node::CONDITION, 0)) return false;
  // Ask for a wake-up on the sleeper's behalf. If that cannot be done, it must ask for itself.
  const Ref<Node> predecessor = enq(node);
  const int status = predecessor->waitStatus.load();
  if (status > 0 || !predecessor->compareAndSetWaitStatus(status, Node::SIGNAL))
    node->thread.unpark();
  alertReleasers();
  return true;
}

bool Engine::transferAfterCancelledWait(const Ref<Node>& node) noexcept {
  if (node->compareAndSetWaitStatus(Node::CONDITION, 0)) {
    enq(node);
    return true;
  }
  // The signaller is still queueing it.
  for (Backoff backoff; !isOnSyncQueue(node);) backoff.pause();
  return false;
}

bool Engine::findNodeFromTail(const Node& node) const noexcept {
  Ref<Node> current = loadTail();
  while (current && current.get() != &node) current = current->predecessor();
  return static_cast<bool>(current);
}

}  // namespace juc::internal::jdk8
