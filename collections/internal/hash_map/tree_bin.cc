#include "juc/collections/internal/hash_map/tree_bin.h"

#include <memory>
#include <utility>

#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/finally.h"
#include "juc/lock_support.h"

namespace juc::internal::hash_map {

TreeBin::TreeBin(Call& call, TreeNode* list) : Node(TREEBIN, 0, 0, nullptr), first(list) {
  TreeNode* top = nullptr;
  for (TreeNode* node = list; node != nullptr; node = node->following()) {
    if (top == nullptr) {
      node->parent = nullptr;
      node->red = false;
      top = node;
      continue;
    }
    const StoredKey added(call.types(), node->hash, node->key);
    for (TreeNode* below = top;;) {
      int direction = 0;
      if (below->hash > added.hash) {
        direction = -1;
      } else if (below->hash < added.hash) {
        direction = 1;
      } else {
        direction = call.compare(added, *below);
        if (direction == 0) direction = tieBreakOrder(node->key, below->key);
      }
      TreeNode* const parent = below;
      below = direction <= 0 ? parent->left : parent->right;
      if (below == nullptr) {
        node->parent = parent;
        if (direction <= 0) {
          parent->left = node;
        } else {
          parent->right = node;
        }
        top = balanceInsertion(top, node);
        break;
      }
    }
  }
  root = top;
}

void TreeBin::lockRoot(Call& call) noexcept {
  int expected = 0;
  if (!lockState.compare_exchange_strong(expected, WRITER)) contendedLock(call);
}

void TreeBin::contendedLock(Call& call) noexcept {
  const Call::Away away(call);
  const Thread current = despiteMemoryShortage(Thread::currentThread);
  waiter.store(current);
  bool interrupted = false;
  while (true) {
    int state = lockState.load();
    if ((state & ~WAITER) == 0) {
      if (lockState.compare_exchange_strong(state, WRITER)) {
        waiter.store(Thread());
        if (interrupted) current.interrupt();
        return;
      }
    } else if ((state & WAITER) == 0) {
      lockState.compare_exchange_strong(state, state | WAITER);
    } else {
      LockSupport::park(this);
      /// @deviation Java leaves the flag set, and then spins.
      interrupted |= Thread::interrupted();
    }
  }
}

Node* TreeBin::find(Call& call, const Key& wanted) {
  for (Node* node = first.load(); node != nullptr;) {
    int state = lockState.load();
    if ((state & (WAITER | WRITER)) != 0) {
      if (call.matches(*node, wanted)) return node;
      node = node->next.load();
    } else if (lockState.compare_exchange_strong(state, state + READER)) {
      const Finally leave([&] {
        if (lockState.fetch_sub(READER) == (READER | WAITER)) LockSupport::unpark(waiter.load());
      });
      return root->findTreeNode(call, wanted);
    }
  }
  return nullptr;
}

TreeNode* TreeBin::putTreeVal(Call& call, Key& added, Argument& value) {
  bool searched = false;
  for (TreeNode* below = root;;) {
    int direction = 0;
    if (below->hash > added.hash) {
      direction = -1;
    } else if (below->hash < added.hash) {
      direction = 1;
    } else if (call.matches(*below, added)) {
      return below;
    } else if (direction = call.compare(added, *below); direction == 0) {
      if (!searched) {
        searched = true;
        for (TreeNode* child : std::initializer_list<TreeNode*>{below->left, below->right}) {
          TreeNode* found = child != nullptr ? child->findTreeNode(call, added) : nullptr;
          if (found != nullptr) return found;
        }
      }
      call.prepare(added,
                   value);  // The key may have an order where the caller's stand-in had none.
      direction = call.compare(added, *below);
      if (direction == 0) direction = tieBreakOrder(added.word(), below->key);
    }

    TreeNode* const parent = below;
    below = direction <= 0 ? parent->left : parent->right;
    if (below == nullptr) {
      call.prepare(added, value);
      TreeNode* const newest = first.load();
      auto* node = new TreeNode(added.hash, added.word(), value.word(), newest, parent);
      added.isGiven = value.isGiven = true;
      first.store(node);
      newest->prev = node;
      if (direction <= 0) {
        parent->left = node;
      } else {
        parent->right = node;
      }
      if (!parent->red) {
        node->red = true;  // That breaks no rule, so the readers need not be kept out.
      } else {
        lockRoot(call);
        root = balanceInsertion(root, node);
        unlockRoot();
      }
      return nullptr;
    }
  }
}

bool TreeBin::removeTreeNode(Call& call, TreeNode* node) noexcept {
  TreeNode* top = root;
  const bool isTooSmall =
      top->right == nullptr || top->left == nullptr || top->left->left == nullptr;
  TreeNode* const following = node->following();
  TreeNode* const previous = node->prev;
  if (previous == nullptr) {
    first.store(following);
  } else {
    previous->next.store(following);
  }
  if (following != nullptr) following->prev = previous;
  if (isTooSmall) return true;

  lockRoot(call);
  TreeNode* replacement = node;
  TreeNode* const lower = node->left;
  TreeNode* const higher = node->right;
  if (lower != nullptr && higher != nullptr) {
    // Change places with the next key, which has no left child. Readers of the list may stand on
    // either node, so it is the links that are swapped and not the entries.
    TreeNode* successor = higher;
    while (successor->left != nullptr) successor = successor->left;
    std::swap(successor->red, node->red);
    TreeNode* const successorRight = successor->right;
    TreeNode* const parent = node->parent;
    if (successor == higher) {
      node->parent = successor;
      successor->right = node;
    } else {
      node->parent = successor->parent;
      successor->parent->left = node;
      successor->right = higher;
      higher->parent = successor;
    }
    node->left = nullptr;
    node->right = successorRight;
    if (successorRight != nullptr) successorRight->parent = node;
    successor->left = lower;
    lower->parent = successor;
    successor->parent = parent;
    if (parent == nullptr) {
      top = successor;
    } else if (node == parent->left) {
      parent->left = successor;
    } else {
      parent->right = successor;
    }
    if (successorRight != nullptr) replacement = successorRight;
  } else if (lower != nullptr) {
    replacement = lower;
  } else if (higher != nullptr) {
    replacement = higher;
  }

  if (replacement != node) {
    TreeNode* const parent = node->parent;
    replacement->parent = parent;
    if (parent == nullptr) {
      top = replacement;
    } else if (node == parent->left) {
      parent->left = replacement;
    } else {
      parent->right = replacement;
    }
  }
  root = node->red ? top : balanceDeletion(top, replacement);
  if (replacement == node) {
    // A leaf has stood in for its missing child until now.
    if (node == node->parent->left) {
      node->parent->left = nullptr;
    } else {
      node->parent->right = nullptr;
    }
  }
  unlockRoot();
  return false;
}

}  // namespace juc::internal::hash_map
