#pragma once

#include <chrono>
#include <memory>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

namespace juc {

/// A meeting point for a fixed number of threads, which can be used again and again.
///
/// ```cpp
/// juc::CyclicBarrier barrier(4, [&] { mergeRows(); });
/// while (!converged) {    // on each of four threads
///   computeRow();
///   barrier.await();
/// }
/// ```
///
/// Either all parties pass or none does. If one is interrupted or times out, or the action throws,
/// the barrier is *broken*: the others get BrokenBarrierException, as does every `await` until a
/// `reset`.
///
/// **Lifetime.** A thread that has passed may destroy the barrier while the others are still
/// waking.
///
/// **Ordering.** Each party's arrival happens before the action, and the action happens before any
/// party returns.
/// @java CyclicBarrier
class CyclicBarrier {
 public:
  /// A barrier for `parties` threads. The last to arrive runs `barrierAction`, if there is one.
  /// @throws IllegalArgumentException unless `parties` is positive.
  /// @java CyclicBarrier#CyclicBarrier(int)
  /// @java CyclicBarrier#CyclicBarrier(int,Runnable)
  explicit CyclicBarrier(int parties, Runnable barrierAction = nullptr);

  CyclicBarrier(const CyclicBarrier&) = delete;
  CyclicBarrier& operator=(const CyclicBarrier&) = delete;
  ~CyclicBarrier();

  /// Waits for the other parties. Returns how many were still to come: zero for the last.
  /// @throws InterruptedException
  /// @throws BrokenBarrierException
  /// @throws IllegalStateException if called from the barrier's own action.
  /// @java CyclicBarrier#await()
  /// @omits Error: C++ has no checked exceptions, so there is no impossible timeout to catch.
  int await() { return dowait(/*timed=*/false, std::chrono::seconds(0)); }

  /// Like `await()`, but gives up after `timeout`.
  /// @throws TimeoutException
  /// @java CyclicBarrier#await(long,TimeUnit)
  int await(Timeout timeout) { return dowait(/*timed=*/true, timeout); }

  /// How many threads must meet.
  /// @java CyclicBarrier#getParties()
  [[nodiscard]] int getParties() const noexcept { return parties_; }

  /// Whether the barrier is broken.
  /// @java CyclicBarrier#isBroken()
  [[nodiscard]] bool isBroken() const;

  /// Makes the barrier as new. Threads that are waiting get BrokenBarrierException.
  /// @java CyclicBarrier#reset()
  void reset();

  /// How many threads are waiting.
  /// @java CyclicBarrier#getNumberWaiting()
  [[nodiscard]] int getNumberWaiting() const;

 private:
  /// One use of the barrier. A thread that wakes late finds here how its own round ended, whatever
  /// has happened to the barrier since.
  /// @java CyclicBarrier.Generation
  struct Generation {
    bool broken = false;  ///< @java CyclicBarrier.Generation#broken
  };

  /// @java CyclicBarrier#dowait(boolean,long)
  int dowait(bool timed, Timeout timeout);

  /// Lets this round's threads go. Needs the lock.
  /// @java CyclicBarrier#nextGeneration()
  void nextGeneration();

  /// Fails this round. Needs the lock.
  /// @java CyclicBarrier#breakBarrier()
  void breakBarrier();

  /// Guards `generation_` and `count_`.
  /// @java CyclicBarrier#lock
  mutable ReentrantLock lock_;
  /// @java CyclicBarrier#trip
  const Condition trip_ = lock_.newCondition();
  /// @java CyclicBarrier#parties
  const int parties_;
  /// @java CyclicBarrier#barrierCommand
  const Runnable barrierCommand_;
  /// @java CyclicBarrier#generation
  /// @deviation Null until a round's first thread arrives, so that ending a round needs no memory.
  std::shared_ptr<Generation> generation_;
  /// The parties that have yet to arrive.
  /// @java CyclicBarrier#count
  int count_;

  /// The threads in `await`, of this round or of earlier ones.
  internal::InFlight waiters_;
};

}  // namespace juc
