#pragma once

#include "juc/collections/internal/hash_map/map.h"
#include "juc/collections/internal/hash_map/tree_bin.h"

namespace juc::internal::hash_map {

/// Copies of some entries, on their way into a new bin. Those that no tree takes over are freed.
class Map::TreeList {
 public:
  explicit TreeList(Call& call) noexcept : call_(call) {}
  TreeList(const TreeList&) = delete;
  TreeList& operator=(const TreeList&) = delete;
  ~TreeList();

  /// It waits for memory, as `Call::copyOf` does.
  void append(const Node& entry) noexcept;

  /// A TreeBin of the entries.
  /// @deviation If a key's comparison throws, they make a plain bin instead, and the exception is
  /// dropped. Java's would end a call that has already taken effect, and leave a resize unfinished.
  Node* toTree();

  TreeNode* first = nullptr;
  int count = 0;

 private:
  Call& call_;
  TreeNode* last_ = nullptr;
};

}  // namespace juc::internal::hash_map
