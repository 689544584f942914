#pragma once

#include <cstddef>
#include <utility>

#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/waiter.h"
#include "juc/queues/internal/element_node.h"
#include "juc/queues/internal/taker.h"
#include "juc/thread.h"

namespace juc::internal::linked_transfer {

class Node;
class WaitingNode;

/// One thread's call of `xfer`. It stands for Java's argument `e`.
struct Party : Taker {
  explicit Party(bool copies = false, bool throws = false) noexcept : Taker(copies, throws) {}

  /// A producer's node until it has been given away, or the one that a consumer has been given.
  Root<Node> data;
};

/// An element, or a consumer's request for one.
/// @java LinkedTransferQueue.Node
/// @pairs item=hasItem
class Node : public ElementNode {
 public:
  struct WithElement {};

  /// The first dummy, a data node that is matched already.
  /// @java LinkedTransferQueue.Node#Node()
  explicit Node(bool alive = true) noexcept
      : ElementNode(/*hasElement=*/false, alive), isData(true) {}

  /// A data node whose thread will not wait.
  /// @java LinkedTransferQueue.Node#Node(Object)
  /// @omits ITEM: The element is moved in right behind the node, by `Cargo::pack`.
  explicit Node(WithElement /*kind*/) noexcept
      : ElementNode(/*hasElement=*/true, /*alive=*/true), isData(true) {}

  /// Whether it has been matched, cancelled or removed. That is final.
  /// @java LinkedTransferQueue.Node#isMatched()
  [[nodiscard]] bool isMatched() const noexcept { return isData != hasItem(); }

  /// Java's `item != null`: a data node still has its element, or a request is over.
  [[nodiscard]] bool hasItem() const noexcept;

  /// Whether the head has moved on from it, so that a walk must start again from there.
  [[nodiscard]] bool isOffList() const noexcept { return next.load() == this; }

  /// @java LinkedTransferQueue.Node#casNext(Node,Node)
  bool casNext(Node* expected, Node* update) noexcept {
    return next.compareAndSet(expected, update);
  }

  /// The same from null, which appends `update`.
  /// @java LinkedTransferQueue.Node#casNext(Node,Node)
  bool casNext(std::nullptr_t /*expected*/, Root<Node>& update) noexcept {
    update->numberAfter(*this);
    return next.tryAppend(update);
  }

  /// Gives a request the party's data, or the party a data node's element. With no party, it
  /// removes the element.
  /// @java LinkedTransferQueue.Node#casItem(Object,Object)
  bool casItem(Party* party) noexcept;

  /// @java LinkedTransferQueue.Node#selfLink()
  /// @pairs setRelease=pointAtOwner
  void selfLink() noexcept { next.pointAtOwner(this); }

  /// For a list that no other thread can see yet.
  /// @java LinkedTransferQueue.Node#appendRelaxed(Node)
  /// @pairs setOpaque=initialize
  void appendRelaxed(Root<Node> node) noexcept { next.initialize(std::move(node)); }

  /// `casItem`, which also wakes the waiter.
  /// @java LinkedTransferQueue.Node#tryMatch(Object,Object)
  /// @pairs unpark=unparkWaiter
  bool tryMatch(Party* party) noexcept;

  /// Unparks the node's thread, if it has one and the node is matched.
  void unparkWaiter() const noexcept;

  /// Only if `hasWaiter`.
  WaitingNode& waiting() noexcept;
  [[nodiscard]] const WaitingNode& waiting() const noexcept;

  /// Where the element's room begins.
  std::byte* end() noexcept;

  /// @java LinkedTransferQueue.Node#isData
  const bool isData;
  /// Whether it is a WaitingNode, as every request is.
  const bool hasWaiter = false;
  /// A newer node, null for the last one, or this node itself once it is off the list.
  /// @java LinkedTransferQueue.Node#next
  Edge<Node> next;

 protected:
  Node(bool data, bool waits) noexcept
      : ElementNode(data, /*alive=*/true), isData(data), hasWaiter(waits) {}

 private:
  Collected* freezeEdges() noexcept final;
};

/// A node whose thread may wait. Most data nodes have none, and so do without these fields.
class WaitingNode final : public Node {
 public:
  /// A request.
  explicit WaitingNode(Thread thread) noexcept
      : Node(/*data=*/false, /*waits=*/true), waiter(std::move(thread)) {}

  WaitingNode(WithElement /*kind*/, Thread thread) noexcept
      : Node(/*data=*/true, /*waits=*/true), waiter(std::move(thread)) {}
  ~WaitingNode() override;

  /// For the node's own thread: ends its wait, unless it has been matched. A producer then holds
  /// its element.
  bool tryCancel() noexcept;

  /// @java LinkedTransferQueue.Node#waiter
  Waiter waiter;
  /// Only for a request: null while it waits. Then the data node that matched it, whose Root passes
  /// to the consumer in this way, or the request itself if it was cancelled.
  /// @java LinkedTransferQueue.Node#item
  Atomic<Node*> item{nullptr};
};

inline WaitingNode& Node::waiting() noexcept { return static_cast<WaitingNode&>(*this); }

inline const WaitingNode& Node::waiting() const noexcept {
  return static_cast<const WaitingNode&>(*this);
}

inline bool Node::hasItem() const noexcept {
  return isData ? !isGone() : waiting().item.load() != nullptr;
}

inline std::byte* Node::end() noexcept {
  return reinterpret_cast<std::byte*>(this) + (hasWaiter ? sizeof(WaitingNode) : sizeof(Node));
}

inline bool Node::casItem(Party* party) noexcept {
  if (party == nullptr) return tryRemove();
  if (isData) {
    // A producer must not be kept waiting by a `drainTo` target, so its element is taken for good.
    if (hasWaiter) party->isDraining = false;
    return tryTake(*party);
  }
  Node* expected = nullptr;
  if (!waiting().item.compare_exchange_strong(expected, party->data.get())) return false;
  party->data.disown();
  return true;
}

inline bool Node::tryMatch(Party* party) noexcept {
  if (casItem(party)) {
    unparkWaiter();
    return true;
  }
  return false;
}

inline void Node::unparkWaiter() const noexcept {
  if (hasWaiter && isData != hasItem()) waiting().waiter.unpark();
}

}  // namespace juc::internal::linked_transfer
