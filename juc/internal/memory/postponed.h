#pragma once

/// @file
/// Dropping the head of a long chain of counted objects would recurse once for each of them, and
/// the chain may run through a user's captures, where no loop of ours can follow it. So such work
/// goes only so deep. The rest is put on a list, which the outermost call then works through.

#include <utility>

#include "juc/internal/platform/thread_locals.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Work that may set off more of its kind.
class Postponed {
 public:
  /// Makes the calls in its scope the outermost, for a caller that may go on to wait for their
  /// effect.
  class Afresh {
   public:
    Afresh() noexcept
        : depth_(std::exchange(threadLocals().depth, 0)),
          postponed_(std::exchange(threadLocals().postponed, nullptr)) {}
    Afresh(const Afresh&) = delete;
    Afresh& operator=(const Afresh&) = delete;
    ~Afresh() {
      threadLocals().depth = depth_;
      threadLocals().postponed = postponed_;
    }

   private:
    const int depth_;
    Postponed* const postponed_;
  };

  /// Calls `work.proceed()` on this thread: at once, or else before the outermost such call
  /// returns.
  template <class Work>
  static void proceedSoon(Work& work) noexcept {
    ThreadLocals& locals = threadLocals();
    if (locals.depth == MAX_DEPTH) {
      work.nextPostponed_ = std::exchange(locals.postponed, &work);
      return;
    }
    ++locals.depth;
    work.proceed();
    while (locals.postponed != nullptr && locals.depth == 1) {
      std::exchange(locals.postponed, locals.postponed->nextPostponed_)->proceed();
    }
    --locals.depth;
  }

 protected:
  Postponed() = default;
  ~Postponed() = default;

  /// It may destroy this object.
  virtual void proceed() noexcept = 0;

 private:
  static constexpr int MAX_DEPTH = 32;

  Postponed* nextPostponed_ = nullptr;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
