#include "juc/lock_support.h"

#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/thread_record.h"

namespace juc {

using internal::ThreadRecord;

void LockSupport::unpark(const Thread& thread) noexcept {
  if (thread) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the woken thread may destroy it.
    const Thread pinned = thread;
    ThreadRecord::of(pinned).unpark();
  }
}

void LockSupport::park() {
  ThreadRecord& thread = ThreadRecord::current();
  thread.park();
}

void LockSupport::park(internal::BlockerArgument blocker) {
  ThreadRecord& thread = ThreadRecord::current();
  setBlocker(thread, blocker);
  thread.park();
  setBlocker(thread, nullptr);
}

void LockSupport::parkNanos(Timeout timeout) {
  const internal::Nanos nanos = timeout.toNanos();
  if (nanos > 0) ThreadRecord::current().parkUntilSteady(internal::deadlineAfter(nanos));
}

void LockSupport::parkNanos(internal::BlockerArgument blocker, Timeout timeout) {
  const internal::Nanos nanos = timeout.toNanos();
  if (nanos > 0) {
    ThreadRecord& thread = ThreadRecord::current();
    setBlocker(thread, blocker);
    thread.parkUntilSteady(internal::deadlineAfter(nanos));
    setBlocker(thread, nullptr);
  }
}

void LockSupport::parkUntil(WallTime deadline) {
  ThreadRecord::current().parkUntilWall(deadline.toNanos());
}

void LockSupport::parkUntil(internal::BlockerArgument blocker, WallTime deadline) {
  ThreadRecord& thread = ThreadRecord::current();
  setBlocker(thread, blocker);
  thread.parkUntilWall(deadline.toNanos());
  setBlocker(thread, nullptr);
}

const void* LockSupport::getBlocker(const Thread& thread) {
  if (!thread) throw NullPointerException("the Thread handle is empty");
  return ThreadRecord::of(thread).parkBlocker.address();
}

void LockSupport::setCurrentBlocker(internal::BlockerArgument blocker) {
  ThreadRecord::current().parkBlocker.set(blocker.address, blocker.type);
}

void LockSupport::setBlocker(ThreadRecord& thread, internal::BlockerArgument blocker) noexcept {
  thread.parkBlocker.set(blocker.address, blocker.type);
}

}  // namespace juc
