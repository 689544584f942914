#pragma once

#include <string>
#include <vector>

#include "juc/aqs/internal/either_sync.h"
#include "juc/aqs/internal/semaphore_sync.h"
#include "juc/thread.h"
#include "juc/timeout.h"

namespace juc {

/// A count of permits, for which threads wait when there are too few.
///
/// ```cpp
/// juc::Semaphore connections(8);
/// connections.acquire();   // waits while eight are in use
/// query();
/// connections.release();
/// ```
///
/// Permits have no owner: any thread may release, and the count may rise above where it began. A
/// *fair* semaphore serves waiting threads in order of arrival. Every member that takes a number of
/// permits throws IllegalArgumentException if that is negative.
///
/// **Lifetime.** A thread that has acquired may destroy the semaphore while the releasing thread is
/// still returning.
///
/// **Ordering.** A `release` happens before every later successful acquisition.
/// @java Semaphore
/// @pairs FairSync=sync NonfairSync=sync FairSync=isFair
class Semaphore {
 public:
  /// Starts with `permits`, which may be negative.
  /// @java Semaphore#Semaphore(int)
  /// @java Semaphore#Semaphore(int,boolean)
  explicit constexpr Semaphore(int permits, bool fair = false) : sync_(fair, permits) {}

  /// Takes `permits` all at once, waiting until there are that many.
  /// @throws InterruptedException, even for a pending interrupt when there are enough.
  /// @java Semaphore#acquire()
  /// @java Semaphore#acquire(int)
  void acquire(int permits = 1) {
    if (permits < 0) throwNegative(permits);
    sync_->acquireSharedInterruptibly(permits);
  }

  /// Like `acquire`, but an interrupt only leaves the flag set.
  /// @java Semaphore#acquireUninterruptibly()
  /// @java Semaphore#acquireUninterruptibly(int)
  void acquireUninterruptibly(int permits = 1) {
    if (permits < 0) throwNegative(permits);
    sync_->acquireShared(permits);
  }

  /// Takes `permits` if there are that many, and says whether it did. It overtakes the queue even
  /// if the semaphore is fair; to respect the queue, use `tryAcquire(0s)`.
  /// @java Semaphore#tryAcquire()
  /// @java Semaphore#tryAcquire(int)
  [[nodiscard]] bool tryAcquire(int permits = 1) {
    if (permits < 0) throwNegative(permits);
    return sync_->nonfairTryAcquireShared(permits) >= 0;
  }

  /// Takes one permit if that is possible within `timeout`, and says whether it did.
  /// @throws InterruptedException
  /// @java Semaphore#tryAcquire(long,TimeUnit)
  [[nodiscard]] bool tryAcquire(Timeout timeout) {
    return sync_->tryAcquireSharedNanos(1, timeout);
  }

  /// Takes `permits` if that is possible within `timeout`, and says whether it did.
  /// @throws InterruptedException
  /// @java Semaphore#tryAcquire(int,long,TimeUnit)
  [[nodiscard]] bool tryAcquire(int permits, Timeout timeout) {
    if (permits < 0) throwNegative(permits);
    return sync_->tryAcquireSharedNanos(permits, timeout);
  }

  /// Adds `permits`, and wakes the threads that they satisfy.
  /// @throws Error if the count would pass 2,147,483,647.
  /// @java Semaphore#release()
  /// @java Semaphore#release(int)
  void release(int permits = 1) {
    if (permits < 0) throwNegative(permits);
    sync_->releaseShared(permits);
  }

  /// The count.
  /// @java Semaphore#availablePermits()
  [[nodiscard]] int availablePermits() const noexcept { return sync_->getPermits(); }

  /// Sets the count to zero, and returns what it was.
  /// @java Semaphore#drainPermits()
  int drainPermits() noexcept { return sync_->drainPermits(); }

  /// Whether the semaphore is fair.
  /// @java Semaphore#isFair()
  [[nodiscard]] bool isFair() const noexcept { return sync_.isFair(); }

  /// Whether any thread is waiting for permits.
  /// @java Semaphore#hasQueuedThreads()
  [[nodiscard]] bool hasQueuedThreads() const { return sync_->hasQueuedThreads(); }

  /// How many threads are waiting for permits.
  /// @java Semaphore#getQueueLength()
  [[nodiscard]] int getQueueLength() const { return sync_->getQueueLength(); }

  /// The identity and the count.
  /// @java Semaphore#toString()
  [[nodiscard]] std::string toString() const;

 protected:
  /// Lowers the count without waiting, below zero if need be.
  /// @throws Error if the count would fall below the smallest `int`.
  /// @java Semaphore#reducePermits(int)
  void reducePermits(int reduction) {
    if (reduction < 0) throwNegative(reduction);
    sync_->reducePermits(reduction);
  }

  /// The threads waiting for permits, newest first.
  /// @java Semaphore#getQueuedThreads()
  [[nodiscard]] std::vector<Thread> getQueuedThreads() const { return sync_->getQueuedThreads(); }

 private:
  [[noreturn]] static void throwNegative(int permits);

  /// @java Semaphore#sync
  internal::EitherSync<internal::semaphore::Sync, internal::semaphore::FairSync,
                       internal::semaphore::NonfairSync>
      sync_;
};

}  // namespace juc
