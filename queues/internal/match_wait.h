#pragma once

#include <optional>

#include "juc/internal/platform/platform.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/threads/blocker.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// How long a thread in a dual stack or queue waits for its counterpart.
class MatchWait {
 public:
  static MatchWait never() noexcept { return MatchWait(0); }
  static MatchWait forEver() noexcept { return MatchWait(std::nullopt); }
  static MatchWait atMost(Timeout timeout) noexcept;

  /// Whether the thread must not even queue.
  [[nodiscard]] bool isImmediate() const noexcept { return deadline_ == 0; }

  /// Returns true once `isMatched`, and false if the time runs out or the thread is interrupted. It
  /// leaves the interrupt flag alone. A thread that is `atFront` is next to be matched, so it hangs
  /// on for a moment before it parks.
  /// @deviation Java has this loop in each of the three algorithms. Each stores its thread in the
  /// node only just before it parks; here a node has its thread from the start.
  [[nodiscard]] bool await(FunctionRef<bool()> isMatched, bool atFront, BlockerArgument blocker,
                           Expecting expecting = Expecting::HAND_OFF) const;

 private:
  explicit MatchWait(std::optional<Nanos> deadline) noexcept : deadline_(deadline) {}

  std::optional<Nanos> deadline_;
};

/// Tells a wait that was interrupted from one that ran out of time.
/// @throws InterruptedException if the flag is set, after clearing it.
void throwIfInterrupted();

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
