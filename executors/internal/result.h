#pragma once

/// @file
/// The cast from an erased result back to its type, which `javac` would insert.

#include <type_traits>
#include <typeinfo>

#include "juc/executors/any.h"
#include "juc/internal/support/copyable.h"

namespace juc::internal {

/// What `get` returns: a copy if there can be one, and otherwise the stored result itself.
template <class V>
using Result =
    std::conditional_t<std::is_void_v<V> || Copyable<V>, V, std::add_lvalue_reference_t<V>>;

[[noreturn]] void throwWrongResultType(const std::type_info& actual, const std::type_info& wanted);

/// The result where it is stored.
template <class V>
std::add_lvalue_reference_t<V> castResult([[maybe_unused]] Any& result) {
  if constexpr (std::is_same_v<V, Any>) {
    return result;
  } else if constexpr (!std::is_void_v<V>) {
    V* value = result.as<V>();
    if (value == nullptr) throwWrongResultType(result.type(), typeid(V));
    return *value;
  }
}

/// The result as `get` gives it.
template <class V>
Result<V> readResult(Any& result) {
  return castResult<V>(result);
}

/// The result, moved out.
template <class V>
V moveResult(Any& result) {
  return static_cast<std::add_rvalue_reference_t<V>>(castResult<V>(result));
}

/// The result by value: a copy if there can be one, and otherwise moved out.
template <class V>
V takeResult(Any& result) {
  if constexpr (Copyable<V>) {
    return castResult<V>(result);
  } else {
    return moveResult<V>(result);
  }
}

}  // namespace juc::internal
