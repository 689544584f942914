#pragma once

#include <cstdint>

#include "juc/atomic/internal/accumulator.h"
#include "juc/exceptions.h"

namespace juc {

/// A LongAdder with a function of your own in place of the sum.
///
/// ```cpp
/// juc::LongAccumulator slowest([](std::int64_t a, std::int64_t b) { return std::max(a, b); }, 0);
/// slowest.accumulate(micros);
/// std::int64_t worst = slowest.get();
/// ```
///
/// LongAdder has the rules on lifetime and ordering. An update that changes nothing orders nothing.
/// @java LongAccumulator
class LongAccumulator : public internal::Accumulator<std::int64_t> {
 public:
  using Accumulator::Accumulator;
};

}  // namespace juc
