#pragma once

/// @file
/// The queues' checks and messages, kept out of the templates.

#include <cstddef>

namespace juc::internal {

/// Returns `capacity`.
/// @throws IllegalArgumentException unless it is positive.
std::size_t requirePositiveCapacity(std::ptrdiff_t capacity);

[[noreturn]] void throwQueueFull(std::size_t size);
[[noreturn]] void throwQueueEmpty(const char* operation);
[[noreturn]] void throwNullElement();
[[noreturn]] void throwSameQueue(const char* operation);
[[noreturn]] void throwTooManyElements(std::size_t count, std::size_t capacity);

}  // namespace juc::internal
