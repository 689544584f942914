// `get` and `join` on a stage that is not complete.

#include <chrono>

#include "juc/exceptions.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/completable/signaller.h"
#include "juc/executors/internal/completable/stage.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/lock_support.h"

namespace juc::internal::completable {
namespace {

using fork_join::currentWorker;

/// A worker of the default executor runs the stages in its queue, one of which may be the awaited.
/// @java ForkJoinPool#helpAsyncBlocker(Executor,ManagedBlocker)
/// @omits *: Only a worker calls it, and it cannot help in another pool than its own.
void helpAsyncBlocker(ManagedBlocker& blocker) {
  const fork_join::Worker& worker = *currentWorker();
  if (worker.pool->isCommon && &asyncPool() == &worker.pool->outer)
    worker.workQueue->helpAsyncBlocker(blocker);
}

/// `managedBlock`, which throws if the pool cannot replace this thread. The wait then leaves no
/// trace.
void managedBlock(Stage& stage, Signaller& signaller) {
  try {
    ForkJoinPool::managedBlock(signaller);
  } catch (...) {
    signaller.thread.clear();
    stage.cleanStack();
    if (signaller.interrupted) Thread::currentThread().interrupt();
    throw;
  }
}

}  // namespace

Owner Signaller::tryFire(Mode /*mode*/) {
  thread.clearAndUnpark();
  return nullptr;
}

bool Signaller::isReleasable() {
  if (Thread::interrupted()) interrupted = true;
  if (deadline != 0) nanos = timeUntil(deadline);
  return (interrupted && interruptible) || (deadline != 0 && nanos <= 0) || !thread.isPresent();
}

bool Signaller::block() {
  while (!isReleasable()) {
    if (deadline == 0) {
      if (!spinInsteadOfParking()) LockSupport::park(this);
    } else {
      LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
    }
  }
  return true;
}

Result* Stage::waitingGet(bool interruptible) {
  if (interruptible && Thread::interrupted()) return nullptr;
  Ref<Signaller> signaller;
  bool queued = false;
  Result* outcome = result.load();
  // Each round takes one step and looks again, so the last look comes after the push.
  for (; outcome == nullptr; outcome = result.load()) {
    if (!signaller) {
      signaller = makeNode<Signaller>(interruptible, 0, 0);
      if (currentWorker() != nullptr) helpAsyncBlocker(*signaller);
    } else if (!queued) {
      queued = tryPushStack(signaller);
    } else if (interruptible && signaller->interrupted) {
      signaller->thread.clear();
      cleanStack();
      return nullptr;
    } else {
      managedBlock(*this, *signaller);
    }
  }
  if (signaller) {
    signaller->thread.clear();
    if (signaller->interrupted) Thread::currentThread().interrupt();
  }
  postComplete();
  return outcome;
}

Result* Stage::timedGet(Nanos nanos) {
  const Nanos deadline = deadlineAfter(nanos);
  bool interrupted = false;
  bool queued = false;
  Ref<Signaller> signaller;
  Result* outcome = nullptr;
  while (true) {
    interrupted = interrupted || Thread::interrupted();
    if (interrupted) break;
    outcome = result.load();
    if (outcome != nullptr) break;
    if (nanos <= 0) break;
    if (!signaller) {
      signaller = makeNode<Signaller>(/*mayInterrupt=*/true, nanos, deadline);
      if (currentWorker() != nullptr) helpAsyncBlocker(*signaller);
      interrupted = signaller->interrupted;
    } else if (!queued) {
      queued = tryPushStack(signaller);
    } else {
      managedBlock(*this, *signaller);
      interrupted = signaller->interrupted;
      nanos = signaller->nanos;
    }
  }
  if (signaller) {
    signaller->thread.clear();
    if (outcome == nullptr) cleanStack();
  }
  if (outcome != nullptr) {
    postComplete();
    return outcome;
  }
  if (interrupted) return nullptr;
  throw TimeoutException("the stage was not complete in time");
}

}  // namespace juc::internal::completable
