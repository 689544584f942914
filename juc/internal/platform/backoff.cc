#include "juc/internal/platform/backoff.h"

#include <cstdio>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {

void Backoff::pause() noexcept {
  constexpr int SPINS = 64;
  constexpr int YIELDS = 64;
  constexpr Nanos NAP = 100'000;
  constexpr int SUSPICIOUS = 20'000;  // Two seconds of naps, at the least.
  if (rounds_ <= SUSPICIOUS) ++rounds_;
  if (rounds_ <= SPINS) return spinPause();
  if (rounds_ <= SPINS + YIELDS) return yieldThread();
  if (rounds_ == SUSPICIOUS && forkCount() != 0) {
    std::fputs(
        "juc: this child of fork() is still waiting for another thread to leave an object. If it "
        "inherited that object, the thread exists only in the parent.\n",
        stderr);
  }
  sleepThread(NAP);
}

void stepAside() noexcept {
  constexpr Nanos TIME = 4'000;
  if (maySpin()) pauseUntil([] { return false; }, TIME);
}

}  // namespace juc::internal
