#pragma once

#include <cstdint>
#include <utility>

#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"

namespace juc::internal {

/// The threads that are inside a synchronizer's `release`, for which its destructor must wait.
///
/// `release` publishes the state and only then looks at the queue. In between, another thread can
/// acquire, return and destroy the synchronizer.
///
/// This is InFlight with a shortcut, since two more read-modify-writes would double the cost of a
/// lock. There is only one owner at a time, so the owner can announce itself with a plain store to
/// a flag. If the previous owner has not lowered the flag yet, it uses the counter like anyone
/// else. The flag is the lowest bit of a number that only goes up, so it also tells a waiter how
/// busy the lock is.
class Releasers {
 public:
  class Scope {
   public:
    [[gnu::always_inline]] Scope(Releasers& releasers, bool isOwner) noexcept : isOwner_(isOwner) {
      // Acquire pairs with the previous owner's store in `leave`. Its raising of the flag cannot be
      // missed, because that came before it published the state that made this thread the owner.
      if (isOwner) beats_ = releasers.pulse_.load(std::memory_order_acquire);
      if (isOwner && beats_ % 2 == 0) [[likely]] {
        flag_ = &releasers.pulse_;
        // Relaxed: the store that publishes the state carries this along.
        flag_->store(++beats_, std::memory_order_relaxed);
      } else {
        counted_.enter(releasers.others_);
      }
    }
    /// A slow path takes the scope over, so that the fast one can keep it in registers.
    [[gnu::always_inline]] Scope(Scope&& other) noexcept
        : isOwner_(other.isOwner_),
          beats_(other.beats_),
          flag_(std::exchange(other.flag_, nullptr)),
          counted_(std::move(other.counted_)) {}
    Scope& operator=(Scope&&) = delete;
    [[gnu::always_inline]] ~Scope() { leave(); }

    [[nodiscard]] bool isOwner() const noexcept { return isOwner_; }

    /// After this the synchronizer may be gone.
    [[gnu::always_inline]] void leave() noexcept {
      if (flag_ == nullptr) return counted_.leave();
      // Release pairs with the loads above and in `awaitNone`.
      std::exchange(flag_, nullptr)->store(++beats_, std::memory_order_release);
    }

   private:
    const bool isOwner_;
    std::uint16_t beats_ = 0;
    Pulse* flag_ = nullptr;
    InFlight::Scope counted_;
  };

  [[nodiscard]] const Pulse& pulse() const noexcept { return pulse_; }
  InFlight& others() noexcept { return others_; }

  void awaitNone() const noexcept {
    // Acquire pairs with the store in `Scope::leave`.
    for (Backoff backoff; pulse_.load(std::memory_order_acquire) % 2 != 0;) backoff.pause();
    others_.awaitNone();
  }

 private:
  InFlight others_;
  /// Odd while the owner is inside.
  Pulse pulse_{0};
};

}  // namespace juc::internal
