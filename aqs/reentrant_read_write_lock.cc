#include "juc/aqs/reentrant_read_write_lock.h"

#include "juc/aqs/internal/describe_owner.h"
#include "juc/exceptions.h"
#include "juc/internal/support/describe.h"

namespace juc {

Condition ReentrantReadWriteLock::ReadLock::newCondition() {
  throw UnsupportedOperationException("a read lock has no conditions; use the write lock's");
}

std::string ReentrantReadWriteLock::ReadLock::toString() const {
  return internal::describeObject(this) +
         "[Read locks = " + std::to_string(sync_.getReadLockCount()) + "]";
}

std::string ReentrantReadWriteLock::WriteLock::toString() const {
  const Thread owner = sync_.getOwner();
  return internal::describeObject(this) + internal::describeOwner(owner, sync_.isWriteLocked());
}

std::string ReentrantReadWriteLock::toString() const {
  const int state = sync_->getCount();
  return internal::describeObject(this) +
         "[Write locks = " + std::to_string(Sync::exclusiveCount(state)) +
         ", Read locks = " + std::to_string(Sync::sharedCount(state)) + "]";
}

}  // namespace juc
