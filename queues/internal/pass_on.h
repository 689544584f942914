#pragma once

#include "juc/aqs/condition.h"

namespace juc::internal {

/// Returns `step()`, which moves an element in or out. If it throws, the caller may have used up a
/// signal without using the room or the element that it announced, so another waiter gets it.
template <class Step>
decltype(auto) passSignalOnIfThrows(const Condition& condition, Step step) {
  try {
    return step();
  } catch (...) {
    condition.signal();
    throw;
  }
}

}  // namespace juc::internal
