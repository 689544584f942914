#pragma once

#include <string>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/timeout.h"

namespace juc {

/// A gate that opens, once and for good, when a count reaches zero.
///
/// ```cpp
/// juc::CountDownLatch done(3);
/// for (int i = 0; i < 3; ++i) {
///   pool.execute([&done, i] { work(i); done.countDown(); });
/// }
/// done.await();
/// ```
///
/// **Lifetime.** Once the count is zero the latch may be destroyed, even though the threads that
/// counted down, or those that were blocked in `await`, have not all returned yet.
///
/// **Ordering.** Every `countDown` that lowered the count happens before an `await` succeeds.
/// @java CountDownLatch
class CountDownLatch {
 public:
  /// A latch that opens after `count` calls of `countDown`.
  /// @throws IllegalArgumentException if `count` is negative.
  /// @java CountDownLatch#CountDownLatch(int)
  explicit constexpr CountDownLatch(int count) : sync_(count) {
    if (count < 0) throwNegative(count);
  }

  CountDownLatch(const CountDownLatch&) = delete;
  CountDownLatch& operator=(const CountDownLatch&) = delete;
  ~CountDownLatch();

  /// Waits until the count is zero.
  /// @throws InterruptedException, even for a pending interrupt when the latch is open.
  /// @java CountDownLatch#await()
  void await();

  /// Like `await()`, but gives up after `timeout`, and then returns false.
  /// @java CountDownLatch#await(long,TimeUnit)
  bool await(Timeout timeout);

  /// Lowers the count, and lets every waiter go if that makes it zero. Does nothing at zero.
  /// @java CountDownLatch#countDown()
  void countDown() { sync_.releaseShared(1); }

  /// The count.
  /// @java CountDownLatch#getCount()
  [[nodiscard]] int getCount() const noexcept { return sync_.getCount(); }

  /// The identity and the count.
  /// @java CountDownLatch#toString()
  [[nodiscard]] std::string toString() const;

 private:
  /// The state is the count. To "acquire" is only to find it zero, so every waiter can.
  /// @java CountDownLatch.Sync
  class Sync final : public AbstractQueuedSynchronizer {
   public:
    /// @java CountDownLatch.Sync#Sync(int)
    /// @pairs setState=AbstractQueuedSynchronizer
    explicit constexpr Sync(int count) : AbstractQueuedSynchronizer(count) {}

    /// @java CountDownLatch.Sync#getCount()
    [[nodiscard]] int getCount() const noexcept { return getState(); }

   protected:
    /// @java CountDownLatch.Sync#tryAcquireShared(int)
    int tryAcquireShared(int acquires) override;

    /// @java CountDownLatch.Sync#tryReleaseShared(int)
    bool tryReleaseShared(int releases) override;
  };

  [[noreturn]] static void throwNegative(int count);

  /// @java CountDownLatch#sync
  Sync sync_;

  /// The threads in `await` that found the latch shut. They wake one after another, and the first
  /// may destroy the latch while the last is still asleep.
  internal::InFlight waiters_;
};

}  // namespace juc
