#include "juc/aqs/jdk17/condition_object.h"

#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/aqs/jdk17/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/thread.h"

namespace juc::internal::jdk17 {

void ConditionObject::signal() {
  requireHeld("signal");
  doSignal(/*all=*/false);
}

void ConditionObject::signalAll() {
  requireHeld("signalAll");
  doSignal(/*all=*/true);
}

void ConditionObject::doSignal(bool all) noexcept {
  while (firstWaiter_) {
    const Ref<ConditionNode> first = std::move(firstWaiter_);
    firstWaiter_ = std::move(first->nextWaiter);
    if (!firstWaiter_) lastWaiter_ = nullptr;
    // If the bit is gone the thread has given up, and the signal goes to the next one.
    if ((first->getAndUnsetStatus(COND) & COND) != 0) {
      Engine(sync_).enqueue(first);
      if (!all) return;
    }
  }
}

bool ConditionObject::awaitSignal(const WaitLimit& limit, bool interruptible) {
  if (interruptible && Thread::interrupted()) throw InterruptedException();

  /// @deviation The head is made now and not by the signaller, so that `signal` cannot fail for
  /// lack of memory.
  Engine engine(sync_);
  requireHeld("await");
  requireNoLostWaiter();
  const Ref<ConditionNode> node =
      engine.tryInitializeHead() ? tryMakeNode<ConditionNode>(engine) : nullptr;
  if (!node) {
    waitWithoutNode();
    return !limit.hasPassed();
  }

  const int savedState = enableWait(node);
  bool interrupted = false;
  bool cancelled = false;
  for (Backoff backoff; !canReacquire(node);) {
    interrupted |= Thread::interrupted();
    if ((interrupted && interruptible) || limit.hasPassed()) {
      cancelled = (node->getAndUnsetStatus(COND) & COND) != 0;
      if (cancelled) break;
      backoff.pause();  // Too late: a signaller has the node, and is queueing it.
    } else if (node->isOnCondition()) {
      limit.park(asBlocker());
    } else {
      backoff.pause();
    }
  }

  node->clearStatus();
  engine.acquire(node, savedState, /*shared=*/false, /*interruptible=*/false, /*timed=*/false,
                 FOREVER);

  if (cancelled) {
    unlinkCancelledWaiters(*node);
    if (interrupted) throw InterruptedException();
  } else if (interrupted) {
    Thread::currentThread().interrupt();
  }
  return !cancelled;
}

int ConditionObject::enableWait(const Ref<ConditionNode>& node) {
  node->setStatusRelaxed(COND | WAITING);
  (lastWaiter_ != nullptr ? lastWaiter_->nextWaiter : firstWaiter_) = node;
  lastWaiter_ = node.get();
  try {
    return releaseAllHolds();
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
  if (!node.nextWaiter && &node != lastWaiter_) return;
  lastWaiter_ = unlinkWaitersUnless([](const ConditionNode& each) { return each.isOnCondition(); },
                                    firstWaiter_);
}

void ConditionObject::forEachWaiter(FunctionRef<bool(const Waiter&)> visit) const {
  for (ConditionNode* node = firstWaiter_.get(); node != nullptr; node = node->nextWaiter.get()) {
    if (node->isOnCondition() && !visit(node->waiter)) return;
  }
}

}  // namespace juc::internal::jdk17
