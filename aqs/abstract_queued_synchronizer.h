#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "juc/aqs/abstract_ownable_synchronizer.h"
#include "juc/aqs/condition.h"
#include "juc/aqs/internal/releasers.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/native_atomic.h"
#include "juc/internal/platform/platform.h"
#include "juc/thread.h"
#include "juc/timeout.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// The framework under every lock and latch here: one `int` of state, and a queue of the threads
/// that are waiting for it to change. A subclass says what the state means; this class does all the
/// queueing, parking, timing out and interrupting.
///
/// ```cpp
/// class Gate : public juc::AbstractQueuedSynchronizer {
///   int tryAcquireShared(int) override { return getState() == 1 ? 1 : -1; }
///   bool tryReleaseShared(int) override { setState(1); return true; }
/// };
/// gate.acquireShared(0);  // waits until some thread calls gate.releaseShared(0)
/// ```
///
/// Override `tryAcquire` and `tryRelease` for the *exclusive* mode, `tryAcquireShared` and
/// `tryReleaseShared` for the *shared* one, and `isHeldExclusively` for conditions. They must be
/// thread-safe and must not block. Queued threads are served in order, but a newcomer tries before
/// it queues and may overtake them; to be fair, fail when `hasQueuedPredecessors()`.
///
/// **Lifetime.** A thread that has acquired may destroy the synchronizer at once, even though the
/// releasing thread has not returned yet. For that, `tryRelease` and `tryReleaseShared` must touch
/// no member after the write that lets others in.
///
/// **Ordering.** The state is sequentially consistent, like a Java `volatile`.
///
/// The inspection members give a snapshot that may be stale at once: use them for monitoring.
/// The queue is worked by one of two *engines*, chosen when the program is linked: see
/// aqs/jdk17/engine.h, or aqs/jdk8/engine.h for the version that most books teach.
/// @java AbstractQueuedSynchronizer
class AbstractQueuedSynchronizer : public AbstractOwnableSynchronizer {
 public:
  /// A Condition for a synchronizer that is held exclusively. A wait calls `release(getState())`,
  /// which must free the synchronizer, and later `acquire` with the same value.
  ///
  /// ```cpp
  /// juc::Condition newCondition() { return ConditionObject(*this); }
  /// ```
  /// @java AbstractQueuedSynchronizer.ConditionObject
  class ConditionObject : public Condition {
   public:
    /// A new condition of `owner`.
    /// @java AbstractQueuedSynchronizer.ConditionObject#ConditionObject()
    explicit ConditionObject(AbstractQueuedSynchronizer& owner);

   protected:
    /// Whether any thread is waiting. The caller must hold the synchronizer.
    [[nodiscard]] bool hasWaiters() const;

    /// How many threads are waiting. The caller must hold the synchronizer.
    [[nodiscard]] int getWaitQueueLength() const;

    /// The waiting threads, longest first. The caller must hold the synchronizer.
    [[nodiscard, JUC_GIVES_CONTAINER]] std::vector<Thread> getWaitingThreads() const;
  };

  /// Waits for threads that are still on their way out of `release` or `releaseShared`.
  virtual ~AbstractQueuedSynchronizer();

  /// Acquires exclusively, queueing until `tryAcquire(arg)` succeeds. An interrupt only leaves the
  /// flag set.
  /// @java AbstractQueuedSynchronizer#acquire(int)
  void acquire(int arg);

  /// Like `acquire`, but gives up on an interrupt.
  /// @throws InterruptedException
  /// @java AbstractQueuedSynchronizer#acquireInterruptibly(int)
  void acquireInterruptibly(int arg);

  /// Like `acquireInterruptibly`, but also gives up after `timeout`, and then returns false.
  /// @throws InterruptedException
  /// @java AbstractQueuedSynchronizer#tryAcquireNanos(int,long)
  [[nodiscard]] bool tryAcquireNanos(int arg, Timeout timeout);

  /// Returns `tryRelease(arg)`, and wakes the first queued thread if that is true.
  /// @java AbstractQueuedSynchronizer#release(int)
  [[gnu::always_inline]] bool release(int arg) {
    internal::Releasers::Scope inside(releasers_, isOwnedByCurrentThread());
    if (tryRelease(arg)) {
      if (isWakeUpWanted(inside)) finishRelease(std::move(inside));
      return true;
    }
    return false;
  }

