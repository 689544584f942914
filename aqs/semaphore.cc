#include "juc/aqs/semaphore.h"

#include "juc/exceptions.h"
#include "juc/internal/support/describe.h"

namespace juc {

std::string Semaphore::toString() const {
  return internal::describeObject(this) + "[Permits = " + std::to_string(sync_->getPermits()) + "]";
}

void Semaphore::throwNegative(int permits) {
  throw IllegalArgumentException("permits must not be negative, but is " + std::to_string(permits));
}

}  // namespace juc
