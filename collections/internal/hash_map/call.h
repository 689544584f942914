#pragma once

#include <utility>

#include "juc/collections/internal/hash_map/argument.h"
#include "juc/collections/internal/hash_map/collector.h"
#include "juc/collections/internal/hash_map/node.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/threads/presence.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

struct TreeBin;

/// Is shown a value. If it wants to hold that and finds it dead, it returns false.
using Receiver = FunctionRef<bool(Word value)>;
/// A mapping function. `old` is null if the key is absent. It returns false for Java's null, and
/// otherwise has put its result into the Argument that goes with it.
using Remapping = FunctionRef<bool(Word key, const Word* old)>;

/// One call of the map, and what it needs in place of a garbage collector.
///
/// While it lives, no node that it can reach is freed. It steps *away* to park, and for any code of
/// the user's but a key comparison. Meanwhile only the tables stay, and the bin that it has locked.
/// The keys and values that it removes are destroyed at its end, when it holds nothing.
class Call {
 public:
  enum class Purpose : bool { READ, UPDATE };

  /// @throws IllegalStateException for an update from inside one of this map's key comparisons.
  [[gnu::always_inline]] Call(Collector& collector, Purpose purpose)
      : collector_(collector),
        outer_(hazard_.locals().mapCall),
        hasWork_(purpose == Purpose::UPDATE) {
    if (purpose == Purpose::UPDATE && outer_ != nullptr) requireNotComparing();
    collector.requireFamilyOf(*hazard_);
    hazard_.locals().mapCall = this;
    resume();
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  [[gnu::always_inline]] ~Call() {
    if (hasWork_) finish();
    leave();
    hazard_.locals().mapCall = outer_;
  }

  [[nodiscard]] const Types& types() const noexcept { return collector_.types; }

  /// Whether `node` is the entry for `key`.
  [[gnu::always_inline]] bool matches(const Node& node, const Key& key) {
    return node.hash == key.hash && (key.isSame(node.key) || equals(key, node));
  }
  /// `key.compareTo`, or zero if the node's key has been destroyed.
  int compare(const Key& key, const Node& node);

  /// Shows the node's value, which may be replaced at any time. Returns false if it has just been.
  /// Otherwise the call has left the map for good, which `receiver` may even have destroyed.
  [[gnu::always_inline]] bool lend(const Node& node, Receiver receiver) {
    const Word value = node.val.load();
    if (types().values != nullptr) return lendBox(value, receiver);
    return receiver(value);
  }

  // For the holder of the node's bin.

  /// Shows the node's value, and returns the answer.
  bool show(const Node& node, Receiver receiver);
  bool apply(Remapping function, const Node& node);
  bool applyToAbsent(Remapping function, Key& key);
  void setValue(Node& node, Argument& value);
  /// Lets go of an entry that has been unlinked, and of its node, which is of this kind.
  void drop(Node& node, Retired::Kind kind) noexcept;
  /// False if the bin is really held by a call around this one.
  [[nodiscard]] bool ownsBin() const noexcept { return !isBinBorrowed_; }
  /// @throws IllegalStateException unless `ownsBin`.
  void requireOwnBin() const {
    if (isBinBorrowed_) throwRecursiveUpdate();
  }

  /// Java's `new Node`. The node must be published, or else taken back.
  Node* newNode(Key& key, Argument& value);
  void takeBack(Node& node, Key& key, Argument& value) noexcept;
  Node* newReservation();
  /// A node for the same entry. It waits for memory, since a resize cannot be given up half-way.
  Node* copyOf(const Node& node, Node* next) noexcept;
  /// The first half of `newNode`: gives both arguments their words.
  void prepare(Key& key, Argument& value);

  /// Has a block freed once no call can be reading it. It must be unlinked already.
  void retire(Retired& block, Retired::Kind kind) noexcept { retired_.add(block, kind); }
  /// Retires `first` and the nodes that follow it up to `end`, but not their keys and values.
  void retireList(Node* first, const Node* end, Retired::Kind kind) noexcept;
  /// Retires a tree bin and its nodes in the same way.
  void retireTree(TreeBin& tree) noexcept;
  /// Retires the bins of a table that has been moved. They are large, so that is hurried.
  void retireBins(Table& table) noexcept;
  /// Frees some of what has been retired, if there is much. The call must hold no node.
  void breathe() noexcept {
    if (retired_.size() >= NodePool::CHAIN) collectAndResume();
  }
  /// Takes a holder from a key. If it was the last, the key is destroyed when the call ends.
  void releaseKey(Word key) noexcept;

  /// Whether this thread can take part in a resize. It cannot from inside a mapping function, since
  /// it would have to move the bin which that is working on.
  [[nodiscard]] bool mayTransfer() const noexcept {
    return outer_ == nullptr || heldOutside() == nullptr;
  }
  /// `mayTransfer`, for a thread that would start a resize.
  /// @throws IllegalStateException if that bin is reserved, where Java's `transfer` does.
  [[nodiscard]] bool mayStartTransfer() const;

  /// For the length of its scope the call reads nothing, and holds back no memory.
  class Away {
   public:
    explicit Away(Call& call) noexcept : call_(call) { call.stepAway(); }
    Away(const Away&) = delete;
    Away& operator=(const Away&) = delete;
    ~Away() { call_.resume(); }

   private:
    Call& call_;
  };

  [[noreturn]] static void throwRecursiveUpdate();

 private:
  friend class BinLock;

  [[gnu::always_inline]] void resume() noexcept {
    // Sequentially consistent, as are the links and the search for readers: so either that search
    // sees this call, or this call sees the links without the retired nodes.
    hazard_->inside.exchange(collector_.announcement());
  }
  // Release pairs with the load in `mayFlip`: our reads come before the freeing.
  void stepAway(Hazard::Mark reason = Collector::AWAY) noexcept {
    hazard_->inside.store(Hazard::markOf(&collector_) | reason, std::memory_order_release);
  }
  [[gnu::always_inline]] void leave() noexcept {
    hazard_->inside.store(0, std::memory_order_release);
  }

  /// Runs the user's code, which may block.
  template <class Code>
  auto outside(Code code);
  /// Gives false or zero if the node's key has been destroyed.
  template <class Result, class Comparison>
  Result comparing(const Node& node, Comparison comparison);
  bool equals(const Key& key, const Node& node);
  bool lendBox(Word value, Receiver receiver);
  void dropValue(Word value) noexcept;
  void* allocateNode();
  Collector::Lane* lane() noexcept;
  bool handIn() noexcept;
  void collectAndResume() noexcept;
  void finish() noexcept;
  void requireNotComparing() const;
  /// A bin of this map that a call around this one holds, a reserved one if possible, or null.
  [[nodiscard]] const Node* heldOutside() const noexcept;

  /// Finishes the objects that have died. As the first member it goes last, and so runs their
  /// destructors when nothing of the call is left.
  struct Dead {
    [[gnu::always_inline]] ~Dead() {
      if (keys != nullptr || values != nullptr) finishAll();
    }
    void finishAll() noexcept;

    ObjectBox* keys = nullptr;
    ObjectBox* values = nullptr;
    const Types* types = nullptr;
  };
  using DeadList = ObjectBox* Dead::*;
  /// Leaves a box for the end of this call, or of one around it that holds a bin of this map.
  void bury(ObjectBox& box, DeadList dead) noexcept;
  /// Lifts the guard. If the object has died meanwhile, it may be this call's to finish.
  void unguard(DeadList dead) noexcept;

  Dead dead_;
  OwnHazard hazard_;
  Collector& collector_;
  /// The call, of any map, from whose user code this one was made.
  Call* const outer_;
  /// The first node of the bin that this call has locked.
  const Node* heldBin_ = nullptr;
  Collector::Lane* lane_ = nullptr;
  RetiredList retired_;
  bool hasWork_;
  bool isBinBorrowed_ = false;
  bool isComparing_ = false;
};

/// Java's `synchronized (first)`, except that it may come back without the lock. It has then waited
/// for the holder, and `first` may be gone, so the caller must read the bin again. Java's has to as
/// well, since the bin may have another first node by then.
class BinLock {
 public:
  [[gnu::always_inline]] BinLock(Call& call, Node& first) noexcept : call_(call), first_(first) {
    if (first.monitor.tryEnter()) [[likely]] {
      call.heldBin_ = &first;
    } else {
      awaitOrBorrow();
    }
  }
  BinLock(const BinLock&) = delete;
  BinLock& operator=(const BinLock&) = delete;
  [[gnu::always_inline]] ~BinLock() {
    call_.isBinBorrowed_ = false;
    if (std::exchange(call_.heldBin_, nullptr) != nullptr) first_.monitor.exit();
  }

  explicit operator bool() const noexcept {
    return call_.heldBin_ != nullptr || call_.isBinBorrowed_;
  }

 private:
  /// A mapping function that calls the map *borrows* its own caller's bin, to read it only.
  void awaitOrBorrow() noexcept;

  Call& call_;
  Node& first_;
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
