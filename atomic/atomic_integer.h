#pragma once

#include <cstdint>

#include "juc/atomic/internal/atomic_number.h"
#include "juc/exceptions.h"

namespace juc {

/// A `std::atomic<std::int32_t>` with Java's methods. Its arithmetic wraps.
///
/// ```cpp
/// juc::AtomicInteger next;
/// int id = next.getAndIncrement();
/// next.updateAndGet([](int value) { return std::min(value, 100); });
/// ```
///
/// **Ordering.** Every access is sequentially consistent, as Java's `volatile` is, apart from the
/// loads and stores whose names say otherwise.
/// @java AtomicInteger
class AtomicInteger : public internal::AtomicNumber<std::int32_t> {
 public:
  using AtomicNumber::AtomicNumber;
};

}  // namespace juc
