#pragma once

#include <cstdint>
#include <string>

#include "juc/aqs/lock.h"
#include "juc/aqs/read_write_lock.h"
#include "juc/internal/platform/fences.h"
#include "juc/internal/threads/presence.h"
#include "juc/synchronizers/internal/stamped_node.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A read-write lock with a third mode, in which a reader takes no lock at all, and asks afterwards
/// whether a writer came in between.
///
/// ```cpp
/// std::atomic<double> x, y;  // written under writeLock(), with relaxed stores
///
/// juc::StampedLock::Stamp stamp = lock.tryOptimisticRead();
/// double myX = x.load(std::memory_order_relaxed), myY = y.load(std::memory_order_relaxed);
/// if (!lock.validate(stamp)) { /* read both again, under readLock() */ }
/// ```
///
/// **An optimistic read must use atomics.** It may run beside a writer, and in C++ a plain read
/// that does so is undefined even if its result is thrown away. Relaxed loads and stores are
/// enough, and cost what plain ones do; `std::atomic_ref` gives them to a plain field. Until
/// `validate` has said yes, the values may not belong together: do not follow a pointer or use an
/// index.
///
/// Each acquisition returns a *stamp*, which is zero for failure, and which the release wants back.
/// The lock has no owner, is not reentrant, has no conditions and is not fair. For
/// `std::shared_lock` and `std::unique_lock`, use `asReadWriteLock()`.
///
/// **Lifetime.** It may be destroyed as soon as it is free, though an unlock has not returned yet.
///
/// **Ordering.** Releasing the write lock happens before any later acquisition, and before an
/// optimistic read that is then found valid. Releasing a read lock happens before the next write.
/// @java StampedLock
/// @pairs STATE=state TAIL=tail HEAD=head
class StampedLock {
  // All is in one word. Taking the write lock sets WBIT, and releasing it adds WBIT again, which
  // carries into the version. So the upper bits change with every write, and with nothing else.
  //
  //      63                    8    7    6         0
  //     +-----------------------+------+------------+
  //     |        version        | WBIT |  readers   |     a stamp is a copy of this word
  //     +-----------------------+------+------------+
  //
  // stamped_lock.cc has the changes of that word, and internal/stamped_queue.cc the waiting.

  using Node = internal::StampedNode;
  using Nanos = internal::Nanos;

 public:
  /// What an acquisition returns. Zero is never valid.
  using Stamp = std::int64_t;

  /// A free lock.
  /// @java StampedLock#StampedLock()
  constexpr StampedLock() noexcept = default;
  StampedLock(const StampedLock&) = delete;
  StampedLock& operator=(const StampedLock&) = delete;
  ~StampedLock() { internal::Hazard::awaitNoneInside(&state_); }

  /// Takes the write lock, waiting as long as need be. An interrupt only leaves the flag set.
  /// @java StampedLock#writeLock()
  [[nodiscard]] Stamp writeLock() {
    const Stamp state = state_.load() & ~ABITS;
    if (casState(state, state | WBIT)) {
      internal::storeStoreFence();
      return state | WBIT;
    }
    return acquireWrite(/*interruptible=*/false, /*timed=*/false, 0);
  }

  /// Takes the write lock if it is free.
  /// @java StampedLock#tryWriteLock()
  [[nodiscard]] Stamp tryWriteLock() noexcept { return tryAcquireWrite(); }

  /// Takes the write lock if that is possible within `timeout`.
  /// @throws InterruptedException
  /// @java StampedLock#tryWriteLock(long,TimeUnit)
  [[nodiscard]] Stamp tryWriteLock(Timeout timeout);

  /// Takes the write lock, unless the thread is interrupted before or while it waits.
  /// @throws InterruptedException
  /// @java StampedLock#writeLockInterruptibly()
  [[nodiscard]] Stamp writeLockInterruptibly();

