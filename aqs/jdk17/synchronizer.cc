// The public members of AbstractQueuedSynchronizer, as JDK 17 has them.

#include <memory>
#include <utility>
#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/jdk17/condition_object.h"
#include "juc/aqs/jdk17/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"

namespace juc {

using namespace internal::jdk17;
using internal::deadlineAfter;
using internal::FOREVER;
using internal::Ref;
using internal::Releasers;
using internal::WeakRef;

void AbstractQueuedSynchronizer::acquire(int arg) {
  if (!tryAcquire(arg))
    Engine(*this).acquire(nullptr, arg, EXCLUSIVE, UNINTERRUPTIBLE, UNTIMED, FOREVER);
}

void AbstractQueuedSynchronizer::acquireInterruptibly(int arg) {
  if (Thread::interrupted() ||
      (!tryAcquire(arg) &&
       Engine(*this).acquire(nullptr, arg, EXCLUSIVE, INTERRUPTIBLE, UNTIMED, FOREVER) < 0)) {
    throw InterruptedException();
  }
}

bool AbstractQueuedSynchronizer::tryAcquireNanos(int arg, Timeout timeout) {
  if (!Thread::interrupted()) {
    if (tryAcquire(arg)) return true;
    if (timeout.toNanos() <= 0) return false;
    const int outcome = Engine(*this).acquire(nullptr, arg, EXCLUSIVE, INTERRUPTIBLE, TIMED,
                                              deadlineAfter(timeout.toNanos()));
    if (outcome > 0) return true;
    if (outcome == 0) return false;
  }
  throw InterruptedException();
}

/// @java AbstractQueuedSynchronizer#release(int)
void AbstractQueuedSynchronizer::finishRelease(Releasers::Scope inside) noexcept {
  const Ref<Node> head = Engine(*this).loadHead();
  inside.leave();  // The woken thread often runs at once, and may be about to destroy us.
  Engine::signalNext(head);
}

void AbstractQueuedSynchronizer::acquireShared(int arg) {
  if (tryAcquireShared(arg) < 0)
    Engine(*this).acquire(nullptr, arg, SHARED, UNINTERRUPTIBLE, UNTIMED, FOREVER);
}

void AbstractQueuedSynchronizer::acquireSharedInterruptibly(int arg) {
  if (Thread::interrupted() ||
      (tryAcquireShared(arg) < 0 &&
       Engine(*this).acquire(nullptr, arg, SHARED, INTERRUPTIBLE, UNTIMED, FOREVER) < 0)) {
    throw InterruptedException();
  }
}

bool AbstractQueuedSynchronizer::tryAcquireSharedNanos(int arg, Timeout timeout) {
  if (!Thread::interrupted()) {
    if (tryAcquireShared(arg) >= 0) return true;
    if (timeout.toNanos() <= 0) return false;
    const int outcome = Engine(*this).acquire(nullptr, arg, SHARED, INTERRUPTIBLE, TIMED,
                                              deadlineAfter(timeout.toNanos()));
    if (outcome > 0) return true;
    if (outcome == 0) return false;
  }
  throw InterruptedException();
}

bool AbstractQueuedSynchronizer::releaseShared(int arg) {
  Releasers::Scope inside(releasers_, /*isOwner=*/false);
  if (tryReleaseShared(arg)) {
    if (!isQueueEmpty()) {
      const Ref<Node> head = Engine(*this).loadHead();
      inside.leave();
      Engine::signalNext(head);
    }
    return true;
  }
  return false;
}

// The members from here on only look at the queue.

/// @pairs status=isCancelled
bool AbstractQueuedSynchronizer::hasQueuedThreads() const {
  if (isQueueEmpty()) return false;
  const Engine engine(*this);
  for (Ref<Node> node = engine.loadTail(), head = engine.loadHead(); node != head && node;
       node = node->prev.load()) {
    if (!node->isCancelled()) return true;
  }
  return false;
}

Thread AbstractQueuedSynchronizer::getFirstQueuedThread() const {
  const Engine engine(*this);
  const Ref<Node> head = engine.loadHead();
  const WeakRef<Node> successor = head ? head->next.load() : nullptr;
  Thread first = successor ? successor->waiter.get() : Thread();
  if (head && (!first || successor->prev.isNull())) {
    // The shortcut is unset or stale, so take the long way round.
    for (Ref<Node> node = engine.loadTail(); node;) {
      Ref<Node> predecessor = node->prev.load();
      if (!predecessor) break;
      Thread thread = node->waiter.get();
      if (thread) first = std::move(thread);
      node = std::move(predecessor);
    }
  }
  return first;
}

bool AbstractQueuedSynchronizer::hasQueuedPredecessors() const {
  if (isQueueEmpty()) return false;
  const WeakRef<Node> successor = Engine(*this).loadHead()->next.load();
  Thread first = successor ? successor->waiter.get() : Thread();
  if (!first || successor->prev.isNull()) first = getFirstQueuedThread();
  return first && static_cast<internal::ThreadId>(first.getId()) != internal::currentThreadId();
}

bool AbstractQueuedSynchronizer::isQueued(const Thread& thread) const {
  if (!thread) throw NullPointerException("isQueued() was given an empty Thread handle");
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->waiter.get() == thread) return true;
  }
  return false;
}

int AbstractQueuedSynchronizer::getQueueLength() const {
  int length = 0;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->waiter.isPresent()) ++length;
  }
  return length;
}

std::vector<Thread> AbstractQueuedSynchronizer::getQueuedThreads() const {
  std::vector<Thread> threads;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    Thread thread = node->waiter.get();
    if (thread) threads.push_back(std::move(thread));
  }
  return threads;
}

/// @pairs SharedNode=shared
std::vector<Thread> AbstractQueuedSynchronizer::getExclusiveQueuedThreads() const {
  std::vector<Thread> threads;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (!node->shared) {
      Thread thread = node->waiter.get();
      if (thread) threads.push_back(std::move(thread));
    }
  }
  return threads;
}

/// @pairs SharedNode=shared
std::vector<Thread> AbstractQueuedSynchronizer::getSharedQueuedThreads() const {
  std::vector<Thread> threads;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->shared) {
      Thread thread = node->waiter.get();
      if (thread) threads.push_back(std::move(thread));
    }
  }
  return threads;
}

/// @pairs SharedNode=shared
bool AbstractQueuedSynchronizer::apparentlyFirstQueuedIsExclusive() const noexcept {
  if (isQueueEmpty()) return false;
  const WeakRef<Node> first = Engine(*this).loadHead()->next.load();
  return first && !first->shared && first->waiter.isPresent();
}

AbstractQueuedSynchronizer::ConditionObject::ConditionObject(AbstractQueuedSynchronizer& owner)
    : Condition(std::make_shared<internal::jdk17::ConditionObject>(owner)) {}

}  // namespace juc
