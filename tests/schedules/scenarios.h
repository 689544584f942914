#pragma once

/// @file
/// What scenarios are written with. Only one thread runs at a time, and only the library's own
/// steps can be preempted, so a scenario's plain variables need no lock.

#include <chrono>
#include <exception>
#include <new>
#include <utility>

#include <gtest/gtest.h>

#include "juc/exceptions.h"
#include "juc/internal/support/describe.h"
#include "juc/thread.h"
#include "tests/schedules/scheduler/explore.h"

namespace juc::schedules {

using namespace std::chrono_literals;

/// A started thread that is joined at the end of its scope. An exception fails the test.
class Party : public Thread {
 public:
  template <class Body>
  explicit Party(Body body)
      : Thread(
            [body = std::move(body)]() mutable {
              try {
                body();
              } catch (...) {
                faultPlan.armed = false;
                ADD_FAILURE() << internal::describeException(std::current_exception());
              }
            },
            "party") {
    start();
  }
  Party(const Party&) = delete;
  Party& operator=(const Party&) = delete;
  ~Party() { join(); }
};

template <class Thrown, class Action>
bool failsWith(Action action) {
  try {
    action();
    return false;
  } catch (const Thrown&) {
    return true;
  }
}

/// Whether `action` ran to its end, and was not interrupted.
template <class Action>
bool uninterrupted(Action action) {
  return !failsWith<InterruptedException>(action);
}

/// The scheduler's clock, which starts at zero.
inline std::chrono::nanoseconds elapsed() { return std::chrono::nanoseconds(now()); }

/// An element that is due at a time on that clock, and is ordered by its number. A move leaves
/// zero.
template <bool FALLIBLE>
struct BasicElement {
  struct Failure {};

  BasicElement(int number, std::chrono::nanoseconds dueAt = {}) : value(number), due(dueAt) {}
  // NOLINTNEXTLINE(performance-noexcept-move-constructor): that it may throw is the point.
  BasicElement(BasicElement&& other) noexcept(!FALLIBLE) : due(other.due) {
    mayFail();
    value = std::exchange(other.value, 0);
  }

  [[nodiscard]] std::chrono::nanoseconds getDelay() const { return due - elapsed(); }
  bool operator<(const BasicElement& other) const {
    mayFail();
    return value < other.value;
  }
  bool operator==(const BasicElement& other) const {
    mayFail();
    return value == other.value;
  }

  /// A step too, so that the library's plain accesses to an element can be preempted.
  static void mayFail() noexcept(!FALLIBLE) {
    step("element");
    if constexpr (FALLIBLE) {
      if (strikes(Fault::ELEMENT)) throw Failure();
    }
  }

  int value;
  std::chrono::nanoseconds due;
};

using Element = BasicElement<false>;
using FallibleElement = BasicElement<true>;

/// Whether `action` ran to its end, and did not meet an injected fault.
template <class Action>
bool survives(Action action) {
  try {
    action();
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  } catch (const OutOfMemoryError&) {
    return false;
  } catch (const FallibleElement::Failure&) {
    return false;
  }
}

/// Tries until no fault strikes.
template <class Action>
void insist(Action action) {
  while (!survives(action)) {
  }
}

/// Runs the two bodies side by side, with faults armed until both have ended.
template <class First, class Second>
void underFaults(First first, Second second) {
  const Party other(second);
  const FaultsArmed armed;
  first();
  insist([&] { other.join(); });
}

}  // namespace juc::schedules
