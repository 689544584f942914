#pragma once

#include <cstddef>
#include <utility>

#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/platform.h"
#include "juc/queues/internal/element_node.h"
#include "juc/queues/internal/taker.h"
#include "juc/queues/internal/walk.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::concurrent_linked {

/// @java ConcurrentLinkedQueue.Node
class Node final : public ElementNode {
 public:
  struct WithElement {};

  /// A dummy.
  /// @java ConcurrentLinkedQueue.Node#Node()
  explicit Node(bool alive = true) noexcept : ElementNode(/*hasElement=*/false, alive) {}

  /// @java ConcurrentLinkedQueue.Node#Node(E)
  /// @omits ITEM: The element is moved in right behind the node, by `Cargo::pack`.
  explicit Node(WithElement /*kind*/) noexcept : ElementNode(/*hasElement=*/true, /*alive=*/true) {}

  /// Java's `item != null`. Once false, it stays so.
  /// @java ConcurrentLinkedQueue.Node#item
  [[nodiscard]] bool hasItem() const noexcept { return !isGone(); }

  /// For a list that no other thread can see yet.
  /// @java ConcurrentLinkedQueue.Node#appendRelaxed(Node)
  /// @pairs set=initialize
  void appendRelaxed(Root<Node> node) noexcept { next.initialize(std::move(node)); }

  /// Takes the element for `taker`, or, if that is null, removes it. One caller at most succeeds.
  /// @java ConcurrentLinkedQueue.Node#casItem(E,E)
  /// @pairs compareAndSet=tryTake
  bool casItem(Taker* taker) noexcept { return taker != nullptr ? tryTake(*taker) : tryRemove(); }

  /// Where the element's room begins.
  std::byte* end() noexcept { return reinterpret_cast<std::byte*>(this + 1); }

  /// No producer waits at this kind of node.
  static constexpr bool hasWaiter = false;  // NOLINT(readability-identifier-naming)

  /// A newer node, null for the last one, or this node itself once the head has moved on from it.
  /// @java ConcurrentLinkedQueue.Node#next
  Edge<Node> next;

 private:
  Collected* freezeEdges() noexcept override;
};

/// ConcurrentLinkedQueue with its element type erased: Michael and Scott's queue, *with slack*.
///
///     head                    tail
///      v                       v
///     [   ] -> [   ] -> [ a ] -> [ b ] -> [ c ]
///
/// An element enters by one compare-and-set of the last node's `next`, and leaves by one of its own
/// node's item. Nothing else matters. Empty nodes are unlinked later, and `head` and `tail` are
/// hints, which move only once they lag by two nodes.
///
/// It is a node itself, because a call goes on after its compare-and-set, by when another thread
/// may have destroyed the ConcurrentLinkedQueue. The call's section keeps it readable.
/// @java ConcurrentLinkedQueue
/// @pairs item=hasItem
/// @omits restartFromHead: C++ has no `continue` with a label. A walk that finds itself off the
/// list sets a flag of that name, which ends the inner loop.
class List final : public Collected, public Recycled {
 public:
  using Node = concurrent_linked::Node;
  using Filter = Walk<Node>::Filter;
  using Discard = Walk<Node>::Discard;

  /// Takes over the chain from `first` to `last`.
  /// @java ConcurrentLinkedQueue#ConcurrentLinkedQueue()
  /// @java ConcurrentLinkedQueue#ConcurrentLinkedQueue(Collection)
  List(Root<Node> first, Node* last) noexcept;

  /// @java ConcurrentLinkedQueue#offer(E)
  /// @pairs compareAndSet=tryAppend
  bool offer(Root<Node> newNode) noexcept;

  /// Appends the chain from `first` to `last` in one step.
  /// @java ConcurrentLinkedQueue#addAll(Collection)
  /// @pairs compareAndSet=tryAppend
  bool addAll(Root<Node> first, Node* last) noexcept;

