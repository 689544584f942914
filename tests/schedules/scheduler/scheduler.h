#pragma once

/// @file
/// Runs one execution of a scenario, one thread at a time, on a clock of its own.

#include <cstdint>
#include <span>
#include <vector>

#include "juc/internal/platform/platform.h"
#include "juc/internal/support/function_ref.h"

namespace juc::schedules {

inline constexpr int MAX_THREADS = 24;

/// One thing that could happen next.
struct Option {
  enum Kind : std::uint8_t { RUN, TIME_OUT, WAKE_SPURIOUSLY, PICK };
  Kind kind;
  std::uint8_t thread;
  /// Whether taking it counts against the preemption bound.
  bool preempts;
};

/// A moment with more than one option. The first is what an undisturbed run would do.
struct Decision {
  /// How many decisions came before.
  int number;
  int runningThread;
  /// Whether that thread is spinning, or has used up its time slice.
  bool givesWay;
  /// Whether it is a scenario's own loop that spins, and not the library's.
  bool isPolling;
  std::span<const Option> options;
};

/// A decision that did not take the first option. A list of them is a whole schedule.
struct Deviation {
  int decision;
  int option;
};
using Schedule = std::vector<Deviation>;

/// Returns the index of the option to take.
using Chooser = internal::FunctionRef<int(const Decision&)>;

/// Runs `scenario` and the threads that it starts to their ends. Returns the number of steps.
std::int64_t execute(internal::FunctionRef<void()> scenario, Chooser chooser);

/// What the current or last execution has chosen so far.
const Schedule& scheduleSoFar();

/// Prints what each thread is doing.
void printThreads();

/// Blocks the calling thread until it is woken through `reason`, or until `deadline`.
void block(const void* reason, internal::Nanos deadline, bool mayWakeSpuriously) noexcept;
void wakeAll(const void* reason) noexcept;

/// Returns false if there are too many threads.
bool spawn(void* (*entry)(void*), void* argument) noexcept;
void setExitCallback(void (*callback)(void*)) noexcept;
internal::Nanos now() noexcept;

/// One round of a scenario's own polling loop. It gives way even under real-time priorities.
void letOthersRun() noexcept;

/// Waits until every other thread is blocked with no deadline, or has finished.
void awaitQuiescence() noexcept;

/// A number below `count`, chosen as part of the schedule.
int pick(int count) noexcept;

}  // namespace juc::schedules
