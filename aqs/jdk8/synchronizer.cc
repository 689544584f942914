// The public members of AbstractQueuedSynchronizer, as JDK 8 has them.

#include <memory>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/jdk8/condition_object.h"
#include "juc/aqs/jdk8/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"

namespace juc {
namespace {

using internal::FOREVER;
using internal::Nanos;
using internal::Outcome;
using internal::Ref;
using internal::Releasers;
using internal::WeakRef;
using internal::jdk8::Engine;
using internal::jdk8::Node;

const internal::Waiter& waiterOf(const Node& node) noexcept { return node.thread; }

/// Queues a node and runs `loop` on it. Returns whether the thread acquired.
template <class Loop>
bool queueAndWait(Engine engine, int arg, bool mode, bool interruptible, Nanos deadline,
                  Loop loop) {
  const Ref<Node> node = engine.addWaiter(mode);
  const Outcome outcome =
      node ? loop(node) : acquireOnOOME(engine, arg, mode, interruptible, deadline);
  if (outcome == Outcome::INTERRUPTED) throw InterruptedException();
  return outcome == Outcome::ACQUIRED;
}

}  // namespace

void AbstractQueuedSynchronizer::acquire(int arg) {
  if (tryAcquire(arg)) return;
  Engine engine(*this);
  queueAndWait(engine, arg, Node::EXCLUSIVE, /*interruptible=*/false, FOREVER,
               [&](const Ref<Node>& node) {
                 if (engine.acquireQueued(node, arg)) Engine::selfInterrupt();
                 return Outcome::ACQUIRED;
               });
}

void AbstractQueuedSynchronizer::acquireInterruptibly(int arg) {
  if (Thread::interrupted()) throw InterruptedException();
  if (tryAcquire(arg)) return;
  Engine engine(*this);
  queueAndWait(engine, arg, Node::EXCLUSIVE, /*interruptible=*/true, FOREVER,
               [&](const Ref<Node>& node) { return engine.doAcquireInterruptibly(node, arg); });
}

bool AbstractQueuedSynchronizer::tryAcquireNanos(int arg, Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  if (tryAcquire(arg)) return true;
  if (timeout.toNanos() <= 0) return false;
  Engine engine(*this);
  const Nanos deadline = internal::deadlineAfter(timeout.toNanos());
  return queueAndWait(
      engine, arg, Node::EXCLUSIVE, /*interruptible=*/true, deadline,
      [&](const Ref<Node>& node) { return engine.doAcquireNanos(node, arg, deadline); });
}

void AbstractQueuedSynchronizer::acquireShared(int arg) {
  if (tryAcquireShared(arg) >= 0) return;
  Engine engine(*this);
  queueAndWait(engine, arg, Node::SHARED, /*interruptible=*/false, FOREVER,
               [&](const Ref<Node>& node) {
                 engine.doAcquireShared(node, arg);
                 return Outcome::ACQUIRED;
               });
}

void AbstractQueuedSynchronizer::acquireSharedInterruptibly(int arg) {
  if (Thread::interrupted()) throw InterruptedException();
  if (tryAcquireShared(arg) >= 0) return;
  Engine engine(*this);
  queueAndWait(
      engine, arg, Node::SHARED, /*interruptible=*/true, FOREVER,
      [&](const Ref<Node>& node) { return engine.doAcquireSharedInterruptibly(node, arg); });
}

bool AbstractQueuedSynchronizer::tryAcquireSharedNanos(int arg, Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  if (tryAcquireShared(arg) >= 0) return true;
  if (timeout.toNanos() <= 0) return false;
  Engine engine(*this);
  const Nanos deadline = internal::deadlineAfter(timeout.toNanos());
  return queueAndWait(
      engine, arg, Node::SHARED, /*interruptible=*/true, deadline,
      [&](const Ref<Node>& node) { return engine.doAcquireSharedNanos(node, arg, deadline); });
}

void AbstractQueuedSynchronizer::signalAfterRelease(Releasers::Scope& /*inside*/) noexcept {
  Engine engine(*this);
  const Ref<Node> head = engine.loadHead();
  if (head->waitStatus.load() != 0) engine.unparkSuccessor(head);
}

void AbstractQueuedSynchronizer::signalAfterSharedRelease(Releasers::Scope& /*inside*/) noexcept {
  Engine(*this).doReleaseShared();
}

bool AbstractQueuedSynchronizer::hasQueuedPredecessors() const {
  if (isQueueEmpty()) return false;
  /// @deviation JDK 8 trusts `head != tail`. Two threads that give up together can leave a
  /// cancelled tail behind, and a fair `tryAcquire` would then fail on a free lock (JDK-8191483).
  const Thread first = getFirstQueuedThread();
  return first && static_cast<internal::ThreadId>(first.getId()) != internal::currentThreadId();
}

AbstractQueuedSynchronizer::ConditionObject::ConditionObject(AbstractQueuedSynchronizer& owner)
    : Condition(std::make_shared<internal::jdk8::ConditionObject>(owner)) {}

}  // namespace juc

#include "juc/aqs/internal/inspection.inc"