  /// Takes a read lock, waiting as long as need be. An interrupt only leaves the flag set.
  /// @java StampedLock#readLock()
  [[nodiscard]] Stamp readLock() {
    // The mask makes the compare-and-set fail if there is a writer, or 64 readers or more.
    const Stamp state = state_.load() & RSAFE;
    if (casState(state, state + RUNIT)) return state + RUNIT;
    return acquireRead(/*interruptible=*/false, /*timed=*/false, 0);
  }

  /// Takes a read lock unless a writer holds the lock.
  /// @java StampedLock#tryReadLock()
  [[nodiscard]] Stamp tryReadLock() noexcept { return tryAcquireRead(); }

  /// Takes a read lock if that is possible within `timeout`.
  /// @throws InterruptedException
  /// @java StampedLock#tryReadLock(long,TimeUnit)
  [[nodiscard]] Stamp tryReadLock(Timeout timeout);

  /// Takes a read lock, unless the thread is interrupted before or while it waits.
  /// @throws InterruptedException
  /// @java StampedLock#readLockInterruptibly()
  [[nodiscard]] Stamp readLockInterruptibly();

  /// A stamp for `validate`, or zero while a writer holds the lock. It writes nothing.
  /// @java StampedLock#tryOptimisticRead()
  [[nodiscard]] Stamp tryOptimisticRead() const noexcept {
    const Stamp state = state_.load();
    return (state & WBIT) == 0 ? state & SBITS : 0;
  }

  /// Whether the write lock has not been taken since `stamp` was given out.
  /// @java StampedLock#validate(long)
  [[nodiscard]] bool validate(Stamp stamp) const noexcept {
    // Pairs with the writer's `storeStoreFence`: a reader that has seen any of its stores then
    // also sees its WBIT.
    internal::loadFence();
    return (stamp & SBITS) == (state_.load() & SBITS);
  }

  /// Gives up the write lock.
  /// @throws IllegalMonitorStateException unless `stamp` is the one with which it is held.
  /// @java StampedLock#unlockWrite(long)
  /// @pairs IllegalMonitorStateException=throwWrongStamp
  void unlockWrite(Stamp stamp) {
    if (state_.load() != stamp || (stamp & WBIT) == 0) throwWrongStamp("write", stamp);
    releaseWrite(stamp);
  }

  /// Gives up a read lock.
  /// @throws IllegalMonitorStateException if `stamp` is none of a read lock that is held.
  /// @java StampedLock#unlockRead(long)
  /// @pairs IllegalMonitorStateException=throwWrongStamp
  void unlockRead(Stamp stamp) {
    const internal::Presence inside(&state_);
    if ((stamp & RBITS) != 0) {
      for (Stamp state = state_.load(); (state & SBITS) == (stamp & SBITS) && (state & RBITS) != 0;
           state = state_.load()) {
        const Stamp readers = state & RBITS;
        if (readers < RFULL) {
          if (casState(state, state - RUNIT)) {
            if (readers == RUNIT) signalNext(head_);
            return;
          }
        } else if (tryDecReaderOverflow(state) != 0) {
          return;
        }
      }
    }
    throwWrongStamp("read", stamp);
  }

  /// Gives up whichever lock `stamp` stands for.
  /// @throws IllegalMonitorStateException if that is not held.
  /// @java StampedLock#unlock(long)
  void unlock(Stamp stamp);

  /// Makes a write stamp of a valid one, without waiting. A read lock must be the only one.
  /// @java StampedLock#tryConvertToWriteLock(long)
  [[nodiscard]] Stamp tryConvertToWriteLock(Stamp stamp) noexcept;

  /// Makes a read stamp of a valid one. No writer can come in between.
  /// @java StampedLock#tryConvertToReadLock(long)
  [[nodiscard]] Stamp tryConvertToReadLock(Stamp stamp) noexcept;

  /// Makes an optimistic stamp of a valid one, and gives up the lock that it stood for.
  /// @java StampedLock#tryConvertToOptimisticRead(long)
  [[nodiscard]] Stamp tryConvertToOptimisticRead(Stamp stamp) noexcept;

