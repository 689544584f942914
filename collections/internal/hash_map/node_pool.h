#pragma once

#include <cstddef>

#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// The memory of one map's nodes. `operator new` would add a fifth to each, so they are cut from
/// slabs. Like the table, those are kept until the map is destroyed. Under a tool that must see
/// every allocation, each node has its own.
class NodePool {
 public:
  /// A free node's memory. A *chain* is a list of them that one thread can use without a lock.
  struct Free {
    Free* next;
    Free* nextChain;
  };

  /// The longest chain, and the largest slab.
  static constexpr std::size_t CHAIN = 128;

  /// Gathers freed nodes into chains, and gives those to the pool.
  class Returns {
   public:
    explicit Returns(NodePool& pool) noexcept : pool_(pool) {}
    Returns(const Returns&) = delete;
    Returns& operator=(const Returns&) = delete;
    ~Returns() { pool_.giveChain(chain_); }

    void add(void* memory) noexcept;

   private:
    NodePool& pool_;
    Free* chain_ = nullptr;
    std::size_t length_ = 0;
  };

  NodePool() noexcept = default;
  NodePool(const NodePool&) = delete;
  NodePool& operator=(const NodePool&) = delete;

  /// A chain of at least one node, and with `onlyOne` of exactly one.
  Free* take(bool onlyOne);
  void giveChain(Free* chain) noexcept;
  /// The last call.
  void freeSlabs() noexcept;

  /// Whether the map is so large that a chain per thread is little beside it.
  [[nodiscard]] bool isLarge() const noexcept { return capacity_.load() >= 4 * CHAIN; }

 private:
  struct alignas(8) Slab {
    Slab* next;
  };

  void grow();

  Mutex mutex_;  ///< Guards the two lists.
  Free* chains_ = nullptr;
  Slab* slabs_ = nullptr;
  Atomic<std::size_t> capacity_{0};
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
