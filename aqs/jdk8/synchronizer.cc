// The public members of AbstractQueuedSynchronizer, as JDK 8 has them.

#include <memory>
#include <utility>
#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/jdk8/condition_object.h"
#include "juc/aqs/jdk8/engine.h"
#include "juc/exceptions.h"

namespace juc {

using internal::Ref;
using internal::Releasers;
using internal::WeakRef;
using internal::jdk8::Engine;
using internal::jdk8::Node;

void AbstractQueuedSynchronizer::acquire(int arg) {
  if (!tryAcquire(arg) &&
      Engine(*this).acquireQueued(Engine(*this).addWaiter(Node::EXCLUSIVE), arg)) {
    Engine::selfInterrupt();
  }
}

void AbstractQueuedSynchronizer::acquireInterruptibly(int arg) {
  if (Thread::interrupted()) throw InterruptedException();
  if (!tryAcquire(arg)) Engine(*this).doAcquireInterruptibly(arg);
}

bool AbstractQueuedSynchronizer::tryAcquireNanos(int arg, Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  return tryAcquire(arg) || Engine(*this).doAcquireNanos(arg, timeout.toNanos());
}

/// @java8 AbstractQueuedSynchronizer#release(int)
void AbstractQueuedSynchronizer::finishRelease(Releasers::Scope /*inside*/) noexcept {
  const Ref<Node> head = Engine(*this).loadHead();
  if (head && head->waitStatus.load() != 0) Engine(*this).unparkSuccessor(head);
}

void AbstractQueuedSynchronizer::acquireShared(int arg) {
  if (tryAcquireShared(arg) < 0) Engine(*this).doAcquireShared(arg);
}

void AbstractQueuedSynchronizer::acquireSharedInterruptibly(int arg) {
  if (Thread::interrupted()) throw InterruptedException();
  if (tryAcquireShared(arg) < 0) Engine(*this).doAcquireSharedInterruptibly(arg);
}

bool AbstractQueuedSynchronizer::tryAcquireSharedNanos(int arg, Timeout timeout) {
  if (Thread::interrupted()) throw InterruptedException();
  return tryAcquireShared(arg) >= 0 || Engine(*this).doAcquireSharedNanos(arg, timeout.toNanos());
}

bool AbstractQueuedSynchronizer::releaseShared(int arg) {
  const Releasers::Scope inside(releasers_, /*isOwner=*/false);
  if (tryReleaseShared(arg)) {
    if (!isQueueEmpty()) Engine(*this).doReleaseShared();
    return true;
  }
  return false;
}

// The members from here on only look at the queue.

/// @pairs head=isQueueEmpty tail=isQueueEmpty
Thread AbstractQueuedSynchronizer::getFirstQueuedThread() const {
  return isQueueEmpty() ? Thread() : Engine(*this).fullGetFirstQueuedThread();
}

/// @pairs head=isQueueEmpty tail=isQueueEmpty
/// @deviation JDK 8 trusts `head != tail`: see `hasQueuedPredecessors`.
bool AbstractQueuedSynchronizer::hasQueuedThreads() const {
  return !isQueueEmpty() && getFirstQueuedThread();
}

/// @pairs thread=first next=getFirstQueuedThread
/// @omits head, tail: `isQueueEmpty` reads the two, in the same order.
bool AbstractQueuedSynchronizer::hasQueuedPredecessors() const {
  if (isQueueEmpty()) return false;
  /// @deviation JDK 8 trusts `head != tail`. Two threads that give up together can leave a
  /// cancelled tail behind, and a fair `tryAcquire` would then fail on a free lock (JDK-8191483).
  const Thread first = getFirstQueuedThread();
  return first && static_cast<internal::ThreadId>(first.getId()) != internal::currentThreadId();
}

bool AbstractQueuedSynchronizer::isQueued(const Thread& thread) const {
  if (!thread) throw NullPointerException("isQueued() was given an empty Thread handle");
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->thread.get() == thread) return true;
  }
  return false;
}

int AbstractQueuedSynchronizer::getQueueLength() const {
  int length = 0;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->thread.isPresent()) ++length;
  }
  return length;
}

std::vector<Thread> AbstractQueuedSynchronizer::getQueuedThreads() const {
  std::vector<Thread> threads;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    Thread thread = node->thread.get();
    if (thread) threads.push_back(std::move(thread));
  }
  return threads;
}

std::vector<Thread> AbstractQueuedSynchronizer::getExclusiveQueuedThreads() const {
  std::vector<Thread> threads;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (!node->isShared()) {
      Thread thread = node->thread.get();
      if (thread) threads.push_back(std::move(thread));
    }
  }
  return threads;
}

std::vector<Thread> AbstractQueuedSynchronizer::getSharedQueuedThreads() const {
  std::vector<Thread> threads;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->isShared()) {
      Thread thread = node->thread.get();
      if (thread) threads.push_back(std::move(thread));
    }
  }
  return threads;
}

bool AbstractQueuedSynchronizer::apparentlyFirstQueuedIsExclusive() const noexcept {
  if (isQueueEmpty()) return false;
  const WeakRef<Node> first = Engine(*this).loadHead()->next.load();
  return first && !first->isShared() && first->thread.isPresent();
}

AbstractQueuedSynchronizer::ConditionObject::ConditionObject(AbstractQueuedSynchronizer& owner)
    : Condition(std::make_shared<internal::jdk8::ConditionObject>(owner)) {}

}  // namespace juc
