#include "juc/aqs/internal/reentrant_lock_sync.h"

#include <string>

#include "juc/aqs/internal/describe_owner.h"

namespace juc::internal::reentrant_lock {

void Sync::throwNotOwner() const { internal::throwNotOwner(getOwner(), isLocked()); }

void Sync::throwTooManyHolds() const {
  throw Error("Maximum lock count exceeded: the thread already has " + std::to_string(getState()) +
              " holds");
}

}  // namespace juc::internal::reentrant_lock
