#pragma once

/// @file
/// The bits of a ForkJoinPool's two words, and of its queues' fields.
///
/// `ctl` has all that a thread must change in one step in order to wake a worker or to start one:
///
///      63        48 47        32 31        16 15         0
///     +------------+------------+------------+------------+
///     |     RC     |     TC     |  version   |   index    |
///     +------------+------------+------------+------------+
///
/// RC counts the workers that are not idle, and TC all of them, each *less the parallelism*. So
/// both are negative exactly while there are too few. The lower half, SP, names the queue of the
/// worker that went idle last, and is zero if none has. That queue's `stackPred` names the one
/// before.

#include <cstdint>
#include <limits>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::fork_join {

inline constexpr int SWIDTH = 16;       ///< @java ForkJoinPool#SWIDTH
inline constexpr int SMASK = 0xffff;    ///< @java ForkJoinPool#SMASK
inline constexpr int MAX_CAP = 0x7fff;  ///< @java ForkJoinPool#MAX_CAP

/// In a queue's `phase`: its worker is on the stack of idle ones.
/// @java ForkJoinPool#UNSIGNALLED
inline constexpr int UNSIGNALLED = std::numeric_limits<int>::min();
/// One step of the version, by which a worker that has left the stack and come back looks
/// different.
/// @java ForkJoinPool#SS_SEQ
inline constexpr unsigned SS_SEQ = 1U << 16;

/// In `mode` and a queue's `config`: a worker takes its own tasks oldest first.
/// @java ForkJoinPool#FIFO
inline constexpr int FIFO = 1 << 16;
/// In a queue's `source`: the lower bits are an index, even if they are zero.
/// @java ForkJoinPool#SRC
inline constexpr int SRC = 1 << 17;
/// In `source`: the worker awaits quiescence. In `config`: it has timed out.
/// @java ForkJoinPool#QUIET
inline constexpr int QUIET = 1 << 19;

// The run state in `mode`. Its bits are set in this order, and never cleared.
inline constexpr int SHUTDOWN = 1 << 24;                      ///< @java ForkJoinPool#SHUTDOWN
inline constexpr int STOP = std::numeric_limits<int>::min();  ///< @java ForkJoinPool#STOP
inline constexpr int TERMINATED = 1 << 25;                    ///< @java ForkJoinPool#TERMINATED

/// Set with STOP by `shutdownNow`. A pool also stops once it is quiescent, and the task that has
/// closed it may then still be running, so only this bit lets a waiter cancel what it waits for.
inline constexpr int ABORTED = 1 << 26;

/// From `tryCompensate`: the caller must add itself to RC again once it has blocked.
/// @java ForkJoinPool#UNCOMPENSATE
/// @java ForkJoinTask#UNCOMPENSATE
inline constexpr int UNCOMPENSATE = 1 << 16;

using Ctl = std::int64_t;

inline constexpr Ctl SP_MASK = 0xffffffff;  ///< @java ForkJoinPool#SP_MASK
inline constexpr Ctl UC_MASK = ~SP_MASK;    ///< @java ForkJoinPool#UC_MASK

inline constexpr int RC_SHIFT = 48;                 ///< @java ForkJoinPool#RC_SHIFT
inline constexpr Ctl RC_UNIT = Ctl{1} << RC_SHIFT;  ///< @java ForkJoinPool#RC_UNIT
inline constexpr Ctl RC_MASK = -RC_UNIT;            ///< @java ForkJoinPool#RC_MASK

inline constexpr int TC_SHIFT = 32;                      ///< @java ForkJoinPool#TC_SHIFT
inline constexpr Ctl TC_UNIT = Ctl{1} << TC_SHIFT;       ///< @java ForkJoinPool#TC_UNIT
inline constexpr Ctl TC_MASK = Ctl{0xffff} << TC_SHIFT;  ///< @java ForkJoinPool#TC_MASK

/// TC's sign bit.
/// @java ForkJoinPool#ADD_WORKER
inline constexpr Ctl ADD_WORKER = Ctl{1} << (TC_SHIFT + 15);

constexpr int releasedOf(Ctl control) noexcept { return static_cast<int>(control >> RC_SHIFT); }
constexpr int totalOf(Ctl control) noexcept {
  return static_cast<std::int16_t>(control >> TC_SHIFT);
}

}  // namespace juc::internal::fork_join

#include "juc/internal/support/restore_macros.inc"
