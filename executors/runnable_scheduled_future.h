#pragma once

#include <chrono>
#include <compare>

#include "juc/executors/runnable_future.h"

namespace juc {

/// A RunnableFuture with a time at which it is due: what a ScheduledFuture points to, and what a
/// scheduled pool's queue holds.
///
/// ```cpp
/// for (const juc::Runnable& task : timer.getQueue()) {
///   std::cout << task.as<juc::RunnableScheduledFuture>()->getDelay() << "\n";
/// }
/// ```
/// @java RunnableScheduledFuture
class RunnableScheduledFuture : public virtual RunnableFuture {
 public:
  /// Whether it runs again and again.
  /// @java RunnableScheduledFuture#isPeriodic()
  [[nodiscard]] virtual bool isPeriodic() const = 0;

  /// The time until its next run is due: zero or less if that has come.
  [[nodiscard]] std::chrono::nanoseconds getDelay() const override = 0;

  /// Whether it is due before or after `other`. By default this compares the delays.
  [[nodiscard]] virtual std::weak_ordering compareTo(const RunnableScheduledFuture& other) const {
    return &other == this ? std::weak_ordering::equivalent : getDelay() <=> other.getDelay();
  }
};

}  // namespace juc
