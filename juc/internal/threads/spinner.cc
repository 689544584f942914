#include "juc/internal/threads/spinner.h"

#include <algorithm>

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
  if (!maySpin()) return false;
  if (expecting == Expecting::BUSY_LOCK) {
    if (!parker.tryTakePermit()) return false;
    lingerWhile(allWaits->begun.load(std::memory_order_relaxed));
    return true;
  }

  const unsigned waits = allWaits->begun.fetch_add(1, std::memory_order_relaxed) + 1;
  if (waitsToSkip_ > 0) {
    --waitsToSkip_;
    return false;
  }
  if (!spinUntil([&] { return parker.tryTakePermit(); }, LONGEST_SPIN)) {
    penalty_ = std::min(2 * penalty_ + 1, HIGHEST_PENALTY);
    waitsToSkip_ = penalty_;
    return false;
  }
  penalty_ /= 2;
  if (expecting == Expecting::STREAM) lingerWhile(waits);
  return true;
}

bool spinInsteadOfParking(Expecting expecting) noexcept {
  return threadLocals().record != nullptr && threadLocals().record->spinForPermit(expecting);
}

}  // namespace juc::internal
