// How a StampedLock's threads wait. The steps are those of JDK 17's AQS, with cowaiters added.

#include <chrono>
#include <cstdint>
#include <utility>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/lock_support.h"
#include "juc/synchronizers/stamped_lock.h"
#include "juc/thread.h"

namespace juc {

void StampedLock::signalNext(const Node::Handle& head) noexcept {
  const internal::WeakRef<Node> successor = head->next.load();
  if (successor && successor->status.load() > 0) {
    successor->getAndUnsetStatus(Node::WAITING);
    successor->waiter.unpark();
  }
}

void StampedLock::signalCowaiters(const Node::Handle& leader) noexcept {
  for (auto cowaiter = leader->cowaiters.load(); cowaiter; cowaiter = leader->cowaiters.load()) {
    if (leader->casCowaiters(cowaiter, cowaiter->cowaiters.load())) cowaiter->waiter.unpark();
  }
}

void StampedLock::tryInitializeHead() {
  const Node::Handle dummy = internal::makeNode<Node>();
  if (head_.compareAndSet(Node::Handle(), dummy)) tail_.store(dummy);
  for (internal::Backoff backoff; tail_.isNull();) backoff.pause();  // The winner is about to.
}

StampedLock::Stamp StampedLock::acquireWrite(bool interruptible, bool timed, Nanos deadline) {
  std::uint8_t spins = 0;
  std::uint8_t postSpins = 0;
  bool interrupted = false;
  bool first = false;
  Node::Handle node;
  Node::Handle predecessor;  // Null until the node is queued.
  for (internal::Backoff backoff;;) {
    if (!first) {
      predecessor = node ? node->prev.load() : nullptr;
      first = predecessor && head_ == predecessor;
      if (predecessor && !first) {
        if (predecessor->isCancelled()) {
          cleanQueue();
          continue;
        }
        if (predecessor->prev.isNull()) {
          backoff.pause();  // It has acquired, and is about to become the head.
          continue;
        }
      }
    }
    const Stamp state = state_.load();
    if ((first || !predecessor) && (state & ABITS) == 0 && casState(state, state | WBIT)) {
      internal::storeStoreFence();
      if (first) {
        node->prev.clear();
        head_.store(node);
        predecessor->next.clear();
        node->waiter.clear();
        if (interrupted) Thread::currentThread().interrupt();
      }
      return state | WBIT;
    } else if (!node) {
      node = internal::makeNode<Node>(Thread::currentThread(), /*reads=*/false);
    } else if (!predecessor) {
      const Node::Handle last = tail_.load();
      node->setPrevRelaxed(last);
      if (!last) {
        tryInitializeHead();
      } else if (!casTail(last, node)) {
        node->setPrevRelaxed(nullptr);
      } else {
        last->next.store(node);
      }
    } else if (first && spins != 0) {
      --spins;
      Thread::onSpinWait();
    } else if (node->status.load() == 0) {
      // Ask to be woken, and go round once more: a release just before this saw no reason to.
      node->status.store(Node::WAITING);
    } else {
      postSpins = static_cast<std::uint8_t>(postSpins << 1 | 1);
      spins = postSpins;
      if (!timed) {
        LockSupport::park(this);
      } else if (const Nanos nanos = internal::timeUntil(deadline); nanos > 0) {
        LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
      } else {
        break;
      }
      node->clearStatus();
      interrupted |= Thread::interrupted();
      if (interrupted && interruptible) break;
    }
  }
  return cancelAcquire(node, interrupted);
}

StampedLock::Stamp StampedLock::acquireRead(bool interruptible, bool timed, Nanos deadline) {
  bool interrupted = false;
  Node::Handle node;
  // First find a place: as a leader at the tail, or as a cowaiter of the leader that is there.
  while (true) {
    const Node::Handle last = tail_.load();
    const bool isEmpty = !last || last->prev.isNull();
    if (const Stamp stamp = isEmpty ? tryAcquireRead() : 0; stamp != 0) {
      return stamp;
    } else if (!last) {
      tryInitializeHead();
    } else if (isEmpty || !last->isReader) {
      if (!node) node = internal::makeNode<Node>(Thread::currentThread(), /*reads=*/true);
      if (tail_ == last) {
        node->setPrevRelaxed(last);
        if (casTail(last, node)) {
          last->next.store(node);
          break;
        }
        node->setPrevRelaxed(nullptr);
      }
    } else if (const Node::Handle& leader = last; tail_ == leader) {
      for (bool attached = false;;) {
        if (leader->isCancelled() || leader->prev.isNull()) {
          break;
        } else if (!node) {
          node = internal::makeNode<Node>(Thread::currentThread(), /*reads=*/true);
        } else if (!attached) {
          const Node::Handle cowaiter = leader->cowaiters.load();
          node->setCowaitersRelaxed(cowaiter);
          attached = leader->casCowaiters(cowaiter, node);
          if (!attached) node->setCowaitersRelaxed(nullptr);
        } else {
          const Nanos nanos = timed ? internal::timeUntil(deadline) : 0;
          if (!timed) {
            LockSupport::park(this);
          } else if (nanos > 0) {
            LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
          }
          interrupted |= Thread::interrupted();
          if ((interrupted && interruptible) || (timed && nanos <= 0))
            return cancelCowaiter(node, leader, interrupted);
        }
      }
      if (node) node->waiter.clear();
      const Stamp acquired = tryAcquireRead();
      signalCowaiters(leader);
      if (interrupted) Thread::currentThread().interrupt();
      if (acquired != 0) return acquired;
      node = nullptr;
      /// @deviation Java goes round until the leader's own thread has taken its cancelled node off
      /// the tail. Here the caller helps, so it need not wait for that thread.
      if (leader->isCancelled() && tail_ == leader) cleanQueue();
    }
  }

  // A leader waits as a writer does, and lets its cowaiters in once it has the lock.
  std::uint8_t spins = 0;
  std::uint8_t postSpins = 0;
  bool first = false;
  Node::Handle predecessor;
  for (internal::Backoff backoff;;) {
    if (!first) {
      predecessor = node->prev.load();
      first = head_ == predecessor;
      if (!first) {
        if (predecessor->isCancelled()) {
          cleanQueue();
          continue;
        }
        if (predecessor->prev.isNull()) {
          backoff.pause();
          continue;
        }
      }
    }
    if (const Stamp stamp = first ? tryAcquireRead() : 0; stamp != 0) {
      node->prev.clear();
      head_.store(node);
      predecessor->next.clear();
      node->waiter.clear();
      signalCowaiters(node);
      if (interrupted) Thread::currentThread().interrupt();
      return stamp;
    } else if (first && spins != 0) {
      --spins;
      Thread::onSpinWait();
    } else if (node->status.load() == 0) {
      node->status.store(Node::WAITING);
    } else {
      postSpins = static_cast<std::uint8_t>(postSpins << 1 | 1);
      spins = postSpins;
      if (!timed) {
        LockSupport::park(this);
      } else if (const Nanos nanos = internal::timeUntil(deadline); nanos > 0) {
        LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
      } else {
        break;
      }
      node->clearStatus();
      interrupted |= Thread::interrupted();
      if (interrupted && interruptible) break;
    }
  }
  return cancelAcquire(node, interrupted);
}

// Looks at three nodes in a row, `predecessor <- node <- successor`, and starts again from the tail
// after any change.
void StampedLock::cleanQueue() noexcept {
  for (internal::Backoff backoff;;) {
    Node::Handle successor;
    for (Node::Handle node = tail_.load();;) {
      const Node::Handle predecessor = node ? node->prev.load() : nullptr;
      if (!predecessor) return;
      if (successor ? successor->prev != node || successor->isCancelled() : tail_ != node) break;
      if (node->isCancelled()) {
        if ((successor ? successor->casPrev(node, predecessor) : casTail(node, predecessor)) &&
            node->prev == predecessor) {
          /// @deviation JDK 17 also does this without a successor, which is AQS's JDK-8386085.
          if (successor) predecessor->casNext(node, successor);
          if (predecessor->prev.isNull()) signalNext(predecessor);
        }
        break;
      }
      const internal::WeakRef<Node> next = predecessor->next.load();
      if (next != node) {
        if (next && node->prev == predecessor && !node->isCancelled()) {
          predecessor->casNext(next, node);
          if (predecessor->prev.isNull()) signalNext(predecessor);
        } else {
          backoff.pause();  // The node's own thread is about to set the link.
        }
        break;
      }
      successor = std::move(node);
      node = successor->prev.load();
    }
  }
}

void StampedLock::unlinkCowaiter(const Node::Handle& node, const Node::Handle& leader) noexcept {
  while (!leader->prev.isNull() && !leader->isCancelled()) {
    for (Node::Handle previous = leader;;) {
      Node::Handle cowaiter = previous->cowaiters.load();
      if (!cowaiter) return;
      if (cowaiter == node) {
        previous->casCowaiters(cowaiter, cowaiter->cowaiters.load());
        break;  // Look again even so, since `previous` may have been unlinked meanwhile.
      }
      previous = std::move(cowaiter);
    }
  }
}

StampedLock::Stamp StampedLock::cancelAcquire(const Node::Handle& node, bool interrupted) {
  node->waiter.clear();
  node->status.store(Node::CANCELLED);
  cleanQueue();
  if (node->isReader) signalCowaiters(node);
  return interrupted || Thread::interrupted() ? INTERRUPTED : 0;
}

StampedLock::Stamp StampedLock::cancelCowaiter(const Node::Handle& node, const Node::Handle& leader,
                                               bool interrupted) {
  node->waiter.clear();
  node->status.store(Node::CANCELLED);
  unlinkCowaiter(node, leader);
  return interrupted || Thread::interrupted() ? INTERRUPTED : 0;
}

}  // namespace juc
