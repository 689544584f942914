#include "juc/queues/internal/element_node.h"

#include "juc/internal/platform/backoff.h"
#include "juc/queues/internal/taker.h"

namespace juc::internal {

bool ElementNode::tryTake(Taker& taker) noexcept {
  std::uint32_t status = 0;
  if (taker.claims() || !status_.compare_exchange_strong(status, GONE)) return tryTakeSlowly(taker);
  taker.outcome = Taker::OWNS;
  return true;
}

bool ElementNode::tryTakeSlowly(Taker& taker) noexcept {
  for (std::uint32_t status = status_.load(); (status & GONE) == 0;) {
    if ((status & DRAINING) != 0) {
      if (status_.compare_exchange_weak(status, status | GONE)) return false;
      continue;
    }
    const std::uint32_t holds = status & HOLDS;
    const bool mustWait = holds != 0 && !taker.mayCopy;
    if ((status & MOVING) != 0 || (mustWait && holds >= LASTING)) {
      taker.outcome = holds >= LASTING ? Taker::KEPT_BY_CALLBACK : Taker::KEPT_BRIEFLY;
      return true;
    }
    // A claim also keeps new holders away, who could otherwise starve the consumer.
    const std::uint32_t claim = taker.isDraining             ? DRAINING
                                : taker.mayThrow || mustWait ? MOVING
                                                             : GONE;
    if (status_.compare_exchange_weak(status, status + claim + BRIEF)) {
      taker.outcome = claim == GONE ? Taker::SHARES : Taker::CLAIMS;
      taker.isAlone = holds == 0;
      return true;
    }
  }
  stepAside();
  return false;
}

bool ElementNode::tryAdd(std::uint32_t amount) noexcept {
  for (std::uint32_t status = status_.load(); (status & ~HOLDS) == 0;) {
    if (status_.compare_exchange_weak(status, status + amount)) return true;
  }
  return false;
}

bool ElementNode::endClaim(bool taken) noexcept {
  std::uint32_t status = status_.load();
  while (!status_.compare_exchange_weak(status, (status & (GONE | HOLDS)) | (taken ? GONE : 0))) {
  }
  return taken || (status & GONE) != 0;
}

void ElementNode::dispose() noexcept {
  const std::size_t size = std::size_t{8} * words_;
  this->~ElementNode();
  BlockCache::deallocate(this, size);
}

}  // namespace juc::internal
