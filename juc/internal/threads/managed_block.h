#pragma once

/// @file
/// Java's conditions and hand-off queues park through `ForkJoinPool.managedBlock`, so that a pool
/// can replace a worker that waits. Here they must not depend on the pool, so a worker signs up
/// instead.

#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/support/function_ref.h"

namespace juc::internal {

/// A thread whose pool wants to know when it blocks. It puts itself in `ThreadLocals::worker`.
class ManagedThread {
 public:
  /// Runs `block` with a spare thread in its place, if it can have one. Getting one may park, and
  /// so use up the permit: `block` is left out if `isReleasable` has come true by then.
  virtual void compensateFor(FunctionRef<bool()> isReleasable, FunctionRef<void()> block) = 0;

 protected:
  ~ManagedThread() = default;
};

/// Calls `park`, unless `isReleasable` says that the wait is over.
template <class IsReleasable, class Park>
void managedBlock(IsReleasable isReleasable, Park park) {
  ManagedThread* worker = threadLocals().worker;
  worker == nullptr ? park() : worker->compensateFor(isReleasable, park);
}

}  // namespace juc::internal
