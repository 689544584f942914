#pragma once

#include "juc/aqs/abstract_queued_synchronizer.h"

namespace juc::internal::semaphore {

/// Semaphore's synchronizer. The state is the number of permits.
/// @java Semaphore.Sync
class Sync : public AbstractQueuedSynchronizer {
 public:
  /// @java Semaphore.Sync#Sync(int)
  /// @java Semaphore.FairSync#FairSync(int)
  /// @java Semaphore.NonfairSync#NonfairSync(int)
  /// @pairs setState=AbstractQueuedSynchronizer
  explicit constexpr Sync(int permits) : AbstractQueuedSynchronizer(permits) {}

  /// @java Semaphore.Sync#getPermits()
  [[nodiscard]] int getPermits() const noexcept { return getState(); }

  /// Returns how many permits are left, or a negative number if there were too few.
  /// @java Semaphore.Sync#nonfairTryAcquireShared(int)
  /// @deviation Java subtracts before it compares, which wraps round for a very negative count.
  int nonfairTryAcquireShared(int acquires) noexcept;

  /// @java Semaphore.Sync#reducePermits(int)
  void reducePermits(int reductions);

  /// @java Semaphore.Sync#drainPermits()
  int drainPermits() noexcept;

 protected:
  /// @java Semaphore.Sync#tryReleaseShared(int)
  bool tryReleaseShared(int releases) final;
};

/// @java Semaphore.NonfairSync
class NonfairSync final : public Sync {
 public:
  using Sync::Sync;

 protected:
  /// @java Semaphore.NonfairSync#tryAcquireShared(int)
  int tryAcquireShared(int acquires) override { return nonfairTryAcquireShared(acquires); }
};

/// Leaves the permits alone while another thread is queued for them.
/// @java Semaphore.FairSync
class FairSync final : public Sync {
 public:
  using Sync::Sync;

 protected:
  /// @java Semaphore.FairSync#tryAcquireShared(int)
  int tryAcquireShared(int acquires) override;
};

}  // namespace juc::internal::semaphore
