#pragma once

#include <cstddef>
#include <exception>
#include <memory>

#include "juc/executors/internal/fork_join/worker.h"
#include "juc/functional_interface.h"
#include "juc/internal/platform/platform.h"
#include "juc/thread.h"

namespace juc {

class ForkJoinPool;

/// A worker of a ForkJoinPool. Derive from it for its hooks, or for data that each worker needs.
///
/// ```cpp
/// juc::ForkJoinPool pool(4, [](juc::ForkJoinPool& owner) {
///   auto worker = std::make_shared<juc::ForkJoinWorkerThread>(owner, /*stackSize=*/64 << 20);
///   worker->thread().setName("solver");
///   return worker;
/// });
/// ```
///
/// **Lifetime.** The running thread keeps the object alive. The object does not keep the pool
/// alive.
/// @java ForkJoinWorkerThread
/// @deviation Thread is a handle, so this has one instead of being one.
class ForkJoinWorkerThread {
 public:
  /// A worker for `pool` to start. `stackSize` is as for a Thread.
  /// @java ForkJoinWorkerThread#ForkJoinWorkerThread(ForkJoinPool)
  /// @java ForkJoinWorkerThread#ForkJoinWorkerThread(ThreadGroup,ForkJoinPool,boolean,boolean)
  /// @pairs super=thread_
  /// @omits *: There are no groups, daemons or class loaders, and the queue comes from
  /// `registerWorker`.
  explicit ForkJoinWorkerThread(ForkJoinPool& pool, std::size_t stackSize = 0);
  ForkJoinWorkerThread(const ForkJoinWorkerThread&) = delete;
  ForkJoinWorkerThread& operator=(const ForkJoinWorkerThread&) = delete;
  virtual ~ForkJoinWorkerThread() = default;

  /// The calling thread's object, or null if it is no worker.
  [[nodiscard]] static ForkJoinWorkerThread* current() noexcept;

  /// The thread. Only the pool may start it.
  [[nodiscard]] const Thread& thread() const noexcept { return thread_; }

  /// Its pool.
  /// @java ForkJoinWorkerThread#getPool()
  [[nodiscard]] ForkJoinPool& getPool() const noexcept;

  /// A small number that no other living worker of the pool has. It is set before `onStart`.
  /// @java ForkJoinWorkerThread#getPoolIndex()
  /// @omits *: The worker keeps its index, since its queue may pass to another.
  [[nodiscard]] int getPoolIndex() const noexcept { return poolIndex_.load(); }

 protected:
  /// Called on the thread before its first task. If it throws, the worker ends and is not replaced.
  /// @java ForkJoinWorkerThread#onStart()
  virtual void onStart() {}

  /// Called on the thread after its last task, with what has ended it, or null.
  /// @java ForkJoinWorkerThread#onTermination(Throwable)
  virtual void onTermination([[maybe_unused]] std::exception_ptr exception) {}

 private:
  friend class internal::fork_join::Pool;

  /// @java ForkJoinWorkerThread#run()
  /// @omits p: The pool is never null, and the queue is made next.
  void run();

  /// Calls `onTermination`, and takes the worker out of its pool, unless that has been done.
  /// Returns the first failure.
  std::exception_ptr leave(std::exception_ptr exception);

  internal::fork_join::Worker worker_;
  const Thread thread_;
  internal::Atomic<int> poolIndex_{0};
  bool isLeaving_ = false;
  /// Set from just before the start until the thread takes it over.
  std::shared_ptr<ForkJoinWorkerThread> self_;
};

/// Makes a worker for a pool. It may return null, and the pool then makes do with those it has.
/// @java ForkJoinPool.ForkJoinWorkerThreadFactory
/// @java ForkJoinPool.ForkJoinWorkerThreadFactory#newThread(ForkJoinPool)
using ForkJoinWorkerThreadFactory =
    FunctionalInterface<std::shared_ptr<ForkJoinWorkerThread>(ForkJoinPool&)>;

}  // namespace juc
