#include "juc/aqs/reentrant_lock.h"

#include "juc/internal/describe.h"

namespace juc {

std::string ReentrantLock::toString() const {
  const Thread owner = getOwner();
  const std::string identity = internal::describeObject(this);
  if (owner) return identity + "[Locked by thread " + owner.getName() + "]";
  return identity + (isLocked() ? "[Locked]" : "[Unlocked]");
}

}  // namespace juc
