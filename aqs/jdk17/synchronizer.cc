// The public members of AbstractQueuedSynchronizer, as JDK 17 has them.

#include <memory>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/jdk17/condition_object.h"
#include "juc/aqs/jdk17/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"

namespace juc {
namespace {

using internal::FOREVER;
using internal::Outcome;
using internal::Ref;
using internal::Releasers;
using internal::WeakRef;
using internal::jdk17::Engine;
using internal::jdk17::Node;

constexpr bool EXCLUSIVE = false;
constexpr bool SHARED = true;

const internal::Waiter& waiterOf(const Node& node) noexcept { return node.waiter; }

void waitUninterruptibly(Engine engine, int arg, bool mode) {
  engine.acquire(nullptr, arg, mode, /*interruptible=*/false, /*timed=*/false, FOREVER);
}

void waitInterruptibly(Engine engine, int arg, bool mode) {
  const Outcome outcome =
      engine.acquire(nullptr, arg, mode, /*interruptible=*/true, /*timed=*/false, FOREVER);
  if (outcome == Outcome::INTERRUPTED) throw InterruptedException();
}

bool waitAtMost(Engine engine, int arg, bool mode, Timeout timeout) {
  if (timeout.toNanos() <= 0) return false;
  const Outcome outcome = engine.acquire(nullptr, arg, mode, /*interruptible=*/true, /*timed=*/true,
                                         internal::deadlineAfter(timeout.toNanos()));
  if (outcome == Outcome::INTERRUPTED) throw InterruptedException();
  return outcome == Outcome::ACQUIRED;
}

}  // namespace

void AbstractQueuedSynchronizer::acquire(int arg) {
  if (!tryAcquire(arg)) waitUninterruptibly(Engine(*this), arg, EXCLUSIVE);
}

void AbstractQueuedSynchronizer::acquireInterruptibly(int arg) {
  if (Thread::interrupted()) throw InterruptedException();
  if (!tryAcquire(arg)) waitInterruptibly(Engine(*this), arg, EXCLUSIVE);
}

bool AbstractQueuedSynchronizer::tryAcquireNanos(int arg, Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  return tryAcquire(arg) || waitAtMost(Engine(*this), arg, EXCLUSIVE, timeout);
}

void AbstractQueuedSynchronizer::acquireShared(int arg) {
  if (tryAcquireShared(arg) < 0) waitUninterruptibly(Engine(*this), arg, SHARED);
}

void AbstractQueuedSynchronizer::acquireSharedInterruptibly(int arg) {
  if (Thread::interrupted()) throw InterruptedException();
  if (tryAcquireShared(arg) < 0) waitInterruptibly(Engine(*this), arg, SHARED);
}

bool AbstractQueuedSynchronizer::tryAcquireSharedNanos(int arg, Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  return tryAcquireShared(arg) >= 0 || waitAtMost(Engine(*this), arg, SHARED, timeout);
}

void AbstractQueuedSynchronizer::signalAfterRelease(Releasers::Scope& inside) noexcept {
  const Ref<Node> head = Engine(*this).loadHead();
  // Leave before the unpark: the woken thread often runs at once, and may be about to destroy us.
  inside.leave();
  Engine::signalNext(head);
}

void AbstractQueuedSynchronizer::signalAfterSharedRelease(Releasers::Scope& inside) noexcept {
  signalAfterRelease(inside);
}

bool AbstractQueuedSynchronizer::hasQueuedPredecessors() const {
  if (isQueueEmpty()) return false;
  const Thread first = getFirstQueuedThread();
  return first && static_cast<internal::ThreadId>(first.getId()) != internal::currentThreadId();
}

AbstractQueuedSynchronizer::ConditionObject::ConditionObject(AbstractQueuedSynchronizer& owner)
    : Condition(std::make_shared<internal::jdk17::ConditionObject>(owner)) {}

}  // namespace juc

#include "juc/aqs/internal/inspection.inc"
