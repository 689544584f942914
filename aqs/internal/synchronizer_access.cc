#include "juc/aqs/internal/synchronizer_access.h"

#include <cstdint>

#include "juc/aqs/internal/condition_queue.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

SynchronizerAccess::SynchronizerAccess(const AbstractQueuedSynchronizer& synchronizer,
                                       bool isJdk8) noexcept
    : SynchronizerAccess(synchronizer) {
  const auto signature = static_cast<std::uint16_t>(2 * family() + (isJdk8 ? 2 : 1));
  // Relaxed: it is written once, before the first node, which a link publishes.
  std::uint16_t found = sync_.engine_.load(std::memory_order_relaxed);
  if (found == 0 && sync_.engine_.compare_exchange_strong(found, signature)) return;
  if (found != signature) failOnForeignObject();
}

void SynchronizerAccess::requireWakeable() const {
  // To another family the caller has another id, so it might be about to wait for itself.
  const ThreadId owner = sync_.owner();
  if (owner != NO_THREAD && owner >> FAMILY_SHIFT != family()) failOnForeignObject();
  if (forkCount() == 0) return;
  ThreadRecord::requireNotLost(ThreadRecord::find(owner), "holds this lock");
  ThreadRecord::requireNotLost(sync_.getFirstQueuedThread(), "is first in this queue");
}

void requireConditionObject(const Condition& condition) {
  if (!condition) throw NullPointerException("the Condition handle is empty");
  if (condition.as<ConditionQueue>() == nullptr) {
    throw IllegalArgumentException("the condition does not belong to any synchronizer");
  }
}

}  // namespace juc::internal
