#pragma once

#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/thread.h"

namespace juc::internal {

/// A queue node's `Thread` field, which Java sets once and later nulls while others read it.
///
/// Here "null" is a flag, and the handle stays until the node is freed. So whoever holds the node
/// can unpark its thread, even if that thread has since left the queue and finished.
class Waiter {
 public:
  /// Names no thread.
  Waiter() = default;
  explicit Waiter(Thread thread) noexcept : thread_(std::move(thread)), present_(true) {}

  [[nodiscard]] bool isPresent() const noexcept { return present_.load(); }

  /// The thread, or an empty handle once cleared.
  [[nodiscard]] Thread get() const noexcept { return isPresent() ? thread_ : Thread(); }

  /// Whether this ever named the calling thread.
  [[nodiscard]] bool isCurrentThread() const noexcept;

  void clear() noexcept { present_.store(false); }

  /// `LockSupport.unpark(waiter)`: does nothing once cleared.
  void unpark() const noexcept;

  /// Clears the field and unparks the thread that it named, if it named one.
  void clearAndUnpark() noexcept;

 private:
  const Thread thread_;
  Atomic<bool> present_{false};
};

}  // namespace juc::internal
