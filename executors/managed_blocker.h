#pragma once

namespace juc {

/// A wait that a ForkJoinPool cannot see for itself. Give it to `ForkJoinPool::managedBlock`, and
/// the pool has another worker run meanwhile.
///
/// ```cpp
/// struct LatchBlocker : juc::ManagedBlocker {
///   bool block() override { latch.await(); return true; }
///   bool isReleasable() override { return latch.getCount() == 0; }
///   juc::CountDownLatch latch{1};
/// };
/// ```
/// @java ForkJoinPool.ManagedBlocker
class ManagedBlocker {
 public:
  virtual ~ManagedBlocker() = default;

  /// Blocks if it must, and says whether the wait is over.
  /// @java ForkJoinPool.ManagedBlocker#block()
  virtual bool block() = 0;

  /// Whether there is no need to block.
  /// @java ForkJoinPool.ManagedBlocker#isReleasable()
  virtual bool isReleasable() = 0;
};

}  // namespace juc
