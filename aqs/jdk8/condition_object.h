#pragma once

#include <chrono>
#include <cstdint>
#include <vector>

#include "juc/aqs/internal/condition_queue.h"
#include "juc/aqs/jdk8/node.h"
#include "juc/internal/memory/counted.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::jdk8 {

/// A condition's list of waiters, as JDK 8 has it. It is guarded by the lock.
///
///     firstWaiter -> [CONDITION] -nextWaiter-> [CONDITION] <- lastWaiter
///
/// A node leaves for the synchronizer's queue by a compare-and-set from CONDITION to zero. The
/// signaller tries it, and so does a waiter that is interrupted or out of time. The winner queues
/// the node, and decides how the wait ended.
/// @java8 AbstractQueuedSynchronizer.ConditionObject
/// @pairs 0=NOT_INTERRUPTED Node=tryMakeNode park=managedPark LockSupport=managedPark
/// @omits spinForTimeoutThreshold: Every wait may spin before it parks, however long it is.
class ConditionObject final : public ConditionQueue {
 public:
  using ConditionQueue::ConditionQueue;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#signal()
  void signal() override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#signalAll()
  void signalAll() override;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#await()
  void await() override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#awaitUninterruptibly()
  void awaitUninterruptibly() override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#awaitNanos(long)
  std::chrono::nanoseconds awaitNanos(Timeout timeout) override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#await(long,TimeUnit)
  bool await(Timeout timeout) override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#awaitUntil(Date)
  /// @pairs getTime=toNanos
  bool awaitUntil(WallTime deadline) override;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#hasWaiters()
  [[nodiscard]] bool hasWaiters() const override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#getWaitQueueLength()
  [[nodiscard]] int getWaitQueueLength() const override;
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#getWaitingThreads()
  [[nodiscard]] std::vector<Thread> getWaitingThreads() const override;

 private:
  /// What a wait does about an interrupt once it has the lock back.
  enum InterruptMode : std::int8_t {
    THROW_IE = -1,  ///< @java8 AbstractQueuedSynchronizer.ConditionObject#THROW_IE
    NOT_INTERRUPTED = 0,
    REINTERRUPT = 1,  ///< @java8 AbstractQueuedSynchronizer.ConditionObject#REINTERRUPT
  };

  /// Adds a node for the calling thread. Returns null if there is no memory.
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#addConditionWaiter()
  Ref<Node> addConditionWaiter();

  /// Gives up every hold, and returns the state to reacquire with.
  /// @java8 AbstractQueuedSynchronizer#fullyRelease(Node)
  int fullyRelease(Node& node);

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#doSignal(Node)
  void doSignal(Ref<Node> first) noexcept;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#doSignalAll(Node)
  void doSignalAll(Ref<Node> first) noexcept;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#unlinkCancelledWaiters()
  void unlinkCancelledWaiters() noexcept;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#checkInterruptWhileWaiting(Node)
  InterruptMode checkInterruptWhileWaiting(const Ref<Node>& node) noexcept;

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#reportInterruptAfterWait(int)
  static void reportInterruptAfterWait(InterruptMode mode);

  /// @java8 AbstractQueuedSynchronizer.ConditionObject#firstWaiter
  Ref<Node> firstWaiter_;
  /// Kept alive by the list.
  /// @java8 AbstractQueuedSynchronizer.ConditionObject#lastWaiter
  Node* lastWaiter_ = nullptr;
};

}  // namespace juc::internal::jdk8

#include "juc/internal/support/restore_macros.inc"
