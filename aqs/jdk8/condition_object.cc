#include "juc/aqs/jdk8/condition_object.h"

#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/aqs/jdk8/engine.h"
#include "juc/exceptions.h"
#include "juc/thread.h"

namespace juc::internal::jdk8 {
namespace {

bool isWaiting(const Node& node) noexcept { return node.waitStatus.load() == Node::CONDITION; }

}  // namespace

void ConditionObject::signal() {
  requireHeld("signal");
  doSignal();
}

void ConditionObject::signalAll() {
  requireHeld("signalAll");
  doSignalAll();
}

void ConditionObject::doSignal() noexcept {
  while (firstWaiter_) {
    if (Engine(sync_).transferForSignal(takeFirstWaiter())) return;
  }
}

void ConditionObject::doSignalAll() noexcept {
  while (firstWaiter_) Engine(sync_).transferForSignal(takeFirstWaiter());
}

Ref<Node> ConditionObject::takeFirstWaiter() noexcept {
  Ref<Node> first = std::move(firstWaiter_);
  firstWaiter_ = std::move(first->nextWaiter);
  if (!firstWaiter_) lastWaiter_ = nullptr;
  return first;
}

bool ConditionObject::awaitSignal(const WaitLimit& limit, bool interruptible) {
  if (interruptible && Thread::interrupted()) throw InterruptedException();
  const Ref<Node> node = addConditionWaiter();
  if (!node) {
    waitWithoutNode();
    return !limit.hasPassed();
  }
  const int savedState = fullyRelease(*node);

  Engine engine(sync_);
  InterruptMode mode = NOT_INTERRUPTED;
  bool timedOut = false;
  while (!engine.isOnSyncQueue(node)) {
    if (limit.hasPassed()) {
      timedOut = engine.transferAfterCancelledWait(node);
      break;
    }
    limit.park(asBlocker());
    if (interruptible) {
      mode = checkInterruptWhileWaiting(node);
      if (mode != NOT_INTERRUPTED) break;
    } else if (Thread::interrupted()) {
      mode = REINTERRUPT;
    }
  }

  if (engine.acquireQueued(node, savedState) && mode != THROW_IE) mode = REINTERRUPT;
  if (node->nextWaiter) unlinkCancelledWaiters();  // A signal would have cleared this link.
  reportInterruptAfterWait(mode);
  return !timedOut;
}

Ref<Node> ConditionObject::addConditionWaiter() {
  /// @deviation JDK 8 changes the list first, and finds out later that it had no right to
  /// (JDK-8187408).
  requireHeld("await");
  requireNoLostWaiter();
  if (lastWaiter_ != nullptr && !isWaiting(*lastWaiter_)) unlinkCancelledWaiters();

  /// @deviation The head is made now, so that `signal` cannot fail for lack of memory.
  if (!ensureHead<Node>(Engine(sync_))) return nullptr;
  Ref<Node> node = tryMakeNode<Node>(Engine(sync_), Node::EXCLUSIVE, Node::CONDITION);
  if (node) {
    (lastWaiter_ != nullptr ? lastWaiter_->nextWaiter : firstWaiter_) = node;
    lastWaiter_ = node.get();
  }
  return node;
}

int ConditionObject::fullyRelease(Node& node) {
  try {
    return releaseAllHolds();
  } catch (...) {
    node.waitStatus.store(Node::CANCELLED);
    throw;
  }
}

void ConditionObject::unlinkCancelledWaiters() noexcept {
  lastWaiter_ = unlinkWaitersUnless(isWaiting, firstWaiter_);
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

void ConditionObject::forEachWaiter(FunctionRef<bool(const Waiter&)> visit) const {
  for (Node* node = firstWaiter_.get(); node != nullptr; node = node->nextWaiter.get()) {
    if (isWaiting(*node) && !visit(node->thread)) return;
  }
}

}  // namespace juc::internal::jdk8
