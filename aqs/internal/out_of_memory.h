#pragma once

/// @file
/// How a synchronizer keeps working when a node cannot be allocated. `lock` is called from
/// destructors and clean-up code, where failing is worse than being slow.

#include <new>
#include <utility>

#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/platform.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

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

/// The same for a thread that has failed to acquire, and will try again before it parks.
template <class Node>
Ref<Node> tryMakeNode(const SynchronizerAccess& access, bool shared) {
  Ref<Node> node = tryMakeNode<Node, bool&>(access, shared);
  access.hesitate(shared);
  return node;
}

/// A node to be the first head, or null if there is no memory.
template <class Node>
Ref<Node> tryMakeDummy() noexcept {
  try {
    return makeNode<Node>();
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

/// Acquires by polling, outside the queue. Returns false if the deadline passed first.
/// @throws InterruptedException if `interruptible`.
/// @deviation JDK 17 fails instead; this is the fix for JDK-8066859. Unlike that fix, it still
/// honours the deadline and interrupts.
bool acquireOnOOME(const SynchronizerAccess& access, int arg, bool shared, bool interruptible,
                   Nanos deadline = FOREVER);

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
