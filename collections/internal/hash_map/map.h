#pragma once

/// @file
/// ConcurrentHashMap's algorithm, which knows nothing of the keys' and values' types.
///
///     table --> 0  null                      an empty bin is filled by a compare-and-set
///               1  Node --> Node             any other change locks the bin's first node
///               2  TreeBin --> a tree        a bin of more than eight entries
///               3  ForwardingNode ---+       a bin that a resize has moved already
///                                    v
///     nextTable --> 0 1 2 3 4 5 6 7          bin i is split into bins i and i + length
///
/// A reader takes no lock. It relies on two rules: a node's hash and key never change, and a node
/// that is unlinked or copied still leads where it led. A resize is shared out in strides of bins,
/// and any writer that meets a forwarding node takes a stride before it goes on.
///
/// updates.cc has the writers, compute.cc those that call a function, and resize.cc the rest.

#include <cstddef>
#include <cstdint>

#include "juc/atomic/internal/striped64.h"
#include "juc/collections/internal/hash_map/call.h"
#include "juc/collections/internal/hash_map/collector.h"
#include "juc/collections/internal/hash_map/node.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

struct TreeNode;

/// Only the lowest bits choose a bin, so the higher ones are folded into them.
/// @java ConcurrentHashMap#spread(int)
constexpr int spread(std::uint64_t hash) noexcept {
  const auto folded = static_cast<std::uint32_t>(hash ^ hash >> 32);
  return static_cast<int>((folded ^ folded >> 16) & HASH_BITS);
}

/// @java ConcurrentHashMap
/// @pairs SIZECTL=sizeCtl TRANSFERINDEX=transferIndex NCPU=processorCount equals=matches
/// @pairs Node=newNode ReservationNode=newReservation TreeBin=TREEBIN
class Map {
 public:
  /// @java ConcurrentHashMap#DEFAULT_CAPACITY
  static constexpr int DEFAULT_CAPACITY = 16;
  /// It only sizes the first table. Later ones grow when they are three quarters full.
  /// @java ConcurrentHashMap#LOAD_FACTOR
  static constexpr float LOAD_FACTOR = 0.75F;

  /// `capacity` is the first table's length, or zero for the default. It is a template for the same
  /// reason as Collector's.
  template <class = void>
  constexpr Map(const Types& types, int capacity) noexcept
      : sizeCtl_(capacity), collector_(types) {}
  Map(const Map&) = delete;
  Map& operator=(const Map&) = delete;
  ~Map();

  /// The first table's length for these arguments.
  /// @java ConcurrentHashMap#ConcurrentHashMap(int,float,int)
  /// @omits sizeCtl: The constructor stores the result.
  static int capacityFor(std::ptrdiff_t initialCapacity, float loadFactor, int concurrencyLevel);

  [[nodiscard]] std::int64_t sumCount() const noexcept {
    return static_cast<std::int64_t>(count_.sum());
  }

  /// The key's entry, or null.
  /// @java ConcurrentHashMap#get(Object)
  /// @omits spread, val: The Key has the hash, and the caller reads the value.
  [[gnu::always_inline]] Node* get(Call& call, const Key& key) const {
    Table* table = table_.load();
    Node* node = table != nullptr ? tabAt(*table, (table->length - 1) & key.hash) : nullptr;
    if (node != nullptr) {
      if (call.matches(*node, key)) return node;
      if (node->hash < 0) [[unlikely]]
        return find(call, *node, key);
      for (node = node->next.load(); node != nullptr; node = node->next.load()) {
        if (call.matches(*node, key)) return node;
      }
    }
    return nullptr;
  }

  /// Shows `oldValue` the value that the key has, if it has one, before anything is changed.
  /// @java ConcurrentHashMap#putVal(K,V,boolean)
  /// @pairs oldVal=oldValue val=setValue
  /// @omits NullPointerException, spread: No argument is null, and the Key has the hash.
  /// @omits *: Both kinds of bin leave the entry in `found`, so its value is shown and set in one
  /// place.
  void putVal(Key& key, Argument& value, bool onlyIfAbsent, Receiver oldValue);