  /// Gives up the write lock without its stamp, and says whether it was held.
  /// @java StampedLock#tryUnlockWrite()
  bool tryUnlockWrite() noexcept;

  /// Gives up one read lock without its stamp, and says whether one was held.
  /// @java StampedLock#tryUnlockRead()
  bool tryUnlockRead() noexcept;

  /// Whether a writer holds it.
  /// @java StampedLock#isWriteLocked()
  [[nodiscard]] bool isWriteLocked() const noexcept { return (state_.load() & WBIT) != 0; }

  /// Whether a reader holds it.
  /// @java StampedLock#isReadLocked()
  [[nodiscard]] bool isReadLocked() const noexcept { return (state_.load() & RBITS) != 0; }

  /// Whether `stamp` came with a write lock.
  /// @java StampedLock#isWriteLockStamp(long)
  static constexpr bool isWriteLockStamp(Stamp stamp) noexcept { return (stamp & ABITS) == WBIT; }

  /// Whether `stamp` came with a read lock.
  /// @java StampedLock#isReadLockStamp(long)
  static constexpr bool isReadLockStamp(Stamp stamp) noexcept { return (stamp & RBITS) != 0; }

  /// Whether `stamp` came with either.
  /// @java StampedLock#isLockStamp(long)
  static constexpr bool isLockStamp(Stamp stamp) noexcept { return (stamp & ABITS) != 0; }

  /// Whether `stamp` came from an optimistic read that succeeded.
  /// @java StampedLock#isOptimisticReadStamp(long)
  static constexpr bool isOptimisticReadStamp(Stamp stamp) noexcept {
    return (stamp & ABITS) == 0 && stamp != 0;
  }

  /// How many read locks are held.
  /// @java StampedLock#getReadLockCount()
  [[nodiscard]] int getReadLockCount() const noexcept { return getReadLockCount(state_.load()); }

  /// The identity and the mode.
  /// @java StampedLock#toString()
  [[nodiscard]] std::string toString() const;

  /// The read lock as a Lock, without stamps. Its `newCondition` throws.
  /// @java StampedLock#asReadLock()
  /// @omits *: The view is a member, and is not made on first use.
  [[nodiscard]] Lock& asReadLock() noexcept { return readLockView_; }

  /// The write lock as a Lock, without stamps. Its `newCondition` throws.
  /// @java StampedLock#asWriteLock()
  /// @omits *: The view is a member, and is not made on first use.
  [[nodiscard]] Lock& asWriteLock() noexcept { return writeLockView_; }

  /// Both, as a pair that `std::shared_lock` and `std::unique_lock` take.
  /// @java StampedLock#asReadWriteLock()
  /// @omits *: The view is a member, and is not made on first use.
  [[nodiscard]] ReadWriteLock& asReadWriteLock() noexcept { return readWriteLockView_; }

 private:
  /// @java StampedLock.ReadLockView
  class ReadLockView final : public Lock {
   public:
    explicit constexpr ReadLockView(StampedLock& outer) noexcept : outer_(outer) {}
    /// @java StampedLock.ReadLockView#lock()
    void lock() override { static_cast<void>(outer_.readLock()); }
    /// @java StampedLock.ReadLockView#lockInterruptibly()
    void lockInterruptibly() override { static_cast<void>(outer_.readLockInterruptibly()); }
    /// @java StampedLock.ReadLockView#tryLock()
    bool tryLock() override { return outer_.tryReadLock() != 0; }
    /// @java StampedLock.ReadLockView#tryLock(long,TimeUnit)
    bool tryLock(Timeout timeout) override { return outer_.tryReadLock(timeout) != 0; }
    /// @java StampedLock.ReadLockView#unlock()
    void unlock() override { outer_.unstampedUnlockRead(); }
    /// @java StampedLock.ReadLockView#newCondition()
    Condition newCondition() override;

   private:
    StampedLock& outer_;
  };

