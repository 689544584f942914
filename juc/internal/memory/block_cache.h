#pragma once

/// @file
/// Recycles the small blocks that nodes and tasks live in.
///
/// Most of them are allocated by one thread and freed by another, which is `malloc`'s worst case
/// and costs a collector nothing. So each thread keeps a short list of free blocks per size. One
/// that has too many hands a batch to a shared depot, and one that has none takes a batch from
/// there. The lists and the depot are bounded, and what does not fit goes back to `operator
/// delete`.

#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/thread_locals.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// One thread's lists.
class BlockCache {
 public:
  /// Class `n` has blocks of `8n` bytes. `operator new` aligns a block for any object of its size,
  /// and for no other: one of 40 bytes need not suit an object of 32.
  static constexpr std::size_t CLASSES = 40;
  static constexpr int BATCH = 32;

  struct Block {
    Block* next;
  };

  BlockCache() = default;
  BlockCache(const BlockCache&) = delete;
  BlockCache& operator=(const BlockCache&) = delete;

  /// Makes this the calling thread's cache, unless the build checks each allocation.
  void attach() noexcept;

  /// Frees the calling thread's blocks and the depot's.
  static void trim() noexcept;

  /// Frees the calling thread's blocks, and has it do without a cache from now on.
  static void detach() noexcept;

  static void* allocate(std::size_t size) {
    const std::size_t sizeClass = classOf(size);
    if (sizeClass >= CLASSES) return ::operator new(size);
    BlockCache* cache = threadLocals().cache;
    if (cache == nullptr || cache->lists_[sizeClass].first == nullptr)
      return allocateSlowly(sizeClass);
    List& list = cache->lists_[sizeClass];
    --list.length;
    return std::exchange(list.first, list.first->next);
  }

  static void deallocate(void* memory, std::size_t size) noexcept {
    const std::size_t sizeClass = classOf(size);
    BlockCache* cache = threadLocals().cache;
    if (sizeClass >= CLASSES || cache == nullptr) return ::operator delete(memory);
    List& list = cache->lists_[sizeClass];
    if (list.length == BATCH) setBatchAside(list, sizeClass);
    list.first = new (memory) Block{list.first};
    ++list.length;
  }

 private:
  struct List {
    Block* first = nullptr;
    int length = 0;
    /// A full batch, so that a thread which hovers at the limit does not keep going to the depot.
    Block* spare = nullptr;
  };

  static constexpr std::size_t classOf(std::size_t size) noexcept { return (size + 7) / 8; }
  static void* allocateSlowly(std::size_t sizeClass);
  static void setBatchAside(List& list, std::size_t sizeClass) noexcept;
  void freeLists() noexcept;

  std::array<List, CLASSES> lists_;
};

/// A base that has `new` and `delete` use the cache.
struct Recycled {
  static void* operator new(std::size_t size) { return BlockCache::allocate(size); }
  static void operator delete(void* memory, std::size_t size) noexcept {
    BlockCache::deallocate(memory, size);
  }
  static void* operator new(std::size_t size, std::align_val_t alignment) {
    return ::operator new(size, alignment);
  }
  static void operator delete(void* memory, std::size_t /*size*/,
                              std::align_val_t alignment) noexcept {
    ::operator delete(memory, alignment);
  }
};

template <class T>
struct RecyclingAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)

  RecyclingAllocator() = default;
  template <class Other>
  RecyclingAllocator(RecyclingAllocator<Other> /*other*/) noexcept {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(BlockCache::allocate(count * sizeof(T)));
  }
  void deallocate(T* memory, std::size_t count) noexcept {
    BlockCache::deallocate(memory, count * sizeof(T));
  }
  bool operator==(const RecyclingAllocator&) const = default;
};

/// `std::make_shared` through the cache.
template <class T, class... Arguments>
std::shared_ptr<T> makeShared(Arguments&&... arguments) {
  if constexpr (alignof(T) > __STDCPP_DEFAULT_NEW_ALIGNMENT__) {
    return std::make_shared<T>(std::forward<Arguments>(arguments)...);
  } else {
    return std::allocate_shared<T>(RecyclingAllocator<T>(), std::forward<Arguments>(arguments)...);
  }
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
