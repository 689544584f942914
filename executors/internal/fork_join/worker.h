#pragma once

#include <memory>
#include <utility>

#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/managed_block.h"

namespace juc {

class ForkJoinWorkerThread;

namespace internal::fork_join {

class Pool;
class WorkQueue;

/// The fields of a ForkJoinWorkerThread that are private to Java's package.
class Worker final : public ManagedThread {
 public:
  Worker(ForkJoinWorkerThread& thread, std::shared_ptr<Pool> owner) noexcept
      : outer(thread), pool(std::move(owner)) {}

  void compensateFor(FunctionRef<bool()> isReleasable, FunctionRef<void()> block) override;

  ForkJoinWorkerThread& outer;
  /// @java ForkJoinWorkerThread#pool
  const std::shared_ptr<Pool> pool;
  /// Set before the thread's first task, and used only by the thread itself.
  /// @java ForkJoinWorkerThread#workQueue
  WorkQueue* workQueue = nullptr;
};

/// Java's `Thread.currentThread() instanceof ForkJoinWorkerThread`, and the cast.
inline Worker* currentWorker() noexcept { return static_cast<Worker*>(threadLocals().worker); }

}  // namespace internal::fork_join
}  // namespace juc
