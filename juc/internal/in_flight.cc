#include "juc/internal/in_flight.h"

namespace juc::internal {

void InFlight::backOff(int& round) noexcept {
  constexpr int SPINS = 64;
  constexpr int YIELDS = 64;
  constexpr Nanos NAP = 100'000;
  if (round >= SPINS + YIELDS) {
    // Yielding never lets a thread of lower real-time priority run, but sleeping does.
    sleepThread(NAP);
  } else if (round++ < SPINS) {
    spinPause();
  } else {
    yieldThread();
  }
}

}  // namespace juc::internal
