#pragma once

#include <cstdint>

namespace juc::schedules {

enum class Fault : std::uint8_t {
  ALLOCATION,
  /// An element's move or comparison.
  ELEMENT,
  THREAD_START,
};

/// Which of an execution's fallible steps fail.
struct FaultPlan {
  Fault kind = Fault::ALLOCATION;
  /// How many succeed first. Negative for no faults.
  int successes = -1;
  /// How many fail after those.
  int failures = 0;

  bool armed = false;
  int seen = 0;
};

inline FaultPlan faultPlan;

/// Called at each fallible step: whether it must fail.
inline bool strikes(Fault kind) noexcept {
  if (!faultPlan.armed || kind != faultPlan.kind || faultPlan.successes < 0) return false;
  const int index = faultPlan.seen++ - faultPlan.successes;
  return index >= 0 && index < faultPlan.failures;
}

/// Faults strike, on any thread, only while one of these lives.
struct FaultsArmed {
  FaultsArmed() noexcept { faultPlan.armed = true; }
  FaultsArmed(const FaultsArmed&) = delete;
  FaultsArmed& operator=(const FaultsArmed&) = delete;
  ~FaultsArmed() { faultPlan.armed = false; }
};

}  // namespace juc::schedules
