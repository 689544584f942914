#pragma once

#include <cstdint>

#include "juc/atomic/internal/atomic_array.h"
#include "juc/exceptions.h"

namespace juc {

/// An AtomicIntegerArray whose elements have 64 bits.
///
/// ```cpp
/// juc::AtomicLongArray bytesPerShard(16);
/// bytesPerShard.addAndGet(shard, length);
/// ```
/// @java AtomicLongArray
class AtomicLongArray : public internal::AtomicArray<std::int64_t> {
 public:
  using AtomicArray::AtomicArray;
};

}  // namespace juc
