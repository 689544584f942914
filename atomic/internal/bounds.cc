#include "juc/atomic/internal/bounds.h"

#include <string>

#include "juc/exceptions.h"

namespace juc::internal {

void throwOutOfBounds(std::ptrdiff_t index, std::size_t size) {
  throw IndexOutOfBoundsException("index " + std::to_string(index) +
                                  " is out of bounds for length " + std::to_string(size));
}

std::size_t checkLength(std::ptrdiff_t length) {
  if (length < 0)
    throw IllegalArgumentException("length must not be negative, but is " + std::to_string(length));
  return static_cast<std::size_t>(length);
}

}  // namespace juc::internal
