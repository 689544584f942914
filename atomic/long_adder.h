#pragma once

#include <cstdint>
#include <functional>

#include "juc/atomic/internal/number.h"
#include "juc/atomic/internal/striped64.h"
#include "juc/exceptions.h"

namespace juc {

/// A sum that many threads can add to without slowing one another down.
///
/// ```cpp
/// juc::LongAdder requests;
/// requests.increment();                 // any thread, often
/// std::int64_t total = requests.sum();  // now and then
/// ```
///
/// `sum` reads several cells one after another, so while threads are adding it is no snapshot. For
/// a number that decides something, such as the next id, use AtomicLong. The sum wraps.
///
/// **Lifetime.** It may be destroyed once `sum` has shown the last addition.
///
/// **Ordering.** An addition happens before a `sum` that includes it.
/// @java LongAdder
class LongAdder : public internal::Number<LongAdder> {
 public:
  /// Starts at zero.
  /// @java LongAdder#LongAdder()
  constexpr LongAdder() noexcept = default;

  /// Adds `amount`.
  /// @java LongAdder#add(long)
  /// @pairs longAccumulate=addSlowly
  void add(std::int64_t amount) noexcept {
    const auto bits = static_cast<Bits>(amount);
    const internal::Striped64::Cells* table = stripes_.cells.load();
    const Bits base = table == nullptr ? stripes_.base.load() : 0;
    if (table != nullptr || !stripes_.casBase(base, base + bits)) {
      const std::uint32_t index = internal::Probes::getProbe();
      internal::Striped64::Cell* cell = table != nullptr ? table->at(index).load() : nullptr;
      const Bits value = cell != nullptr ? cell->value.load() : 0;
      const bool uncontended = cell == nullptr || cell->cas(value, value + bits);
      if (cell == nullptr || !uncontended) stripes_.addSlowly(bits, uncontended, index);
    }
  }

  /// Adds one.
  /// @java LongAdder#increment()
  void increment() noexcept { add(1); }

  /// Subtracts one.
  /// @java LongAdder#decrement()
  void decrement() noexcept { add(-1); }

  /// The sum. It includes every addition that has returned before this call.
  [[nodiscard]] std::int64_t sum() const noexcept {
    return static_cast<std::int64_t>(stripes_.sum());
  }

  /// Sets the sum to zero. An addition at the same time may or may not be wiped out.
  void reset() noexcept { stripes_.reset(0); }

  /// Returns the sum and sets it to zero. An addition at the same time counts now or next time.
  std::int64_t sumThenReset() noexcept {
    return static_cast<std::int64_t>(stripes_.getThenReset(std::plus<>(), 0));
  }

 private:
  using Bits = internal::Striped64::Bits;

  internal::Striped64 stripes_;
};

}  // namespace juc
