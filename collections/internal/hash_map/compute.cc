// The updates that call a function of the user's. They do so with the bin locked, so it runs once
// and the update is atomic. An empty bin has no node to lock, so it is first given a reservation.

#include "juc/collections/internal/hash_map/map.h"
#include "juc/collections/internal/hash_map/tree_bin.h"
#include "juc/internal/support/finally.h"

namespace juc::internal::hash_map {

void Map::computeIfAbsent(Key& key, Argument& value, Remapping function, Receiver present) {
  Call call(collector_, Call::Purpose::UPDATE);
  bool added = false;
  int binCount = 0;
  for (Table* table = table_.load();;) {
    if (table == nullptr) table = initTable();
    const int index = (table->length - 1) & key.hash;
    Node* const first = tabAt(*table, index);
    if (first == nullptr) {
      Node* const reservation = call.newReservation();
      const Finally retire([&] { call.retire(*reservation, Retired::Kind::NODE); });
      if (const BinLock lock(call, *reservation); casTabAt(*table, index, nullptr, reservation)) {
        binCount = 1;
        Node* node = nullptr;
        const Finally publish([&] { setTabAt(*table, index, node); });
        added = call.applyToAbsent(function, key);
        if (added) node = call.newNode(key, value);
      }
      if (binCount != 0) break;
    } else if (first->hash == MOVED) {
      table = helpTransfer(call, *table);
    } else if (call.matches(*first, key)) {
      if (call.lend(*first, present)) return;
    } else {
      if (const BinLock lock(call, *first); lock && tabAt(*table, index) == first) {
        if (first->hash >= 0) {
          binCount = 1;
          for (Node* node = first;; ++binCount) {
            if (call.matches(*node, key)) {
              call.show(*node, present);
              break;
            }
            Node* const last = node;
            node = node->next.load();
            if (node == nullptr) {
              if (call.applyToAbsent(function, key)) {
                added = true;
                last->next.store(call.newNode(key, value));
              }
              break;
            }
          }
        } else if (first->hash == TREEBIN) {
          binCount = 2;
          auto& tree = static_cast<TreeBin&>(*first);
          if (const TreeNode* node = tree.root->findTreeNode(call, key); node != nullptr) {
            call.show(*node, present);
          } else if (call.applyToAbsent(function, key)) {
            added = true;
            tree.putTreeVal(call, key, value);
          }
        } else {
          Call::throwRecursiveUpdate();
        }
      }
      if (binCount != 0) {
        if (binCount >= TREEIFY_THRESHOLD) treeifyBin(call, *table, index);
        if (!added) return;
        break;
      }
    }
  }
  if (added) addCount(call, 1, binCount);
}

void Map::computeIfPresent(const Key& key, Argument& value, Remapping function) {
  Call call(collector_, Call::Purpose::UPDATE);
  int delta = 0;
  int binCount = 0;
  for (Table* table = table_.load();;) {
    if (table == nullptr) table = initTable();
    const int index = (table->length - 1) & key.hash;
    Node* const first = tabAt(*table, index);
    if (first == nullptr) {
      break;
    } else if (first->hash == MOVED) {
      table = helpTransfer(call, *table);
    } else {
      if (const BinLock lock(call, *first); lock && tabAt(*table, index) == first) {
        if (first->hash >= 0) {
          binCount = 1;
          for (Node *node = first, *previous = nullptr;; ++binCount) {
            if (call.matches(*node, key)) {
              if (call.apply(function, *node)) {
                call.setValue(*node, value);
              } else {
                call.requireOwnBin();
                delta = -1;
                Node* const following = node->next.load();
                if (previous != nullptr) {
                  previous->next.store(following);
                } else {
                  setTabAt(*table, index, following);
                }
                call.drop(*node, Retired::Kind::NODE);
              }
              break;
            }
            previous = node;
            node = node->next.load();
            if (node == nullptr) break;
          }
        } else if (first->hash == TREEBIN) {
          binCount = 2;
          auto& tree = static_cast<TreeBin&>(*first);
          if (TreeNode* node = tree.root->findTreeNode(call, key); node != nullptr) {
            if (call.apply(function, *node)) {
              call.setValue(*node, value);
            } else {
              call.requireOwnBin();
              delta = -1;
              if (tree.removeTreeNode(call, node)) shrink(call, *table, index, tree);
              call.drop(*node, Retired::Kind::TREE_NODE);
            }
          }
        } else {
          Call::throwRecursiveUpdate();
        }
      }
      if (binCount != 0) break;
    }
  }
  if (delta != 0) addCount(call, delta, binCount);
}

void Map::compute(Key& key, Argument& value, Remapping function) {
  Call call(collector_, Call::Purpose::UPDATE);
  int delta = 0;
  int binCount = 0;
  for (Table* table = table_.load();;) {
    if (table == nullptr) table = initTable();
    const int index = (table->length - 1) & key.hash;
    Node* const first = tabAt(*table, index);
    if (first == nullptr) {
      Node* const reservation = call.newReservation();
      const Finally retire([&] { call.retire(*reservation, Retired::Kind::NODE); });
      if (const BinLock lock(call, *reservation); casTabAt(*table, index, nullptr, reservation)) {
        binCount = 1;
        Node* node = nullptr;
        const Finally publish([&] { setTabAt(*table, index, node); });
        if (call.applyToAbsent(function, key)) {
          delta = 1;
          node = call.newNode(key, value);
        }
      }
      if (binCount != 0) break;
    } else if (first->hash == MOVED) {
      table = helpTransfer(call, *table);
    } else {
      if (const BinLock lock(call, *first); lock && tabAt(*table, index) == first) {
        if (first->hash >= 0) {
          binCount = 1;
          for (Node *node = first, *previous = nullptr;; ++binCount) {
            if (call.matches(*node, key)) {
              if (call.apply(function, *node)) {
                call.setValue(*node, value);
              } else {
                call.requireOwnBin();
                delta = -1;
                Node* const following = node->next.load();
                if (previous != nullptr) {
                  previous->next.store(following);
                } else {
                  setTabAt(*table, index, following);
                }
                call.drop(*node, Retired::Kind::NODE);
              }
              break;
            }
            previous = node;
            node = node->next.load();
            if (node == nullptr) {
              if (call.applyToAbsent(function, key)) {
                delta = 1;
                previous->next.store(call.newNode(key, value));
              }
              break;
            }
          }
        } else if (first->hash == TREEBIN) {
          binCount = 1;
          auto& tree = static_cast<TreeBin&>(*first);
          TreeNode* const node = tree.root->findTreeNode(call, key);
          if (node != nullptr ? call.apply(function, *node) : call.applyToAbsent(function, key)) {
            if (node != nullptr) {
              call.setValue(*node, value);
            } else {
              delta = 1;
              tree.putTreeVal(call, key, value);
            }
          } else if (node != nullptr) {
            call.requireOwnBin();
            delta = -1;
            if (tree.removeTreeNode(call, node)) shrink(call, *table, index, tree);
            call.drop(*node, Retired::Kind::TREE_NODE);
          }
        } else {
          Call::throwRecursiveUpdate();
        }
      }
      if (binCount != 0) {
        if (binCount >= TREEIFY_THRESHOLD) treeifyBin(call, *table, index);
        break;
      }
    }
  }
  if (delta != 0) addCount(call, delta, binCount);
}

void Map::merge(Key& key, Argument& given, Argument& value, Remapping function) {
  Call call(collector_, Call::Purpose::UPDATE);
  int delta = 0;
  int binCount = 0;
  for (Table* table = table_.load();;) {
    if (table == nullptr) table = initTable();
    const int index = (table->length - 1) & key.hash;
    Node* const first = tabAt(*table, index);
    if (first == nullptr) {
      Node* node = call.newNode(key, given);
      if (casTabAt(*table, index, nullptr, node)) {
        delta = 1;
        break;
      }
      call.takeBack(*node, key, given);
    } else if (first->hash == MOVED) {
      table = helpTransfer(call, *table);
    } else {
      if (const BinLock lock(call, *first); lock && tabAt(*table, index) == first) {
        if (first->hash >= 0) {
          binCount = 1;
          for (Node *node = first, *previous = nullptr;; ++binCount) {
            if (call.matches(*node, key)) {
              if (call.apply(function, *node)) {
                call.setValue(*node, value);
              } else {
                call.requireOwnBin();
                delta = -1;
                Node* const following = node->next.load();
                if (previous != nullptr) {
                  previous->next.store(following);
                } else {
                  setTabAt(*table, index, following);
                }
                call.drop(*node, Retired::Kind::NODE);
              }
              break;
            }
            previous = node;
            node = node->next.load();
            if (node == nullptr) {
              delta = 1;
              previous->next.store(call.newNode(key, given));
              break;
            }
          }
        } else if (first->hash == TREEBIN) {
          binCount = 2;
          auto& tree = static_cast<TreeBin&>(*first);
          TreeNode* const node = tree.root->findTreeNode(call, key);
          if (node == nullptr) {
            delta = 1;
            tree.putTreeVal(call, key, given);
          } else if (call.apply(function, *node)) {
            call.setValue(*node, value);
          } else {
            call.requireOwnBin();
            delta = -1;
            if (tree.removeTreeNode(call, node)) shrink(call, *table, index, tree);
            call.drop(*node, Retired::Kind::TREE_NODE);
          }
        } else {
          Call::throwRecursiveUpdate();
        }
      }
      if (binCount != 0) {
        if (binCount >= TREEIFY_THRESHOLD) treeifyBin(call, *table, index);
        break;
      }
    }
  }
  if (delta != 0) addCount(call, delta, binCount);
}

}  // namespace juc::internal::hash_map
