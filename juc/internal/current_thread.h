#pragma once

#include "juc/internal/platform.h"

namespace juc::internal {

/// Gives a thread that the library did not start its id and, memory permitting, its record.
ThreadId adoptCurrentThread() noexcept;

/// The calling thread's id. A lock stores this as its owner, since a handle would have to be
/// counted on every `lock` and `unlock`, and an address could be reused by a later thread.
inline ThreadId currentThreadId() noexcept {
  const ThreadId id = threadLocals.id;
  return id != NO_THREAD ? id : adoptCurrentThread();
}

}  // namespace juc::internal
