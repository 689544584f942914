#pragma once

/// @file
/// What the three waits for a counterpart share: the dual stack's and the two dual queues'.

#include "juc/internal/platform/platform.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A wait shorter than this is spun out, since parking takes longer.
/// @java SynchronousQueue#SPIN_FOR_TIMEOUT_THRESHOLD
/// @java LinkedTransferQueue#SPIN_FOR_TIMEOUT_THRESHOLD
inline constexpr Nanos SPIN_FOR_TIMEOUT_THRESHOLD = 1023;

/// When a timed call must give up, or zero if it must not even queue.
///
/// Java passes the timeout down instead. Here a producer whose element is refused has to offer it
/// again, and that must not restart its clock.
Nanos deadlineOf(Timeout timeout) noexcept;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
