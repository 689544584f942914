#pragma once

#include "juc/executors/internal/completable/completion.h"
#include "juc/executors/managed_blocker.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

namespace juc::internal::completable {

/// A thread that waits for a stage. Waking it is just one more thing to do when that completes.
/// @java CompletableFuture.Signaller
class Signaller final : public Completion, public ManagedBlocker {
 public:
  /// A deadline of zero means none.
  /// @java CompletableFuture.Signaller#Signaller(boolean,long,long)
  Signaller(bool mayInterrupt, Nanos timeout, Nanos end)
      : nanos(timeout),
        deadline(end),
        interruptible(mayInterrupt),
        thread(Thread::currentThread()) {}

  /// @java CompletableFuture.Signaller#tryFire(int)
  /// @omits thread: `clearAndUnpark` reads the field and clears it in one step.
  /// @pairs unpark=clearAndUnpark
  Owner tryFire(Mode mode) override;

  /// @java CompletableFuture.Signaller#isReleasable()
  bool isReleasable() override;

  /// @java CompletableFuture.Signaller#block()
  bool block() override;

  /// @java CompletableFuture.Signaller#isLive()
  [[nodiscard]] bool isLive() const noexcept override { return thread.isPresent(); }

  // Only the waiting thread uses these four.
  Nanos nanos;               ///< @java CompletableFuture.Signaller#nanos
  const Nanos deadline;      ///< @java CompletableFuture.Signaller#deadline
  const bool interruptible;  ///< @java CompletableFuture.Signaller#interruptible
  bool interrupted = false;  ///< @java CompletableFuture.Signaller#interrupted

  /// Cleared when the wait is over.
  /// @java CompletableFuture.Signaller#thread
  Waiter thread;
};

}  // namespace juc::internal::completable
