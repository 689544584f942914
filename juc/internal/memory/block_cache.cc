#include "juc/internal/memory/block_cache.h"

#include <algorithm>
#include <cstdlib>
#include <mutex>

#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc::internal {
namespace {

using Block = BlockCache::Block;

/// A list's blocks. They were probably freed on another core, so their lines have a long way to
/// come. With all the addresses at hand, they can come together.
using Batch = std::array<Block*, BlockCache::BATCH>;

/// Full batches of one size.
struct Shelf {
  /// About what a producer makes in one time slice, while its consumer cannot run.
  static constexpr std::size_t MOST_BYTES = std::size_t{1} << 20;

  Mutex mutex;
  /// Written under the mutex. Relaxed, since a read outside it is only a hint.
  Atomic<std::size_t> count{0};
  /// From `malloc`, since a replaced `operator new` might call back in. Null until it is needed.
  Batch* batches = nullptr;

  bool put(Block* block, std::size_t size) noexcept {
    const std::size_t capacity = MOST_BYTES / (BlockCache::BATCH * std::max<std::size_t>(size, 32));
    if (count.load(std::memory_order_relaxed) == capacity) return false;
    const std::lock_guard guard(mutex);
    if (batches == nullptr) batches = static_cast<Batch*>(std::malloc(capacity * sizeof(Batch)));
    const std::size_t index = count.load(std::memory_order_relaxed);
    if (batches == nullptr || index == capacity) return false;
    for (Block*& place : batches[index]) place = std::exchange(block, block->next);
    count.store(index + 1, std::memory_order_relaxed);
    return true;
  }

  Block* take(std::size_t size) noexcept {
    if (count.load(std::memory_order_relaxed) == 0) return nullptr;
    const std::lock_guard guard(mutex);
    const std::size_t left = count.load(std::memory_order_relaxed);
    if (left == 0) return nullptr;
    count.store(left - 1, std::memory_order_relaxed);
    for (const Block* block : batches[left - 1]) {
      prefetchForWriting(block);
      prefetchForWriting(reinterpret_cast<const std::byte*>(block) + size - 1);
    }
    return batches[left - 1].front();
  }

  void freeIfEmpty() noexcept {
    const std::lock_guard guard(mutex);
    if (count.load(std::memory_order_relaxed) == 0) std::free(std::exchange(batches, nullptr));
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
    for (Block* batch = shelf.take(1); batch != nullptr; batch = shelf.take(1)) freeBlocks(batch);
    shelf.freeIfEmpty();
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
                                         : depot->shelves[sizeClass].take(8 * sizeClass);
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
  if (surplus != nullptr && !depot->shelves[sizeClass].put(surplus, 8 * sizeClass))
    freeBlocks(surplus);
}

}  // namespace juc::internal
