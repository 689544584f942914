#pragma once

#include <chrono>
#include <utility>
#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/condition.h"
#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/aqs/internal/wait_limit.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/threads/waiter.h"

namespace juc::internal {

/// The part of ConditionObject that does not depend on the engine.
class ConditionQueue : public Condition::Implementation {
 public:
  explicit ConditionQueue(AbstractQueuedSynchronizer& owner) noexcept : sync_(owner) {}

  /// @java AbstractQueuedSynchronizer.ConditionObject#isOwnedBy(AbstractQueuedSynchronizer)
  [[nodiscard]] bool isOwnedBy(const AbstractQueuedSynchronizer& other) const noexcept {
    return &sync_ == &other;
  }

  [[nodiscard]] const AbstractQueuedSynchronizer& owner() const noexcept { return sync_; }

  void await() final;
  bool await(Timeout timeout) final;
  void awaitUninterruptibly() final;
  std::chrono::nanoseconds awaitNanos(Timeout timeout) final;
  bool awaitUntil(WallTime deadline) final;

  [[nodiscard]] bool hasWaiters() const;
  [[nodiscard]] int getWaitQueueLength() const;
  [[nodiscard]] std::vector<Thread> getWaitingThreads() const;

 protected:
  /// `this`, with the type by which a ThreadDump knows it.
  [[nodiscard]] const ConditionQueue* asBlocker() const noexcept { return this; }

  /// Waits for a signal, and returns false if `limit` passed first.
  virtual bool awaitSignal(const WaitLimit& limit, bool interruptible) = 0;

  /// Shows `visit` each thread that is waiting for a signal, in order, until it returns false.
  virtual void forEachWaiter(FunctionRef<bool(const Waiter&)> visit) const = 0;

  /// @throws IllegalMonitorStateException naming `operation`, unless the caller holds the lock.
  void requireHeld(const char* operation) const {
    if (!SynchronizerAccess(sync_).isHeldExclusively()) throwNotHeld(operation);
  }

  /// @throws IllegalStateException if the next signal would go to a thread that a `fork` has lost.
  void requireNoLostWaiter() const;

  /// Gives up every hold, and returns the state to reacquire with.
  /// @throws IllegalMonitorStateException if that did not free the synchronizer.
  [[nodiscard]] int releaseAllHolds() const;

  /// Stands in for a wait when there is no memory for a node: lets others have the lock for a
  /// moment, and returns as a wake-up without a signal.
  /// @deviation JDK 17 fails instead; this is the fix for JDK-8066859.
  void waitWithoutNode() const;

  /// Keeps in the list that begins at `first` only the nodes that `isWaiting`. Returns the last.
  template <class Node, class Filter>
  static Node* unlinkWaitersUnless(Filter isWaiting, Ref<Node>& first) noexcept {
    Node* last = nullptr;
    for (Ref<Node>* link = &first; *link;) {
      if (isWaiting(**link)) {
        last = link->get();
        link = &last->nextWaiter;
      } else {
        *link = std::move((*link)->nextWaiter);
      }
    }
    return last;
  }

  AbstractQueuedSynchronizer& sync_;

 private:
  [[noreturn]] static void throwNotHeld(const char* operation);
};

}  // namespace juc::internal
