#pragma once

/// @file
/// The inline half of platform.h.

#include <mutex>

#include "juc/internal/platform/native_atomic.h"

namespace juc::internal {

/// Java's `volatile`. Every access is sequentially consistent unless it says otherwise.
template <class T>
using Atomic = NativeAtomic<T>;

/// Guards bookkeeping that the JVM does natively, such as thread names. Never held while user code
/// runs or while a thread parks, and never the lock of a ported algorithm.
using Mutex = std::mutex;

/// Tells the processor that the caller is waiting in a loop for another thread's next step.
inline void spinPause() noexcept {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("isb" ::: "memory");
#endif
}

}  // namespace juc::internal
