#include "juc/lock_support.h"

#include "juc/internal/deadline.h"
#include "juc/internal/thread_record.h"

namespace juc {

using internal::ThreadRecord;

void LockSupport::unpark(const Thread& thread) noexcept {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the woken thread may destroy it.
  const Thread pinned = thread;
  if (pinned) ThreadRecord::of(pinned).unpark();
}

void LockSupport::park() { ThreadRecord::current().park(); }

void LockSupport::park(const void* blocker) {
  setCurrentBlocker(blocker);
  park();
  setCurrentBlocker(nullptr);
}

void LockSupport::parkNanos(Timeout timeout) {
  if (timeout.toNanos() <= 0) return;
  ThreadRecord::current().parkUntilSteady(internal::deadlineAfter(timeout.toNanos()));
}

void LockSupport::parkNanos(const void* blocker, Timeout timeout) {
  if (timeout.toNanos() <= 0) return;
  setCurrentBlocker(blocker);
  parkNanos(timeout);
  setCurrentBlocker(nullptr);
}

void LockSupport::parkUntil(WallTime deadline) {
  ThreadRecord::current().parkUntilWall(deadline.toNanos());
}

void LockSupport::parkUntil(const void* blocker, WallTime deadline) {
  setCurrentBlocker(blocker);
  parkUntil(deadline);
  setCurrentBlocker(nullptr);
}

// Relaxed, like Java's opaque accesses: the blocker is only for diagnosis. The thread's state is
// stored after it with release, so an observer that has seen WAITING also sees the blocker.

const void* LockSupport::getBlocker(const Thread& thread) {
  return ThreadRecord::of(thread).parkBlocker.load(std::memory_order_relaxed);
}

void LockSupport::setCurrentBlocker(const void* blocker) {
  ThreadRecord::current().parkBlocker.store(blocker, std::memory_order_relaxed);
}

}  // namespace juc
