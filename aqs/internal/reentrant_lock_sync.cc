#include "juc/aqs/internal/reentrant_lock_sync.h"

#include <string>

namespace juc::internal::reentrant_lock {

void Sync::throwNotOwner() const {
  std::string message = "unlock() by thread \"" + Thread::currentThread().getName() + "\", but ";
  const Thread owner = getOwner();
  if (owner) {
    message += "the lock is held by thread \"" + owner.getName() + "\"";
  } else {
    message += isLocked() ? "the lock is held by another thread" : "the lock is not held";
  }
  throw IllegalMonitorStateException(message);
}

void Sync::throwTooManyHolds() const {
  throw Error("Maximum lock count exceeded: the thread already has " + std::to_string(getState()) +
              " holds");
}

}  // namespace juc::internal::reentrant_lock
