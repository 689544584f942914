#pragma once

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/thread_local_counter.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::read_write {

/// ReentrantReadWriteLock's synchronizer. Both counts share the state, so that one compare-and-set
/// can take a read hold on condition that there is no writer.
///
///      31                16 15                 0
///     +--------------------+--------------------+
///     | all readers' holds | the writer's holds |
///     +--------------------+--------------------+
///
/// The state does not say *who* is reading, and that matters: a reader that takes the lock again
/// must not queue behind a writer who is waiting for it. So each reader also counts its own holds.
/// @java ReentrantReadWriteLock.Sync
/// @pairs firstReader=isFirstReader firstReader=setFirstReader
/// @pairs currentThread=isFirstReader count=readHolds rh=readHolds
/// @omits rh, remove, count: `readHolds_` finds the thread's count, and drops it when that reaches
/// zero.
class Sync : public AbstractQueuedSynchronizer {
 public:
  /// @java ReentrantReadWriteLock.Sync#sharedCount(int)
  static constexpr int sharedCount(int state) noexcept {
    return static_cast<int>(static_cast<unsigned>(state) >> SHARED_SHIFT);
  }

  /// @java ReentrantReadWriteLock.Sync#exclusiveCount(int)
  static constexpr int exclusiveCount(int state) noexcept { return state & EXCLUSIVE_MASK; }

  /// `tryAcquire` without regard to the queue.
  /// @java ReentrantReadWriteLock.Sync#tryWriteLock()
  bool tryWriteLock();

  /// `tryAcquireShared` without regard to the queue.
  /// @java ReentrantReadWriteLock.Sync#tryReadLock()
  bool tryReadLock();

  /// @java ReentrantReadWriteLock.Sync#isHeldExclusively()
  [[nodiscard]] bool isHeldExclusively() const final { return isOwnedByCurrentThread(); }

  /// @java ReentrantReadWriteLock.Sync#newCondition()
  ConditionObject newCondition() { return ConditionObject(*this); }

  /// @java ReentrantReadWriteLock.Sync#getOwner()
  [[nodiscard]] Thread getOwner() const {
    return exclusiveCount(getState()) == 0 ? Thread() : getExclusiveOwnerThread();
  }

  /// @java ReentrantReadWriteLock.Sync#getReadLockCount()
  [[nodiscard]] int getReadLockCount() const noexcept { return sharedCount(getState()); }

  /// @java ReentrantReadWriteLock.Sync#isWriteLocked()
  [[nodiscard]] bool isWriteLocked() const noexcept { return exclusiveCount(getState()) != 0; }

  /// @java ReentrantReadWriteLock.Sync#getWriteHoldCount()
  [[nodiscard]] int getWriteHoldCount() const {
    return isHeldExclusively() ? exclusiveCount(getState()) : 0;
  }

  /// @java ReentrantReadWriteLock.Sync#getReadHoldCount()
  [[nodiscard]] int getReadHoldCount() const noexcept;

  /// @java ReentrantReadWriteLock.Sync#getCount()
  [[nodiscard]] int getCount() const noexcept { return getState(); }

 protected:
  /// Whether a reader that could have the lock should queue all the same.
  /// @java ReentrantReadWriteLock.Sync#readerShouldBlock()
  [[nodiscard]] virtual bool readerShouldBlock() const = 0;

  /// Whether a writer that could have the lock should queue all the same.
  /// @java ReentrantReadWriteLock.Sync#writerShouldBlock()
  [[nodiscard]] virtual bool writerShouldBlock() const = 0;

  /// @java ReentrantReadWriteLock.Sync#tryAcquire(int)
  bool tryAcquire(int acquires) final;

  /// @java ReentrantReadWriteLock.Sync#tryRelease(int)
  bool tryRelease(int releases) final;

  /// @java ReentrantReadWriteLock.Sync#tryAcquireShared(int)
  int tryAcquireShared(int unused) final;

  /// @java ReentrantReadWriteLock.Sync#tryReleaseShared(int)
  bool tryReleaseShared(int unused) final;

 private:
  /// @java ReentrantReadWriteLock.Sync#SHARED_SHIFT
  static constexpr int SHARED_SHIFT = 16;
  /// Unsigned, since the readers' count runs into the sign bit.
  /// @java ReentrantReadWriteLock.Sync#SHARED_UNIT
  static constexpr unsigned SHARED_UNIT = 1U << SHARED_SHIFT;
  /// @java ReentrantReadWriteLock.Sync#MAX_COUNT
  static constexpr int MAX_COUNT = (1 << SHARED_SHIFT) - 1;
  /// @java ReentrantReadWriteLock.Sync#EXCLUSIVE_MASK
  static constexpr int EXCLUSIVE_MASK = (1 << SHARED_SHIFT) - 1;

  /// The loop behind `tryAcquireShared`, for a lost race or a reader that holds the lock already.
  /// @java ReentrantReadWriteLock.Sync#fullTryAcquireShared(Thread)
  int fullTryAcquireShared();

  /// Comes before a read hold is taken, since nothing may fail afterwards.
  void reserveReadHold(int readers) const {
    if (readers != 0 && !isFirstReader()) readHolds_.reserve();
  }

  /// For a writer that is the first reader too, and is about to give up both locks in `await`.
  void handOverFirstReaderHolds();

  // Relaxed, since Java's field is a plain one: the state orders one first reader after the last,
  // and a thread only ever looks for its own id.
  [[nodiscard]] bool isFirstReader() const noexcept {
    return firstReader_.load(std::memory_order_relaxed) == currentThreadId();
  }
  void setFirstReader(ThreadId thread) noexcept {
    firstReader_.store(thread, std::memory_order_relaxed);
  }

  /// The holds of every reader but the first.
  /// @java ReentrantReadWriteLock.Sync#readHolds
  /// @deviation Java also remembers the last reader's counter, to save a hash look-up. This one is
  /// cheap to find, and a pointer to it would dangle once its thread had finished.
  ThreadLocalCounter readHolds_;

  /// The thread that took the read count from zero to one, until it lets go. A lock with one reader
  /// at a time needs no thread-local counter.
  /// @java ReentrantReadWriteLock.Sync#firstReader
  Atomic<ThreadId> firstReader_{NO_THREAD};
  /// Touched only by that thread.
  /// @java ReentrantReadWriteLock.Sync#firstReaderHoldCount
  int firstReaderHoldCount_ = 0;
};

/// @java ReentrantReadWriteLock.NonfairSync
class NonfairSync final : public Sync {
  /// @java ReentrantReadWriteLock.NonfairSync#writerShouldBlock()
  [[nodiscard]] bool writerShouldBlock() const override { return false; }

  /// Otherwise overlapping readers could keep a writer waiting for ever.
  /// @java ReentrantReadWriteLock.NonfairSync#readerShouldBlock()
  [[nodiscard]] bool readerShouldBlock() const override {
    return SynchronizerAccess(*this).apparentlyFirstQueuedIsExclusive();
  }
};

/// @java ReentrantReadWriteLock.FairSync
class FairSync final : public Sync {
  /// @java ReentrantReadWriteLock.FairSync#writerShouldBlock()
  [[nodiscard]] bool writerShouldBlock() const override { return hasQueuedPredecessors(); }

  /// @java ReentrantReadWriteLock.FairSync#readerShouldBlock()
  [[nodiscard]] bool readerShouldBlock() const override { return hasQueuedPredecessors(); }
};

}  // namespace juc::internal::read_write

#include "juc/internal/support/restore_macros.inc"
