#pragma once

#include <utility>

#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// The threads that are inside a synchronizer's `release`, for which its destructor must wait.
///
/// `release` publishes the state and only then looks at the queue. In between, another thread can
/// acquire, return and destroy the synchronizer.
///
/// This is InFlight with a shortcut, since two more read-modify-writes would double the cost of a
/// lock. There is only one owner at a time, so the owner can announce itself with a plain store to
/// a flag. If the previous owner has not lowered the flag yet, it uses the counter like anyone
/// else.
class Releasers {
 public:
  class Scope {
   public:
    Scope(Releasers& releasers, bool isOwner) noexcept : isOwner_(isOwner) {
      // Acquire pairs with the previous owner's store in `leave`. Its raising of the flag cannot be
      // missed, because that came before it published the state that made this thread the owner.
      if (isOwner && !releasers.ownerInside_.load(std::memory_order_acquire)) {
        flag_ = &releasers.ownerInside_;
        // Relaxed: the store that publishes the state carries this along.
        flag_->store(true, std::memory_order_relaxed);
      } else {
        counted_.enter(releasers.others_);
      }
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { leave(); }

    [[nodiscard]] bool isOwner() const noexcept { return isOwner_; }

    /// After this the synchronizer may be gone.
    void leave() noexcept {
      // Release pairs with the loads above and in `awaitNone`.
      if (flag_ != nullptr) std::exchange(flag_, nullptr)->store(false, std::memory_order_release);
      counted_.leave();
    }

   private:
    const bool isOwner_;
    Atomic<bool>* flag_ = nullptr;
    InFlight::Scope counted_;
  };

  InFlight& others() noexcept { return others_; }

  void awaitNone() const noexcept {
    // Acquire pairs with the store in `Scope::leave`.
    for (Backoff backoff; ownerInside_.load(std::memory_order_acquire);) backoff.pause();
    others_.awaitNone();
  }

 private:
  InFlight others_;
  Atomic<bool> ownerInside_{false};
};

}  // namespace juc::internal