  /// Replaces the key's value, or with a null `value` removes its entry, if it has one and that
  /// is one which `accepts` agrees to. Returns whether it did.
  /// @java ConcurrentHashMap#replaceNode(Object,V,Object)
  /// @pairs cv=accepts oldVal=replaced val=setValue untreeify=shrink
  /// @omits spread, val: The Key has the hash, and `accepts` is shown the value.
  /// @omits *: `accepts` compares the value, and keeps it if the caller wants it.
  bool replaceNode(const Key& key, Argument* value, Receiver accepts);

  /// Returns whether it removed anything.
  /// @java ConcurrentHashMap#clear()
  /// @omits *: `clearBin` has the loop's body.
  bool clear();

  // In these four, `function` puts its result into `value`.

  /// @java ConcurrentHashMap#computeIfAbsent(K,Function)
  /// @pairs mappingFunction=function apply=applyToAbsent val=added
  /// @omits *: The result goes into `value` or `present`. A recursive update is refused before it
  /// changes the bin, so there is no need to look for one afterwards.
  /// @omits NullPointerException, spread: The caller has checked, and the Key has the hash.
  void computeIfAbsent(Key& key, Argument& value, Remapping function, Receiver present);

  /// @java ConcurrentHashMap#computeIfPresent(K,BiFunction)
  /// @pairs remappingFunction=function val=setValue untreeify=shrink
  /// @omits *: The result goes into `value`, and the Key has the hash.
  /// @omits NullPointerException, spread: The caller has checked, and the Key has the hash.
  void computeIfPresent(const Key& key, Argument& value, Remapping function);

  /// @java ConcurrentHashMap#compute(K,BiFunction)
  /// @pairs remappingFunction=function val=setValue untreeify=shrink apply=applyToAbsent
  /// @omits *: The result goes into `value`. A recursive update is refused before it changes the
  /// bin, so there is no need to look for one afterwards.
  /// @omits NullPointerException, spread: The caller has checked, and the Key has the hash.
  void compute(Key& key, Argument& value, Remapping function);

  /// @java ConcurrentHashMap#merge(K,V,BiFunction)
  /// @pairs remappingFunction=function val=setValue untreeify=shrink
  /// @omits *: The result goes into `given` or `value`, and the Key has the hash.
  /// @omits NullPointerException, spread: The caller has checked, and the Key has the hash.
  void merge(Key& key, Argument& given, Argument& value, Remapping function);

  /// Makes room for `size` entries.
  void presize(std::size_t size);

  [[nodiscard]] Table* table() const noexcept { return table_.load(); }
  [[nodiscard]] Collector& collector() const noexcept { return collector_; }

 private:
  /// @java ConcurrentHashMap#MAXIMUM_CAPACITY
  static constexpr int MAXIMUM_CAPACITY = 1 << 30;
  /// A bin that had this many entries becomes a tree with the next.
  /// @java ConcurrentHashMap#TREEIFY_THRESHOLD
  static constexpr int TREEIFY_THRESHOLD = 8;
  /// @java ConcurrentHashMap#UNTREEIFY_THRESHOLD
  static constexpr int UNTREEIFY_THRESHOLD = 6;
  /// A shorter table grows instead.
  /// @java ConcurrentHashMap#MIN_TREEIFY_CAPACITY
  static constexpr int MIN_TREEIFY_CAPACITY = 64;
  /// @java ConcurrentHashMap#MIN_TRANSFER_STRIDE
  static constexpr int MIN_TRANSFER_STRIDE = 16;
  /// @java ConcurrentHashMap#RESIZE_STAMP_BITS
  static constexpr int RESIZE_STAMP_BITS = 16;
  /// @java ConcurrentHashMap#RESIZE_STAMP_SHIFT
  static constexpr int RESIZE_STAMP_SHIFT = 32 - RESIZE_STAMP_BITS;
  /// @java ConcurrentHashMap#MAX_RESIZERS
  static constexpr int MAX_RESIZERS = (1 << RESIZE_STAMP_SHIFT) - 1;

  /// Looks behind a first node that is no entry.
  /// @java ConcurrentHashMap.ForwardingNode#find(int,Object)
  /// @java ConcurrentHashMap.ReservationNode#find(int,Object)
  /// @java ConcurrentHashMap.Node#find(int,Object)
  /// @pairs ForwardingNode=MOVED
  /// @omits *: Nodes have no virtual functions, so one function serves every kind.
  static Node* find(Call& call, Node& first, const Key& key);

  /// Empties a bin, or the two that came of it. Returns the number of entries.
  std::int64_t clearBin(Call& call, Table& table, int index);

