#pragma once

#include <cstdint>

#include "juc/internal/memory/epochs.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/queues/internal/patience.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A consumer's section in a queue that has no lock: what it can do with an element, and what it
/// has got. Java needs none of this, since it takes a reference with one compare-and-set.
class Taker : public Section {
 public:
  enum Outcome : std::uint8_t {
    /// The element is gone from the queue, and nobody else is using it.
    OWNS,
    /// It is gone, and the consumer is one of its holders.
    SHARES,
    /// It is still in the queue, until the consumer ends its claim.
    CLAIMS,
    /// The consumer has nothing yet, since another thread is moving, copying or comparing it.
    KEPT_BRIEFLY,
    /// The consumer has nothing yet, since a predicate is looking at it and it cannot be copied.
    KEPT_BY_CALLBACK,
  };

  Taker(bool copies, bool throws) noexcept
      : Section(currentReader()), mayCopy(copies), mayThrow(throws) {}

  [[nodiscard]] bool claims() const noexcept { return mayThrow || isDraining; }
  /// Whether the element that it has just got has left the queue for good.
  [[nodiscard]] bool hasRemoved() const noexcept { return outcome <= SHARES; }

  /// Returns the node that `find` gives, asking again for as long as others keep its element. If a
  /// callback does, it gives null once its Patience has run out.
  template <class Find>
  auto* insist(Nanos deadline, Find find) {
    auto* node = find();
    if (outcome < KEPT_BRIEFLY) return node;
    Backoff backoff;
    for (Patience patience(deadline); outcome >= KEPT_BRIEFLY; node = find()) {
      leave();
      if (outcome == KEPT_BRIEFLY) {
        backoff.pause();
      } else if (!patience.pause()) {
        return decltype(node)();
      }
      outcome = OWNS;
      enter();
    }
    return node;
  }

  /// Whether a copy can stand in for a move, since neither throws.
  const bool mayCopy;
  /// Whether a move may throw, and the element must then stay in the queue.
  const bool mayThrow;
  /// Whether the element is for a `drainTo` target, which may refuse it.
  bool isDraining = false;

  Outcome outcome = OWNS;
  /// Whether there were no other holders.
  bool isAlone = true;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
