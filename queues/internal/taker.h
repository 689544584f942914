#pragma once

#include <cstdint>

#include "juc/internal/memory/epochs.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/queues/internal/element_node.h"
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
    /// The consumer has nothing yet, since another thread has claimed it.
    KEPT_BRIEFLY,
    /// The consumer has nothing yet, since a predicate is looking at it and it cannot be copied.
    KEPT_BY_CALLBACK,
  };

  Taker(bool copies, bool throws) noexcept
      : Section(currentReader()), mayCopy(copies), mayThrow(throws) {}

  [[nodiscard]] bool claims() const noexcept { return mayThrow || isDraining; }
  /// Whether the element that it has just got has left the queue for good.
  [[nodiscard]] bool hasRemoved() const noexcept { return outcome <= SHARES; }

  /// Returns the node that `find` gives, once the caller may use its element. It gives null instead
  /// when its Patience has run out. With a deadline of zero, that happens only beside a callback.
  template <class Find>
  auto* insist(Nanos deadline, Find find) {
    auto* node = find();
    if (outcome == OWNS) return node;
    Patience beside(deadline);
    Patience briefly(deadline == 0 ? FOREVER : deadline, /*interruptible=*/deadline != 0);
    for (; outcome >= KEPT_BRIEFLY; node = find()) {
      leave();
      if (!(outcome == KEPT_BRIEFLY ? briefly : beside).pause()) return decltype(node)();
      outcome = OWNS;
      enter();
    }
    return isAlone || mayCopy || outwaitHolders(*node, briefly) ? node : nullptr;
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

 private:
  /// For a claim. If it gives up, it ends that.
  bool outwaitHolders(ElementNode& node, Patience& patience) noexcept {
    claimed_ = Pin(&node);
    leave();
    while (node.holds() != ElementNode::BRIEF) {
      if (patience.pause()) continue;
      node.abandonMove();
      return false;
    }
    return true;
  }

  Pin<ElementNode> claimed_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
