#include "juc/thread_local_random.h"

#include <bit>
#include <cmath>
#include <numbers>
#include <string>

#include "juc/exceptions.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/probe.h"

namespace juc {

using internal::Probes;

namespace {

template <class Number>
void requireRange(Number origin, Number bound) {
  if (origin < bound && std::isfinite(origin) && std::isfinite(bound)) return;
  throw IllegalArgumentException(
      "a range must be finite and its bound greater than its origin, but it is from " +
      std::to_string(origin) + " to " + std::to_string(bound));
}

template <class Real>
Real between(Real origin, Real bound, std::uint64_t bits) {
  requireRange(origin, bound);
  constexpr int DIGITS = std::numeric_limits<Real>::digits;
  const Real fraction =
      static_cast<Real>(bits >> (64 - DIGITS)) / static_cast<Real>(std::uint64_t{1} << DIGITS);
  // `lerp` does not overflow on a wide range, but it may round up to the bound.
  const Real value = std::lerp(origin, bound, fraction);
  return value < bound ? value : std::nextafter(bound, origin);
}

}  // namespace

constinit ThreadLocalRandom ThreadLocalRandom::instance;

ThreadLocalRandom& ThreadLocalRandom::current() noexcept {
  if (Probes::getProbe() == 0) Probes::localInit();
  return instance;
}

int ThreadLocalRandom::mix32(std::uint64_t bits) noexcept {
  bits = (bits ^ bits >> 33) * 0xff51afd7ed558ccd;
  return static_cast<int>((bits ^ bits >> 33) * 0xc4ceb9fe1a85ec53 >> 32);
}

std::uint64_t ThreadLocalRandom::nextSeed() noexcept {
  current();
  std::uint64_t& seed = internal::threadLocals().seed;
  seed += (internal::currentThreadId() << 1) + GOLDEN_GAMMA;
  return seed;
}

int ThreadLocalRandom::nextInt() noexcept { return mix32(nextSeed()); }

std::int64_t ThreadLocalRandom::nextLong() noexcept {
  return static_cast<std::int64_t>(internal::mixMurmur64(nextSeed()));
}

std::int64_t ThreadLocalRandom::nextLong(std::int64_t origin, std::int64_t bound) {
  requireRange(origin, bound);
  const std::uint64_t largest =
      static_cast<std::uint64_t>(bound) - static_cast<std::uint64_t>(origin) - 1;
  // A remainder would favour the small numbers. So draw just enough bits, until they are in range.
  const std::uint64_t mask = largest == 0 ? 0 : max() >> std::countl_zero(largest);
  while (true) {
    const std::uint64_t offset = (*this)() & mask;
    if (offset <= largest)
      return static_cast<std::int64_t>(static_cast<std::uint64_t>(origin) + offset);
  }
}

double ThreadLocalRandom::nextDouble(double origin, double bound) {
  return between(origin, bound, (*this)());
}

float ThreadLocalRandom::nextFloat(float origin, float bound) {
  return between(origin, bound, (*this)());
}

double ThreadLocalRandom::nextGaussian() {
  // The Box-Muller transform.
  return std::sqrt(-2 * std::log(1 - nextDouble())) * std::cos(2 * std::numbers::pi * nextDouble());
}

}  // namespace juc
