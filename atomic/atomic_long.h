#pragma once

#include <cstdint>

#include "juc/atomic/internal/atomic_number.h"
#include "juc/exceptions.h"

namespace juc {

/// An AtomicInteger of 64 bits. For a counter that is updated far more often than it is read,
/// LongAdder is faster.
///
/// ```cpp
/// juc::AtomicLong bytes;
/// std::int64_t offset = bytes.getAndAdd(length);
/// ```
/// @java AtomicLong
class AtomicLong : public internal::AtomicNumber<std::int64_t> {
 public:
  using AtomicNumber::AtomicNumber;
};

}  // namespace juc
