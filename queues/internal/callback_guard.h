#pragma once

#include "juc/internal/current_thread.h"
#include "juc/internal/platform.h"

namespace juc::internal {

/// Notices a callback that changes the queue which is calling it.
///
/// A predicate, an `==` or a `drainTo` target runs with the queue's lock held, in the middle of a
/// walk over the elements. The lock is reentrant, so it would let that callback free the very
/// element that the walk stands on.
class CallbackGuard {
 public:
  /// Marks the calling thread, which holds the queue's lock, as running callbacks.
  class Scope {
   public:
    explicit Scope(CallbackGuard& guard) noexcept : guard_(guard), outer_(guard.caller()) {
      guard.setCaller(currentThreadId());
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { guard_.setCaller(outer_); }

   private:
    CallbackGuard& guard_;
    const ThreadId outer_;
  };

  /// @throws ConcurrentModificationException if the calling thread is inside a Scope.
  void forbid(const char* operation) const {
    const ThreadId thread = caller();
    if (thread != NO_THREAD && thread == currentThreadId()) throwReentered(operation);
  }

 private:
  // Relaxed: the queue's lock orders the stores, and a reader only looks for its own.
  [[nodiscard]] ThreadId caller() const noexcept { return caller_.load(std::memory_order_relaxed); }
  void setCaller(ThreadId thread) noexcept { caller_.store(thread, std::memory_order_relaxed); }

  [[noreturn]] static void throwReentered(const char* operation);

  Atomic<ThreadId> caller_{NO_THREAD};
};

}  // namespace juc::internal
