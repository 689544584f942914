#include "juc/aqs/internal/out_of_memory.h"

#include <algorithm>

#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"

namespace juc::internal {

bool acquireOnOOME(const SynchronizerAccess& access, int arg, bool shared, bool interruptible,
                   Nanos deadline) {
  for (Nanos nap = 1'000;; nap = std::min(2 * nap, LONGEST_NAP)) {
    if (shared ? access.tryAcquireShared(arg) >= 0 : access.tryAcquire(arg)) return true;
    if (interruptible && Thread::interrupted()) throw InterruptedException();
    if (timeUntil(deadline) <= 0) return false;
    sleepThread(nap);
  }
}

}  // namespace juc::internal
