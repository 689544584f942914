#pragma once

#include <chrono>

#include "juc/aqs/lock.h"
#include "juc/timeout.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// A pair of locks: one that many readers can hold together, and one that a writer holds alone.
///
/// ```cpp
/// std::shared_lock reading(lock);               // or std::lock_guard guard(lock.readLock())
/// std::unique_lock writing(lock, 100ms);        // or std::lock_guard guard(lock.writeLock())
/// ```
///
/// The pair as a whole meets the standard's requirements for a shared timed mutex.
///
/// **Ordering.** Releasing either lock happens before the write lock is next taken, and releasing
/// the write lock also before the read lock is.
/// @java ReadWriteLock
class JUC_TSA(capability("mutex")) ReadWriteLock {
 public:
  ReadWriteLock(const ReadWriteLock&) = delete;
  ReadWriteLock& operator=(const ReadWriteLock&) = delete;
  virtual ~ReadWriteLock() = default;

  /// The lock for reading.
  /// @java ReadWriteLock#readLock()
  [[nodiscard]] virtual Lock& readLock() = 0;

  /// The lock for writing.
  /// @java ReadWriteLock#writeLock()
  [[nodiscard]] virtual Lock& writeLock() = 0;

  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.

  /// Takes the write lock.
  void lock() JUC_ACQUIRES { writeLock().lock(); }

  /// Gives up the write lock.
  void unlock() JUC_RELEASES { writeLock().unlock(); }

  /// Tries the write lock.
  [[nodiscard]] bool try_lock() JUC_TRIES { return writeLock().tryLock(); }

  /// Tries the write lock for a while.
  [[nodiscard]] bool try_lock_for(Timeout timeout) JUC_TRIES {
    return writeLock().tryLock(timeout);
  }

  /// Tries the write lock until a moment.
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_until(std::chrono::time_point<Clock, Duration> deadline) JUC_TRIES {
    return writeLock().try_lock_until(deadline);
  }

  /// Takes the read lock.
  void lock_shared() JUC_ACQUIRES_SHARED { readLock().lock(); }

  /// Gives up the read lock.
  void unlock_shared() JUC_RELEASES_SHARED { readLock().unlock(); }

  /// Tries the read lock.
  [[nodiscard]] bool try_lock_shared() JUC_TRIES_SHARED { return readLock().tryLock(); }

  /// Tries the read lock for a while.
  [[nodiscard]] bool try_lock_shared_for(Timeout timeout) JUC_TRIES_SHARED {
    return readLock().tryLock(timeout);
  }

  /// Tries the read lock until a moment.
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_shared_until(std::chrono::time_point<Clock, Duration> deadline)
      JUC_TRIES_SHARED {
    return readLock().try_lock_until(deadline);
  }

  // NOLINTEND(readability-identifier-naming)

 protected:
  ReadWriteLock() = default;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
