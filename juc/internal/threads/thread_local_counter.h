#pragma once

#include <cstdint>

#include "juc/internal/platform/native_atomic.h"

namespace juc::internal {

/// A count that each thread has for itself, and that starts at zero: a Java `ThreadLocal` as a data
/// member. A thread keeps only its counts that are not zero, in a short list in its record.
/// @java ReentrantReadWriteLock.Sync.ThreadLocalHoldCounter
class ThreadLocalCounter {
 public:
  /// @java ReentrantReadWriteLock.Sync.HoldCounter
  struct Entry {
    std::uint64_t key;
    int count;  ///< @java ReentrantReadWriteLock.Sync.HoldCounter#count
  };

  constexpr ThreadLocalCounter() = default;

  [[nodiscard]] int get() const noexcept;

  /// Makes sure that the next `add` needs no memory.
  void reserve() const;

  /// Changes the calling thread's count. If that is zero, `reserve` must have come first.
  void add(int amount) const noexcept;

 private:
  /// Never used twice, unlike an address, so an entry that outlives its counter does no harm.
  /// Zero until it is first needed, so that a lock can be `constinit`.
  mutable NativeAtomic<std::uint64_t> key_{0};
};

}  // namespace juc::internal
