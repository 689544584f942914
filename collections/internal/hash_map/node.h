#pragma once

#include <cstddef>
#include <memory>

#include "juc/collections/internal/hash_map/object_box.h"
#include "juc/collections/internal/hash_map/retired.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/monitor.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

// A negative hash says that the first node of a bin is no entry, and which kind it is.

/// The bin has been moved to a larger table.
/// @java ConcurrentHashMap#MOVED
inline constexpr int MOVED = -1;
/// @java ConcurrentHashMap#TREEBIN
inline constexpr int TREEBIN = -2;
/// A function is computing the first entry of this bin.
/// @java ConcurrentHashMap#RESERVED
inline constexpr int RESERVED = -3;
/// @java ConcurrentHashMap#HASH_BITS
inline constexpr int HASH_BITS = 0x7fffffff;

/// An entry, or with the hash RESERVED a placeholder.
///
/// A node owns neither its key nor its value. A resize gives them to a copy of the node, and it is
/// the call that removes an entry which lets go of them.
/// @java ConcurrentHashMap.Node
/// @java ConcurrentHashMap.ReservationNode
struct Node : Retired {
  /// @java ConcurrentHashMap.Node#Node(int,K,V)
  /// @java ConcurrentHashMap.Node#Node(int,K,V,Node)
  /// @omits this: One constructor serves.
  Node(int spreadHash, Word keyWord, Word value, Node* successor) noexcept
      : hash(spreadHash), key(keyWord), val(value), next(successor) {}

  /// @java ConcurrentHashMap.Node#hash
  const int hash;
  /// That of a bin's first node guards every change to the bin.
  Monitor monitor;
  /// @java ConcurrentHashMap.Node#key
  const Word key;
  /// @java ConcurrentHashMap.Node#val
  Atomic<Word> val;
  /// It stays as it is when the node is removed, so a reader that stands here can go on.
  /// @java ConcurrentHashMap.Node#next
  Atomic<Node*> next;
};

struct Table;

/// @java ConcurrentHashMap.ForwardingNode
struct ForwardingNode : Node {
  /// @java ConcurrentHashMap.ForwardingNode#ForwardingNode(Node[])
  /// @pairs super=Node
  /// @omits nextTable: Each table has one such node from the start, and `transfer` sets this.
  ForwardingNode() noexcept : Node(MOVED, 0, 0, nullptr) {}

  /// Set before any bin names this node.
  /// @java ConcurrentHashMap.ForwardingNode#nextTable
  Table* nextTable = nullptr;
};

/// Java's `Node[]`. When every bin has been moved, the bins are freed. This header stays as long as
/// the map does, so a parked thread or an iterator can keep pointing to it.
struct Table : Retired {
  struct Bin {
    Atomic<Node*> first{nullptr};
  };

  explicit Table(int count)
      : length(count), storage(new Bin[static_cast<std::size_t>(count)]), bins(storage.get()) {}

  /// A power of two.
  const int length;
  std::unique_ptr<Bin[]> storage;  // NOLINT(modernize-avoid-c-arrays): of atomics.
  /// Null once all are `forwarding`.
  Atomic<Bin*> bins;
  ForwardingNode forwarding;
};

/// @java ConcurrentHashMap#tabAt(Node[],int)
/// @pairs getReferenceAcquire=bins
inline Node* tabAt(Table& table, int index) noexcept {
  Table::Bin* bins = table.bins.load();
  return bins != nullptr ? bins[index].first.load() : &table.forwarding;
}

/// @java ConcurrentHashMap#casTabAt(Node[],int,Node,Node)
inline bool casTabAt(Table& table, int index, Node* expected, Node* update) noexcept {
  Table::Bin* bins = table.bins.load();
  return bins != nullptr && bins[index].first.compare_exchange_strong(expected, update);
}

/// The caller holds the bin's lock, or that of the bin which it is being moved from.
/// @java ConcurrentHashMap#setTabAt(Node[],int,Node)
/// @deviation Java's store only releases. One that unlinks a node must be sequentially consistent
/// here, so that it comes before the search for readers.
/// @pairs putReferenceRelease=storage
inline void setTabAt(Table& table, int index, Node* node,
                     std::memory_order order = std::memory_order_seq_cst) noexcept {
  table.storage[static_cast<std::size_t>(index)].first.store(node, order);
}

/// Asks the processor for the nodes that a resize will come to soon, on its way down from `index`.
inline void fetchAhead(Table& table, int index) noexcept {
  constexpr int DISTANCE = 8;
  if (index < 2 * DISTANCE) return;
  __builtin_prefetch(tabAt(table, index - 2 * DISTANCE), 1);
  if (const Node* first = tabAt(table, index - DISTANCE)) __builtin_prefetch(first->next.load());
}

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
