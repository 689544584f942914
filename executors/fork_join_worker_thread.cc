#include "juc/executors/fork_join_worker_thread.h"

#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/executors/internal/fork_join/work_queue.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/failure.h"

namespace juc {

using internal::Finally;
using internal::threadLocals;
using internal::fork_join::currentWorker;
using internal::fork_join::Pool;

void internal::fork_join::Worker::compensateFor(FunctionRef<bool()> isReleasable,
                                                FunctionRef<void()> block) {
  struct Blocker final : ManagedBlocker {
    Blocker(FunctionRef<bool()> isOver, FunctionRef<void()> wait) : over(isOver), park(wait) {}
    bool isReleasable() override { return over(); }
    bool block() override {
      if (!over()) park();
      return true;
    }
    FunctionRef<bool()> over;
    FunctionRef<void()> park;
  } blocker(isReleasable, block);

  // The factory may wait too, and must not be compensated for in turn.
  threadLocals().worker = nullptr;
  const Finally restore([this] { threadLocals().worker = this; });
  try {
    pool->compensatedBlock(blocker);
  } catch (...) {
    if (isThreadExiting()) throw;
    blocker.block();  // There is no spare thread to be had, but a wait for a lock must not fail.
  }
}

ForkJoinWorkerThread::ForkJoinWorkerThread(ForkJoinPool& pool, std::size_t stackSize)
    : worker_(*this, pool.pool_),
      thread_([this] { run(); }, pool.pool_->nextWorkerThreadName(), stackSize) {
  const Thread::UncaughtExceptionHandler& handler = worker_.pool->ueh;
  if (handler) thread_.setUncaughtExceptionHandler(handler);
}

ForkJoinWorkerThread* ForkJoinWorkerThread::current() noexcept {
  return currentWorker() != nullptr ? &currentWorker()->outer : nullptr;
}

ForkJoinPool& ForkJoinWorkerThread::getPool() const noexcept { return worker_.pool->outer; }

void ForkJoinWorkerThread::run() {
  if (thread_ != Thread::currentThread() || !self_) {
    throw IllegalThreadStateException("only its pool may start or run " + thread_.getName());
  }
  const std::shared_ptr<ForkJoinWorkerThread> self = std::move(self_);
  Pool& pool = *worker_.pool;
  pool.registerWorker(worker_);
  poolIndex_.store(worker_.workQueue->getPoolIndex());
  threadLocals().worker = &worker_;
  const Finally recycle([&] { pool.recycle(*worker_.workQueue); });

  std::exception_ptr exception;
  try {
    onStart();
    pool.runWorker(*worker_.workQueue);
  } catch (...) {
    exception = internal::currentFailure();
    if (internal::isThreadExiting()) {
      leave(exception);
      throw;
    }
  }
  exception = leave(exception);
  if (exception) std::rethrow_exception(exception);
}

std::exception_ptr ForkJoinWorkerThread::leave(std::exception_ptr exception) {
  if (currentWorker() != &worker_) return exception;
  const Finally deregister([this] {
    // The hook may have closed the pool, and so have been here already.
    if (std::exchange(threadLocals().worker, nullptr) != nullptr)
      worker_.pool->deregisterWorker(worker_.workQueue);
  });
  try {
    if (!std::exchange(isLeaving_, true)) onTermination(exception);
  } catch (...) {
    if (internal::isThreadExiting()) throw;
    if (!exception) exception = std::current_exception();
  }
  return exception;
}

}  // namespace juc
