// The members that are the same on every engine. The rest are in each one's synchronizer.cc.

#include "juc/aqs/abstract_queued_synchronizer.h"

#include "juc/aqs/internal/condition_queue.h"
#include "juc/exceptions.h"
#include "juc/internal/support/describe.h"

namespace juc {
namespace {

[[noreturn]] void throwNotOverridden(const AbstractQueuedSynchronizer& sync, const char* hook) {
  throw UnsupportedOperationException(internal::typeName(internal::ObjectView::of(sync).type()) +
                                      " does not override " + hook);
}

const internal::ConditionQueue* queueOf(const Condition& condition) {
  if (!condition) throw NullPointerException("the Condition handle is empty");
  return condition.as<internal::ConditionQueue>();
}

[[noreturn]] void throwNotItsCondition(const AbstractQueuedSynchronizer& sync) {
  throw IllegalArgumentException("the condition does not belong to " +
                                 internal::describeObject(&sync));
}

}  // namespace

AbstractQueuedSynchronizer::~AbstractQueuedSynchronizer() { releasers_.awaitNone(); }

bool AbstractQueuedSynchronizer::tryAcquire(int /*arg*/) {
  throwNotOverridden(*this, "tryAcquire");
}

bool AbstractQueuedSynchronizer::tryRelease(int /*arg*/) {
  throwNotOverridden(*this, "tryRelease");
}

int AbstractQueuedSynchronizer::tryAcquireShared(int /*arg*/) {
  throwNotOverridden(*this, "tryAcquireShared");
}

bool AbstractQueuedSynchronizer::tryReleaseShared(int /*arg*/) {
  throwNotOverridden(*this, "tryReleaseShared");
}

bool AbstractQueuedSynchronizer::isHeldExclusively() const {
  throwNotOverridden(*this, "isHeldExclusively");
}

bool AbstractQueuedSynchronizer::owns(const Condition& condition) const {
  const internal::ConditionQueue* queue = queueOf(condition);
  return queue != nullptr && queue->isOwnedBy(*this);
}

bool AbstractQueuedSynchronizer::hasWaiters(const Condition& condition) const {
  if (!owns(condition)) throwNotItsCondition(*this);
  return queueOf(condition)->hasWaiters();
}

int AbstractQueuedSynchronizer::getWaitQueueLength(const Condition& condition) const {
  if (!owns(condition)) throwNotItsCondition(*this);
  return queueOf(condition)->getWaitQueueLength();
}

std::vector<Thread> AbstractQueuedSynchronizer::getWaitingThreads(
    const Condition& condition) const {
  if (!owns(condition)) throwNotItsCondition(*this);
  return queueOf(condition)->getWaitingThreads();
}

std::string AbstractQueuedSynchronizer::toString() const {
  return internal::describeObject(this) + "[State = " + std::to_string(getState()) + ", " +
         (hasQueuedThreads() ? "nonempty" : "empty") + " queue]";
}

bool AbstractQueuedSynchronizer::ConditionObject::hasWaiters() const {
  return queueOf(*this)->hasWaiters();
}

int AbstractQueuedSynchronizer::ConditionObject::getWaitQueueLength() const {
  return queueOf(*this)->getWaitQueueLength();
}

std::vector<Thread> AbstractQueuedSynchronizer::ConditionObject::getWaitingThreads() const {
  return queueOf(*this)->getWaitingThreads();
}

}  // namespace juc
