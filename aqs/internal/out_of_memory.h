#pragma once

/// @file
/// How a synchronizer keeps working when a node cannot be allocated. `lock` is called from
/// destructors and clean-up code, where failing is worse than being slow.

#include <cstdint>
#include <new>
#include <utility>

#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/platform.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// How an attempt to acquire ended.
enum class Outcome : std::uint8_t { ACQUIRED, TIMED_OUT, INTERRUPTED };

/// A node for the calling thread, or null if there is no memory.
/// @throws IllegalStateException if a `fork` has made waiting hopeless.
template <class Node, class... Arguments>
Ref<Node> tryMakeNode(const SynchronizerAccess& access, Arguments&&... arguments) {
  access.requireWakeable();
  try {
    return makeNode<Node>(Thread::currentThread(), std::forward<Arguments>(arguments)...);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

/// Makes the dummy head unless there is one. Returns false if there is no memory for it.
template <class Node>
bool ensureHead(const SynchronizerAccess& access) noexcept {
  if (!access.head().isNull()) return true;
  try {
    const Ref<Node> dummy = makeNode<Node>();
    if (access.head().compareAndSet(Ref<Node>(), dummy)) access.tail().store(dummy);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

/// Acquires by polling, outside the queue.
/// @deviation JDK 17 fails instead; this is the fix for JDK-8066859. Unlike that fix, it still
/// honours the deadline and interrupts.
Outcome acquireOnOOME(const SynchronizerAccess& access, int arg, bool shared, bool interruptible,
                      Nanos deadline);

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
