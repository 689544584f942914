#include "juc/aqs/jdk8/condition_object.h"

#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/aqs/jdk8/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/finally.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::jdk8 {

using std::chrono::nanoseconds;

void ConditionObject::signal() {
  if (!isHeldExclusively()) throwNotHeld("signal");
  if (firstWaiter_) doSignal(firstWaiter_);
}

void ConditionObject::signalAll() {
  if (!isHeldExclusively()) throwNotHeld("signalAll");
  if (firstWaiter_) doSignalAll(firstWaiter_);
}

void ConditionObject::doSignal(Ref<Node> first) noexcept {
  do {
    firstWaiter_ = std::move(first->nextWaiter);
    if (!firstWaiter_) lastWaiter_ = nullptr;
    if (Engine(sync_).transferForSignal(first)) break;
    first = firstWaiter_;  // That thread had given up, so the signal goes to the next one.
  } while (first);
}

void ConditionObject::doSignalAll(Ref<Node> first) noexcept {
  firstWaiter_ = nullptr;
  lastWaiter_ = nullptr;
  do {
    Ref<Node> next = std::move(first->nextWaiter);
    Engine(sync_).transferForSignal(first);
    first = std::move(next);
  } while (first);
}

void ConditionObject::await() {
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<Node> node = addConditionWaiter();
  if (!node) return awaitOnOOME();
  const int savedState = fullyRelease(*node);
  Engine engine(sync_);
  InterruptMode mode = NOT_INTERRUPTED;
  while (!engine.isOnSyncQueue(node)) {
    if (!spinsInstead()) managedPark([&] { return engine.isOnSyncQueue(node); });
    mode = checkInterruptWhileWaiting(node);
    if (mode != NOT_INTERRUPTED) break;
  }
  // However the wait has ended, it takes the lock back before it returns or throws.
  if (engine.acquireQueued(node, savedState) && mode != THROW_IE) mode = REINTERRUPT;
  if (node->nextWaiter) unlinkCancelledWaiters();  // A signal would have cleared this link.
  if (mode != NOT_INTERRUPTED) reportInterruptAfterWait(mode);
}

void ConditionObject::awaitUninterruptibly() {
  const Ref<Node> node = addConditionWaiter();
  if (!node) return awaitOnOOME();
  const int savedState = fullyRelease(*node);
  Engine engine(sync_);
  bool interrupted = false;
  while (!engine.isOnSyncQueue(node)) {
    if (!spinsInstead()) managedPark([&] { return engine.isOnSyncQueue(node); });
    if (Thread::interrupted()) interrupted = true;
  }
  if (engine.acquireQueued(node, savedState) || interrupted) Engine::selfInterrupt();
}

// In the three timed waits, a thread that runs out of time moves its own node, as one that is
// interrupted does.

nanoseconds ConditionObject::awaitNanos(Timeout timeout) {
  Nanos left = timeout.toNanos();
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<Node> node = addConditionWaiter();
  if (!node) return nanoseconds(awaitOnOOME(left));
  const int savedState = fullyRelease(*node);
  const Nanos deadline = deadlineAfter(left);
  Engine engine(sync_);
  InterruptMode mode = NOT_INTERRUPTED;
  while (!engine.isOnSyncQueue(node)) {
    if (left <= 0) {
      engine.transferAfterCancelledWait(node);
      break;
    }
    if (!spinsInstead()) LockSupport::parkNanos(asBlocker(), nanoseconds(timeUntil(deadline)));
    mode = checkInterruptWhileWaiting(node);
    if (mode != NOT_INTERRUPTED) break;
    left = timeUntil(deadline);
  }
  if (engine.acquireQueued(node, savedState) && mode != THROW_IE) mode = REINTERRUPT;
  if (node->nextWaiter) unlinkCancelledWaiters();
  if (mode != NOT_INTERRUPTED) reportInterruptAfterWait(mode);
  return nanoseconds(timeUntil(deadline));
}

bool ConditionObject::await(Timeout timeout) {
  Nanos left = timeout.toNanos();
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<Node> node = addConditionWaiter();
  if (!node) return awaitOnOOME(left) > 0;
  const int savedState = fullyRelease(*node);
  const Nanos deadline = deadlineAfter(left);
  Engine engine(sync_);
  bool timedOut = false;
  InterruptMode mode = NOT_INTERRUPTED;
  while (!engine.isOnSyncQueue(node)) {
    if (left <= 0) {
      timedOut = engine.transferAfterCancelledWait(node);
      break;
    }
    if (!spinsInstead()) LockSupport::parkNanos(asBlocker(), nanoseconds(timeUntil(deadline)));
    mode = checkInterruptWhileWaiting(node);
    if (mode != NOT_INTERRUPTED) break;
    left = timeUntil(deadline);
  }
  if (engine.acquireQueued(node, savedState) && mode != THROW_IE) mode = REINTERRUPT;
  if (node->nextWaiter) unlinkCancelledWaiters();
  if (mode != NOT_INTERRUPTED) reportInterruptAfterWait(mode);
  return !timedOut;
}

