#pragma once

/// @file
/// The part of ThreadLocalRandom that only the package uses. A thread's *probe* is a hash by which
/// it picks one of several queues or cells. After a collision there, it moves on to another.

#include <cstdint>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Marsaglia's generator. It gives zero only for zero.
constexpr std::uint32_t xorshift(std::uint32_t value) noexcept {
  value ^= value << 13;
  value ^= value >> 17;
  return value ^ value << 5;
}

/// MurmurHash3's last step: each bit of the result depends on every bit of `value`.
constexpr std::uint64_t mixMurmur64(std::uint64_t value) noexcept {
  value = (value ^ value >> 33) * 0xff51afd7ed558ccd;
  value = (value ^ value >> 33) * 0xc4ceb9fe1a85ec53;
  return value ^ value >> 33;
}

/// The probes and seeds of all threads.
/// @java ThreadLocalRandom
/// @pairs PROBE=probe SEED=seed
class Probes {
 public:
  Probes() noexcept;

  /// The process's own.
  static Probes& instance() noexcept;

  /// Gives the calling thread a probe and a seed.
  /// @java ThreadLocalRandom#localInit()
  /// @pairs putLong=seed
  /// @pairs addAndGet=fetch_add currentThread=threadLocals
  static void localInit() noexcept;

  /// Zero until `localInit`.
  /// @java ThreadLocalRandom#getProbe()
  /// @pairs getInt=probe currentThread=threadLocals
  static std::uint32_t getProbe() noexcept { return threadLocals().probe; }

  /// @java ThreadLocalRandom#advanceProbe(int)
  /// @omits *: The three shifts are in `xorshift`, which ForkJoinPool uses too.
  static std::uint32_t advanceProbe(std::uint32_t probe) noexcept {
    threadLocals().probe = xorshift(probe);
    return threadLocals().probe;
  }

  /// A child of `fork` would otherwise draw the same numbers as its parent and its siblings.
  void onFork(Fork moment) noexcept;

  /// @java ThreadLocalRandom#probeGenerator
  Atomic<std::uint32_t> probeGenerator{0};
  /// @java ThreadLocalRandom#seeder
  Atomic<std::uint64_t> seeder;

 private:
  /// 2^32 divided by the golden ratio, which spreads successive probes evenly.
  /// @java ThreadLocalRandom#PROBE_INCREMENT
  static constexpr std::uint32_t PROBE_INCREMENT = 0x9e3779b9;
  /// @java ThreadLocalRandom#SEEDER_INCREMENT
  static constexpr std::uint64_t SEEDER_INCREMENT = 0xbb67ae8584caa73b;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
