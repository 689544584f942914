// The public members of AbstractQueuedSynchronizer, as JDK 17 has them.

#include <memory>
#include <utility>
#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/jdk17/condition_object.h"
#include "juc/aqs/jdk17/engine.h"
#include "juc/exceptions.h"
#include "juc/internal/deadline.h"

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

/// `signalNext(head)`. Once it holds the head node it needs the synchronizer no more, and says so
/// before the unpark: the woken thread often runs at once, and may be about to destroy it.
void signalFirst(const Engine& engine, Releasers::Scope& inside) noexcept {
  if (engine.isQueueEmpty()) return;
  const Ref<Node> head = engine.loadHead();
  inside.leave();
  Engine::signalNext(head);
}

template <class Filter>
std::vector<Thread> queuedThreads(const Engine& engine, Filter wanted) {
  std::vector<Thread> threads;
  for (Ref<Node> node = engine.loadTail(); node; node = node->prev.load()) {
    Thread thread = node->waiter.get();
    if (thread && wanted(*node)) threads.push_back(std::move(thread));
  }
  return threads;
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

bool AbstractQueuedSynchronizer::release(int arg) {
  Releasers::Scope inside(releasers_, isOwnedByCurrentThread());
  if (!tryRelease(arg)) return false;
  signalFirst(Engine(*this), inside);
  return true;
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

bool AbstractQueuedSynchronizer::releaseShared(int arg) {
  Releasers::Scope inside(releasers_, /*isOwner=*/false);
  if (!tryReleaseShared(arg)) return false;
  signalFirst(Engine(*this), inside);
  return true;
}

bool AbstractQueuedSynchronizer::hasQueuedThreads() const {
  const Engine engine(*this);
  if (engine.isQueueEmpty()) return false;
  Ref<Node> node = engine.loadTail();
  for (const Ref<Node> head = engine.loadHead(); node && node != head; node = node->prev.load()) {
    if (!node->isCancelled()) return true;
  }
  return false;
}

Thread AbstractQueuedSynchronizer::getFirstQueuedThread() const {
  const Engine engine(*this);
  const Ref<Node> head = engine.loadHead();
  if (!head) return {};
  const WeakRef<Node> successor = head->next.load();
  Thread first = successor ? successor->waiter.get() : Thread();
  if (first && !successor->prev.isNull()) return first;

  // The shortcut is unset or stale, so take the long way round.
  for (Ref<Node> node = engine.loadTail(); node;) {
    Ref<Node> predecessor = node->prev.load();
    if (!predecessor) break;
    Thread thread = node->waiter.get();
    if (thread) first = std::move(thread);
    node = std::move(predecessor);
  }
  return first;
}

bool AbstractQueuedSynchronizer::isQueued(const Thread& thread) const {
  if (!thread) throw NullPointerException("isQueued() was given an empty Thread handle");
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->waiter.get() == thread) return true;
  }
  return false;
}

bool AbstractQueuedSynchronizer::hasQueuedPredecessors() const {
  if (Engine(*this).isQueueEmpty()) return false;
  const Thread first = getFirstQueuedThread();
  return first && static_cast<internal::ThreadId>(first.getId()) != internal::currentThreadId();
}

int AbstractQueuedSynchronizer::getQueueLength() const {
  int length = 0;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (node->waiter.isPresent()) ++length;
  }
  return length;
}

std::vector<Thread> AbstractQueuedSynchronizer::getQueuedThreads() const {
  return queuedThreads(Engine(*this), [](const Node&) { return true; });
}

std::vector<Thread> AbstractQueuedSynchronizer::getExclusiveQueuedThreads() const {
  return queuedThreads(Engine(*this), [](const Node& node) { return !node.shared; });
}

std::vector<Thread> AbstractQueuedSynchronizer::getSharedQueuedThreads() const {
  return queuedThreads(Engine(*this), [](const Node& node) { return node.shared; });
}

AbstractQueuedSynchronizer::ConditionObject::ConditionObject(AbstractQueuedSynchronizer& owner)
    : Condition(std::make_shared<internal::jdk17::ConditionObject>(owner)) {}

}  // namespace juc
