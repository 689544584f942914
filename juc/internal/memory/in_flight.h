#pragma once

#include <cstdint>
#include <utility>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// Counts the calls that may still touch an object after their effect can be seen, so that the
/// object's destructor can wait for them. In Java, `this` on the caller's stack does that job.
///
/// A call enters before the step that publishes its effect. Whoever sees the effect therefore also
/// sees the count, and leaving is the call's last access to the object.
class InFlight {
 public:
  /// Keeps a call counted until `leave()` or the end of the scope.
  class Scope {
   public:
    Scope() = default;
    explicit Scope(InFlight& calls) noexcept { enter(calls); }
    Scope(Scope&& other) noexcept : calls_(std::exchange(other.calls_, nullptr)) {}
    Scope& operator=(Scope&&) = delete;
    [[gnu::always_inline]] ~Scope() { leave(); }

    [[gnu::always_inline]] void enter(InFlight& calls) noexcept {
      calls_ = &calls;
      // Relaxed: the store that publishes the call's effect carries this along.
      calls.count_.fetch_add(1, std::memory_order_relaxed);
    }

    [[gnu::always_inline]] void leave() noexcept {
      if (calls_ == nullptr) return;
      // Pairs with the load in `isEmpty`.
      std::exchange(calls_, nullptr)->count_.fetch_sub(1, std::memory_order_release);
    }

   private:
    InFlight* calls_ = nullptr;
  };

  [[nodiscard]] bool isEmpty() const noexcept {
    // Pairs with the decrement in `Scope::leave`.
    return count_.load(std::memory_order_acquire) == 0;
  }

  /// Returns once no call is counted. Those calls are on their way out, so this is brief.
  void awaitNone() const noexcept {
    for (Backoff backoff; !isEmpty();) backoff.pause();
  }

 private:
  Atomic<std::int32_t> count_{0};
};

}  // namespace juc::internal
