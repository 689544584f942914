#pragma once

#include <cstdint>
#include <limits>

#include "juc/exceptions.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// Fast random numbers from a seed that each thread has to itself. They are not for secrets.
///
/// ```cpp
/// int face = juc::ThreadLocalRandom::current().nextInt(1, 7);
/// std::ranges::shuffle(cards, juc::ThreadLocalRandom::current());  // a standard bit generator too
/// ```
///
/// The object has no state. Each call uses the seed of the thread that makes it, so threads may
/// share the reference. A child of `fork` draws other numbers than its parent.
///
/// A range includes its `origin` and excludes its `bound`. An empty or infinite one throws
/// IllegalArgumentException.
/// @java ThreadLocalRandom
/// @omits super: Java leaves the ranges to java.util.Random.
/// @pairs PROBE=getProbe SEED=seed
class ThreadLocalRandom {
 public:
  ThreadLocalRandom(const ThreadLocalRandom&) = delete;
  ThreadLocalRandom& operator=(const ThreadLocalRandom&) = delete;

  /// The generator.
  /// @java ThreadLocalRandom#current()
  /// @pairs getInt=getProbe currentThread=getProbe
  static ThreadLocalRandom& current() noexcept;

  /// Any `int`.
  /// @java ThreadLocalRandom#nextInt()
  int nextInt() noexcept;
  /// From 0 to `bound`.
  /// @java ThreadLocalRandom#nextInt(int)
  int nextInt(int bound) { return nextInt(0, bound); }
  /// From `origin` to `bound`.
  /// @java ThreadLocalRandom#nextInt(int,int)
  int nextInt(int origin, int bound) { return static_cast<int>(nextLong(origin, bound)); }

  /// Any 64-bit number.
  /// @java ThreadLocalRandom#nextLong()
  std::int64_t nextLong() noexcept;
  /// From 0 to `bound`.
  /// @java ThreadLocalRandom#nextLong(long)
  std::int64_t nextLong(std::int64_t bound) { return nextLong(0, bound); }
  /// From `origin` to `bound`.
  /// @java ThreadLocalRandom#nextLong(long,long)
  std::int64_t nextLong(std::int64_t origin, std::int64_t bound);

  /// From 0 to `bound`.
  /// @java ThreadLocalRandom#nextDouble()
  /// @java ThreadLocalRandom#nextDouble(double)
  double nextDouble(double bound = 1) { return nextDouble(0, bound); }
  /// From `origin` to `bound`.
  /// @java ThreadLocalRandom#nextDouble(double,double)
  double nextDouble(double origin, double bound);

  /// From 0 to `bound`.
  /// @java ThreadLocalRandom#nextFloat()
  /// @java ThreadLocalRandom#nextFloat(float)
  float nextFloat(float bound = 1) { return nextFloat(0, bound); }
  /// From `origin` to `bound`.
  /// @java ThreadLocalRandom#nextFloat(float,float)
  float nextFloat(float origin, float bound);

  /// True half of the time.
  /// @java ThreadLocalRandom#nextBoolean()
  bool nextBoolean() noexcept { return nextInt() < 0; }

  /// Normally distributed, with a mean of 0 and a standard deviation of 1.
  double nextGaussian();

  /// For `std::uniform_random_bit_generator`, like the next three.
  using result_type = std::uint64_t;  // NOLINT(readability-identifier-naming)
  /// The least result of the call operator.
  static constexpr result_type min() noexcept { return 0; }
  /// The greatest one.
  static constexpr result_type max() noexcept { return std::numeric_limits<result_type>::max(); }
  /// 64 random bits.
  result_type operator()() noexcept { return static_cast<result_type>(nextLong()); }

 private:
  /// @java ThreadLocalRandom#GOLDEN_GAMMA
  static constexpr std::uint64_t GOLDEN_GAMMA = 0x9e3779b97f4a7c15;

  constexpr ThreadLocalRandom() = default;

  /// @java ThreadLocalRandom#mix32(long)
  static int mix32(std::uint64_t bits) noexcept;

  /// The seed only counts up, by an odd step that is the thread's own. The mixing does the rest.
  /// @java ThreadLocalRandom#nextSeed()
  /// @pairs putLong=seed getLong=seed currentThread=seed r=seed
  /// @deviation A thread that has been handed the reference gets its seed here. Java's starts at 0.
  /// @pairs getId=currentThreadId
  static std::uint64_t nextSeed() noexcept;

  /// @java ThreadLocalRandom#instance
  static ThreadLocalRandom instance;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