  /// The least power of two that is at least `count`.
  /// @java ConcurrentHashMap#tableSizeFor(int)
  /// @pairs numberOfLeadingZeros=bit_ceil
  static int tableSizeFor(int count) noexcept;
  /// Names the resize of a table of this length. Shifted into place, it is negative.
  /// @java ConcurrentHashMap#resizeStamp(int)
  /// @pairs numberOfLeadingZeros=countl_zero
  static int resizeStamp(int length) noexcept;
  /// Whether `control` says that this resize is under way, and would take another helper.
  static bool wantsHelp(int control, int stamp) noexcept;
  bool casSizeCtl(int expected, int update) noexcept {
    return sizeCtl_.compare_exchange_strong(expected, update);
  }

  /// @java ConcurrentHashMap#initTable()
  /// @pairs yield=pause Node=Table compareAndSetInt=casSizeCtl
  Table* initTable();
  /// Counts, and then resizes if that is due. With a `check` below 2 it looks only while there are
  /// no cells, and with a negative one never.
  /// @java ConcurrentHashMap#addCount(long,int)
  /// @pairs counterCells=cells baseCount=base BASECOUNT=casBase CELLVALUE=cas fullAddCount=addSlowly
  /// @pairs MAX_RESIZERS=wantsHelp compareAndSetInt=casSizeCtl
  /// @omits compareAndSetLong: Striped64 has the two compare-and-sets, and `at` masks the probe.
  void addCount(Call& call, std::int64_t amount, int check);
  /// Returns the table in which to try again.
  /// @java ConcurrentHashMap#helpTransfer(Node[],Node)
  /// @pairs MAX_RESIZERS=wantsHelp compareAndSetInt=casSizeCtl
  /// @omits ForwardingNode, table: A table has only one forwarding node, which the caller has met.
  Table* helpTransfer(Call& call, Table& table);
  /// @java ConcurrentHashMap#tryPresize(int)
  /// @pairs Node=Table compareAndSetInt=casSizeCtl
  /// @omits length: A table is never empty.
  void tryPresize(Call& call, int size);
  /// Moves strides of bins until none is left. A null `nextTable` starts the resize, and the result
  /// is then false if there was no memory for it.
  /// @java ConcurrentHashMap#transfer(Node[],Node[])
  /// @pairs Node=copyOf ForwardingNode=forwarding compareAndSetInt=casSizeCtl TreeNode=append
  /// @pairs TreeBin=toTree
  /// @omits *: A `TreeList` keeps a half's ends and length. No thread resizes while it holds a
  /// reservation, so none can meet its own.
  bool transfer(Call& call, Table& table, Table* nextTable);
  /// @java ConcurrentHashMap#treeifyBin(Node[],int)
  /// @pairs TreeNode=append TreeBin=toTree
  /// @omits *: A `TreeList` keeps the list's ends.
  void treeifyBin(Call& call, Table& table, int index);
  /// Plain copies of a list of tree nodes.
  /// @java ConcurrentHashMap#untreeify(Node)
  /// @pairs Node=copyOf
  static Node* untreeify(Call& call, const Node* first) noexcept;
  /// Makes a plain bin of a tree that has become too small.
  static void shrink(Call& call, Table& table, int index, TreeBin& tree) noexcept;

  class TreeList;

  /// Null until the first insertion.
  /// @java ConcurrentHashMap#table
  Atomic<Table*> table_{nullptr};
  /// Null except during a resize.
  /// @java ConcurrentHashMap#nextTable
  Atomic<Table*> nextTable_{nullptr};
  /// | value | meaning |
  /// | --- | --- |
  /// | 0 or more, with no table | the length that the first table is to have |
  /// | -1 | a thread is making the first table |
  /// | positive | the count at which the table is next doubled |
  /// | another negative one | the resize's stamp, and in the lower half 1 + the threads at work |
  /// @java ConcurrentHashMap#sizeCtl
  Atomic<int> sizeCtl_;
  /// The bins below this one have not been given to any thread yet.
  /// @java ConcurrentHashMap#transferIndex
  Atomic<int> transferIndex_{0};
  /// Owns the tables, each of which leads to the next.
  Table* firstTable_ = nullptr;
  mutable Collector collector_;
  /// The number of entries. Java's class has a copy of LongAdder's code for it.
  Striped64 count_;
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
