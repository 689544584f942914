#pragma once

/// @file
/// The two fences of an optimistic read. They order atomic accesses only, and ThreadSanitizer
/// reports no race between those. So it does not matter that it cannot follow a fence, which g++
/// would warn of.

#if defined(__SANITIZE_THREAD__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wtsan"
#endif

namespace juc::internal {

/// No load before it may be put off until after an access that follows it.
inline void loadFence() noexcept { __atomic_thread_fence(__ATOMIC_ACQUIRE); }

/// No store after it may be seen before an access that precedes it.
inline void storeStoreFence() noexcept { __atomic_thread_fence(__ATOMIC_RELEASE); }

}  // namespace juc::internal

#if defined(__SANITIZE_THREAD__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
