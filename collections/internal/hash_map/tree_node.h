#pragma once

#include "juc/collections/internal/hash_map/call.h"
#include "juc/collections/internal/hash_map/node.h"

namespace juc::internal::hash_map {

/// An entry of a bin that has become a red-black tree. It is still in a list too, through `next`.
/// @java ConcurrentHashMap.TreeNode
struct TreeNode final : Node {
  /// A link that readers follow. A new leaf is hung in while they do, so it is atomic.
  class Child {
   public:
    // Acquire pairs with the store below, which publishes a new leaf. Any other change is made
    // under the tree's write lock.
    operator TreeNode*() const noexcept { return node_.load(std::memory_order_acquire); }
    TreeNode* operator->() const noexcept { return *this; }
    Child& operator=(TreeNode* node) noexcept {
      node_.store(node, std::memory_order_release);
      return *this;
    }

   private:
    Atomic<TreeNode*> node_{nullptr};
  };

  /// @java ConcurrentHashMap.TreeNode#TreeNode(int,K,V,Node,TreeNode)
  /// @pairs super=Node
  TreeNode(int spreadHash, Word keyWord, Word value, Node* successor, TreeNode* above) noexcept
      : Node(spreadHash, keyWord, value, successor), parent(above) {}

  [[nodiscard]] TreeNode* following() const noexcept { return static_cast<TreeNode*>(next.load()); }

  /// Searches this subtree: by hash, then by the keys' order, and on both sides if neither decides.
  /// @java ConcurrentHashMap.TreeNode#findTreeNode(int,Object,Class)
  /// @java ConcurrentHashMap.TreeNode#find(int,Object)
  /// @pairs equals=matches compareComparables=compare
  /// @omits *: No key is null, and a loop tests its node at the top.
  TreeNode* findTreeNode(Call& call, const Key& wanted);

  /// @java ConcurrentHashMap.TreeNode#left
  Child left;
  /// @java ConcurrentHashMap.TreeNode#right
  Child right;

  // Only the holder of the bin's lock uses these.

  /// @java ConcurrentHashMap.TreeNode#parent
  TreeNode* parent;
  /// @java ConcurrentHashMap.TreeNode#prev
  TreeNode* prev = nullptr;
  /// @java ConcurrentHashMap.TreeNode#red
  bool red = false;
};

// The red-black tree. No red node has a red child, and every way down passes equally many black
// nodes. Each function returns the root, which it may have changed.

/// @java ConcurrentHashMap.TreeBin#rotateLeft(TreeNode,TreeNode)
TreeNode* rotateLeft(TreeNode* root, TreeNode* node) noexcept;
/// @java ConcurrentHashMap.TreeBin#rotateRight(TreeNode,TreeNode)
TreeNode* rotateRight(TreeNode* root, TreeNode* node) noexcept;
/// Restores the rules after `node` has been added as a leaf.
/// @java ConcurrentHashMap.TreeBin#balanceInsertion(TreeNode,TreeNode)
/// @omits *: `isRed` takes null for black, and the tree's rules leave no other node null.
TreeNode* balanceInsertion(TreeNode* root, TreeNode* node) noexcept;
/// Restores them after the ways through `node` have lost a black node.
/// @java ConcurrentHashMap.TreeBin#balanceDeletion(TreeNode,TreeNode)
/// @omits *: `isRed` takes null for black, and the tree's rules leave no other node null.
TreeNode* balanceDeletion(TreeNode* root, TreeNode* node) noexcept;

}  // namespace juc::internal::hash_map
