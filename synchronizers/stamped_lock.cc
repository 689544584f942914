#include "juc/synchronizers/stamped_lock.h"

#include "juc/exceptions.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/describe.h"
#include "juc/thread.h"

namespace juc {

StampedLock::Stamp StampedLock::tryAcquireWrite() noexcept {
  const Stamp state = state_.load();
  if ((state & ABITS) == 0 && casState(state, state | WBIT)) {
    internal::storeStoreFence();
    return state | WBIT;
  }
  return 0;
}

StampedLock::Stamp StampedLock::tryAcquireRead() noexcept {
  while (true) {
    const Stamp state = state_.load();
    const Stamp mode = state & ABITS;
    if (mode < RFULL) {
      if (casState(state, state + RUNIT)) return state + RUNIT;
    } else if (mode == WBIT) {
      return 0;
    } else if (const Stamp next = tryIncReaderOverflow(state); next != 0) {
      return next;
    }
  }
}

StampedLock::Stamp StampedLock::unlockWriteState(Stamp state) noexcept {
  const auto next = static_cast<Stamp>(static_cast<std::uint64_t>(state) + WBIT);
  return next == 0 ? ORIGIN : next;
}

StampedLock::Stamp StampedLock::releaseWrite(Stamp state) noexcept {
  const internal::Presence inside(&state_);
  const Stamp next = unlockWriteState(state);
  state_.store(next);
  signalNext(head_);
  return next;
}

StampedLock::Stamp StampedLock::tryWriteLock(Timeout timeout) {
  const Nanos nanos = timeout.toNanos();
  if (!Thread::interrupted()) {
    Stamp stamp = tryAcquireWrite();
    if (stamp != 0) return stamp;
    if (nanos <= 0) return 0;
    stamp = acquireWrite(/*interruptible=*/true, /*timed=*/true, internal::deadlineAfter(nanos));
    if (stamp != INTERRUPTED) return stamp;
  }
  throw InterruptedException();
}

StampedLock::Stamp StampedLock::writeLockInterruptibly() {
  if (!Thread::interrupted()) {
    Stamp stamp = tryAcquireWrite();
    if (stamp == 0) stamp = acquireWrite(/*interruptible=*/true, /*timed=*/false, 0);
    if (stamp != INTERRUPTED) return stamp;
  }
  throw InterruptedException();
}

StampedLock::Stamp StampedLock::tryReadLock(Timeout timeout) {
  const Nanos nanos = timeout.toNanos();
  if (!Thread::interrupted()) {
    Stamp stamp = tail_.address() == head_.address() ? tryAcquireRead() : 0;
    if (stamp != 0) return stamp;
    if (nanos <= 0) return 0;
    stamp = acquireRead(/*interruptible=*/true, /*timed=*/true, internal::deadlineAfter(nanos));
    if (stamp != INTERRUPTED) return stamp;
  }
  throw InterruptedException();
}

StampedLock::Stamp StampedLock::readLockInterruptibly() {
  if (!Thread::interrupted()) {
    Stamp stamp = tryAcquireRead();
    if (stamp == 0) stamp = acquireRead(/*interruptible=*/true, /*timed=*/false, 0);
    if (stamp != INTERRUPTED) return stamp;
  }
  throw InterruptedException();
}

void StampedLock::unlock(Stamp stamp) {
  if ((stamp & WBIT) != 0) {
    unlockWrite(stamp);
  } else {
    unlockRead(stamp);
  }
}

StampedLock::Stamp StampedLock::tryConvertToWriteLock(Stamp stamp) noexcept {
  const Stamp held = stamp & ABITS;
  for (Stamp state = state_.load(); (state & SBITS) == (stamp & SBITS); state = state_.load()) {
    const Stamp mode = state & ABITS;
    if (mode == 0) {
      if (held != 0) break;
      if (casState(state, state | WBIT)) {
        internal::storeStoreFence();
        return state | WBIT;
      }
    } else if (mode == WBIT) {
      if (held != mode) break;
      return stamp;
    } else if (mode == RUNIT && held != 0) {
      if (casState(state, state - RUNIT + WBIT)) {
        /// @deviation Java has no fence in this case. In C++ the compare-and-set alone would let
        /// the writer's relaxed stores be seen before it.
        internal::storeStoreFence();
        return state - RUNIT + WBIT;
      }
    } else {
      break;
    }
  }
  return 0;
}

StampedLock::Stamp StampedLock::tryConvertToReadLock(Stamp stamp) noexcept {
  const Stamp held = stamp & ABITS;
  for (Stamp state = state_.load(); (state & SBITS) == (stamp & SBITS); state = state_.load()) {
    if (held >= WBIT) {
      if (state != stamp) break;
      const Stamp next = unlockWriteState(state) + RUNIT;
      state_.store(next);
      signalNext(head_);
      return next;
    } else if (held == 0) {
      if ((state & ABITS) < RFULL) {
        if (casState(state, state + RUNIT)) return state + RUNIT;
      } else if (const Stamp next = tryIncReaderOverflow(state); next != 0) {
        return next;
      }
    } else {
      if ((state & ABITS) == 0) break;
      return stamp;
    }
  }
  return 0;
}

StampedLock::Stamp StampedLock::tryConvertToOptimisticRead(Stamp stamp) noexcept {
  const internal::Presence inside(&state_);
  const Stamp held = stamp & ABITS;
  internal::loadFence();
  for (Stamp state = state_.load(); (state & SBITS) == (stamp & SBITS); state = state_.load()) {
    const Stamp readers = state & ABITS;
    if (held >= WBIT) {
      if (state != stamp) break;
      return releaseWrite(state);
    } else if (held == 0) {
      return stamp;
    } else if (readers == 0) {
      break;
    } else if (readers < RFULL) {
      if (casState(state, state - RUNIT)) {
        if (readers == RUNIT) signalNext(head_);
        return state & SBITS;
      }
    } else if (const Stamp next = tryDecReaderOverflow(state); next != 0) {
      return next & SBITS;
    }
  }
  return 0;
}

bool StampedLock::tryUnlockWrite() noexcept {
  const Stamp state = state_.load();
  if ((state & WBIT) != 0) {
    releaseWrite(state);
    return true;
  }
  return false;
}

bool StampedLock::tryUnlockRead() noexcept {
  const internal::Presence inside(&state_);
  for (Stamp state = state_.load(); (state & ABITS) != 0 && (state & ABITS) < WBIT;
       state = state_.load()) {
    const Stamp readers = state & ABITS;
    if (readers < RFULL) {
      if (casState(state, state - RUNIT)) {
        if (readers == RUNIT) signalNext(head_);
        return true;
      }
    } else if (tryDecReaderOverflow(state) != 0) {
      return true;
    }
  }
  return false;
}

int StampedLock::getReadLockCount(Stamp state) const noexcept {
  Stamp readers = state & RBITS;
  if (readers >= RFULL) readers = RFULL + readerOverflow_.load();
  return static_cast<int>(readers);
}

std::string StampedLock::toString() const {
  const Stamp state = state_.load();
  return internal::describeObject(this) +
         ((state & ABITS) == 0  ? "[Unlocked]"
          : (state & WBIT) != 0 ? "[Write-locked]"
                                : "[Read-locks:" + std::to_string(getReadLockCount(state)) + "]");
}

Condition StampedLock::ReadLockView::newCondition() {
  throw UnsupportedOperationException("a StampedLock's read lock has no conditions");
}

Condition StampedLock::WriteLockView::newCondition() {
  throw UnsupportedOperationException("a StampedLock's write lock has no conditions");
}

void StampedLock::unstampedUnlockWrite() {
  if (!tryUnlockWrite()) throw IllegalMonitorStateException("not write-locked: " + toString());
}

void StampedLock::unstampedUnlockRead() {
  if (!tryUnlockRead()) throw IllegalMonitorStateException("not read-locked: " + toString());
}

StampedLock::Stamp StampedLock::tryIncReaderOverflow(Stamp state) noexcept {
  if ((state & ABITS) != RFULL) {
    awaitOverflowLock();
  } else if (casState(state, state | RBITS)) {
    readerOverflow_.fetch_add(1);
    state_.store(state);
    return state;
  }
  return 0;
}

StampedLock::Stamp StampedLock::tryDecReaderOverflow(Stamp state) noexcept {
  if ((state & ABITS) != RFULL) {
    awaitOverflowLock();
  } else if (casState(state, state | RBITS)) {
    Stamp next = state;
    if (const int overflow = readerOverflow_.load(); overflow > 0) {
      readerOverflow_.store(overflow - 1);
    } else {
      next = state - RUNIT;
    }
    state_.store(next);
    return next;
  }
  return 0;
}

void StampedLock::awaitOverflowLock() const noexcept {
  for (internal::Backoff backoff; (state_.load() & RBITS) == RBITS;) backoff.pause();
}

void StampedLock::throwWrongStamp(const char* mode, Stamp stamp) const {
  throw IllegalMonitorStateException("stamp " + std::to_string(stamp) + " holds no " + mode +
                                     " lock of " + toString());
}

}  // namespace juc
