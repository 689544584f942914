#include "juc/internal/threads/spinner.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {
namespace {

/// Longer than a sleeping thread takes to wake, or two that have both slept could never get in
/// step.
constexpr Nanos LONGEST_SPIN = 30'000;
constexpr int PAUSES_PER_YIELD = 9;
constexpr int HIGHEST_PENALTY = 255;

/// About what a wake-up takes, so holding back is never much slower than having slept.
constexpr Nanos LONGEST_LINGER = 15'000;

/// Longer than most locks are held, and shorter than it takes to queue and be signalled.
constexpr Nanos LONGEST_HESITATION = 1'000;
/// How long a lock that has seemed busy is taken to stay so. Finding out costs a few hand-overs.
constexpr Nanos BUSY_SPELL = 400'000;

/// Counts the waits of all threads. Relaxed: it is only a hint that somebody has run out of work.
struct Waits {
  Atomic<unsigned> begun{0};
};
constinit ProcessWide<Waits> allWaits("waits");

/// Returns false if `limit` passes before `isOver`.
template <class Condition>
bool spinUntil(Condition isOver, Nanos limit) noexcept {
  const Nanos start = nanoTime();
  do {
    for (int pause = 0; pause < PAUSES_PER_YIELD; ++pause) {
      if (isOver()) return true;
      spinPause();
    }
    yieldThread();  // The thread that we are waiting for may want this very core.
  } while (nanoTime() - start < limit);
  return false;
}

void lingerWhile(unsigned waits) noexcept {
  spinUntil([&] { return allWaits->begun.load(std::memory_order_relaxed) != waits; },
            LONGEST_LINGER);
}

}  // namespace

bool Spinner::awaitPermit(Parker& parker, Expecting expecting) noexcept {
  if (expecting == Expecting::BUSY_LOCK) return takePermit(parker);
  isCalm_ = false;
  // On one core a sleeping consumer would preempt the producer that wakes it, after a handful of
  // elements. So it yields once, which lets the producer finish its time slice.
  const bool onlyYields = expecting == Expecting::STREAM && hasOneCore();
  if (!maySpin() && !onlyYields) return false;
  const unsigned waits = allWaits->begun.fetch_add(1, std::memory_order_relaxed) + 1;
  if (waitsToSkip_ > 0) {
    --waitsToSkip_;
    return false;
  }
  const auto hasPermit = [&] { return parker.tryTakePermit(); };
  if (onlyYields) yieldThread();
  if (!(onlyYields ? hasPermit() : spinUntil(hasPermit, LONGEST_SPIN))) {
    penalty_ = std::min(2 * penalty_ + 1, HIGHEST_PENALTY);
    waitsToSkip_ = penalty_;
    return false;
  }
  penalty_ /= 2;
  if (expecting == Expecting::STREAM && !onlyYields) lingerWhile(waits);
  return true;
}

// Passing a lock to another core moves about four cache lines, its own and the guarded data's. That
// pays only if its holders do more than that much work between one release and the next. Relaxed:
// the pulse is only a hint.
bool Spinner::isBusy(const Pulse& pulse) noexcept {
  constexpr int RELEASES = 3;
  const std::uint16_t before = pulse.load(std::memory_order_relaxed);
  pauseUntil([] { return false; }, lineTime_ * 4 * RELEASES);
  const Nanos start = nanoTime();
  const auto beats = static_cast<std::uint16_t>(pulse.load(std::memory_order_relaxed) - before);
  if (beats != 0)
    lineTime_ += (std::clamp<Nanos>(nanoTime() - start - 30, 30, 300) - lineTime_) / 4;
  return beats >= 2 * RELEASES;
}

void Spinner::awaitRelease(const Pulse& pulse, const Atomic<int>& state) noexcept {
  if (!maySpin()) return;
  const Nanos now = nanoTime();
  isCalm_ = false;
  if (now < busyUntil_) return;
  // Collisions that come far apart say enough, and so does a run of close ones.
  closeCollisions_ = now - lastCollision_ < 32 * lineTime_ ? closeCollisions_ + 1 : 0;
  if (closeCollisions_ >= 3 || (closeCollisions_ > 0 && isBusy(pulse))) {
    busyUntil_ = now + BUSY_SPELL;
    return;
  }
  isCalm_ = true;
  pauseUntil([&] { return state.load(std::memory_order_relaxed) == 0; }, LONGEST_HESITATION);
  lastCollision_ = nanoTime();
}

bool Spinner::takePermit(Parker& parker) noexcept {
  if (!maySpin() || !parker.tryTakePermit()) return false;
  if (!std::exchange(isCalm_, false)) lingerWhile(allWaits->begun.load(std::memory_order_relaxed));
  lastCollision_ = nanoTime();
  return true;
}

void spinBeforeQueueing(const Pulse& pulse, const Atomic<int>& state) noexcept {
  if (threadLocals().record != nullptr) threadLocals().record->spinForRelease(pulse, state);
}

bool spinInsteadOfParking(Expecting expecting) noexcept {
  return threadLocals().record != nullptr && threadLocals().record->spinForPermit(expecting);
}

}  // namespace juc::internal
