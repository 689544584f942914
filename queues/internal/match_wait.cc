#include "juc/queues/internal/match_wait.h"

#include "juc/internal/platform/deadline.h"

namespace juc::internal {

Nanos deadlineOf(Timeout timeout) noexcept {
  return timeout.toNanos() <= 0 ? 0 : deadlineAfter(timeout.toNanos());
}

}  // namespace juc::internal
