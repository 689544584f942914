#pragma once

#include "juc/aqs/lock.h"
#include "juc/aqs/read_write_lock.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// An extension, not in Java. `std::lock_guard` for code that is built with clang's
/// `-Wthread-safety`, which cannot see through libstdc++'s guards.
///
/// ```cpp
/// juc::ReentrantLock lock;
/// int balance __attribute__((guarded_by(lock)));
/// void deposit(int amount) { juc::LockGuard guard(lock); balance += amount; }
/// ```
template <class Lockable>
class JUC_TSA(scoped_lockable) LockGuard {
 public:
  /// Takes `lock`: a Lock, or the write side of a ReadWriteLock.
  explicit LockGuard(Lockable& lock) JUC_TSA(acquire_capability(lock)) : lock_(lock) {
    lock.lock();
  }
  LockGuard(const LockGuard&) = delete;
  LockGuard& operator=(const LockGuard&) = delete;
  ~LockGuard() JUC_RELEASES { lock_.unlock(); }

 private:
  Lockable& lock_;
};

/// An extension, not in Java. The same for the read side of a ReadWriteLock.
class JUC_TSA(scoped_lockable) ReadGuard {
 public:
  /// Takes the read lock.
  explicit ReadGuard(ReadWriteLock& lock) JUC_TSA(acquire_shared_capability(lock)) : lock_(lock) {
    lock.lock_shared();
  }
  ReadGuard(const ReadGuard&) = delete;
  ReadGuard& operator=(const ReadGuard&) = delete;
  ~ReadGuard() JUC_RELEASES { lock_.unlock_shared(); }

 private:
  ReadWriteLock& lock_;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
