#pragma once

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/threads/waiter.h"
#include "juc/queues/internal/transferer.h"

namespace juc::internal::synchronous {

/// The fair Transferer: Scherer and Scott's dual queue, on Michael and Scott's lock-free queue.
///
///     head -> [ dummy ] -> [ request ] -> [ request ] <- tail
///
/// A thread of the same kind as the waiters appends itself. One of the other kind swaps the first
/// waiter's item, null for an element or an element for null, and that node becomes the dummy.
/// @java SynchronousQueue.TransferQueue
class TransferQueue final : public Transferer {
 public:
  /// @java SynchronousQueue.TransferQueue#TransferQueue()
  TransferQueue();

  /// @java SynchronousQueue.TransferQueue#transfer(E,boolean,long)
  /// @deviation Java stores its thread in the node only just before it parks; here a node has its
  /// thread from the start.
  /// @pairs stat=atFront
  /// @omits setCurrentBlocker: `park` is given the blocker.
  /// @omits stat, waiter, break: A node has its thread from the start, so nothing has to be
  /// announced before parking, or looked at again.
  /// @omits null: `head_` and `tail_` are never null, and an empty Ref is tested as a `bool`.
  /// @omits isOffList: `advanceHead` does nothing if the head has moved on.
  Ref<Object> transfer(const Ref<Object>& item, bool timed, Nanos deadline) override;

 private:
  /// @java SynchronousQueue.TransferQueue.QNode
  struct QNode final : Counted {
    /// The first dummy.
    QNode() = default;

    /// @java SynchronousQueue.TransferQueue.QNode#QNode(Object,boolean)
    explicit QNode(const Ref<Object>& element)
        : waiter(Thread::currentThread()), isData(static_cast<bool>(element)) {
      item.store(element);
    }

    /// @java SynchronousQueue.TransferQueue.QNode#casNext(QNode,QNode)
    bool casNext(const Ref<QNode>& expected, const Ref<QNode>& update) noexcept {
      return next.compareAndSet(expected, update);
    }

    /// @java SynchronousQueue.TransferQueue.QNode#casItem(Object,Object)
    bool casItem(const Ref<Object>& expected, const Ref<Object>& update) noexcept {
      return item.compareAndSet(expected, update);
    }

    /// @java SynchronousQueue.TransferQueue.QNode#tryCancel(Object)
    /// @pairs QITEM=item compareAndSet=compareAndSeal
    bool tryCancel(const Ref<Object>& expected) noexcept { return item.compareAndSeal(expected); }

    /// @java SynchronousQueue.TransferQueue.QNode#isCancelled()
    [[nodiscard]] bool isCancelled() const noexcept { return item.isSealed(); }

    /// @java SynchronousQueue.TransferQueue.QNode#isOffList()
    [[nodiscard]] bool isOffList() const noexcept { return next.isSealed(); }

    /// @java SynchronousQueue.TransferQueue.QNode#forgetWaiter()
    /// @pairs QWAITER=waiter
    void forgetWaiter() noexcept { waiter.clear(); }

    Ref<Counted> dropLinks() noexcept override {
      item.clear();
      return next.take();
    }

    /// Always a newer node. Sealed once the head has moved past, or a thread that was parked with
    /// this node in hand would keep every later one alive.
    /// @java SynchronousQueue.TransferQueue.QNode#next
    Link<QNode> next;
    /// Swapped by the match, and sealed if the thread gives up.
    /// @java SynchronousQueue.TransferQueue.QNode#item
    Link<Object> item;
    /// @java SynchronousQueue.TransferQueue.QNode#waiter
    Waiter waiter;
    /// @java SynchronousQueue.TransferQueue.QNode#isData
    const bool isData = false;
  };

  /// @java SynchronousQueue.TransferQueue#advanceHead(QNode,QNode)
  void advanceHead(const Ref<QNode>& expected, const Ref<QNode>& update) noexcept {
    if (head_.compareAndSet(expected, update)) expected->next.seal();
  }

  /// @java SynchronousQueue.TransferQueue#advanceTail(QNode,QNode)
  /// @omits tail: `Link::compareAndSet` looks before it writes.
  void advanceTail(const Ref<QNode>& expected, const Ref<QNode>& update) noexcept {
    tail_.compareAndSet(expected, update);
  }

  /// @java SynchronousQueue.TransferQueue#casCleanMe(QNode,QNode)
  bool casCleanMe(const Ref<QNode>& expected, const Ref<QNode>& update) noexcept {
    return cleanMe_.compareAndSet(expected, update);
  }

  /// Returns `node`, making it first if this is the first attempt to append it.
  static const Ref<QNode>& qnode(Ref<QNode>& node, const Ref<Object>& item) {
    if (!node) node = makeNode<QNode>(item);
    return node;
  }

  /// Unlinks a cancelled node, or leaves it for later if it is the tail.
  /// @java SynchronousQueue.TransferQueue#clean(QNode,QNode)
  void clean(const Ref<QNode>& predecessor, const Ref<QNode>& node) noexcept;

  /// Unlinks every cancelled node but the last, if `clean` may have left `node` in the list.
  /// @deviation `clean` achieves nothing through a predecessor that has itself been unlinked. In
  /// JDK 17 every second timed-out node therefore stays for as long as an earlier thread waits.
  void sweepIfNeeded(const Ref<QNode>& predecessor, const Ref<QNode>& node) noexcept;

  /// @java SynchronousQueue.TransferQueue#head
  Link<QNode> head_;
  /// The last node, or the one before it.
  /// @java SynchronousQueue.TransferQueue#tail
  Link<QNode> tail_;
  /// The predecessor of a cancelled node that was the tail. That cannot be unlinked, since another
  /// thread may be appending to it.
  /// @java SynchronousQueue.TransferQueue#cleanMe
  Link<QNode> cleanMe_;
};

}  // namespace juc::internal::synchronous