  /// @java StampedLock.WriteLockView
  class WriteLockView final : public Lock {
   public:
    explicit constexpr WriteLockView(StampedLock& outer) noexcept : outer_(outer) {}
    /// @java StampedLock.WriteLockView#lock()
    void lock() override { static_cast<void>(outer_.writeLock()); }
    /// @java StampedLock.WriteLockView#lockInterruptibly()
    void lockInterruptibly() override { static_cast<void>(outer_.writeLockInterruptibly()); }
    /// @java StampedLock.WriteLockView#tryLock()
    bool tryLock() override { return outer_.tryWriteLock() != 0; }
    /// @java StampedLock.WriteLockView#tryLock(long,TimeUnit)
    bool tryLock(Timeout timeout) override { return outer_.tryWriteLock(timeout) != 0; }
    /// @java StampedLock.WriteLockView#unlock()
    void unlock() override { outer_.unstampedUnlockWrite(); }
    /// @java StampedLock.WriteLockView#newCondition()
    Condition newCondition() override;

   private:
    StampedLock& outer_;
  };

  /// @java StampedLock.ReadWriteLockView
  class ReadWriteLockView final : public ReadWriteLock {
   public:
    explicit constexpr ReadWriteLockView(StampedLock& outer) noexcept : outer_(outer) {}
    /// @java StampedLock.ReadWriteLockView#readLock()
    Lock& readLock() override { return outer_.asReadLock(); }
    /// @java StampedLock.ReadWriteLockView#writeLock()
    Lock& writeLock() override { return outer_.asWriteLock(); }

   private:
    StampedLock& outer_;
  };

  /// @java StampedLock#LG_READERS
  static constexpr int LG_READERS = 7;
  /// One reader.
  /// @java StampedLock#RUNIT
  static constexpr Stamp RUNIT = 1;
  /// @java StampedLock#WBIT
  static constexpr Stamp WBIT = Stamp{1} << LG_READERS;
  /// The readers' bits. All of them together are a spin lock on `readerOverflow_`.
  /// @java StampedLock#RBITS
  static constexpr Stamp RBITS = WBIT - 1;
  /// The most readers that the word counts.
  /// @java StampedLock#RFULL
  static constexpr Stamp RFULL = RBITS - 1;
  /// The bits that say who holds the lock.
  /// @java StampedLock#ABITS
  static constexpr Stamp ABITS = RBITS | WBIT;
  /// The bits that a valid stamp shares with the state: the version, and WBIT.
  /// @java StampedLock#SBITS
  static constexpr Stamp SBITS = ~RBITS;
  /// All but WBIT and the readers' highest bit.
  /// @java StampedLock#RSAFE
  static constexpr Stamp RSAFE = ~(Stamp{3} << (LG_READERS - 1));
  /// Version 1, so that no stamp is zero.
  /// @java StampedLock#ORIGIN
  static constexpr Stamp ORIGIN = WBIT << 1;
  /// What a wait returns in place of a stamp.
  /// @java StampedLock#INTERRUPTED
  static constexpr Stamp INTERRUPTED = 1;

  /// @java StampedLock#casState(long,long)
  bool casState(Stamp expected, Stamp update) noexcept {
    return state_.compare_exchange_strong(expected, update);
  }

  /// @java StampedLock#tryAcquireWrite()
  Stamp tryAcquireWrite() noexcept;
  /// @java StampedLock#tryAcquireRead()
  Stamp tryAcquireRead() noexcept;
  /// @java StampedLock#unlockWriteState(long)
  static Stamp unlockWriteState(Stamp state) noexcept;
  /// @java StampedLock#releaseWrite(long)
  Stamp releaseWrite(Stamp state) noexcept;
  /// @java StampedLock#getReadLockCount(long)
  [[nodiscard]] int getReadLockCount(Stamp state) const noexcept;
  /// @java StampedLock#unstampedUnlockWrite()
  /// @pairs releaseWrite=tryUnlockWrite
  /// @omits *: Its steps are those of `tryUnlockWrite`.
  void unstampedUnlockWrite();
  /// @java StampedLock#unstampedUnlockRead()
  /// @omits *: Its loop is that of `tryUnlockRead`.
  void unstampedUnlockRead();
  /// Each returns zero if the caller must try again.
  /// @java StampedLock#tryIncReaderOverflow(long)
  /// @pairs onSpinWait=awaitOverflowLock
  Stamp tryIncReaderOverflow(Stamp state) noexcept;
  /// @java StampedLock#tryDecReaderOverflow(long)
  /// @pairs onSpinWait=awaitOverflowLock
  /// @omits nextState: It starts as the state.
  Stamp tryDecReaderOverflow(Stamp state) noexcept;
  void awaitOverflowLock() const noexcept;
  [[noreturn]] void throwWrongStamp(const char* mode, Stamp stamp) const;

