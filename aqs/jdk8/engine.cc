#include "juc/aqs/jdk8/engine.h"

#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/internal/platform/backoff.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::jdk8 {

Ref<Node> Engine::addWaiter(bool mode) {
  Ref<Node> node = tryMakeNode<Node>(*this, mode);
  if (!node) return nullptr;
  // One quick attempt, which is all that it takes unless the queue is new or contended.
  const Ref<Node> predecessor = loadTail();
  if (predecessor) {
    node->prev.store(predecessor);
    if (compareAndSetTail(predecessor, node)) {
      predecessor->next.store(node);
      alertReleasers();  // The predecessor may still have SIGNAL from a thread that gave up.
      return node;
    }
  }
  if (!enq(node)) return nullptr;
  return node;
}

Ref<Node> Engine::enq(const Ref<Node>& node) noexcept {
  for (Backoff backoff;;) {
    Ref<Node> last = loadTail();
    if (!last) {
      if (!head().isNull()) {
        backoff.pause();  // Another thread has made the head, and is about to set the tail.
        continue;
      }
      const Ref<Node> dummy = tryMakeDummy<Node>();
      if (!dummy) return nullptr;
      if (compareAndSetHead(dummy)) tail().store(dummy);
    } else {
      node->prev.store(last);
      if (compareAndSetTail(last, node)) {
        last->next.store(node);
        alertReleasers();
        return last;
      }
    }
  }
}

bool Engine::tryInitializeHead() noexcept {
  if (!head().isNull()) return true;
  const Ref<Node> dummy = tryMakeDummy<Node>();
  if (dummy && compareAndSetHead(dummy)) tail().store(dummy);
  return static_cast<bool>(dummy);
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
    if (!successor || successor->isShared()) doReleaseShared();
  }
}

bool Engine::shouldParkAfterFailedAcquire(const Ref<Node>& predecessor,
                                          const Ref<Node>& node) noexcept {
  const int status = predecessor->waitStatus.load();
  if (status == Node::SIGNAL) return true;
  if (status > 0) {
    // Step over the threads that have given up. The head never has, so this ends.
    Ref<Node> live = predecessor;
    do {
      live = live->prev.load();
      node->prev.store(live);
    } while (live->isCancelled());
    live->next.store(node);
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

void Engine::selfInterrupt() { Thread::currentThread().interrupt(); }

void Engine::unparkSuccessor(const Ref<Node>& node) noexcept {
  const int status = node->waitStatus.load();
  if (status < 0) node->compareAndSetWaitStatus(status, 0);

  WeakRef<Node> successor = node->next.load();
  if (!successor || successor->isCancelled()) {
    successor = nullptr;
    // Search backwards, since a node is reachable through `prev` before it is through `next`.
    for (Ref<Node> current = loadTail(); current && current != node;
         current = current->prev.load()) {
      if (!current->isCancelled()) successor = current;
    }
  }
  if (successor) successor->thread.unpark();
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
    if (head() == first) break;
  }
}

void Engine::cancelAcquire(const Ref<Node>& node) noexcept {
  node->thread.clear();
  Ref<Node> predecessor = node->prev.load();
  while (predecessor->isCancelled()) {
    predecessor = predecessor->prev.load();
    node->prev.store(predecessor);
  }
  const WeakRef<Node> predecessorsNext = predecessor->next.load();
  node->waitStatus.store(Node::CANCELLED);

  if (tail() == node && compareAndSetTail(node, predecessor)) {
    compareAndSetNext(predecessor, predecessorsNext, nullptr);
  } else {
    // The head will not do as the successor's waker: its release may have been spent on us.
    bool willSignal = false;
    if (head() != predecessor) {
      const int status = predecessor->waitStatus.load();
      willSignal = status == Node::SIGNAL ||
                   (status <= 0 && predecessor->compareAndSetWaitStatus(status, Node::SIGNAL));
      alertReleasers();  // The predecessor may have become the head just now.
    }
    if (willSignal && predecessor->thread.isPresent()) {
      const WeakRef<Node> successor = node->next.load();
      if (successor && !successor->isCancelled()) {
        compareAndSetNext(predecessor, predecessorsNext, successor);
      }
    } else {
      unparkSuccessor(node);
    }
    node->next.store(node);  // Weak, so this is no cycle.
  }
}

Thread Engine::fullGetFirstQueuedThread() const noexcept {
  /// @deviation Java tries this shortcut twice.
  const WeakRef<Node> successor = loadHead()->next.load();
  Thread thread = successor ? successor->thread.get() : Thread();
  if (thread && successor->prev.address() == head().address()) return thread;

  // The shortcut is unset or stale, so take the long way round.
  Ref<Node> current = loadTail();
  Thread firstThread;
  while (current && head() != current) {
    Thread waiting = current->thread.get();
    if (waiting) firstThread = std::move(waiting);
    current = current->prev.load();
  }
  return firstThread;
}

bool Engine::isOnSyncQueue(const Ref<Node>& node) const noexcept {
  if (node->waitStatus.load() == Node::CONDITION || node->prev.isNull()) return false;
  if (!node->next.isNull()) return true;
  // `prev` alone proves nothing, since it is set before a compare-and-set that may fail.
  return findNodeFromTail(*node);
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
  while (true) {
    if (current.get() == &node) return true;
    if (!current) return false;
    current = current->prev.load();
  }
}

}  // namespace juc::internal::jdk8