  /// Acquires in shared mode, queueing until `tryAcquireShared(arg)` succeeds. An interrupt only
  /// leaves the flag set.
  /// @java AbstractQueuedSynchronizer#acquireShared(int)
  void acquireShared(int arg);

  /// Like `acquireShared`, but gives up on an interrupt.
  /// @throws InterruptedException
  /// @java AbstractQueuedSynchronizer#acquireSharedInterruptibly(int)
  void acquireSharedInterruptibly(int arg);

  /// Like `acquireSharedInterruptibly`, but also gives up after `timeout`, and then returns false.
  /// @throws InterruptedException
  /// @java AbstractQueuedSynchronizer#tryAcquireSharedNanos(int,long)
  [[nodiscard]] bool tryAcquireSharedNanos(int arg, Timeout timeout);

  /// Returns `tryReleaseShared(arg)`, and starts waking queued threads if that is true.
  /// @java AbstractQueuedSynchronizer#releaseShared(int)
  bool releaseShared(int arg);

  /// Whether any thread is queued.
  /// @java AbstractQueuedSynchronizer#hasQueuedThreads()
  [[nodiscard]] bool hasQueuedThreads() const;

  /// Whether any thread has ever had to queue.
  /// @java AbstractQueuedSynchronizer#hasContended()
  [[nodiscard]] bool hasContended() const noexcept { return !head_.isNull(); }

  /// The thread that has been queued longest, or an empty handle.
  /// @java AbstractQueuedSynchronizer#getFirstQueuedThread()
  [[nodiscard]] Thread getFirstQueuedThread() const;

  /// Whether `thread` is queued.
  /// @throws NullPointerException if the handle is empty.
  /// @java AbstractQueuedSynchronizer#isQueued(Thread)
  [[nodiscard]] bool isQueued(const Thread& thread) const;

  /// Whether some other thread has been queued longer than the caller.
  /// @java AbstractQueuedSynchronizer#hasQueuedPredecessors()
  [[nodiscard]] bool hasQueuedPredecessors() const;

  /// How many threads are queued.
  /// @java AbstractQueuedSynchronizer#getQueueLength()
  [[nodiscard]] int getQueueLength() const;

  /// The queued threads, newest first.
  /// @java AbstractQueuedSynchronizer#getQueuedThreads()
  [[nodiscard, JUC_GIVES_CONTAINER]] std::vector<Thread> getQueuedThreads() const;

  /// The threads queued in exclusive mode, newest first.
  /// @java AbstractQueuedSynchronizer#getExclusiveQueuedThreads()
  [[nodiscard, JUC_GIVES_CONTAINER]] std::vector<Thread> getExclusiveQueuedThreads() const;

  /// The threads queued in shared mode, newest first.
  /// @java AbstractQueuedSynchronizer#getSharedQueuedThreads()
  [[nodiscard, JUC_GIVES_CONTAINER]] std::vector<Thread> getSharedQueuedThreads() const;

  /// Whether `condition` belongs to this synchronizer.
  /// @throws NullPointerException if the handle is empty.
  /// @java AbstractQueuedSynchronizer#owns(ConditionObject)
  [[nodiscard]] bool owns(const Condition& condition) const;

  /// Whether any thread is waiting on `condition`.
  /// @throws IllegalArgumentException unless this synchronizer owns it.
  /// @throws IllegalMonitorStateException unless the caller holds this synchronizer.
  /// @java AbstractQueuedSynchronizer#hasWaiters(ConditionObject)
  [[nodiscard]] bool hasWaiters(const Condition& condition) const;

  /// How many threads are waiting on `condition`. Throws as `hasWaiters` does.
  /// @java AbstractQueuedSynchronizer#getWaitQueueLength(ConditionObject)
  [[nodiscard]] int getWaitQueueLength(const Condition& condition) const;

  /// The threads waiting on `condition`, longest first. Throws as `hasWaiters` does.
  /// @java AbstractQueuedSynchronizer#getWaitingThreads(ConditionObject)
  [[nodiscard, JUC_GIVES_CONTAINER]] std::vector<Thread> getWaitingThreads(
      const Condition& condition) const;

  /// The identity, the state, and whether the queue is empty.
  /// @java AbstractQueuedSynchronizer#toString()
  [[nodiscard]] virtual std::string toString() const;

 protected:
  /// Starts with a state of zero.
  /// @java AbstractQueuedSynchronizer#AbstractQueuedSynchronizer()
  AbstractQueuedSynchronizer() = default;

