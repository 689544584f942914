#include "juc/collections/internal/hash_map/collector.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <new>
#include <utility>

#include "juc/collections/internal/hash_map/node.h"
#include "juc/collections/internal/hash_map/tree_bin.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/process.h"

namespace juc::internal::hash_map {
namespace {

/// How many blocks are worth a search for readers. For a tool that looks for a use after free,
/// each is freed as early as it can be.
std::size_t batchFor(const Collector::Lane* lane) noexcept {
  return !mayRecycleMemory() ? 1 : lane != nullptr ? NodePool::CHAIN : 16;
}

}  // namespace

void Collector::adopt(int family) noexcept {
  int known = 0;
  if (!family_.compare_exchange_strong(known, family) && known != family) failOnForeignObject();
}

bool Collector::awaitCalls() const noexcept {
  const Hazard::Mark inCallback = Hazard::markOf(this) | IN_CALLBACK;
  for (Backoff backoff; Hazard::isAnyInside(this); backoff.pause()) {
    if (Hazard::any([&](Hazard& hazard) { return hazard.inside.load() == inCallback; }))
      return false;
  }
  return true;
}

void Collector::disposeAll() noexcept {
  young_.takeAll(old_);
  for (LaneList& list : lanes_) {
    for (Lane* lane = list.first.load(); lane != nullptr; delete std::exchange(lane, lane->next))
      young_.takeAll(lane->retired);
  }
  dispose(young_);
  nodes.freeSlabs();
}

Collector::Lane* Collector::addLane(std::size_t hazard) noexcept {
  if (!isContended_.load() && !nodes.isLarge()) return nullptr;
  try {
    auto lane = std::make_unique<Lane>();
    lane->hazard = hazard;
    const std::lock_guard guard(mutex_);
    Atomic<Lane*>& first = lanes_[hazard % lanes_.size()].first;
    lane->next = first.load();
    first.store(lane.get());
    return lane.release();
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

bool Collector::retire(RetiredList& blocks, Lane* lane) noexcept {
  if (lane != nullptr) {
    lane->retired.takeAll(blocks);
    return lane->retired.size() >= batchFor(lane);
  }
  std::unique_lock guard(mutex_, std::try_to_lock);
  if (!guard) {
    isContended_.store(true);
    guard.lock();
  }
  young_.takeAll(blocks);
  return young_.size() >= batchFor(nullptr);
}

void Collector::hurry(Lane* lane) noexcept {
  const std::lock_guard guard(mutex_);
  if (lane != nullptr) young_.takeAll(lane->retired);
  flipsOwed_.store(2);
}

bool Collector::mayFlip() const noexcept {
  const Hazard::Mark behind = announcement() ^ 1;
  return !Hazard::any([&](Hazard& hazard) { return hazard.inside.load() == behind; });
}

void Collector::collect(Lane* lane) noexcept {
  RetiredList unread;
  {
    const std::lock_guard guard(mutex_);
    if (lane != nullptr) young_.takeAll(lane->retired);
    // Each flip takes a cache line from every reader, so one at a time is the rule.
    const int owed = flipsOwed_.load();
    for (int flips = owed != 0 || !mayRecycleMemory() ? 2 : 1; flips > 0 && mayFlip(); --flips) {
      epoch_.store(epoch_.load() ^ 1);
      unread.takeAll(old_);
      old_.takeAll(young_);
      if (isInAHurry()) flipsOwed_.fetch_sub(1);
    }
  }
  dispose(unread);
}

void Collector::dispose(RetiredList& blocks) noexcept {
  NodePool::Returns returns(nodes);
  blocks.drain([&](Retired& block, Retired::Kind kind) {
    switch (kind) {
      case Retired::Kind::NODE:
        std::destroy_at(&static_cast<Node&>(block));
        return returns.add(&block);
      case Retired::Kind::TREE_NODE:
        return delete &static_cast<TreeNode&>(block);
      case Retired::Kind::TREE_BIN:
        return delete &static_cast<TreeBin&>(block);
      case Retired::Kind::BINS:
        return static_cast<Table&>(block).storage.reset();
      case Retired::Kind::KEY:
        if (types.keys->lingers) static_cast<ObjectBox&>(block).release(*types.keys);
        return static_cast<ObjectBox&>(block).unpin(*types.keys);
      case Retired::Kind::VALUE:
        return static_cast<ObjectBox&>(block).unpin(*types.values);
    }
  });
}

}  // namespace juc::internal::hash_map
