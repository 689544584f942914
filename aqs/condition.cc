#include "juc/aqs/condition.h"

#include "juc/exceptions.h"

namespace juc {

void Condition::await() const { pinned()->await(); }

bool Condition::await(Timeout timeout) const { return pinned()->await(timeout); }

void Condition::awaitUninterruptibly() const { pinned()->awaitUninterruptibly(); }

std::chrono::nanoseconds Condition::awaitNanos(Timeout timeout) const {
  return pinned()->awaitNanos(timeout);
}

bool Condition::awaitUntil(WallTime deadline) const { return pinned()->awaitUntil(deadline); }

void Condition::throwEmpty() {
  throw NullPointerException("the Condition handle is empty; get one from newCondition()");
}

}  // namespace juc