  /// Starts with a state of `initialState`. Unlike `setState`, it lets a subclass be `constinit`.
  explicit constexpr AbstractQueuedSynchronizer(int initialState) noexcept : state_(initialState) {}

  /// Reads the state.
  /// @java AbstractQueuedSynchronizer#getState()
  [[nodiscard]] int getState() const noexcept { return state_.load(); }

  /// Writes the state.
  /// @java AbstractQueuedSynchronizer#setState(int)
  void setState(int newState) noexcept { state_.store(newState); }

  /// Writes `update` if the state is `expect`, and says whether it did.
  /// @java AbstractQueuedSynchronizer#compareAndSetState(int,int)
  bool compareAndSetState(int expect, int update) noexcept {
    return state_.compare_exchange_strong(expect, update);
  }

  /// Takes the synchronizer exclusively if the state allows, and says whether it did.
  /// @throws UnsupportedOperationException unless overridden, as do the next four.
  /// @java AbstractQueuedSynchronizer#tryAcquire(int)
  virtual bool tryAcquire(int arg);

  /// Updates the state for an exclusive release. Returns whether others may now acquire.
  /// @java AbstractQueuedSynchronizer#tryRelease(int)
  virtual bool tryRelease(int arg);

  /// Takes a share if the state allows. Returns a negative number on failure, zero if that was the
  /// last share, and a positive number if the next thread may succeed too.
  /// @java AbstractQueuedSynchronizer#tryAcquireShared(int)
  virtual int tryAcquireShared(int arg);

  /// Updates the state for a shared release. Returns whether a waiting thread may now acquire.
  /// @java AbstractQueuedSynchronizer#tryReleaseShared(int)
  virtual bool tryReleaseShared(int arg);

  /// Whether the calling thread holds the synchronizer exclusively. Only conditions ask.
  /// @java AbstractQueuedSynchronizer#isHeldExclusively()
  [[nodiscard]] virtual bool isHeldExclusively() const;

 private:
  friend class internal::SynchronizerAccess;

  /// Whether every thread that was queued when the call began has left. It follows no link, so it
  /// counts no reference. The tail is read first, which makes a reused address harmless: that node
  /// was queued later still, and is the head already.
  [[nodiscard]] bool isQueueEmpty() const noexcept {
    const void* last = tail_.address();
    return last == nullptr || last == head_.address();
  }

  /// Whether an exclusive release has to look at the queue. It takes the request for that back.
  [[nodiscard]] bool isWakeUpWanted(const internal::Releasers::Scope& releaser) noexcept {
    // Anyone but the owner could come between a new head's arrival and its setting of the flag.
    const bool wanted = releaser.isOwner() ? wakeUpWanted_.load() : !isQueueEmpty();
    if (wanted) wakeUpWanted_.store(false);
    return wanted;
  }

  /// The step of `release` that differs between the engines. The rest is inline, so that an unlock
  /// with nobody waiting makes no call.
  [[gnu::cold]] void finishRelease(internal::Releasers::Scope inside) noexcept;

  /// Whether the first queued thread, if it is easy to find, is waiting in exclusive mode.
  /// @java AbstractQueuedSynchronizer#apparentlyFirstQueuedIsExclusive()
  [[nodiscard]] bool apparentlyFirstQueuedIsExclusive() const noexcept;

  /// The node of the thread that last left the queue by acquiring, or a dummy. It is not a waiter,
  /// and not necessarily the owner. Null until a thread first has to queue.
  /// @java AbstractQueuedSynchronizer#head
  internal::Link<internal::Counted> head_;

  /// The newest node. Equal to `head_` when nobody is queued.
  /// @java AbstractQueuedSynchronizer#tail
  internal::Link<internal::Counted> tail_;

  /// @java AbstractQueuedSynchronizer#state
  internal::Atomic<int> state_{0};

  /// False only if the first queued thread needs no wake-up, so that most releases of a busy lock
  /// do not look at the queue. Whoever asks for a wake-up, or changes the head, sets it afterwards.
  /// A releaser clears it and only then looks, so it sees whatever was behind a setting that it has
  /// overwritten.
  /// @deviation Java follows `head.next` every time, which here would mean counting two references.
  internal::Atomic<bool> wakeUpWanted_{false};

  /// Whether a release passes the synchronizer to a waiter, who then does well to spin.
  bool handsOver_ = false;

  /// Which engine, of which copy of the library, works the queue. Zero until one does.
  internal::NativeAtomic<std::uint16_t> engine_{0};

  internal::Releasers releasers_;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
