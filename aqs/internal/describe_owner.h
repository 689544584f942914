#pragma once

/// @file
/// What the locks say about their owner. `owner` can be empty though the lock is held.

#include <string>

#include "juc/thread.h"

namespace juc::internal {

/// The end of a lock's `toString`.
std::string describeOwner(const Thread& owner, bool locked);

/// Refuses an `unlock` by a thread that is not the owner.
[[noreturn]] void throwNotOwner(const Thread& owner, bool locked);

}  // namespace juc::internal
