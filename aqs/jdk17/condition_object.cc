#include "juc/aqs/jdk17/condition_object.h"

#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/aqs/jdk17/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::jdk17 {

using std::chrono::nanoseconds;

void ConditionObject::signal() {
  if (!isHeldExclusively()) throwNotHeld("signal");
  if (firstWaiter_) doSignal(firstWaiter_, /*all=*/false);
}

void ConditionObject::signalAll() {
  if (!isHeldExclusively()) throwNotHeld("signalAll");
  if (firstWaiter_) doSignal(firstWaiter_, /*all=*/true);
}

void ConditionObject::doSignal(Ref<ConditionNode> first, bool all) noexcept {
  while (first) {
    Ref<ConditionNode> next = std::move(first->nextWaiter);
    firstWaiter_ = next;
    if (!next) lastWaiter_ = nullptr;
    // If the bit is gone the thread has given up, and the signal goes to the next one.
    if ((first->getAndUnsetStatus(COND) & COND) != 0) {
      Engine(sync_).enqueue(first);
      if (!all) break;
    }
    first = std::move(next);
  }
}

void ConditionObject::await() {
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<ConditionNode> node = tryMakeConditionNode();
  if (!node) return awaitOnOOME();
  const int savedState = enableWait(node);
  bool interrupted = false;
  bool cancelled = false;
  for (Backoff backoff; !canReacquire(node);) {
    interrupted |= Thread::interrupted();
    if (interrupted) {
      cancelled = (node->getAndUnsetStatus(COND) & COND) != 0;
      if (cancelled) break;
      backoff.pause();  // Too late: a signaller has the node, and is queueing it.
    } else if ((node->status.load() & COND) != 0) {
      if (!spinsInstead()) managedPark([&] { return node->isSignalled(); });
    } else {
      backoff.pause();
    }
  }
  node->clearStatus();
  // However the wait has ended, it takes the lock back before it returns or throws.
  Engine(sync_).acquire(node, savedState, EXCLUSIVE, UNINTERRUPTIBLE, UNTIMED, FOREVER);
  if (interrupted) {
    if (cancelled) {
      unlinkCancelledWaiters(*node);
      throw InterruptedException();
    }
    Thread::currentThread().interrupt();  // The signal came first, and must not be lost.
  }
}

void ConditionObject::awaitUninterruptibly() {
  const Ref<ConditionNode> node = tryMakeConditionNode();
  if (!node) return awaitOnOOME();
  const int savedState = enableWait(node);
  bool interrupted = false;
  for (Backoff backoff; !canReacquire(node);) {
    if (Thread::interrupted()) {
      interrupted = true;
    } else if ((node->status.load() & COND) != 0) {
      if (!spinsInstead()) managedPark([&] { return node->isSignalled(); });
    } else {
      backoff.pause();
    }
  }
  node->clearStatus();
  Engine(sync_).acquire(node, savedState, EXCLUSIVE, UNINTERRUPTIBLE, UNTIMED, FOREVER);
  if (interrupted) Thread::currentThread().interrupt();
}

// In the three timed waits, running out of time cancels the wait just as an interrupt does.

/// @omits nanos, remaining: Times saturate here, so they need no guard against wrapping round.
nanoseconds ConditionObject::awaitNanos(Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<ConditionNode> node = tryMakeConditionNode();
  if (!node) return nanoseconds(awaitOnOOME(timeout.toNanos()));
  const int savedState = enableWait(node);
  const Nanos deadline = deadlineAfter(timeout.toNanos());
  bool cancelled = false;
  bool interrupted = false;
  for (Backoff backoff; !canReacquire(node);) {
    interrupted |= Thread::interrupted();
    if (interrupted || timeUntil(deadline) <= 0) {
      cancelled = (node->getAndUnsetStatus(COND) & COND) != 0;
      if (cancelled) break;
      backoff.pause();
    } else if (!spinsInstead()) {
      LockSupport::parkNanos(asBlocker(), nanoseconds(timeUntil(deadline)));
    }
  }
  node->clearStatus();
  Engine(sync_).acquire(node, savedState, EXCLUSIVE, UNINTERRUPTIBLE, UNTIMED, FOREVER);
  if (cancelled) {
    unlinkCancelledWaiters(*node);
    if (interrupted) throw InterruptedException();
  } else if (interrupted) {
    Thread::currentThread().interrupt();
  }
  return nanoseconds(timeUntil(deadline));
}

