#pragma once

#include <new>

#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// The longest that a thread which is out of memory sleeps before it tries again.
inline constexpr Nanos LONGEST_NAP = 1'000'000;

/// Returns `step()`, trying again for as long as it runs out of memory. It is for a step whose
/// failure no caller could make good, since it would lose a task or strand a waiter.
template <class Step>
decltype(auto) despiteMemoryShortage(Step step) {
  while (true) {
    try {
      return step();
    } catch (const std::bad_alloc&) {
      sleepThread(LONGEST_NAP);
    }
  }
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
