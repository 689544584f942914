#pragma once

#include <chrono>
#include <compare>
#include <concepts>
#include <memory>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/future.h"
#include "juc/executors/runnable_scheduled_future.h"
#include "juc/internal/support/traits.h"
#include "juc/runnable.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A Future for a task that runs later, or repeatedly.
///
/// ```cpp
/// juc::ScheduledFuture<void> timeout = timer.schedule([&] { connection.abort(); }, 30s);
/// if (timeout.getDelay() < 5s) warn();
/// timeout.cancel(/*mayInterruptIfRunning=*/false);
/// ```
///
/// A periodic task never has a result: `get` waits until it is cancelled or throws.
///
/// **Lifetime.** It may outlive its pool. See Future for the rest.
/// @java ScheduledFuture
template <class V>
class ScheduledFuture : public Future<V> {
 public:
  /// An empty handle.
  ScheduledFuture() = default;

  /// A handle to `task`.
  template <std::derived_from<RunnableScheduledFuture> Task>
  ScheduledFuture(std::shared_ptr<Task> task) noexcept : Future<V>(std::move(task)) {}

  /// The scheduled future that `task` is, or an empty handle if it is none. See Future::from.
  [[nodiscard]] static ScheduledFuture from(const Runnable& task) noexcept {
    return internal::sharedTaskOf<RunnableScheduledFuture>(task);
  }

  /// The time until the next run is due: zero or less if that has come.
  [[nodiscard]] std::chrono::nanoseconds getDelay() const { return scheduled().getDelay(); }

  /// Whether it is due before or after `other`. Of two that are due together, the one that was
  /// scheduled first comes first.
  template <class Other>
  [[nodiscard]] std::weak_ordering compareTo(const ScheduledFuture<Other>& other) const {
    return scheduled().compareTo(other.scheduled());
  }

  /// Whether it is due before `other`.
  bool operator<(const ScheduledFuture& other) const { return compareTo(other) < 0; }

 private:
  template <class Other>
  friend class ScheduledFuture;

  [[nodiscard]] const RunnableScheduledFuture& scheduled() const {
    const auto* task = this->template as<RunnableScheduledFuture>();
    if (task == nullptr) throw NullPointerException("the ScheduledFuture handle is empty");
    return *task;
  }
};

template <class V>
inline constexpr bool internal::IS_HANDLE<ScheduledFuture<V>> = true;

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
