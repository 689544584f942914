#pragma once

/// @file
/// Java's `synchronized`, in four bytes. Like the JVM's, a monitor has no queue of its own: a
/// thread that must sleep signs up in a table that the process shares.

#include "juc/internal/platform/platform.h"
#include "juc/internal/support/function_ref.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A lock that is neither reentrant nor fair, and whose waits ignore interrupts. It may be
/// destroyed as soon as `exit` has freed it.
///
///     FREE --tryEnter--> HELD --awaitExit--> AWAITED          HELD, AWAITED --exit--> FREE
class Monitor {
 public:
  bool tryEnter() noexcept {
    int expected = FREE;
    return state_.compare_exchange_strong(expected, HELD);
  }

  void enter() noexcept {
    while (!tryEnter()) awaitExit([] {});
  }

  /// Waits until the present holder has left. If it must park for that, it first calls
  /// `beforePark`, and does not touch the monitor from then on.
  void awaitExit(FunctionRef<void()> beforePark) noexcept;

  void exit() noexcept {
    if (const int state = state_.exchange(FREE); state >= AWAITED) wakeAll(this, state - AWAITED);
  }

 private:
  static constexpr int FREE = 0;
  static constexpr int HELD = 1;
  /// Plus the number of the family in whose table the sleepers are.
  static constexpr int AWAITED = 2;

  /// All and not one, since a thread that is woken may no longer want this monitor.
  static void wakeAll(const void* monitor, int sleepersFamily) noexcept;

  Atomic<int> state_{FREE};
};

/// A `synchronized` block.
class MonitorGuard {
 public:
  explicit MonitorGuard(Monitor& monitor) noexcept : monitor_(monitor) { monitor.enter(); }
  MonitorGuard(const MonitorGuard&) = delete;
  MonitorGuard& operator=(const MonitorGuard&) = delete;
  ~MonitorGuard() { monitor_.exit(); }

 private:
  Monitor& monitor_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
