#pragma once

/// @file
/// What the lab compiles the library on, in place of juc/internal/platform/primitives.h and the
/// parker. The atomics are the real ones; parking and spinning go to the lab's scheduler.

#include <cstdint>
#include <mutex>
#include <utility>

#include "juc/internal/platform/native_atomic.h"

namespace juc::lab {
struct Actor;
}

namespace juc::internal {

template <class T>
using Atomic = NativeAtomic<T>;

using Mutex = std::mutex;

class Parker {
 public:
  void unpark() noexcept;
  bool tryTakePermit() noexcept { return std::exchange(permit_, false); }
  void park() noexcept;
  void parkUntilSteady(std::int64_t deadline) noexcept;
  void parkUntilWall(std::int64_t deadline) noexcept { parkUntilSteady(deadline); }
  void recoverFromFork() noexcept {}

 private:
  bool permit_ = false;
  lab::Actor* sleeper_ = nullptr;
};

void spinPause() noexcept;

}  // namespace juc::internal