  /// The first node that has an element, or null. `taker` says what has become of the element.
  /// @java ConcurrentLinkedQueue#poll()
  Node* poll(Taker& taker) noexcept;

  /// Shows `look` the first element, and says whether there was one.
  /// @java ConcurrentLinkedQueue#peek()
  bool peek(Filter look);

  /// The first node that has an element, or null. It moves the head up on its way.
  /// @java ConcurrentLinkedQueue#first()
  Node* first() noexcept;

  /// @java ConcurrentLinkedQueue#size()
  std::size_t size() noexcept;

  // The next four also unlink the empty nodes that they pass.

  /// @java ConcurrentLinkedQueue#contains(Object)
  /// @pairs equals=ask q=next item=hasItem
  /// @omits o, false: The element to look for is a reference, and cannot be null.
  bool contains(Filter equals);

  /// @java ConcurrentLinkedQueue#remove(Object)
  /// @pairs equals=ask q=next item=hasItem
  /// @omits o, false: The element to look for is a reference, and cannot be null.
  bool remove(Filter equals, Discard discard);

  /// @java ConcurrentLinkedQueue#bulkRemove(Predicate)
  /// @pairs test=ask pAlive=alive c=firstDead q=next item=hasItem
  /// @deviation A node stays alive if a consumer has claimed its element, and may yet leave it.
  /// @omits false: So `alive` is read from the node again.
  bool bulkRemove(Filter filter, Discard discard);

  /// Shows `action` each element, until it returns true. Returns whether it did.
  /// @java ConcurrentLinkedQueue#forEach(Consumer)
  /// @omits requireNonNull: A Filter cannot be null.
  bool forEach(Filter action);

  /// For Cargo: appends an element that a consumer could not use.
  void putBack(Root<Node> node) noexcept { offer(std::move(node)); }
  /// For Cargo: moves the head past a node whose claim has succeeded.
  void finishClaim(Node& /*node*/) noexcept { first(); }

 private:
  /// How many empty nodes `bulkRemove` passes before it unlinks them.
  /// @java ConcurrentLinkedQueue#MAX_HOPS
  static constexpr int MAX_HOPS = 8;

  /// Moves the head from `oldHead` to `node`, unless another thread has moved it.
  /// @java ConcurrentLinkedQueue#updateHead(Node,Node)
  /// @pairs setRelease=pointAtOwner
  void updateHead(Node* oldHead, Node* node) noexcept;

  /// Changes what follows `predecessor`, or the head if that is null.
  /// @java ConcurrentLinkedQueue#tryCasSuccessor(Node,Node,Node)
  /// @pairs setRelease=pointAtOwner
  bool tryCasSuccessor(Node* predecessor, Node* expected, Node* update) noexcept;

  /// Unlinks the empty run from `first` to `last`, which `next` follows. Returns the node to use as
  /// the predecessor of `next`.
  /// @java ConcurrentLinkedQueue#skipDeadNodes(Node,Node,Node,Node)
  Node* skipDeadNodes(Node* predecessor, Node* first, Node* last, Node* next) noexcept;

  /// @java ConcurrentLinkedQueue#forEachFrom(Consumer,Node)
  /// @pairs item=hasItem
  /// @omits accept: `walk.ask` calls the action, outside the section.
  bool forEachFrom(Walk<Node>& walk, Filter action, Node* node);

  Collected* freezeEdges() noexcept override;
  void dispose() noexcept override;

  [[maybe_unused]] CacheLineGap afterCounts_;
  /// Every element can be reached from here. Never null, and its node may or may not have one.
  /// @java ConcurrentLinkedQueue#head
  Edge<Node> head_;
  [[maybe_unused]] CacheLineGap afterHead_;
  /// The last node can be reached from here, unless this lags so far that the head has passed it.
  /// @java ConcurrentLinkedQueue#tail
  Edge<Node> tail_;
  [[maybe_unused]] CacheLineGap afterTail_;
};

}  // namespace juc::internal::concurrent_linked

#include "juc/internal/support/restore_macros.inc"
