#include "juc/queues/internal/dual_queue_node.h"

#include "juc/internal/platform/backoff.h"

namespace juc::internal::linked_transfer {

Collected* Node::freezeEdges() noexcept { return next.freeze(); }

WaitingNode::~WaitingNode() = default;

bool WaitingNode::tryCancel() noexcept {
  if (!isData) {
    Node* expected = nullptr;
    return item.compare_exchange_strong(expected, this);
  }
  // A consumer may be trying a move that can throw.
  for (Backoff backoff; !isGone(); backoff.pause()) {
    if (tryRemove()) return true;
  }
  return false;
}

}  // namespace juc::internal::linked_transfer
