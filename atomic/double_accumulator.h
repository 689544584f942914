#pragma once

#include "juc/atomic/internal/accumulator.h"
#include "juc/exceptions.h"

namespace juc {

/// A LongAccumulator for doubles.
///
/// ```cpp
/// juc::DoubleAccumulator hottest([](double a, double b) { return std::max(a, b); }, -273.15);
/// hottest.accumulate(degrees);
/// ```
/// @java DoubleAccumulator
class DoubleAccumulator : public internal::Accumulator<double> {
 public:
  using Accumulator::Accumulator;
};

}  // namespace juc
