#pragma once

#include <chrono>
#include <vector>

#include "juc/aqs/internal/condition_queue.h"
#include "juc/aqs/jdk17/node.h"
#include "juc/internal/memory/counted.h"

namespace juc::internal::jdk17 {

/// A condition is a second queue. `await` puts a node on it, and `signal` moves that node to the
/// synchronizer's queue, where the thread sleeps on until a release wakes it.
///
///     firstWaiter -> [COND] -nextWaiter-> [COND] <- lastWaiter
///                       |
///                       | signal
///                       v
///     head <- ... <- [WAITING] <- tail
///
/// A signal races with the waiter's own timeout or interrupt. Both sides try to clear COND, and the
/// one that does decides how the wait ended: this is why a signal is never lost on a thread that
/// goes on to throw.
///
/// The list is guarded by the lock, so it needs no atomics.
/// @java AbstractQueuedSynchronizer.ConditionObject
/// @pairs ConditionNode=tryMakeConditionNode managedBlock=managedPark
/// @omits rejected, block, ie: `managedPark` parks all the same if the pool can have no spare
/// thread.
/// @omits setCurrentBlocker: `park` is given the blocker.
class ConditionObject final : public ConditionQueue {
 public:
  using ConditionQueue::ConditionQueue;

  /// @java AbstractQueuedSynchronizer.ConditionObject#signal()
  void signal() override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#signalAll()
  void signalAll() override;

  /// @java AbstractQueuedSynchronizer.ConditionObject#await()
  void await() override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#awaitUninterruptibly()
  void awaitUninterruptibly() override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#awaitNanos(long)
  std::chrono::nanoseconds awaitNanos(Timeout timeout) override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#await(long,TimeUnit)
  bool await(Timeout timeout) override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#awaitUntil(Date)
  /// @pairs getTime=toNanos
  bool awaitUntil(WallTime deadline) override;

  /// @java AbstractQueuedSynchronizer.ConditionObject#hasWaiters()
  [[nodiscard]] bool hasWaiters() const override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#getWaitQueueLength()
  [[nodiscard]] int getWaitQueueLength() const override;
  /// @java AbstractQueuedSynchronizer.ConditionObject#getWaitingThreads()
  [[nodiscard]] std::vector<Thread> getWaitingThreads() const override;

 private:
  /// A node for the calling thread, or null if there is no memory.
  /// @deviation The queue's head is made now too, and not by the signaller, so that `signal` cannot
  /// fail for lack of memory.
  Ref<ConditionNode> tryMakeConditionNode();

  /// Moves the longest waiter, or all of them, to the synchronizer's queue.
  /// @java AbstractQueuedSynchronizer.ConditionObject#doSignal(ConditionNode,boolean)
  void doSignal(Ref<ConditionNode> first, bool all) noexcept;

  /// Adds `node` to the list and gives up the lock. Returns the state to reacquire with.
  /// @java AbstractQueuedSynchronizer.ConditionObject#enableWait(ConditionNode)
  /// @omits waiter: A node is made with its thread.
  int enableWait(const Ref<ConditionNode>& node);

  /// Whether a signaller has finished moving `node`.
  /// @java AbstractQueuedSynchronizer.ConditionObject#canReacquire(ConditionNode)
  [[nodiscard]] bool canReacquire(const Ref<ConditionNode>& node) const noexcept;

  /// Drops the nodes whose threads gave up, unless a signal has already dropped `node`.
  /// @java AbstractQueuedSynchronizer.ConditionObject#unlinkCancelledWaiters(ConditionNode)
  void unlinkCancelledWaiters(const ConditionNode& node) noexcept;

  /// @java AbstractQueuedSynchronizer.ConditionObject#firstWaiter
  Ref<ConditionNode> firstWaiter_;
  /// Kept alive by the list.
  /// @java AbstractQueuedSynchronizer.ConditionObject#lastWaiter
  ConditionNode* lastWaiter_ = nullptr;
};

}  // namespace juc::internal::jdk17
