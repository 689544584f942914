#pragma once

#include <mutex>

#include "juc/aqs/reentrant_lock.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc::internal {

/// `lock.lockInterruptibly(); try { ... } finally { lock.unlock(); }`
[[nodiscard]] JUC_TSA(no_thread_safety_analysis) inline std::unique_lock<ReentrantLock>
lockInterruptibly(ReentrantLock& lock) {
  lock.lockInterruptibly();
  return {lock, std::adopt_lock};
}

}  // namespace juc::internal

#include "juc/aqs/internal/annotations_end.inc"
