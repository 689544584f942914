#include "juc/internal/memory/block_cache.h"

#include <mutex>

#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc::internal {
namespace {

using Block = BlockCache::Block;

/// Full batches of one size.
struct Shelf {
  Mutex mutex;
  /// Written under the mutex. Relaxed, since a read outside it is only a hint.
  Atomic<std::size_t> count{0};
  std::array<Block*, 64> batches{};

  bool put(Block* batch) noexcept {
    if (count.load(std::memory_order_relaxed) == batches.size()) return false;
    const std::lock_guard guard(mutex);
    const std::size_t index = count.load(std::memory_order_relaxed);
    if (index == batches.size()) return false;
    batches[index] = batch;
    count.store(index + 1, std::memory_order_relaxed);
    return true;
  }

  Block* take() noexcept {
    if (count.load(std::memory_order_relaxed) == 0) return nullptr;
    const std::lock_guard guard(mutex);
    const std::size_t left = count.load(std::memory_order_relaxed);
    if (left == 0) return nullptr;
    count.store(left - 1, std::memory_order_relaxed);
    return batches[left - 1];
  }
};

struct Depot {
  void onFork(Fork moment) noexcept {
    for (Shelf& shelf : shelves) holdAcross(moment, shelf.mutex);
  }

  std::array<Shelf, BlockCache::CLASSES> shelves;
};

constinit ProcessWide<Depot> depot("block depot");

void freeBlocks(Block* block) noexcept {
  while (block != nullptr) ::operator delete(std::exchange(block, block->next));
}

}  // namespace

void BlockCache::attach() noexcept {
  if (mayRecycleMemory()) threadLocals().cache = this;
}

void BlockCache::detach() noexcept {
  if (threadLocals().cache != nullptr) std::exchange(threadLocals().cache, nullptr)->freeLists();
}

void BlockCache::trim() noexcept {
  if (threadLocals().cache != nullptr) threadLocals().cache->freeLists();
  for (Shelf& shelf : depot->shelves) {
    for (Block* batch = shelf.take(); batch != nullptr; batch = shelf.take()) freeBlocks(batch);
  }
}

void BlockCache::freeLists() noexcept {
  for (List& list : lists_) {
    freeBlocks(list.first);
    freeBlocks(list.spare);
    list = {};
  }
}

void* BlockCache::allocateSlowly(std::size_t sizeClass) {
  if (threadLocals().cache != nullptr) {
    List& list = threadLocals().cache->lists_[sizeClass];
    Block* batch = list.spare != nullptr ? std::exchange(list.spare, nullptr)
                                         : depot->shelves[sizeClass].take();
    if (batch != nullptr) {
      list.first = batch->next;
      list.length = BATCH - 1;
      return batch;
    }
  }
  return ::operator new(8 * sizeClass);
}

void BlockCache::setBatchAside(List& list, std::size_t sizeClass) noexcept {
  Block* surplus = std::exchange(list.spare, std::exchange(list.first, nullptr));
  list.length = 0;
  if (surplus != nullptr && !depot->shelves[sizeClass].put(surplus)) freeBlocks(surplus);
}

}  // namespace juc::internal