bool ConditionObject::awaitUntil(WallTime deadline) {
  const Nanos wallDeadline = deadline.toNanos();
  if (Thread::interrupted()) throw InterruptedException();
  const Ref<Node> node = addConditionWaiter();
  if (!node) return awaitOnOOME(wallTimeUntil(wallDeadline)) > 0;
  const int savedState = fullyRelease(*node);
  Engine engine(sync_);
  bool timedOut = false;
  InterruptMode mode = NOT_INTERRUPTED;
  while (!engine.isOnSyncQueue(node)) {
    if (wallTime() >= wallDeadline) {
      timedOut = engine.transferAfterCancelledWait(node);
      break;
    }
    if (!spinsInstead()) LockSupport::parkUntil(asBlocker(), deadline);
    mode = checkInterruptWhileWaiting(node);
    if (mode != NOT_INTERRUPTED) break;
  }
  if (engine.acquireQueued(node, savedState) && mode != THROW_IE) mode = REINTERRUPT;
  if (node->nextWaiter) unlinkCancelledWaiters();
  if (mode != NOT_INTERRUPTED) reportInterruptAfterWait(mode);
  return !timedOut;
}

Ref<Node> ConditionObject::addConditionWaiter() {
  /// @deviation JDK 8 changes the list first, and finds out later that it had no right to
  /// (JDK-8187408).
  if (!isHeldExclusively()) throwNotHeld("await");
  requireWakeable();
  Node* last = lastWaiter_;
  if (last != nullptr && last->waitStatus.load() != Node::CONDITION) {
    unlinkCancelledWaiters();
    last = lastWaiter_;
  }

  /// @deviation The queue's head is made now, so that `signal` cannot fail for lack of memory.
  if (!Engine(sync_).tryInitializeHead()) return nullptr;
  Ref<Node> node = tryMakeNode<Node>(Engine(sync_), Node::EXCLUSIVE, Node::CONDITION);
  if (!node) return nullptr;
  if (last == nullptr) {
    firstWaiter_ = node;
  } else {
    last->nextWaiter = node;
  }
  lastWaiter_ = node.get();
  return node;
}

int ConditionObject::fullyRelease(Node& node) {
  bool failed = true;
  const Finally giveUp([&] {
    if (failed) node.waitStatus.store(Node::CANCELLED);
  });
  const int savedState = getState();
  if (sync_.release(savedState)) {
    failed = false;
    return savedState;
  }
  throwNotFreed(savedState);
}

void ConditionObject::unlinkCancelledWaiters() noexcept {
  Ref<Node> current = firstWaiter_;
  Node* trail = nullptr;  // The last node that stays.
  while (current) {
    const Ref<Node> next = current->nextWaiter;
    if (current->waitStatus.load() != Node::CONDITION) {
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

ConditionObject::InterruptMode ConditionObject::checkInterruptWhileWaiting(
    const Ref<Node>& node) noexcept {
  if (!Thread::interrupted()) return NOT_INTERRUPTED;
  return Engine(sync_).transferAfterCancelledWait(node) ? THROW_IE : REINTERRUPT;
}

void ConditionObject::reportInterruptAfterWait(InterruptMode mode) {
  if (mode == THROW_IE) throw InterruptedException();
  if (mode == REINTERRUPT) Engine::selfInterrupt();
}

bool ConditionObject::hasWaiters() const {
  if (!isHeldExclusively()) throwNotHeld("hasWaiters");
  for (const Node* node = firstWaiter_.get(); node != nullptr; node = node->nextWaiter.get()) {
    if (node->waitStatus.load() == Node::CONDITION) return true;
  }
  return false;
}

int ConditionObject::getWaitQueueLength() const {
  if (!isHeldExclusively()) throwNotHeld("getWaitQueueLength");
  int length = 0;
  for (const Node* node = firstWaiter_.get(); node != nullptr; node = node->nextWaiter.get()) {
    if (node->waitStatus.load() == Node::CONDITION) ++length;
  }
  return length;
}

std::vector<Thread> ConditionObject::getWaitingThreads() const {
  if (!isHeldExclusively()) throwNotHeld("getWaitingThreads");
  std::vector<Thread> threads;
  for (const Node* node = firstWaiter_.get(); node != nullptr; node = node->nextWaiter.get()) {
    if (node->waitStatus.load() == Node::CONDITION) {
      Thread thread = node->thread.get();
      if (thread) threads.push_back(std::move(thread));
    }
  }
  return threads;
}

}  // namespace juc::internal::jdk8
