#pragma once

#include <string>

#include "juc/atomic/internal/atomic_value.h"
#include "juc/exceptions.h"

namespace juc {

/// A `std::atomic<bool>` with Java's methods.
///
/// ```cpp
/// juc::AtomicBoolean started;
/// if (started.compareAndSet(false, true)) start();  // only one thread gets here
/// ```
///
/// AtomicInteger has the rules on ordering.
/// @java AtomicBoolean
class AtomicBoolean : public internal::AtomicValue<bool> {
 public:
  using AtomicValue::AtomicValue;

  /// `true` or `false`.
  /// @java AtomicBoolean#toString()
  /// @omits Boolean: The two words are written out.
  [[nodiscard]] std::string toString() const { return get() ? "true" : "false"; }
};

}  // namespace juc
