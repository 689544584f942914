#include "juc/queues/internal/dual_queue_node.h"

#include "juc/internal/platform/backoff.h"

namespace juc::internal::linked_transfer {

template <class Change>
bool Node::changeUnlessMatched(std::uint32_t busy, Change change) noexcept {
  std::uint32_t status = status_.load();
  for (Backoff backoff; (status & MATCHED) == 0;) {
    if ((status & busy) != 0) {
      backoff.pause();
      status = status_.load();
    } else if (status_.compare_exchange_weak(status, change(status))) {
      return true;
    }
  }
  return false;
}

bool Node::tryMatch(const Ref<Node>& data) noexcept {
  if (casItem(data)) {
    waiter.unpark();
    return true;
  }
  return false;
}

bool Node::tryTake() noexcept {
  if (!changeUnlessMatched(CLAIMED, [](std::uint32_t status) { return status | MATCHED; }))
    return false;
  awaitNoLookers();
  return true;
}

// A claim waits for lookers *before* it is made. One of them may be about to look again, from its
// predicate, and would then wait for the claim in turn.
bool Node::tryClaim() noexcept {
  return changeUnlessMatched(~MATCHED, [](std::uint32_t /*status*/) { return CLAIMED; });
}

void Node::endClaim(bool matched) noexcept {
  status_.store(matched ? MATCHED : 0);
  if (matched) waiter.unpark();
}

bool Node::tryLook() noexcept {
  return changeUnlessMatched(CLAIMED, [](std::uint32_t status) { return status + 1; });
}

void Node::awaitNoLookers() const noexcept {
  for (Backoff backoff; (status_.load() & ~MATCHED) != 0;) backoff.pause();
}

}  // namespace juc::internal::linked_transfer
