#include "juc/queues/internal/patience.h"

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

bool Patience::pause() noexcept {
  // It counts the Backoff's naps and not time, so a pause of the whole machine does not use it up.
  constexpr int ROUNDS = 320;
  if (rounds_ < ROUNDS) {
    ++rounds_;
  } else {
    const ThreadRecord* self = threadLocals().record;
    if (timeUntil(deadline_) <= 0 || (self != nullptr && self->isInterrupted())) return false;
  }
  backoff_.pause();
  return true;
}

}  // namespace juc::internal
