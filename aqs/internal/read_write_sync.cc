#include "juc/aqs/internal/read_write_sync.h"

#include <string>

#include "juc/aqs/internal/describe_owner.h"
#include "juc/exceptions.h"

namespace juc::internal::read_write {
namespace {

[[noreturn]] void throwTooManyHolds(const std::string& side, int holds) {
  throw Error("Maximum lock count exceeded: the " + side + " lock already has " +
              std::to_string(holds) + " holds");
}

/// @java ReentrantReadWriteLock.Sync#unmatchedUnlockException()
IllegalMonitorStateException unmatchedUnlockException() {
  return IllegalMonitorStateException("unlock() by thread \"" + Thread::currentThread().getName() +
                                      "\", which does not hold the read lock");
}

}  // namespace

// A condition passes the whole state as `acquires` and `releases`, the writer's read holds
// included.

bool Sync::tryAcquire(int acquires) {
  const int state = getState();
  if (state != 0) return tryReenterWriteLock(state, acquires);
  return !writerShouldBlock() && tryTakeWriteLock(acquires);
}

bool Sync::tryWriteLock() {
  const int state = getState();
  return state != 0 ? tryReenterWriteLock(state, 1) : tryTakeWriteLock(1);
}

bool Sync::tryTakeWriteLock(int acquires) noexcept {
  if (!compareAndSetState(0, acquires)) return false;
  setOwnedByCurrentThread();
  return true;
}

bool Sync::tryReenterWriteLock(int state, int acquires) {
  const int holds = exclusiveCount(state);
  if (holds == 0 || !isOwnedByCurrentThread()) return false;
  if (holds + exclusiveCount(acquires) > MAX_COUNT) throwTooManyHolds("write", holds);
  setState(state + acquires);
  return true;
}

bool Sync::tryRelease(int releases) {
  if (!isHeldExclusively()) throwNotOwner(getOwner(), isWriteLocked());
  const int state = getState() - releases;
  const bool free = exclusiveCount(state) == 0;
  /// @deviation A writer that awaits gives up its read holds too. Java lets the next first reader
  /// overwrite their count, and the writer then cannot unlock them.
  if (sharedCount(releases) != 0 && isFirstReader()) {
    readHolds_.reserve();
    readHolds_.add(firstReaderHoldCount_);
    setFirstReader(NO_THREAD);
  }
  if (free) clearExclusiveOwnerThread();
  setState(state);
  return free;
}

int Sync::tryAcquireShared(int /*unused*/) {
  const int state = getState();
  if (isWrittenByAnother(state)) return -1;
  if (!readerShouldBlock() && tryAddReadHold(state)) return 1;
  return fullTryAcquireShared();
}

int Sync::fullTryAcquireShared() {
  while (true) {
    const int state = getState();
    if (isWrittenByAnother(state)) return -1;
    // A thread that holds either lock never queues: those ahead of it would be waiting for it.
    if (exclusiveCount(state) == 0 && readerShouldBlock() && getReadHoldCount() == 0) return -1;
    if (tryAddReadHold(state)) return 1;
  }
}

bool Sync::tryReadLock() {
  while (true) {
    const int state = getState();
    if (isWrittenByAnother(state)) return false;
    if (tryAddReadHold(state)) return true;
  }
}

bool Sync::tryAddReadHold(int state) {
  const int readers = sharedCount(state);
  if (readers == MAX_COUNT) throwTooManyHolds("read", readers);
  const bool first = readers == 0 || isFirstReader();
  if (!first) readHolds_.reserve();  // Nothing may fail once the hold has been taken.
  if (!compareAndSetState(state, static_cast<int>(static_cast<unsigned>(state) + SHARED_UNIT)))
    return false;

  if (readers == 0) {
    setFirstReader(currentThreadId());
    firstReaderHoldCount_ = 1;
  } else if (first) {
    ++firstReaderHoldCount_;
  } else {
    readHolds_.add(1);
  }
  return true;
}

bool Sync::tryReleaseShared(int /*unused*/) {
  if (isFirstReader()) {
    if (--firstReaderHoldCount_ == 0) setFirstReader(NO_THREAD);
  } else {
    if (readHolds_.get() == 0) throw unmatchedUnlockException();
    readHolds_.add(-1);
  }
  while (true) {
    const int state = getState();
    const auto next = static_cast<int>(static_cast<unsigned>(state) - SHARED_UNIT);
    // Readers never wait for readers, so only the last one out has anybody to wake.
    if (compareAndSetState(state, next)) return next == 0;
  }
}

int Sync::getReadHoldCount() const noexcept {
  if (getReadLockCount() == 0) return 0;
  return isFirstReader() ? firstReaderHoldCount_ : readHolds_.get();
}

}  // namespace juc::internal::read_write
