#pragma once

/// @file
/// The pieces of `toString` and of error messages.

#include <exception>
#include <string>
#include <typeinfo>

#include "juc/internal/support/object_view.h"

namespace juc::internal {

/// The type's name as the source spells it.
std::string typeName(const std::type_info& type);

/// `Type@address`, as Java's `Object.toString` gives.
std::string describeObject(const std::type_info& type, const void* object);

inline std::string describeObject(ObjectView object) {
  return describeObject(object.type(), object.address());
}

template <class T>
std::string describeObject(const T* object) {
  return describeObject(ObjectView::of(*object));
}

/// `Type: message`, as Java's `Throwable.toString` gives.
std::string describeException(const std::exception_ptr& exception);

}  // namespace juc::internal
