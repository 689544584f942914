#include "juc/executors/future.h"

#include "juc/internal/support/describe.h"

namespace juc::internal {

void throwWrongResultType(const std::type_info& actual, const std::type_info& wanted) {
  throw ClassCastException("the task's result is of type " + typeName(actual) + ", not " +
                           typeName(wanted));
}

}  // namespace juc::internal
