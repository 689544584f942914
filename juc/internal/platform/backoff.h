#pragma once

#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// Waits for a step that another thread is about to take, and will not announce.
///
/// Java spins or yields in such places. Neither lets a thread of lower real-time priority run, so
/// on one core the step might never come. This spins, then yields, and then sleeps, which does.
class Backoff {
 public:
  /// One round of waiting. The caller then looks again.
  void pause() noexcept;

 private:
  int rounds_ = 0;
};

/// Spins for less time than a yield takes. Returns false if `limit` passes before `isOver`.
template <class Condition>
bool pauseUntil(Condition isOver, Nanos limit) noexcept {
  for (const Nanos start = nanoTime(); !isOver(); spinPause()) {
    if (nanoTime() - start >= limit) return false;
  }
  return true;
}

/// For a thread that has just lost a compare-and-set: stays away for a few microseconds. Two
/// threads that take turns at one cache line get less done than either would alone.
void stepAside() noexcept;

}  // namespace juc::internal
