#pragma once

#include "juc/internal/threads/blocker.h"
#include "juc/thread.h"
#include "juc/timeout.h"

namespace juc {

/// The blocking primitive under everything else: each thread has one permit, which `unpark` gives
/// and `park` waits for and takes.
///
/// ```cpp
/// while (!ready.load()) juc::LockSupport::park(this);  // the waiter
///
/// ready.store(true);                                   // the waker
/// juc::LockSupport::unpark(waiter);
/// ```
///
/// An `unpark` that comes first is not lost, but permits do not add up. A park also returns,
/// without throwing, when the thread's interrupt flag is set, and may return for no reason: always
/// park in a loop. A *blocker* is a pointer that says what the thread is waiting for, as a
/// ThreadDump shows.
///
/// **Ordering.** `unpark` happens before the return of the park that takes its permit.
/// @java LockSupport
/// @pairs PARKBLOCKER=parkBlocker putReferenceOpaque=set getReferenceOpaque=address
class LockSupport {
 public:
  LockSupport() = delete;

  /// Gives `thread` its permit. Does nothing if the handle is empty or the thread has finished.
  /// @java LockSupport#unpark(Thread)
  static void unpark(const Thread& thread) noexcept;

  /// Waits for the permit. The blocker stays as `setCurrentBlocker` left it.
  /// @java LockSupport#park()
  static void park();

  /// Waits for the permit, showing `blocker` meanwhile.
  /// @java LockSupport#park(Object)
  static void park(internal::BlockerArgument blocker);

  /// Waits for the permit for at most `timeout`. Does nothing unless that is positive.
  /// @java LockSupport#parkNanos(long)
  /// @pairs park=parkUntilSteady
  static void parkNanos(Timeout timeout);

  /// Like `parkNanos(timeout)`, showing `blocker` meanwhile.
  /// @java LockSupport#parkNanos(Object,long)
  /// @pairs park=parkUntilSteady
  static void parkNanos(internal::BlockerArgument blocker, Timeout timeout);

  /// Waits for the permit until the wall clock reaches `deadline`.
  /// @java LockSupport#parkUntil(long)
  /// @pairs park=parkUntilWall
  static void parkUntil(WallTime deadline);

  /// Like `parkUntil(deadline)`, showing `blocker` meanwhile.
  /// @java LockSupport#parkUntil(Object,long)
  /// @pairs park=parkUntilWall
  static void parkUntil(internal::BlockerArgument blocker, WallTime deadline);

  /// What `thread` is parked on, or null.
  /// @throws NullPointerException if the handle is empty.
  /// @java LockSupport#getBlocker(Thread)
  static const void* getBlocker(const Thread& thread);

  /// Sets the calling thread's blocker, for the parks that take none.
  /// @java LockSupport#setCurrentBlocker(Object)
  static void setCurrentBlocker(internal::BlockerArgument blocker);

 private:
  /// @java LockSupport#setBlocker(Thread,Object)
  static void setBlocker(internal::ThreadRecord& thread,
                         internal::BlockerArgument blocker) noexcept;
};

}  // namespace juc
