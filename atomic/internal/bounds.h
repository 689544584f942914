#pragma once

#include <cstddef>

namespace juc::internal {

[[noreturn]] void throwOutOfBounds(std::ptrdiff_t index, std::size_t size);

/// Returns `index`, if an array of `size` has such an element.
/// @throws IndexOutOfBoundsException
inline std::size_t checkIndex(std::ptrdiff_t index, std::size_t size) {
  if (static_cast<std::size_t>(index) >= size) throwOutOfBounds(index, size);
  return static_cast<std::size_t>(index);
}

/// @throws IllegalArgumentException if `length` is negative.
std::size_t checkLength(std::ptrdiff_t length);

}  // namespace juc::internal
