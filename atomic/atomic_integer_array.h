#pragma once

#include <cstdint>

#include "juc/atomic/internal/atomic_array.h"
#include "juc/exceptions.h"

namespace juc {

/// A fixed number of AtomicIntegers. An index outside it throws IndexOutOfBoundsException.
///
/// ```cpp
/// juc::AtomicIntegerArray histogram(10);
/// histogram.incrementAndGet(millis / 100);
/// ```
///
/// The elements lie side by side, so threads that update neighbours share a cache line.
/// @java AtomicIntegerArray
class AtomicIntegerArray : public internal::AtomicArray<std::int32_t> {
 public:
  using AtomicArray::AtomicArray;
};

}  // namespace juc
