#pragma once

#include <chrono>
#include <string>

#include "juc/internal/support/describe.h"
#include "juc/internal/support/object_view.h"

namespace juc::internal {

/// What a Runnable points to. The library's own tasks derive from it, so wrapping one in a Runnable
/// allocates nothing.
class Task {
 public:
  Task() = default;
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  virtual ~Task() = default;

  virtual void run() = 0;

  [[nodiscard]] virtual std::string toString() const { return describeObject(view()); }

  /// The time until it is due. Most tasks have no such thing, and are due at once.
  [[nodiscard]] virtual std::chrono::nanoseconds getDelay() const { return {}; }

  /// The object that the user knows this task as.
  [[nodiscard]] virtual ObjectView view() const noexcept;
};

}  // namespace juc::internal
