#pragma once

#include <cstddef>
#include <cstdint>

#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/platform.h"
#include "juc/queues/internal/dual_queue_node.h"
#include "juc/queues/internal/match_wait.h"
#include "juc/queues/internal/walk.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::linked_transfer {

/// LinkedTransferQueue with its element type erased: a dual queue *with slack*.
///
///     head                          tail
///      v                             v
///     [ matched ] -> [ matched ] -> [ data ] -> [ data ]
///
/// The unmatched nodes are all data or all requests. A thread matches the first one of the other
/// kind, or else appends its own. Only that one compare-and-set matters: `head` and `tail` are
/// hints, and are moved only once they lag by two nodes, which halves the writes to them.
///
/// It is a node itself, because a call goes on after its match, by when the other side may have
/// destroyed the LinkedTransferQueue. The call's section keeps it readable.
/// @java LinkedTransferQueue
/// @omits restart, restartFromHead: C++ has no `continue` with a label. A walk that finds itself
/// off the list sets a flag of that name, which ends the inner loop.
class DualQueue final : public Collected, public Recycled {
 public:
  using Node = linked_transfer::Node;
  using Filter = Walk<Node>::Filter;
  using Discard = Walk<Node>::Discard;

  /// What a thread does if it finds no counterpart.
  enum How : std::uint8_t {
    NOW,    ///< Gives up. @java LinkedTransferQueue#NOW
    ASYNC,  ///< Leaves its node and goes. @java LinkedTransferQueue#ASYNC
    SYNC,   ///< Leaves its node and waits. @java LinkedTransferQueue#SYNC
    TIMED,  ///< Does that until a deadline. @java LinkedTransferQueue#TIMED
  };

  /// Takes over the chain from `first` to `last`.
  /// @java LinkedTransferQueue#LinkedTransferQueue()
  /// @java LinkedTransferQueue#LinkedTransferQueue(Collection)
  DualQueue(Root<Node> first, Node* last) noexcept;

  /// Every way to put the party's data, or to take if it has none. Returns the data node that
  /// changed hands, or null. A `deadline` is from `deadlineOf`.
  /// @java LinkedTransferQueue#xfer(E,boolean,int,long)
  /// @pairs item=isMatched
  /// @omits NullPointerException: The caller has checked the element.
  /// @omits e, item: Java returns its argument if there was no match. Here the result is the node
  /// that changed hands, or null.
  Node* xfer(Party& party, How how, Nanos deadline);

  /// The first unmatched data node, or null. It moves the head up on its way.
  /// @java LinkedTransferQueue#firstDataNode()
  /// @pairs item=hasItem
  Node* firstDataNode() noexcept;

  /// How many unmatched nodes there are of one kind.
  /// @java LinkedTransferQueue#countOfMode(boolean)
  std::size_t countOfMode(bool data) noexcept;

  /// Shows `look` the first element, and says whether there was one.
  /// @java LinkedTransferQueue#peek()
  /// @pairs item=hasItem
  /// @omits e, null: `look` is shown the element, which cannot be returned by reference.
  bool peek(Filter look);

  /// @java LinkedTransferQueue#hasWaitingConsumer()
  /// @pairs item=hasItem
  bool hasWaitingConsumer() noexcept;

  // The next four also unlink the dead nodes that they pass.

  /// @java LinkedTransferQueue#remove(Object)
  /// @pairs equals=ask q=next item=hasItem
  /// @omits o, false: The element to look for is a reference, and cannot be null.
  bool remove(Filter equals, Discard discard);

  /// @java LinkedTransferQueue#contains(Object)
  /// @pairs equals=ask q=next item=hasItem
  /// @omits o, false: The element to look for is a reference, and cannot be null.
  bool contains(Filter equals);

  /// @java LinkedTransferQueue#bulkRemove(Predicate)
  /// @pairs test=ask pAlive=alive c=firstDead q=next item=hasItem
  /// @deviation A node stays alive if a consumer has claimed its element, and may yet leave it.
  /// @omits false: So `alive` is read from the node again.
  bool bulkRemove(Filter filter, Discard discard);

  /// Shows `action` each element, until it returns true. Returns whether it did.
  /// @java LinkedTransferQueue#forEach(Consumer)
  /// @omits requireNonNull: A Filter cannot be null.
  bool forEach(Filter action);

