#include "juc/aqs/internal/describe_owner.h"

#include "juc/exceptions.h"

namespace juc::internal {

std::string describeOwner(const Thread& owner, bool locked) {
  if (owner) return "[Locked by thread " + owner.getName() + "]";
  return locked ? "[Locked]" : "[Unlocked]";
}

void throwNotOwner(const Thread& owner, bool locked) {
  std::string message = "unlock() by thread \"" + Thread::currentThread().getName() + "\", but ";
  if (owner) {
    message += "the lock is held by thread \"" + owner.getName() + "\"";
  } else {
    message += locked ? "the lock is held by another thread" : "the lock is not held";
  }
  throw IllegalMonitorStateException(message);
}

}  // namespace juc::internal
