#pragma once

#include <mutex>

#include "juc/aqs/reentrant_lock.h"

namespace juc::internal {

/// `lock.lockInterruptibly(); try { ... } finally { lock.unlock(); }`
[[nodiscard]] inline std::lock_guard<ReentrantLock> lockInterruptibly(ReentrantLock& lock) {
  lock.lockInterruptibly();
  return {lock, std::adopt_lock};
}

}  // namespace juc::internal