  /// For Cargo: appends an element that a consumer could not use.
  void putBack(Root<Node> node) noexcept;
  /// For Cargo: does what `xfer` leaves undone when it only claims a node.
  void finishClaim(Node& node) noexcept;

 private:
  /// How many dead nodes `bulkRemove` passes before it unlinks them.
  /// @java LinkedTransferQueue#MAX_HOPS
  static constexpr int MAX_HOPS = 8;

  /// @java LinkedTransferQueue#casHead(Node,Node)
  bool casHead(Node* expected, Node* update) noexcept {
    return head_.compareAndSet(expected, update);
  }

  /// @java LinkedTransferQueue#casTail(Node,Node)
  bool casTail(Node* expected, Node* update) noexcept {
    return tail_.compareAndSet(expected, update);
  }

  /// The tail, or the head if the queue is in data mode.
  /// @deviation Java's consumers always read the tail and its node, and so take both cache lines
  /// from the producer each time.
  [[nodiscard]] Node* tailForConsumer() const noexcept;

  /// Changes what follows `predecessor`, or the head if that is null.
  /// @java LinkedTransferQueue#tryCasSuccessor(Node,Node,Node)
  bool tryCasSuccessor(Node* predecessor, Node* expected, Node* update) noexcept;

  /// Unlinks the dead run from `first` to `last`, which `next` follows. Returns the node to use as
  /// the predecessor of `next`.
  /// @java LinkedTransferQueue#skipDeadNodes(Node,Node,Node,Node)
  Node* skipDeadNodes(Node* predecessor, Node* first, Node* last, Node* next) noexcept;

  /// Moves the head from `first` to beyond `node`, which has just been matched.
  /// @java LinkedTransferQueue#skipDeadNodesNearHead(Node,Node)
  void skipDeadNodesNearHead(Node* first, Node* node) noexcept;

  /// @java LinkedTransferQueue#awaitMatch(Node,Node,E,boolean,long)
  /// @deviation Java stores its thread in the node only just before it parks; here a node has its
  /// thread from the start.
  /// @pairs stat=atFront casItem=tryCancel
  /// @omits setCurrentBlocker: `park` is given the blocker.
  /// @omits stat, waiter: A node has its thread from the start, so nothing has to be announced
  /// before parking, or looked at again.
  /// @omits e: The result is null if there was no match, and the loop's condition is the only look
  /// at the item.
  /// @omits ITEM: A request's item is never cleared, since it keeps nothing alive.
  /// @omits nanos: The time left is worked out at the top of the loop.
  Node* awaitMatch(Party& party, WaitingNode* node, Node* predecessor, bool timed, Nanos deadline);

  /// Unlinks a cancelled node, or asks for a sweep if it cannot be sure that it has.
  /// @java LinkedTransferQueue#unsplice(Node,Node)
  /// @deviation A predecessor that has itself been unlinked cannot be changed, so that asks too.
  /// @pairs next=isOffList
  void unsplice(Node* predecessor, WaitingNode* node) noexcept;

  /// Unlinks every dead node but the first and the last.
  /// @java LinkedTransferQueue#sweep()
  /// @deviation It starts again if it finds itself on an unlinked node, which it cannot change.
  void sweep() noexcept;

  /// @java LinkedTransferQueue#forEachFrom(Consumer,Node)
  /// @pairs item=hasItem
  /// @omits accept: `walk.ask` calls the action, outside the section.
  bool forEachFrom(Walk<Node>& walk, Filter action, Node* node);

  Collected* freezeEdges() noexcept override;
  void dispose() noexcept override;

  [[maybe_unused]] CacheLineGap afterCounts_;
  /// Every unmatched node can be reached from here. Never null.
  /// @java LinkedTransferQueue#head
  Edge<Node> head_;
  [[maybe_unused]] CacheLineGap afterHead_;
  /// The last node can be reached from here, unless this lags so far that it is off the list.
  /// @java LinkedTransferQueue#tail
  Edge<Node> tail_;
  [[maybe_unused]] CacheLineGap afterTail_;
  /// @java LinkedTransferQueue#needSweep
  Atomic<bool> needSweep_{false};
};

}  // namespace juc::internal::linked_transfer

#include "juc/internal/support/restore_macros.inc"
