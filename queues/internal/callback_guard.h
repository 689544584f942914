#pragma once

#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc::internal {

/// One entry of a thread's list of the queues that are calling its code back.
struct CallbackFrame {
  const void* guard;
  const CallbackFrame* outer;
};

/// Notices a callback that changes the queue which is calling it.
///
/// A predicate, an `==` or a `drainTo` target runs with the queue's lock held, in the middle of a
/// walk over the elements. The lock is reentrant, so it would let that callback free the very
/// element that the walk stands on.
class CallbackGuard {
 public:
  /// Marks the calling thread as running callbacks.
  class Scope {
   public:
    explicit Scope(const CallbackGuard& guard) noexcept
        : frame_{&guard, std::exchange(threadLocals().callbacks, &frame_)} {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { threadLocals().callbacks = frame_.outer; }

   private:
    const CallbackFrame frame_;
  };

  /// @throws ConcurrentModificationException if the calling thread is inside a Scope.
  [[gnu::always_inline]] void forbid(const char* operation) const {
    for (const CallbackFrame* frame = threadLocals().callbacks; frame != nullptr;
         frame = frame->outer) {
      if (frame->guard == this) throwReentered(operation);
    }
  }

 private:
  [[noreturn]] static void throwReentered(const char* operation);
};

}  // namespace juc::internal
