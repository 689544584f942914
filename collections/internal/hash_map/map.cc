#include "juc/collections/internal/hash_map/map.h"

#include <algorithm>
#include <string>
#include <utility>

#include "juc/collections/internal/hash_map/tree_bin.h"
#include "juc/exceptions.h"

namespace juc::internal::hash_map {

int Map::capacityFor(std::ptrdiff_t initialCapacity, float loadFactor, int concurrencyLevel) {
  if (!(loadFactor > 0) || initialCapacity < 0 || concurrencyLevel <= 0) {
    throw IllegalArgumentException(
        "initialCapacity must not be negative, and loadFactor and concurrencyLevel must be "
        "positive, but they are " +
        std::to_string(initialCapacity) + ", " + std::to_string(loadFactor) + " and " +
        std::to_string(concurrencyLevel));
  }
  if (initialCapacity < concurrencyLevel) initialCapacity = concurrencyLevel;
  const double size = 1.0 + static_cast<float>(initialCapacity) / loadFactor;
  return size >= MAXIMUM_CAPACITY ? MAXIMUM_CAPACITY : tableSizeFor(static_cast<int>(size));
}

Map::~Map() {
  if (table_.load() == nullptr) return;
  if (!collector_.awaitCalls()) return;
  while (clear() && sumCount() > 0) {  // An entry's destructor may have put another one in.
  }
  collector_.disposeAll();
  for (Table* table = firstTable_; table != nullptr;)
    delete std::exchange(table, table->forwarding.nextTable);
}

Node* Map::find(Call& call, Node& first, const Key& key) {
  Node* node = &first;
  while (node != nullptr && node->hash == MOVED) {
    Table& table = *static_cast<ForwardingNode*>(node)->nextTable;
    node = tabAt(table, (table.length - 1) & key.hash);
  }
  if (node != nullptr && node->hash == TREEBIN) return static_cast<TreeBin*>(node)->find(call, key);
  for (; node != nullptr; node = node->next.load()) {
    if (call.matches(*node, key)) return node;
  }
  return nullptr;
}

}  // namespace juc::internal::hash_map
