#pragma once

#include <cstdint>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A way back to an object for things that may outlive it, as a Java inner class has to its outer
/// one. They share the anchor, and the object lifts it when it is destroyed.
template <class T>
class Anchor {
 public:
  /// Keeps the object alive, if it still is.
  class Hold {
   public:
    explicit Hold(Anchor& anchor) noexcept
        : anchor_(anchor), held_(anchor.holds_.fetch_add(1) < LIFTED) {}
    Hold(const Hold&) = delete;
    Hold& operator=(const Hold&) = delete;
    ~Hold() { anchor_.holds_.fetch_sub(1); }

    explicit operator bool() const noexcept { return held_; }
    T* operator->() const noexcept { return &anchor_.object_; }

   private:
    Anchor& anchor_;
    const bool held_;
  };

  explicit Anchor(T& object) noexcept : object_(object) {}

  /// Makes later holds fail, and waits for the present ones to end, but for the caller's `own`.
  void lift(std::uint32_t own = 0) noexcept {
    abandon();
    for (Backoff backoff; holds_.load() != LIFTED + own;) backoff.pause();
  }

  /// Makes later holds fail. It is for a child of `fork`, where the present ones will never end.
  void abandon() noexcept { holds_.fetch_or(LIFTED); }

 private:
  static constexpr std::uint32_t LIFTED = 1U << 31;

  T& object_;
  Atomic<std::uint32_t> holds_{0};
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
