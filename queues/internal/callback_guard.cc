#include "juc/queues/internal/callback_guard.h"

#include <string>

#include "juc/exceptions.h"

namespace juc::internal {

void CallbackGuard::throwReentered(const char* operation) {
  throw ConcurrentModificationException(
      std::string("cannot ") + operation +
      " from a predicate, comparison or drainTo target that the same queue is running");
}

}  // namespace juc::internal
