#pragma once

#include <chrono>

#include "juc/aqs/condition.h"
#include "juc/timeout.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// A lock whose acquisition can be polled, timed or interrupted.
///
/// ```cpp
/// void deposit(juc::Lock& lock, int amount) {
///   std::lock_guard guard(lock);  // Java's try and finally
///   balance += amount;
/// }
/// ```
///
/// Every Lock meets the standard's Lockable and TimedLockable requirements.
///
/// **Ordering.** An `unlock` happens before every later acquisition of the same lock.
/// @java Lock
class JUC_TSA(capability("mutex")) Lock {
 public:
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  virtual ~Lock() = default;

  /// Takes the lock, waiting as long as need be. An interrupt only leaves the flag set.
  /// @java Lock#lock()
  virtual void lock() JUC_ACQUIRES = 0;

  /// Takes the lock, unless the thread is interrupted before or while it waits.
  /// @throws InterruptedException
  /// @java Lock#lockInterruptibly()
  virtual void lockInterruptibly() JUC_ACQUIRES = 0;

  /// Takes the lock if that needs no waiting, and says whether it did.
  /// @java Lock#tryLock()
  [[nodiscard]] virtual bool tryLock() JUC_TRIES = 0;

  /// Takes the lock if that is possible within `timeout`, and says whether it did.
  /// @throws InterruptedException
  /// @java Lock#tryLock(long,TimeUnit)
  [[nodiscard]] virtual bool tryLock(Timeout timeout) JUC_TRIES = 0;

  /// Gives the lock up.
  /// @java Lock#unlock()
  virtual void unlock() JUC_RELEASES = 0;

  /// Makes a condition that belongs to this lock.
  /// @java Lock#newCondition()
  [[nodiscard]] virtual Condition newCondition() = 0;

  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.

  /// `tryLock()` under the standard's name.
  [[nodiscard]] bool try_lock() JUC_TRIES { return tryLock(); }

  /// `tryLock(timeout)` under the standard's name. It too can be interrupted.
  [[nodiscard]] bool try_lock_for(Timeout timeout) JUC_TRIES { return tryLock(timeout); }

  /// Like `try_lock_for`, up to a moment on any clock.
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_until(std::chrono::time_point<Clock, Duration> deadline) JUC_TRIES {
    // In floating point the difference cannot overflow.
    using Wide = std::chrono::duration<long double, std::nano>;
    while (true) {
      const Wide left = Wide(deadline.time_since_epoch()) - Wide(Clock::now().time_since_epoch());
      if (tryLock(left)) return true;
      if (left <= Wide::zero()) return false;
    }
  }

  // NOLINTEND(readability-identifier-naming)

 protected:
  Lock() = default;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
