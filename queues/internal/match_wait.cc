#include "juc/queues/internal/match_wait.h"

#include <chrono>

#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal {
namespace {

/// A wait shorter than this is spun out, since parking takes longer.
/// @java SynchronousQueue#SPIN_FOR_TIMEOUT_THRESHOLD
/// @java LinkedTransferQueue#SPIN_FOR_TIMEOUT_THRESHOLD
constexpr Nanos SPIN_FOR_TIMEOUT_THRESHOLD = 1023;

}  // namespace

MatchWait MatchWait::atMost(Timeout timeout) noexcept {
  return timeout.toNanos() <= 0 ? never() : MatchWait(deadlineAfter(timeout.toNanos()));
}

void throwIfInterrupted() {
  if (Thread::interrupted()) throw InterruptedException();
}

bool MatchWait::await(FunctionRef<bool()> isMatched, bool atFront, BlockerArgument blocker,
                      Expecting expecting) const {
  const ThreadRecord& self = ThreadRecord::current();
  while (!isMatched()) {
    const Nanos left = deadline_ ? timeUntil(*deadline_) : FOREVER;
    if (left <= 0 || self.isInterrupted()) return false;
    if (atFront && left > SPIN_FOR_TIMEOUT_THRESHOLD) {
      atFront = spinInsteadOfParking(expecting);
      // With one core, do as Java does: let the other side run once, which often saves a park.
      if (!maySpin()) Thread::yield();
    } else if (!deadline_) {
      LockSupport::park(blocker);
    } else if (left > SPIN_FOR_TIMEOUT_THRESHOLD) {
      LockSupport::parkNanos(blocker, std::chrono::nanoseconds(left));
    } else {
      Thread::onSpinWait();
    }
  }
  return true;
}

}  // namespace juc::internal
