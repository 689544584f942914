#include "juc/aqs/internal/condition_queue.h"

#include <string>
#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

void ConditionQueue::await() { awaitSignal(WaitLimit::none(), /*interruptible=*/true); }

bool ConditionQueue::await(Timeout timeout) {
  return awaitSignal(WaitLimit::after(timeout), /*interruptible=*/true);
}

void ConditionQueue::awaitUninterruptibly() {
  awaitSignal(WaitLimit::none(), /*interruptible=*/false);
}

std::chrono::nanoseconds ConditionQueue::awaitNanos(Timeout timeout) {
  const WaitLimit limit = WaitLimit::after(timeout);
  awaitSignal(limit, /*interruptible=*/true);
  return std::chrono::nanoseconds(limit.timeLeft());
}

bool ConditionQueue::awaitUntil(WallTime deadline) {
  return awaitSignal(WaitLimit::at(deadline), /*interruptible=*/true);
}

bool ConditionQueue::hasWaiters() const {
  requireHeld("hasWaiters");
  bool found = false;
  forEachWaiter([&](const Waiter&) {
    found = true;
    return false;
  });
  return found;
}

int ConditionQueue::getWaitQueueLength() const {
  requireHeld("getWaitQueueLength");
  int length = 0;
  forEachWaiter([&](const Waiter&) {
    ++length;
    return true;
  });
  return length;
}

std::vector<Thread> ConditionQueue::getWaitingThreads() const {
  requireHeld("getWaitingThreads");
  std::vector<Thread> threads;
  forEachWaiter([&](const Waiter& waiter) {
    Thread thread = waiter.get();
    if (thread) threads.push_back(std::move(thread));
    return true;
  });
  return threads;
}

void ConditionQueue::requireNoLostWaiter() const {
  if (forkCount() == 0) return;
  forEachWaiter([](const Waiter& first) {
    ThreadRecord::requireNotLost(first.get(), "is first on this condition");
    return false;
  });
}

int ConditionQueue::releaseAllHolds() const {
  const int savedState = SynchronizerAccess(sync_).getState();
  if (!sync_.release(savedState)) {
    throw IllegalMonitorStateException("await() cannot free the synchronizer: tryRelease(" +
                                       std::to_string(savedState) + ") returned false");
  }
  return savedState;
}

void ConditionQueue::waitWithoutNode() const {
  const int savedState = releaseAllHolds();
  sleepThread(LONGEST_NAP);
  sync_.acquire(savedState);
}

void ConditionQueue::throwNotHeld(const char* operation) {
  throw IllegalMonitorStateException(std::string(operation) + "() on a condition by thread \"" +
                                     Thread::currentThread().getName() +
                                     "\", which does not hold its lock");
}

}  // namespace juc::internal
