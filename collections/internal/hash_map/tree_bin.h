#pragma once

#include "juc/collections/internal/hash_map/call.h"
#include "juc/collections/internal/hash_map/tree_node.h"
#include "juc/internal/platform/synchronized.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// The first node of a bin that has become a tree. Rotations change the root, and the node whose
/// monitor guards the bin must not change, so this one stands in front.
///
/// A rotation would lead a reader astray. So readers count themselves in `lockState`, and the
/// writer waits for them. A reader never waits: while there is a writer, it walks the list instead.
/// @java ConcurrentHashMap.TreeBin
/// @pairs LOCKSTATE=lockState WAITERTHREAD=waiter equals=matches compareComparables=compare
struct TreeBin final : Node {
  /// @java ConcurrentHashMap.TreeBin#WRITER
  static constexpr int WRITER = 1;
  /// The writer is waiting for readers to leave.
  /// @java ConcurrentHashMap.TreeBin#WAITER
  static constexpr int WAITER = 2;
  /// One reader.
  /// @java ConcurrentHashMap.TreeBin#READER
  static constexpr int READER = 4;

  /// Builds the tree for a list. If a comparison throws, the nodes are still the caller's.
  /// @java ConcurrentHashMap.TreeBin#TreeBin(TreeNode)
  /// @pairs super=Node
  /// @omits kc, left: The compiler knows whether keys have an order, and a new node has no
  /// children.
  /// @omits next: The loop reads it, since nothing changes it meanwhile.
  TreeBin(Call& call, TreeNode* list);

  /// @java ConcurrentHashMap.TreeBin#find(int,Object)
  /// @omits *: No key is null, and a loop tests its node at the top.
  Node* find(Call& call, const Key& wanted);

  /// Returns the key's entry if it has one, and otherwise adds one and returns null.
  /// @java ConcurrentHashMap.TreeBin#putTreeVal(int,K,V)
  /// @omits root, kc: A tree is never empty, since a small one becomes a list again.
  /// @omits *: There is always a first node, and the loop ends by returning.
  TreeNode* putTreeVal(Call& call, Key& added, Argument& value);

  /// Returns true if the tree is now too small. The node has then been taken out of the list only,
  /// and the caller must make a plain bin of that.
  /// @java ConcurrentHashMap.TreeBin#removeTreeNode(TreeNode)
  /// @omits *: A tree is never empty, and a leaf is its own replacement from the start.
  bool removeTreeNode(Call& call, TreeNode* node) noexcept;

  /// @java ConcurrentHashMap.TreeBin#root
  TreeNode::Child root;
  /// The newest entry.
  /// @java ConcurrentHashMap.TreeBin#first
  Atomic<TreeNode*> first;
  /// @java ConcurrentHashMap.TreeBin#waiter
  Synchronized<Thread> waiter;
  /// @java ConcurrentHashMap.TreeBin#lockState
  Atomic<int> lockState{0};

 private:
  /// Any fixed order will do for keys that have none, since a search then looks on both sides.
  /// @java ConcurrentHashMap.TreeBin#tieBreakOrder(Object,Object)
  /// @omits *: All keys have one class, and a word stands for a key's identity.
  static int tieBreakOrder(Word left, Word right) noexcept { return left <= right ? -1 : 1; }

  /// @java ConcurrentHashMap.TreeBin#lockRoot()
  void lockRoot(Call& call) noexcept;
  /// @java ConcurrentHashMap.TreeBin#unlockRoot()
  void unlockRoot() noexcept { lockState.store(0); }
  /// The caller holds the bin's lock, so there is one waiter at most. It names itself before it
  /// sets WAITER, and no reader that sees the bit can miss it (JDK-8300098).
  /// @java ConcurrentHashMap.TreeBin#contendedLock()
  /// @omits *: Java names the waiter in a later round of the loop.
  void contendedLock(Call& call) noexcept;
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
