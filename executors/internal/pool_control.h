#pragma once

#include "juc/internal/support/hide_macros.inc"

/// @file
/// The layout of ThreadPoolExecutor's `ctl`: the run state and the worker count in one `int`, so
/// that one compare-and-set can add a worker *on condition that* the pool is still running.
///
///      31  29 28                              0
///     +------+---------------------------------+
///     | state|          worker count           |
///     +------+---------------------------------+
///
///     RUNNING --shutdown--> SHUTDOWN --no workers, no tasks--> TIDYING --terminated()-->
///     TERMINATED
///        |                     |                                  ^
///        +----shutdownNow------+--> STOP -------no workers--------+
///
/// The state only ever rises, and is in the top bits, so comparing a whole `ctl` with a state's
/// constant compares the states.

namespace juc::internal::pool_control {

/// @java ThreadPoolExecutor#COUNT_BITS
inline constexpr int COUNT_BITS = 29;
/// @java ThreadPoolExecutor#COUNT_MASK
inline constexpr int COUNT_MASK = (1 << COUNT_BITS) - 1;

/// Takes new tasks, and runs queued ones.
/// @java ThreadPoolExecutor#RUNNING
inline constexpr int RUNNING = -(1 << COUNT_BITS);
/// Takes no new tasks, but runs queued ones.
/// @java ThreadPoolExecutor#SHUTDOWN
inline constexpr int SHUTDOWN = 0;
/// Takes no new tasks, runs no queued ones, and interrupts running ones.
/// @java ThreadPoolExecutor#STOP
inline constexpr int STOP = 1 << COUNT_BITS;
/// No worker is left, and one thread is running the `terminated` hook.
/// @java ThreadPoolExecutor#TIDYING
inline constexpr int TIDYING = 2 << COUNT_BITS;
/// The hook has returned.
/// @java ThreadPoolExecutor#TERMINATED
inline constexpr int TERMINATED = 3 << COUNT_BITS;

/// @java ThreadPoolExecutor#runStateOf(int)
constexpr int runStateOf(int control) { return control & ~COUNT_MASK; }

/// @java ThreadPoolExecutor#workerCountOf(int)
constexpr int workerCountOf(int control) { return control & COUNT_MASK; }

/// @java ThreadPoolExecutor#ctlOf(int,int)
constexpr int ctlOf(int runState, int workerCount) { return runState | workerCount; }

/// @java ThreadPoolExecutor#runStateLessThan(int,int)
constexpr bool runStateLessThan(int control, int state) { return control < state; }

/// @java ThreadPoolExecutor#runStateAtLeast(int,int)
constexpr bool runStateAtLeast(int control, int state) { return control >= state; }

/// @java ThreadPoolExecutor#isRunning(int)
constexpr bool isRunning(int control) { return control < SHUTDOWN; }

}  // namespace juc::internal::pool_control

#include "juc/internal/support/restore_macros.inc"
