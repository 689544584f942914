#include "juc/collections/internal/hash_map/traverser.h"

#include <algorithm>
#include <utility>

#include "juc/collections/internal/hash_map/tree_bin.h"

namespace juc::internal::hash_map {
namespace {

bool tryRetain(const BoxType* type, Word word) noexcept {
  return type == nullptr || ObjectBox::at(word).tryRetain();
}

Traverser allBinsOf(Table* table) noexcept {
  return {table, 0, table != nullptr ? table->length : 0};
}

}  // namespace

Node* Traverser::advance() {
  for (Node* node = nullptr;;) {
    if (node != nullptr) return node;
    if (baseIndex_ >= baseLimit_) return nullptr;
    Table* const table = tab_;
    node = tabAt(*table, index_);
    if (node != nullptr && node->hash < 0) {
      if (node->hash == MOVED) {
        pushState(table, index_);
        tab_ = static_cast<ForwardingNode*>(node)->nextTable;
        node = nullptr;
        continue;
      } else if (node->hash == TREEBIN) {
        node = static_cast<TreeBin*>(node)->first.load();
      } else {
        node = nullptr;
      }
    }
    if (!stack_.empty()) {
      recoverState(table->length);
    } else {
      index_ = ++baseIndex_;
    }
  }
}

void Traverser::recoverState(int length) noexcept {
  while (!stack_.empty()) {
    const TableStack outer = stack_.back();
    index_ += outer.tab->length;
    if (index_ < length) return;
    length = outer.tab->length;
    index_ = outer.index;
    tab_ = outer.tab;
    stack_.pop_back();
  }
  index_ = ++baseIndex_;
}

Cursor::Cursor(const Map& map) noexcept : Cursor(map, allBinsOf(map.table())) {}

Cursor::Cursor(const Map& map, Traverser bins) noexcept
    : map_(&map), keys_(map.collector().types.keys), bins_(std::move(bins)) {}

Cursor::Cursor(const Cursor& other)
    : map_(other.map_), keys_(other.keys_), bins_(other.bins_), pending_(other.pending_) {
  for (const Pending& entry : pending_) tryRetain(keys_, entry.key);
}

Cursor& Cursor::operator=(Cursor other) noexcept {
  std::swap(map_, other.map_);
  std::swap(keys_, other.keys_);
  std::swap(bins_, other.bins_);
  std::swap(pending_, other.pending_);
  return *this;
}

Cursor::~Cursor() {
  if (keys_ == nullptr) return;
  for (const Pending& entry : pending_) ObjectBox::at(entry.key).release(*keys_);
}

bool Cursor::loadBin() {
  const Node* node = bins_.advance();
  if (node == nullptr) return false;
  for (; node != nullptr; node = node->next.load()) {
    pending_.push_back({node->hash, node->key});
    if (!tryRetain(keys_, node->key)) pending_.pop_back();
  }
  std::reverse(pending_.begin(), pending_.end());
  return true;
}

bool Cursor::next(Found& found) {
  if (map_ == nullptr) return false;
  Call call(map_->collector(), Call::Purpose::READ);
  while (!pending_.empty() || loadBin()) {
    if (pending_.empty()) continue;
    found = {pending_.back().hash, pending_.back().key, 0};
    const bool isPresent = findValue(call, *map_, found);
    pending_.pop_back();
    if (isPresent) return true;
    call.releaseKey(found.key);
  }
  return false;
}

bool Cursor::findValue(Call& call, const Map& map, Found& found) {
  const StoredKey key(call.types(), found.hash, found.key);
  while (const Node* node = map.get(call, key)) {
    found.value = node->val.load();
    if (tryRetain(call.types().values, found.value)) return true;
  }
  return false;
}

}  // namespace juc::internal::hash_map
