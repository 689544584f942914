#include "juc/aqs/reentrant_lock.h"

#include "juc/aqs/internal/describe_owner.h"
#include "juc/internal/support/describe.h"

namespace juc {

std::string ReentrantLock::toString() const {
  const Thread owner = sync_->getOwner();
  return internal::describeObject(this) + internal::describeOwner(owner, isLocked());
}

}  // namespace juc
