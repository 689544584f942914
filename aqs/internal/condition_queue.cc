#include "juc/aqs/internal/condition_queue.h"

#include <string>

#include "juc/exceptions.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

void ConditionQueue::requireWakeable() const {
  if (forkCount() == 0) return;
  for (const Thread& thread : despiteMemoryShortage([this] { return getWaitingThreads(); })) {
    ThreadRecord::requireNotLost(thread, "is ahead on this condition");
  }
}

void ConditionQueue::awaitOnOOME() const {
  if (!isHeldExclusively()) throwNotHeld("await");
  const int savedState = getState();
  if (!sync_.release(savedState)) throwNotFreed(savedState);
  sleepThread(LONGEST_NAP);
  sync_.acquire(savedState);
}

Nanos ConditionQueue::awaitOnOOME(Nanos timeout) const {
  const Nanos deadline = deadlineAfter(timeout);
  awaitOnOOME();
  return timeUntil(deadline);
}

void ConditionQueue::throwNotHeld(const char* operation) {
  throw IllegalMonitorStateException(std::string(operation) + "() on a condition by thread \"" +
                                     Thread::currentThread().getName() +
                                     "\", which does not hold its lock");
}

void ConditionQueue::throwNotFreed(int state) {
  throw IllegalMonitorStateException("await() cannot free the synchronizer: tryRelease(" +
                                     std::to_string(state) + ") returned false");
}

}  // namespace juc::internal
