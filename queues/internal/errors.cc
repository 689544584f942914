#include "juc/queues/internal/errors.h"

#include <string>

#include "juc/exceptions.h"

namespace juc::internal {

std::size_t requirePositiveCapacity(std::ptrdiff_t capacity) {
  if (capacity <= 0) {
    throw IllegalArgumentException("capacity must be positive, but is " + std::to_string(capacity));
  }
  return static_cast<std::size_t>(capacity);
}

void throwQueueFull(std::size_t size) {
  throw IllegalStateException("Queue full: it holds " + std::to_string(size) + " elements");
}

void throwQueueEmpty(const char* operation) {
  throw NoSuchElementException(std::string(operation) + "() found no element in the queue");
}

void throwNullElement() {
  throw NullPointerException("this queue cannot hold an empty handle or a null pointer");
}

void throwSameQueue(const char* operation) {
  throw IllegalArgumentException(std::string(operation) + "() was given the queue itself");
}

void throwTooManyElements(std::size_t count, std::size_t capacity) {
  throw IllegalArgumentException(std::to_string(count) + " elements do not fit in a capacity of " +
                                 std::to_string(capacity));
}

}  // namespace juc::internal
