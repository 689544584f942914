#include "juc/lock_support.h"

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/thread_record.h"

namespace juc {

using internal::ThreadRecord;

void LockSupport::unpark(const Thread& thread) noexcept {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the woken thread may destroy it.
  const Thread pinned = thread;
  if (pinned) ThreadRecord::of(pinned).unpark();
}

void LockSupport::park() { ThreadRecord::current().park(); }

void LockSupport::park(internal::BlockerArgument blocker) {
  setCurrentBlocker(blocker);
  park();
  setCurrentBlocker(nullptr);
}

void LockSupport::parkNanos(Timeout timeout) {
  if (timeout.toNanos() <= 0) return;
  ThreadRecord::current().parkUntilSteady(internal::deadlineAfter(timeout.toNanos()));
}

void LockSupport::parkNanos(internal::BlockerArgument blocker, Timeout timeout) {
  if (timeout.toNanos() <= 0) return;
  setCurrentBlocker(blocker);
  parkNanos(timeout);
  setCurrentBlocker(nullptr);
}

void LockSupport::parkUntil(WallTime deadline) {
  ThreadRecord::current().parkUntilWall(deadline.toNanos());
}

void LockSupport::parkUntil(internal::BlockerArgument blocker, WallTime deadline) {
  setCurrentBlocker(blocker);
  parkUntil(deadline);
  setCurrentBlocker(nullptr);
}

const void* LockSupport::getBlocker(const Thread& thread) {
  return ThreadRecord::of(thread).parkBlocker.address();
}

void LockSupport::setCurrentBlocker(internal::BlockerArgument blocker) {
  ThreadRecord::current().parkBlocker.set(blocker.address, blocker.type);
}

}  // namespace juc
