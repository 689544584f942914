#include "juc/collections/internal/hash_map/tree_node.h"

namespace juc::internal::hash_map {
namespace {

bool isRed(const TreeNode* node) noexcept { return node != nullptr && node->red; }

}  // namespace

TreeNode* TreeNode::findTreeNode(Call& call, const Key& wanted) {
  for (TreeNode* node = this; node != nullptr;) {
    TreeNode* const lower = node->left;
    TreeNode* const higher = node->right;
    // NOLINTBEGIN(bugprone-branch-clone): each case has its own reason, as in Java.
    if (node->hash > wanted.hash) {
      node = lower;
    } else if (node->hash < wanted.hash) {
      node = higher;
    } else if (call.matches(*node, wanted)) {
      return node;
    } else if (lower == nullptr) {
      node = higher;
    } else if (higher == nullptr) {
      node = lower;
    } else if (const int direction = call.compare(wanted, *node); direction != 0) {
      node = direction < 0 ? lower : higher;
    } else if (TreeNode* found = higher->findTreeNode(call, wanted); found != nullptr) {
      return found;
    } else {
      node = lower;
    }
    // NOLINTEND(bugprone-branch-clone)
  }
  return nullptr;
}

TreeNode* rotateLeft(TreeNode* root, TreeNode* node) noexcept {
  TreeNode* const riser = node->right;
  TreeNode* const inner = riser->left;
  node->right = inner;
  if (inner != nullptr) inner->parent = node;
  riser->parent = node->parent;
  if (node->parent == nullptr) {
    root = riser;
    riser->red = false;
  } else if (node->parent->left == node) {
    node->parent->left = riser;
  } else {
    node->parent->right = riser;
  }
  riser->left = node;
  node->parent = riser;
  return root;
}

TreeNode* rotateRight(TreeNode* root, TreeNode* node) noexcept {
  TreeNode* const riser = node->left;
  TreeNode* const inner = riser->right;
  node->left = inner;
  if (inner != nullptr) inner->parent = node;
  riser->parent = node->parent;
  if (node->parent == nullptr) {
    root = riser;
    riser->red = false;
  } else if (node->parent->right == node) {
    node->parent->right = riser;
  } else {
    node->parent->left = riser;
  }
  riser->right = node;
  node->parent = riser;
  return root;
}

TreeNode* balanceInsertion(TreeNode* root, TreeNode* node) noexcept {
  node->red = true;
  while (true) {
    TreeNode* parent = node->parent;
    if (parent == nullptr) {
      node->red = false;
      return node;
    }
    TreeNode* const grandparent = parent->parent;
    if (!parent->red || grandparent == nullptr) return root;

    // Two reds in a row. A red uncle lets the colour move up, and a black one needs rotations.
    if (parent == grandparent->left) {
      if (TreeNode* const uncle = grandparent->right; isRed(uncle)) {
        uncle->red = false;
        parent->red = false;
        grandparent->red = true;
        node = grandparent;
      } else {
        if (node == parent->right) {
          node = parent;
          root = rotateLeft(root, node);
          parent = node->parent;
        }
        parent->red = false;
        grandparent->red = true;
        root = rotateRight(root, grandparent);
      }
    } else {
      if (TreeNode* const uncle = grandparent->left; isRed(uncle)) {
        uncle->red = false;
        parent->red = false;
        grandparent->red = true;
        node = grandparent;
      } else {
        if (node == parent->left) {
          node = parent;
          root = rotateRight(root, node);
          parent = node->parent;
        }
        parent->red = false;
        grandparent->red = true;
        root = rotateLeft(root, grandparent);
      }
    }
  }
}

TreeNode* balanceDeletion(TreeNode* root, TreeNode* node) noexcept {
  while (true) {
    if (node == root) return root;
    TreeNode* const parent = node->parent;
    if (parent == nullptr) {
      node->red = false;
      return node;
    }
    if (node->red) {
      node->red = false;
      return root;
    }

    // Make the sibling black. Then borrow a red node from it, or else pass the shortage up.
    if (parent->left == node) {
      TreeNode* sibling = parent->right;
      if (isRed(sibling)) {
        sibling->red = false;
        parent->red = true;
        root = rotateLeft(root, parent);
        sibling = parent->right;
      }
      if (sibling == nullptr) {
        node = parent;
      } else if (!isRed(sibling->right) && !isRed(sibling->left)) {
        sibling->red = true;
        node = parent;
      } else {
        if (!isRed(sibling->right)) {
          sibling->left->red = false;
          sibling->red = true;
          root = rotateRight(root, sibling);
          sibling = parent->right;
        }
        sibling->red = parent->red;
        sibling->right->red = false;
        parent->red = false;
        root = rotateLeft(root, parent);
        node = root;
      }
    } else {
      TreeNode* sibling = parent->left;
      if (isRed(sibling)) {
        sibling->red = false;
        parent->red = true;
        root = rotateRight(root, parent);
        sibling = parent->left;
      }
      if (sibling == nullptr) {
        node = parent;
      } else if (!isRed(sibling->left) && !isRed(sibling->right)) {
        sibling->red = true;
        node = parent;
      } else {
        if (!isRed(sibling->left)) {
          sibling->right->red = false;
          sibling->red = true;
          root = rotateLeft(root, sibling);
          sibling = parent->left;
        }
        sibling->red = parent->red;
        sibling->left->red = false;
        parent->red = false;
        root = rotateRight(root, parent);
        node = root;
      }
    }
  }
}

}  // namespace juc::internal::hash_map
