#include "juc/aqs/count_down_latch.h"

#include "juc/exceptions.h"
#include "juc/internal/support/describe.h"

namespace juc {

int CountDownLatch::Sync::tryAcquireShared(int /*acquires*/) { return getState() == 0 ? 1 : -1; }

bool CountDownLatch::Sync::tryReleaseShared(int /*releases*/) {
  while (true) {
    const int count = getState();
    if (count == 0) return false;
    const int next = count - 1;
    if (compareAndSetState(count, next)) return next == 0;
  }
}

void CountDownLatch::throwNegative(int count) {
  throw IllegalArgumentException("count must not be negative, but is " + std::to_string(count));
}

CountDownLatch::~CountDownLatch() {
  // The waiters of a shut latch would never leave. That is how a static latch ends when `main`
  // returns while threads wait on it, and it must not hang.
  if (getCount() == 0) waiters_.awaitNone();
}

void CountDownLatch::await() {
  internal::InFlight::Scope waiting;
  if (getCount() != 0) waiting.enter(waiters_);
  sync_.acquireSharedInterruptibly(1);
}

bool CountDownLatch::await(Timeout timeout) {
  internal::InFlight::Scope waiting;
  if (getCount() != 0) waiting.enter(waiters_);
  return sync_.tryAcquireSharedNanos(1, timeout);
}

std::string CountDownLatch::toString() const {
  return internal::describeObject(this) + "[Count = " + std::to_string(getCount()) + "]";
}

}  // namespace juc
