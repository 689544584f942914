#pragma once

/// @file
/// Chooses the parker: one permit on which one thread sleeps. Both kinds have the same members.
///
/// - `unpark()` makes the permit available. Permits do not add up.
/// - `park()` waits for the permit and takes it.
/// - `tryTakePermit()` takes it if it is there.
/// - `parkUntilSteady(deadline)` and `parkUntilWall(deadline)` also return at the deadline.
/// - `recoverFromFork()` makes it usable in a child of `fork`, whatever other threads were doing.
///
/// Only the owner parks; any thread may unpark. A signal does not end a wait. What a thread did
/// before `unpark` happens before what the owner does after it has taken that permit.

#if defined(JUC_PLATFORM_HEADER)
#include JUC_PLATFORM_HEADER
#elif defined(__linux__) && !defined(JUC_PORTABLE_PARKER)
#include "juc/internal/platform/futex_parker.h"
namespace juc::internal {
using Parker = FutexParker;
}
#else
#include "juc/internal/platform/portable_parker.h"
namespace juc::internal {
using Parker = PortableParker;
}
#endif
