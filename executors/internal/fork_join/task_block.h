#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include "juc/internal/memory/block_cache.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/memory/postponed.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

class ForkJoinTaskBase;

namespace internal::fork_join {

/// The memory of a task, which lies right behind it, and the count of that task's holders.
///
/// The last holder destroys the task. The block usually goes straight back to the cache, and the
/// next `makeTask` gets the same address. But a thief reads a slot first and clears it later, by a
/// compare-and-set that would take such a new task for the old one. So a block that a thief may
/// have seen is *exposed*, and is freed only once that thief's Section has ended.
class TaskBlock final : Retirable, public Postponed {
 public:
  /// A block with one holder, and room for a `T` at `placeFor<T>()`.
  template <class T>
  static TaskBlock* make() {
    constexpr std::size_t SLACK = alignof(T) > alignof(TaskBlock) ? alignof(T) : 0;
    constexpr std::size_t SIZE = sizeof(TaskBlock) + SLACK + sizeof(T);
    return ::new (BlockCache::allocate(SIZE)) TaskBlock(SIZE);
  }

  template <class T>
  void* placeFor() noexcept {
    auto* end = reinterpret_cast<std::byte*>(this + 1);
    if constexpr (alignof(T) <= alignof(TaskBlock)) return end;
    return end + -reinterpret_cast<std::uintptr_t>(end) % alignof(T);
  }

  /// For a caller that is a holder already.
  void retain() noexcept {
    // Relaxed: whichever store hands the new hold to another thread orders this before its release.
    holders_.fetch_add(1, std::memory_order_relaxed);
  }

  /// For a thread that has found the block in a slot. Fails if the task has been destroyed.
  [[nodiscard]] bool tryRetain() noexcept;

  [[gnu::always_inline]] void release() noexcept {
    // The only holder need not write, unless a thread could be in `tryRetain`.
    if ((holders_.load() == 1 && !isExposed()) || holders_.fetch_sub(1) == 1) proceedSoon(*this);
  }

  /// For a caller that has another hold. Relaxed: the release of that one carries this along.
  void releaseSpare() noexcept { holders_.fetch_sub(1, std::memory_order_relaxed); }

  /// Relaxed: the caller's `release` comes later, and carries this along.
  void expose() noexcept { exposed_.store(true, std::memory_order_relaxed); }

  /// Frees a block that has no task.
  void dispose() noexcept override;

  ForkJoinTaskBase* task = nullptr;

 private:
  friend class internal::Postponed;

  explicit TaskBlock(std::size_t size) noexcept
      : words_(static_cast<std::uint8_t>(size / 8 < 255 ? (size + 7) / 8 : 255)) {}

  [[nodiscard]] bool isExposed() const noexcept { return exposed_.load(std::memory_order_relaxed); }

  /// Destroys the task.
  void proceed() noexcept override;

  Atomic<std::uint32_t> holders_{1};
  Atomic<bool> exposed_{false};
  /// The block's size. The cache treats all the large ones alike.
  const std::uint8_t words_;
};

}  // namespace internal::fork_join
}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
