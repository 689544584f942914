#pragma once

#include <cstdint>
#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::linked_transfer {

/// An element, or a consumer's request for one. A data node is the base of a Parcel.
///
/// In Java any number of threads can look at an element while another takes it. Here taking moves
/// it away, so a data node has a status that keeps the two apart:
///
///     unmatched <--> CLAIMED        a consumer is trying a move that may throw, and may put it
///     back
///         |             |
///         +--> MATCHED <+
///
/// Its low bits count the threads that are looking. Threads wait for each other only while one of
/// them is running a predicate on this very element, or has claimed it.
/// @java LinkedTransferQueue.Node
class Node : public Counted {
 public:
  /// The first dummy, a data node that is matched already.
  /// @java LinkedTransferQueue.Node#Node()
  Node() : isData(true), status_(MATCHED) {}

  /// A node whose thread will not wait.
  /// @java LinkedTransferQueue.Node#Node(Object)
  /// @omits ITEM: The Parcel that derives from a data node holds its element.
  explicit Node(bool data) : isData(data) {}

  /// A node whose thread may wait.
  Node(bool data, Thread thread) : isData(data), waiter(std::move(thread)) {}

  /// Whether it has been matched, cancelled or removed. That is final.
  /// @java LinkedTransferQueue.Node#isMatched()
  [[nodiscard]] bool isMatched() const noexcept {
    return isData ? (status_.load() & MATCHED) != 0 : !item_.isNull();
  }

  /// Java's `item != null`: a data node still has its element, or a request is over.
  [[nodiscard]] bool hasItem() const noexcept { return isData != isMatched(); }

  /// Whether the head has moved past it, so that a walk must start again from there.
  [[nodiscard]] bool isOffList() const noexcept { return next.isSealed(); }

  /// @java LinkedTransferQueue.Node#casNext(Node,Node)
  bool casNext(const Ref<Node>& expected, const Ref<Node>& update) noexcept {
    return next.compareAndSet(expected, update);
  }

  /// Gives a request its `data`, or, if that is null, takes a data node's element.
  /// @java LinkedTransferQueue.Node#casItem(Object,Object)
  bool casItem(const Ref<Node>& data) noexcept {
    return isData ? tryTake() : item_.compareAndSet(Ref<Node>(), data);
  }

  /// @java LinkedTransferQueue.Node#selfLink()
  void selfLink() noexcept { next.seal(); }

  /// For a list that no other thread can see yet.
  /// @java LinkedTransferQueue.Node#appendRelaxed(Node)
  void appendRelaxed(const Ref<Node>& node) noexcept { next.store(node); }

  /// `casItem`, which also wakes the waiter.
  /// @java LinkedTransferQueue.Node#tryMatch(Object,Object)
  bool tryMatch(const Ref<Node>& data) noexcept;

  /// For the node's own thread: ends its wait, unless it has been matched.
  bool tryCancel() noexcept { return isData ? tryTake() : item_.compareAndSeal(nullptr); }

  /// For a request's own thread: the data node that matched it.
  [[nodiscard]] Ref<Node> loadItem() const noexcept { return item_.load(); }
  /// For a request's own thread: lets go of that node.
  void sealItem() noexcept { item_.seal(); }

  /// Reserves the element for the caller, unless it has been matched.
  bool tryClaim() noexcept;
  [[nodiscard]] bool isClaimed() const noexcept { return status_.load() == CLAIMED; }
  /// Ends a claim, with a match or by leaving the element where it was.
  void endClaim(bool matched) noexcept;

  /// Keeps the element in place until `stopLooking`, unless it has been matched.
  bool tryLook() noexcept;
  void stopLooking() noexcept { status_.fetch_sub(1); }
  void awaitNoLookers() const noexcept;

  /// @java LinkedTransferQueue.Node#isData
  const bool isData;
  /// Always a newer node.
  /// @java LinkedTransferQueue.Node#next
  Link<Node> next;
  /// @java LinkedTransferQueue.Node#waiter
  Waiter waiter;
  /// Lets the thread that removes nodes list them, without allocating, to destroy their elements.
  Ref<Node> nextRemoved;

 private:
  static constexpr std::uint32_t MATCHED = 1U << 31;
  static constexpr std::uint32_t CLAIMED = 1U << 30;

  bool tryTake() noexcept;

  /// Applies `change` to the status once none of the `busy` bits is set. Fails if it is matched.
  template <class Change>
  bool changeUnlessMatched(std::uint32_t busy, Change change) noexcept;

  Ref<Counted> dropLinks() noexcept final {
    if (!isData) item_.clear();
    return next.take();
  }

  /// Only for a data node.
  Atomic<std::uint32_t> status_{0};
  /// Only for a request: null while it waits, then the data node, and sealed once it is over.
  /// @java LinkedTransferQueue.Node#item
  Link<Node> item_;
};

/// Java's `node.next`: null for the last node, and the node itself once it is off the list.
inline Ref<Node> loadNext(const Ref<Node>& node) noexcept {
  Ref<Node> next = node->next.load();
  if (!next && node->isOffList()) return node;
  return next;
}

}  // namespace juc::internal::linked_transfer

#include "juc/internal/support/restore_macros.inc"
