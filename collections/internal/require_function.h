#pragma once

#include <type_traits>

#include "juc/exceptions.h"
#include "juc/internal/support/traits.h"

namespace juc::internal {

/// @throws NullPointerException for a null function pointer or an empty `std::function`.
template <class Function>
void requireFunction(const Function& function) {
  if constexpr (!std::is_function_v<Function>) {
    if (isNullCallable(function)) throw NullPointerException("the function is empty");
  }
}

}  // namespace juc::internal
