#pragma once

#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/threads/waiter.h"
#include "juc/queues/internal/transferer.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::synchronous {

/// The unfair Transferer: Scherer and Scott's dual stack. The newest waiter is served first, which
/// keeps a pool's few busy threads warm and lets the others time out.
///
/// A thread that finds the opposite kind on top pushes a FULFILLING node, matches the waiter
/// beneath it, and pops both. A thread that finds a FULFILLING node on top does those steps for it,
/// so a stalled thread holds nobody up.
///
///     head -> [ FULFILLING | DATA ] -> [ REQUEST ] -> [ REQUEST ]
///                       ^------- match -----'
///
/// @java SynchronousQueue.TransferStack
class TransferStack final : public Transferer {
 public:
  /// @java SynchronousQueue.TransferStack#transfer(E,boolean,long)
  /// @deviation Java stores its thread in the node only just before it parks; here a node has its
  /// thread from the start.
  /// @pairs stat=atFront
  /// @omits setCurrentBlocker: `park` is given the blocker.
  /// @omits stat, waiter, break: A node has its thread from the start, so nothing has to be
  /// announced before parking, or looked at again.
  /// @omits next: The waiter does not help to pop the pair, since Java's attempt never succeeds.
  Ref<Object> transfer(const Ref<Object>& item, bool timed, Nanos deadline) override;

 private:
  /// @java SynchronousQueue.TransferStack#REQUEST
  static constexpr int REQUEST = 0;
  /// @java SynchronousQueue.TransferStack#DATA
  static constexpr int DATA = 1;
  /// @java SynchronousQueue.TransferStack#FULFILLING
  static constexpr int FULFILLING = 2;

  /// @java SynchronousQueue.TransferStack#isFulfilling(int)
  static bool isFulfilling(int mode) noexcept { return (mode & FULFILLING) != 0; }

  /// @java SynchronousQueue.TransferStack.SNode
  /// @pairs SMATCH=match
  struct SNode final : Counted {
    /// @java SynchronousQueue.TransferStack.SNode#SNode(Object)
    explicit SNode(Ref<Object> element)
        : waiter(Thread::currentThread()), item(std::move(element)) {}

    /// @java SynchronousQueue.TransferStack.SNode#casNext(SNode,SNode)
    bool casNext(const Ref<SNode>& expected, const Ref<SNode>& update) noexcept {
      return next.compareAndSet(expected, update);
    }

    /// Whether this node is matched with `fulfiller`, by this call or by a helper's.
    /// @java SynchronousQueue.TransferStack.SNode#tryMatch(SNode)
    /// @omits waiter: `Waiter::unpark` makes that test.
    bool tryMatch(const Ref<SNode>& fulfiller) noexcept;

    /// @java SynchronousQueue.TransferStack.SNode#tryCancel()
    /// @pairs compareAndSet=compareAndSeal
    bool tryCancel() noexcept { return match.compareAndSeal(nullptr); }

    /// @java SynchronousQueue.TransferStack.SNode#isCancelled()
    [[nodiscard]] bool isCancelled() const noexcept { return match.isSealed(); }

    /// @java SynchronousQueue.TransferStack.SNode#forgetWaiter()
    /// @pairs SWAITER=waiter
    void forgetWaiter() noexcept { waiter.clear(); }

    Ref<Counted> dropLinks() noexcept override {
      match.clear();
      return next.take();
    }

    /// Always an older node.
    /// @java SynchronousQueue.TransferStack.SNode#next
    Link<SNode> next;
    /// Null while the thread waits, and sealed if it gave up. Weak, since the fulfiller's `next`
    /// points back.
    /// @java SynchronousQueue.TransferStack.SNode#match
    WeakLink<SNode> match;
    /// @java SynchronousQueue.TransferStack.SNode#waiter
    Waiter waiter;
    /// Null for a consumer.
    /// @java SynchronousQueue.TransferStack.SNode#item
    const Ref<Object> item;
    /// Written before the node is pushed.
    /// @java SynchronousQueue.TransferStack.SNode#mode
    int mode = REQUEST;
  };

  /// @java SynchronousQueue.TransferStack#casHead(SNode,SNode)
  bool casHead(const Ref<SNode>& expected, const Ref<SNode>& update) noexcept {
    return head_.compareAndSet(expected, update);
  }

  /// Readies `node` to be pushed, making it first if this is the first attempt.
  /// @java SynchronousQueue.TransferStack#snode(SNode,Object,SNode,int)
  static const Ref<SNode>& snode(Ref<SNode>& node, const Ref<Object>& item, const Ref<SNode>& next,
                                 int mode);

  /// Unlinks a cancelled node, and any others above it.
  /// @java SynchronousQueue.TransferStack#clean(SNode)
  /// @omits item: The item is a parcel, which only points at the producer's argument, so there is
  /// nothing to let go of.
  void clean(const Ref<SNode>& node) noexcept;

  /// @java SynchronousQueue.TransferStack#head
  Link<SNode> head_;
};

}  // namespace juc::internal::synchronous

#include "juc/internal/support/restore_macros.inc"
