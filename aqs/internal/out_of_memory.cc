#include "juc/aqs/internal/out_of_memory.h"

#include <algorithm>

#include "juc/internal/platform/deadline.h"

namespace juc::internal {

Outcome acquireOnOOME(const SynchronizerAccess& access, int arg, bool shared, bool interruptible,
                      Nanos deadline) {
  for (Nanos nap = 1'000;; nap = std::min(2 * nap, LONGEST_NAP)) {
    if (shared ? access.tryAcquireShared(arg) >= 0 : access.tryAcquire(arg)) {
      return Outcome::ACQUIRED;
    }
    if (interruptible && Thread::interrupted()) return Outcome::INTERRUPTED;
    if (timeUntil(deadline) <= 0) return Outcome::TIMED_OUT;
    sleepThread(nap);
  }
}

}  // namespace juc::internal
