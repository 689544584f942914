#include "juc/queues/internal/patience.h"

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

bool Patience::pause() noexcept {
  // Unlike a Backoff it never yields, which on a busy machine can cost a time slice each time.
  constexpr int SPINS = 64;
  constexpr Nanos NAP = 100'000;
  constexpr Nanos GRACE = 30'000'000;
  if (spins_ < SPINS) {
    if (++spins_ == SPINS) graceEnds_ = deadlineAfter(GRACE);
    spinPause();
    return true;
  }
  if (timeUntil(graceEnds_) <= 0) {
    const ThreadRecord* self = threadLocals().record;
    if (timeUntil(deadline_) <= 0 || (interruptible_ && self != nullptr && self->isInterrupted()))
      return false;
  }
  sleepThread(NAP);
  return true;
}

}  // namespace juc::internal
