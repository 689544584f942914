#pragma once

#include <array>
#include <csetjmp>
#include <cstddef>
#include <vector>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc::schedules {

/// A stack, and the per-thread state that must be swapped with it. All fibers share one real
/// thread.
struct Fiber {
  /// Gives the fiber a stack, on which `main` starts at the first switch to it. It must not return.
  void create(void (*main)());

  /// Suspends this fiber, which is running, until another switches back to it.
  void switchTo(Fiber& next) noexcept;

  std::vector<std::byte> stack;
  std::jmp_buf registers{};
  internal::ThreadLocals locals;
  /// The C++ runtime's record of the exceptions that are being thrown and handled.
  std::array<void*, 2> exceptions{};
};

}  // namespace juc::schedules