/// @omits nanos, nanosTimeout: Times saturate here, so they need no guard against wrapping round.
bool ConditionObject::await(Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<ConditionNode> node = tryMakeConditionNode();
  if (!node) return awaitOnOOME(timeout.toNanos()) > 0;
  const int savedState = enableWait(node);
  const Nanos deadline = deadlineAfter(timeout.toNanos());
  bool cancelled = false;
  bool interrupted = false;
  for (Backoff backoff; !canReacquire(node);) {
    interrupted |= Thread::interrupted();
    if (interrupted || timeUntil(deadline) <= 0) {
      cancelled = (node->getAndUnsetStatus(COND) & COND) != 0;
      if (cancelled) break;
      backoff.pause();
    } else if (!spinsInstead()) {
      LockSupport::parkNanos(asBlocker(), nanoseconds(timeUntil(deadline)));
    }
  }
  node->clearStatus();
  Engine(sync_).acquire(node, savedState, EXCLUSIVE, UNINTERRUPTIBLE, UNTIMED, FOREVER);
  if (cancelled) {
    unlinkCancelledWaiters(*node);
    if (interrupted) throw InterruptedException();
  } else if (interrupted) {
    Thread::currentThread().interrupt();
  }
  return !cancelled;
}

bool ConditionObject::awaitUntil(WallTime deadline) {
  const Nanos wallDeadline = deadline.toNanos();
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<ConditionNode> node = tryMakeConditionNode();
  if (!node) return awaitOnOOME(wallTimeUntil(wallDeadline)) > 0;
  const int savedState = enableWait(node);
  bool cancelled = false;
  bool interrupted = false;
  for (Backoff backoff; !canReacquire(node);) {
    interrupted |= Thread::interrupted();
    if (interrupted || wallTime() >= wallDeadline) {
      cancelled = (node->getAndUnsetStatus(COND) & COND) != 0;
      if (cancelled) break;
      backoff.pause();
    } else if (!spinsInstead()) {
      LockSupport::parkUntil(asBlocker(), deadline);
    }
  }
  node->clearStatus();
  Engine(sync_).acquire(node, savedState, EXCLUSIVE, UNINTERRUPTIBLE, UNTIMED, FOREVER);
  if (cancelled) {
    unlinkCancelledWaiters(*node);
    if (interrupted) throw InterruptedException();
  } else if (interrupted) {
    Thread::currentThread().interrupt();
  }
  return !cancelled;
}

Ref<ConditionNode> ConditionObject::tryMakeConditionNode() {
  Engine engine(sync_);
  return engine.tryInitializeHead() ? tryMakeNode<ConditionNode>(engine) : nullptr;
}

int ConditionObject::enableWait(const Ref<ConditionNode>& node) {
  if (!isHeldExclusively()) throwNotHeld("await");
  requireWakeable();
  node->setStatusRelaxed(COND | WAITING);
  if (lastWaiter_ == nullptr) {
    firstWaiter_ = node;
  } else {
    lastWaiter_->nextWaiter = node;
  }
  lastWaiter_ = node.get();
  const int savedState = getState();
  try {
    if (sync_.release(savedState)) return savedState;
    throwNotFreed(savedState);
  } catch (...) {
    node->status.store(CANCELLED);  // Otherwise a signal would be spent on a thread that has left.
    throw;
  }
}

bool ConditionObject::canReacquire(const Ref<ConditionNode>& node) const noexcept {
  // `prev` alone proves nothing, since it is set before a compare-and-set that may fail.
  const Ref<Node> predecessor = node->prev.load();
  return predecessor && (predecessor->next == node || Engine(sync_).isEnqueued(*node));
}

void ConditionObject::unlinkCancelledWaiters(const ConditionNode& node) noexcept {
  if (node.nextWaiter || &node == lastWaiter_) {
    Ref<ConditionNode> current = firstWaiter_;
    ConditionNode* trail = nullptr;  // The last node that stays.
    while (current) {
      const Ref<ConditionNode> next = current->nextWaiter;
      if ((current->status.load() & COND) == 0) {
        current->nextWaiter = nullptr;
        if (trail == nullptr) {
          firstWaiter_ = next;
        } else {
          trail->nextWaiter = next;
        }
        if (!next) lastWaiter_ = trail;
      } else {
        trail = current.get();
      }
      current = next;
    }
  }
}

bool ConditionObject::hasWaiters() const {
  if (!isHeldExclusively()) throwNotHeld("hasWaiters");
  for (const ConditionNode* node = firstWaiter_.get(); node != nullptr;
       node = node->nextWaiter.get()) {
    if ((node->status.load() & COND) != 0) return true;
  }
  return false;
}

int ConditionObject::getWaitQueueLength() const {
  if (!isHeldExclusively()) throwNotHeld("getWaitQueueLength");
  int length = 0;
  for (const ConditionNode* node = firstWaiter_.get(); node != nullptr;
       node = node->nextWaiter.get()) {
    if ((node->status.load() & COND) != 0) ++length;
  }
  return length;
}

std::vector<Thread> ConditionObject::getWaitingThreads() const {
  if (!isHeldExclusively()) throwNotHeld("getWaitingThreads");
  std::vector<Thread> threads;
  for (const ConditionNode* node = firstWaiter_.get(); node != nullptr;
       node = node->nextWaiter.get()) {
    if ((node->status.load() & COND) != 0) {
      Thread thread = node->waiter.get();
      if (thread) threads.push_back(std::move(thread));
    }
  }
  return threads;
}

}  // namespace juc::internal::jdk17