  /// `signalNext` for the head. A lock that has never had a queue skips the counted load.
  static void signalNext(const internal::Link<Node>& head) noexcept {
    if (!head.isNull()) signalNext(head.load());
  }
  /// @java StampedLock#signalNext(Node)
  static void signalNext(const Node::Handle& head) noexcept;
  /// @java StampedLock#signalCowaiters(ReaderNode)
  /// @omits null: No caller passes it.
  static void signalCowaiters(const Node::Handle& leader) noexcept;
  /// @java StampedLock#casTail(Node,Node)
  bool casTail(const Node::Handle& expected, const Node::Handle& update) noexcept {
    return tail_.compareAndSet(expected, update);
  }
  /// @java StampedLock#tryInitializeHead()
  /// @pairs WriterNode=makeNode
  void tryInitializeHead();
  /// Returns a stamp, zero at the deadline, or INTERRUPTED.
  /// @java StampedLock#acquireWrite(boolean,boolean,long)
  /// @pairs WriterNode=makeNode status=isCancelled onSpinWait=pause
  /// @omits waiter: A node is made with its thread.
  Stamp acquireWrite(bool interruptible, bool timed, Nanos deadline);
  /// @java StampedLock#acquireRead(boolean,boolean,long)
  /// @pairs ReaderNode=makeNode status=isCancelled onSpinWait=pause
  /// @omits waiter: A node is made with its thread.
  /// @pairs ReaderNode=isReader tailPred=isEmpty
  Stamp acquireRead(bool interruptible, bool timed, Nanos deadline);
  /// @java StampedLock#cleanQueue()
  /// @pairs status=isCancelled
  void cleanQueue() noexcept;
  /// @java StampedLock#unlinkCowaiter(ReaderNode,ReaderNode)
  /// @pairs status=isCancelled
  /// @omits null: No caller passes it.
  static void unlinkCowaiter(const Node::Handle& node, const Node::Handle& leader) noexcept;
  /// @java StampedLock#cancelAcquire(Node,boolean)
  /// @pairs ReaderNode=isReader
  /// @omits null: No caller passes it.
  Stamp cancelAcquire(const Node::Handle& node, bool interrupted);
  /// @java StampedLock#cancelCowaiter(ReaderNode,ReaderNode,boolean)
  /// @omits null: No caller passes it.
  static Stamp cancelCowaiter(const Node::Handle& node, const Node::Handle& leader,
                              bool interrupted);

  /// @java StampedLock#state
  internal::Atomic<Stamp> state_{ORIGIN};
  /// The readers beyond RFULL. It is changed only while the state's RBITS are all set.
  /// @java StampedLock#readerOverflow
  internal::Atomic<int> readerOverflow_{0};
  /// Null until a thread has had to wait.
  /// @java StampedLock#head
  internal::Link<Node> head_;
  /// @java StampedLock#tail
  internal::Link<Node> tail_;
  /// @java StampedLock#readLockView
  ReadLockView readLockView_{*this};
  /// @java StampedLock#writeLockView
  WriteLockView writeLockView_{*this};
  /// @java StampedLock#readWriteLockView
  ReadWriteLockView readWriteLockView_{*this};
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
