// From a list to a tree, and back.

#include <utility>

#include "juc/collections/internal/hash_map/tree_list.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/threads/failure.h"

namespace juc::internal::hash_map {

Map::TreeList::~TreeList() {
  while (first != nullptr) delete std::exchange(first, first->following());
}

void Map::TreeList::append(const Node& entry) noexcept {
  const auto copy = [&] {
    // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): it is caught, and tried again.
    return new TreeNode(entry.hash, entry.key, entry.val.load(), nullptr, nullptr);
  };
  TreeNode* node = despiteMemoryShortage(copy);
  node->prev = last_;
  if (last_ == nullptr) {
    first = node;
  } else {
    last_->next.store(node);
  }
  last_ = node;
  ++count;
}

Node* Map::TreeList::toTree() {
  try {
    Node* tree = new TreeBin(call_, first);
    first = nullptr;
    return tree;
  } catch (...) {
    if (isThreadExiting()) throw;
    return untreeify(call_, first);
  }
}

void Map::treeifyBin(Call& call, Table& table, int index) {
  if (table.length < MIN_TREEIFY_CAPACITY) return tryPresize(call, table.length << 1);
  for (Node* first = tabAt(table, index); first != nullptr && first->hash >= 0;
       first = tabAt(table, index)) {
    const BinLock lock(call, *first);
    if (!lock) continue;
    if (call.ownsBin() && tabAt(table, index) == first) {
      TreeList entries(call);
      for (const Node* node = first; node != nullptr; node = node->next.load())
        entries.append(*node);
      setTabAt(table, index, entries.toTree());
      call.retireList(first, nullptr, Retired::Kind::NODE);
    }
    return;
  }
}

Node* Map::untreeify(Call& call, const Node* first) noexcept {
  Node* head = nullptr;
  Node* tail = nullptr;
  for (const Node* entry = first; entry != nullptr; entry = entry->next.load()) {
    Node* const node = call.copyOf(*entry, nullptr);
    if (tail == nullptr) {
      head = node;
    } else {
      tail->next.store(node);
    }
    tail = node;
  }
  return head;
}

void Map::shrink(Call& call, Table& table, int index, TreeBin& tree) noexcept {
  setTabAt(table, index, untreeify(call, tree.first.load()));
  call.retireTree(tree);
}

}  // namespace juc::internal::hash_map
