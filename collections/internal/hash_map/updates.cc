#include "juc/collections/internal/hash_map/map.h"
#include "juc/collections/internal/hash_map/tree_bin.h"

namespace juc::internal::hash_map {

void Map::putVal(Key& key, Argument& value, bool onlyIfAbsent, Receiver oldValue) {
  Call call(collector_, Call::Purpose::UPDATE);
  int binCount = 0;
  for (Table* table = table_.load();;) {
    if (table == nullptr) table = initTable();
    const int index = (table->length - 1) & key.hash;
    Node* const first = tabAt(*table, index);
    if (first == nullptr) {
      Node* node = call.newNode(key, value);
      if (casTabAt(*table, index, nullptr, node)) break;
      call.takeBack(*node, key, value);
    } else if (first->hash == MOVED) {
      table = helpTransfer(call, *table);
    } else if (onlyIfAbsent && call.matches(*first, key)) {
      if (call.lend(*first, oldValue)) return;
    } else {
      Node* found = nullptr;
      // While we waited, the first node may have been removed, or the bin moved.
      if (const BinLock lock(call, *first); lock && tabAt(*table, index) == first) {
        if (first->hash >= 0) {
          binCount = 1;
          for (Node* node = first;; ++binCount) {
            if (call.matches(*node, key)) {
              found = node;
              break;
            }
            Node* const last = node;
            node = node->next.load();
            if (node == nullptr) {
              last->next.store(call.newNode(key, value));
              break;
            }
          }
        } else if (first->hash == TREEBIN) {
          binCount = 2;
          found = static_cast<TreeBin*>(first)->putTreeVal(call, key, value);
        } else {
          Call::throwRecursiveUpdate();  // Only its own thread can get a reservation's lock.
        }
        if (found != nullptr) {
          call.show(*found, oldValue);
          if (!onlyIfAbsent) call.setValue(*found, value);
        }
      }
      if (binCount != 0) {
        if (binCount >= TREEIFY_THRESHOLD) treeifyBin(call, *table, index);
        if (found != nullptr) return;
        break;
      }
    }
  }
  addCount(call, 1, binCount);
}

bool Map::replaceNode(const Key& key, Argument* value, Receiver accepts) {
  Call call(collector_, Call::Purpose::UPDATE);
  for (Table* table = table_.load();;) {
    const int index = table != nullptr ? (table->length - 1) & key.hash : 0;
    Node* const first = table != nullptr ? tabAt(*table, index) : nullptr;
    if (first == nullptr) {
      break;
    } else if (first->hash == MOVED) {
      table = helpTransfer(call, *table);
    } else {
      bool replaced = false;
      bool validated = false;
      if (const BinLock lock(call, *first); lock && tabAt(*table, index) == first) {
        if (first->hash >= 0) {
          validated = true;
          for (Node *node = first, *previous = nullptr;;) {
            if (call.matches(*node, key)) {
              if (call.show(*node, accepts)) {
                call.requireOwnBin();
                replaced = true;
                if (value != nullptr) {
                  call.setValue(*node, *value);
                } else if (previous != nullptr) {
                  previous->next.store(node->next.load());
                } else {
                  setTabAt(*table, index, node->next.load());
                }
                if (value == nullptr) call.drop(*node, Retired::Kind::NODE);
              }
              break;
            }
            previous = node;
            node = node->next.load();
            if (node == nullptr) break;
          }
        } else if (first->hash == TREEBIN) {
          validated = true;
          auto& tree = static_cast<TreeBin&>(*first);
          if (TreeNode* node = tree.root->findTreeNode(call, key); node != nullptr) {
            if (call.show(*node, accepts)) {
              call.requireOwnBin();
              replaced = true;
              if (value != nullptr) {
                call.setValue(*node, *value);
              } else if (tree.removeTreeNode(call, node)) {
                shrink(call, *table, index, tree);
              }
              if (value == nullptr) call.drop(*node, Retired::Kind::TREE_NODE);
            }
          }
        } else {
          Call::throwRecursiveUpdate();
        }
      }
      if (validated) {
        if (replaced) {
          if (value == nullptr) addCount(call, -1, -1);
          return true;
        }
        break;
      }
    }
  }
  return false;
}

bool Map::clear() {
  Call call(collector_, Call::Purpose::UPDATE);
  /// @deviation From inside a mapping function it would empty that function's own bin. Java's does,
  /// or spins for ever on a reservation.
  if (!call.mayTransfer()) Call::throwRecursiveUpdate();
  std::int64_t delta = 0;
  Table* const table = table_.load();
  for (int index = 0; table != nullptr && index < table->length; ++index)
    delta -= clearBin(call, *table, index);
  if (delta != 0) addCount(call, delta, -1);
  return delta != 0;
}

std::int64_t Map::clearBin(Call& call, Table& table, int index) {
  while (true) {
    call.breathe();
    Node* const first = tabAt(table, index);
    if (first == nullptr) {
      return 0;
    } else if (first->hash == MOVED) {
      /// @deviation Java starts again in the next table. It then passes over the entries that have
      /// not been moved yet, and may empty a bin whose nodes the old table still leads to.
      Table& nextTable = *helpTransfer(call, table);
      return clearBin(call, nextTable, index) + clearBin(call, nextTable, index + table.length);
    } else if (const BinLock lock(call, *first); lock && tabAt(table, index) == first) {
      const bool isTree = first->hash == TREEBIN;
      Node* node = isTree ? static_cast<TreeBin*>(first)->first.load() : first;
      setTabAt(table, index, nullptr);
      if (isTree) call.retire(*first, Retired::Kind::TREE_BIN);
      std::int64_t removed = 0;
      for (; node != nullptr; node = node->next.load(), ++removed)
        call.drop(*node, isTree ? Retired::Kind::TREE_NODE : Retired::Kind::NODE);
      return removed;
    }
  }
}

}  // namespace juc::internal::hash_map
