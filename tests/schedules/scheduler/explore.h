#pragma once

/// @file
/// What a test calls. A failure prints the interleaving and the command that replays it, and ends
/// the process. docs/verification.md has the method.

#include "juc/internal/support/function_ref.h"
#include "tests/schedules/scheduler/faults.h"
#include "tests/schedules/scheduler/scheduler.h"

namespace juc::schedules {

using Scenario = internal::FunctionRef<void()>;

/// Runs it once, undisturbed. Time passes only when every thread sleeps, and then exactly.
void runUndisturbed(Scenario scenario);

/// Runs every schedule up to the highest preemption bound that the effort allows, then random ones.
void explore(Scenario scenario);

/// Runs random schedules only, for a scenario that is too large for the former.
void exploreRandomly(Scenario scenario);

/// For every N: fails the Nth fallible step of that kind, alone and with the next twenty,
/// undisturbed and under random schedules.
void exploreFaults(Fault kind, Scenario scenario);

}  // namespace juc::schedules
