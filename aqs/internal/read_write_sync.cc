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
  const int writes = exclusiveCount(state);
  if (state != 0) {
    // Readers keep a writer out, even if the only reader is this thread.
    if (writes == 0 || !isOwnedByCurrentThread()) return false;
    if (writes + exclusiveCount(acquires) > MAX_COUNT) throwTooManyHolds("write", writes);
    setState(state + acquires);
    return true;
  }
  if (writerShouldBlock() || !compareAndSetState(state, state + acquires)) return false;
  setOwnedByCurrentThread();
  return true;
}

bool Sync::tryWriteLock() {
  const int state = getState();
  if (state != 0) {
    const int writes = exclusiveCount(state);
    if (writes == 0 || !isOwnedByCurrentThread()) return false;
    if (writes == MAX_COUNT) throwTooManyHolds("write", writes);
  }
  if (!compareAndSetState(state, state + 1)) return false;
  setOwnedByCurrentThread();
  return true;
}

bool Sync::tryRelease(int releases) {
  if (!isHeldExclusively()) throwNotOwner(getOwner(), isWriteLocked());
  const int state = getState() - releases;
  const bool free = exclusiveCount(state) == 0;
  /// @deviation A writer that awaits gives up its read holds too. Java lets the next first reader
  /// overwrite their count, and the writer then cannot unlock them.
  if (sharedCount(releases) != 0 && isFirstReader()) handOverFirstReaderHolds();
  if (free) clearExclusiveOwnerThread();
  setState(state);
  return free;
}

void Sync::handOverFirstReaderHolds() {
  readHolds_.reserve();
  readHolds_.add(firstReaderHoldCount_);
  setFirstReader(NO_THREAD);
}

int Sync::tryAcquireShared(int /*unused*/) {
  const int state = getState();
  if (exclusiveCount(state) != 0 && !isOwnedByCurrentThread()) return -1;
  const int readers = sharedCount(state);
  reserveReadHold(readers);
  if (!readerShouldBlock() && readers < MAX_COUNT &&
      compareAndSetState(state, static_cast<int>(state + SHARED_UNIT))) {
    if (readers == 0) {
      setFirstReader(currentThreadId());
      firstReaderHoldCount_ = 1;
    } else if (isFirstReader()) {
      ++firstReaderHoldCount_;
    } else {
      readHolds_.add(1);
    }
    return 1;
  }
  return fullTryAcquireShared();
}

int Sync::fullTryAcquireShared() {
  while (true) {
    const int state = getState();
    // A thread that holds either lock never queues: those ahead of it would be waiting for it.
    if (exclusiveCount(state) != 0) {
      if (!isOwnedByCurrentThread()) return -1;
    } else if (readerShouldBlock()) {
      if (sharedCount(state) == 0 || (!isFirstReader() && readHolds_.get() == 0)) return -1;
    }
    if (sharedCount(state) == MAX_COUNT) throwTooManyHolds("read", MAX_COUNT);
    reserveReadHold(sharedCount(state));
    if (compareAndSetState(state, static_cast<int>(state + SHARED_UNIT))) {
      if (sharedCount(state) == 0) {
        setFirstReader(currentThreadId());
        firstReaderHoldCount_ = 1;
      } else if (isFirstReader()) {
        ++firstReaderHoldCount_;
      } else {
        readHolds_.add(1);
      }
      return 1;
    }
  }
}

bool Sync::tryReadLock() {
  while (true) {
    const int state = getState();
    if (exclusiveCount(state) != 0 && !isOwnedByCurrentThread()) return false;
    const int readers = sharedCount(state);
    if (readers == MAX_COUNT) throwTooManyHolds("read", readers);
    reserveReadHold(readers);
    if (compareAndSetState(state, static_cast<int>(state + SHARED_UNIT))) {
      if (readers == 0) {
        setFirstReader(currentThreadId());
        firstReaderHoldCount_ = 1;
      } else if (isFirstReader()) {
        ++firstReaderHoldCount_;
      } else {
        readHolds_.add(1);
      }
      return true;
    }
  }
}

bool Sync::tryReleaseShared(int /*unused*/) {
  if (isFirstReader()) {
    if (firstReaderHoldCount_ == 1) {
      setFirstReader(NO_THREAD);
    } else {
      --firstReaderHoldCount_;
    }
  } else {
    const int count = readHolds_.get();
    if (count <= 0) throw unmatchedUnlockException();
    readHolds_.add(-1);
  }
  while (true) {
    const int state = getState();
    const auto next = static_cast<int>(state - SHARED_UNIT);
    // Readers never wait for readers, so only the last one out has anybody to wake.
    if (compareAndSetState(state, next)) return next == 0;
  }
}

int Sync::getReadHoldCount() const noexcept {
  if (getReadLockCount() == 0) return 0;
  if (isFirstReader()) return firstReaderHoldCount_;
  return readHolds_.get();
}

}  // namespace juc::internal::read_write
