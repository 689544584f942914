#pragma once

#include <vector>

#include "juc/collections/internal/hash_map/map.h"
#include "juc/internal/support/debug_mode.h"

namespace juc::internal::hash_map {

/// Walks some bins of the table that the map had at the start. Where one has been moved, it visits
/// the two bins that came of it, and then comes back. So it meets each entry that stays in the map
/// exactly once, however often the table grows.
/// @java ConcurrentHashMap.Traverser
class Traverser {
 public:
  Traverser() = default;
  /// The bins from `index` up to `limit`. `table` may be null.
  /// @java ConcurrentHashMap.Traverser#Traverser(Node[],int,int,int)
  /// @omits next: It stands between two bins, and never on a node.
  Traverser(Table* table, int index, int limit) noexcept
      : tab_(table), index_(index), baseIndex_(index), baseLimit_(limit) {}

  /// The first entry of the next bin that has any, or null at the end.
  /// @java ConcurrentHashMap.Traverser#advance()
  /// @java ConcurrentHashMap.BulkTask#advance()
  /// @pairs ForwardingNode=MOVED TreeBin=TREEBIN
  /// @omits next: It goes by whole bins, since a node may be freed between two steps.
  /// @omits *: The loop declares the node that it looks for.
  Node* advance();

 private:
  /// @java ConcurrentHashMap.TableStack
  struct TableStack {
    /// @java ConcurrentHashMap.TableStack#tab
    /// @java ConcurrentHashMap.TableStack#length
    Table* tab;
    /// @java ConcurrentHashMap.TableStack#index
    int index;
  };

  /// @java ConcurrentHashMap.Traverser#pushState(Node[],int,int)
  /// @java ConcurrentHashMap.BulkTask#pushState(Node[],int,int)
  /// @omits *: The stack is a vector.
  void pushState(Table* table, int index) { stack_.push_back({table, index}); }

  /// Goes on to the high bin of a pair, or after that back to the table that it came from.
  /// @java ConcurrentHashMap.Traverser#recoverState(int)
  /// @java ConcurrentHashMap.BulkTask#recoverState(int)
  /// @omits *: The stack is a vector.
  void recoverState(int length) noexcept;

  /// @java ConcurrentHashMap.Traverser#tab
  Table* tab_ = nullptr;
  /// @java ConcurrentHashMap.Traverser#stack
  std::vector<TableStack> stack_;
  /// The next bin of `tab_`.
  /// @java ConcurrentHashMap.Traverser#index
  int index_ = 0;
  /// @java ConcurrentHashMap.Traverser#baseIndex
  int baseIndex_ = 0;
  /// @java ConcurrentHashMap.Traverser#baseLimit
  int baseLimit_ = 0;
};

/// An iterator's place. Between two steps it holds no node, only the keys that are left in one bin.
/// It looks each up again when its turn comes, and so sees what has happened to it meanwhile.
/// @java ConcurrentHashMap.BaseIterator
class Cursor {
 public:
  /// An entry, of whose key and value the caller is now a holder.
  struct Found {
    int hash;
    Word key;
    Word value;
  };

  /// At the end.
  Cursor() = default;
  /// Before the first entry.
  explicit Cursor(const Map& map) noexcept;
  Cursor(const Map& map, Traverser bins) noexcept;
  Cursor(const Cursor& other);
  Cursor(Cursor&& other) noexcept = default;
  Cursor& operator=(Cursor other) noexcept;
  ~Cursor();

  /// Returns false at the end.
  bool next(Found& found);

  /// Fills in the value of `found`'s key, and holds it. Returns false if the key has been removed.
  static bool findValue(Call& call, const Map& map, Found& found);

 private:
  struct Pending {
    int hash;
    Word key;
  };

  bool loadBin();

  /// @java ConcurrentHashMap.BaseIterator#map
  const Map* map_ = nullptr;
  const BoxType* keys_ = nullptr;
  Traverser bins_;
  /// The last comes first.
  std::vector<Pending> pending_;
};

}  // namespace juc::internal::hash_map
