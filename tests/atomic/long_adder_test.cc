#include "juc/atomic/long_adder.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>

#include "juc/atomic/double_accumulator.h"
#include "juc/atomic/double_adder.h"
#include "juc/atomic/long_accumulator.h"
#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

TEST(LongAdder, AddsWrapsAndResetsWithoutAllocating) {
  const std::int64_t before = allocationsByThisThread();
  LongAdder adder;
  adder.add(std::numeric_limits<std::int64_t>::max());
  adder.increment();
  EXPECT_EQ(adder.sumThenReset(), std::numeric_limits<std::int64_t>::min());
  adder.decrement();
  EXPECT_EQ(adder.intValue(), -1);
  adder.reset();
  EXPECT_EQ(adder.sum(), 0);
  EXPECT_EQ(allocationsByThisThread(), before);
}

TEST(LongAdder, EachAdditionIsInExactlyOneSumThenReset) {
  LongAdder adder;
  std::int64_t drained = 0;
  runConcurrently(5, [&](int thread) {
    for (int round = 0; round < 50'000; ++round) {
      if (thread == 0) {
        drained += adder.sumThenReset();
      } else {
        adder.increment();
      }
    }
  });
  EXPECT_EQ(drained + adder.sum(), 200'000);
}

TEST(LongAdder, MayBeDestroyedOnceTheAdditionIsSeen) {
  raceDestruction(
      1000, [] { return std::make_unique<LongAdder>(); }, [](auto& adder) { adder.increment(); },
      [](auto& adder) { AWAIT(adder.sum() == 1); });
}

TEST(DoubleAdder, AddsFromManyThreads) {
  DoubleAdder adder;
  runConcurrently(4, [&](int) {
    for (int round = 0; round < 20'000; ++round) adder.add(0.25);
  });
  EXPECT_EQ(adder.sumThenReset(), 20'000.0);
  EXPECT_EQ(adder.sum(), 0.0);
}

TEST(DoubleAdder, ConvertsAndPrintsAsJavaDoes) {
  const auto describe = [](double value) {
    DoubleAdder adder;
    adder.add(value);
    return adder.toString() + " " + std::to_string(adder.intValue());
  };
  EXPECT_EQ(describe(0), "0.0 0");
  EXPECT_EQ(describe(-2.75), "-2.75 -2");
  EXPECT_EQ(describe(2.5e10), "2.5E10 2147483647");
  EXPECT_EQ(describe(1e-4), "1.0E-4 0");
  EXPECT_EQ(describe(-std::numeric_limits<double>::infinity()), "-Infinity -2147483648");
  EXPECT_EQ(describe(std::numeric_limits<double>::quiet_NaN()), "NaN 0");
}

/// Its function updates it once more when asked to, which makes the caller lose its race.
struct Colliding {
  LongAccumulator sum{[this](std::int64_t left, std::int64_t right) {
                        if (std::exchange(collides, false)) sum.accumulate(100);
                        return left + right;
                      },
                      0};
  bool collides = true;
};

TEST(LongAccumulator, ALostRaceMovesToACell) {
  Colliding colliding;
  const std::int64_t before = allocationsByThisThread();
  colliding.sum.accumulate(1);
  EXPECT_GT(allocationsByThisThread(), before);
  colliding.collides = true;
  colliding.sum.accumulate(1);
  EXPECT_EQ(colliding.sum.getThenReset(), 202);
  EXPECT_EQ(colliding.sum.get(), 0);
}

TEST(LongAccumulator, WithoutMemoryItMakesDoWithTheBase) {
  int successes = 0;
  for (bool struck = true; struck; successes += struck ? 1 : 0) {
    Colliding colliding;
    {
      const FailingAllocations failing(successes);
      colliding.sum.accumulate(1);
      struck = failing.struck();
    }
    EXPECT_EQ(colliding.sum.get(), 101);
  }
  EXPECT_GE(successes, 2) << "the table and the cell";
}

TEST(LongAccumulator, KeepsTheGreatestAndGoesBackToItsIdentity) {
  LongAccumulator greatest(
      [](std::int64_t left, std::int64_t right) { return std::max(left, right); }, -1);
  runConcurrently(4, [&](int thread) {
    for (int round = 0; round < 10'000; ++round) greatest.accumulate(round * 4 + thread);
  });
  EXPECT_EQ(greatest.get(), 39'999);
  greatest.reset();
  EXPECT_EQ(greatest.toString(), "-1");
}

TEST(DoubleAccumulator, AFunctionThatThrowsChangesNothing) {
  DoubleAccumulator product(
      [](double left, double right) { return right == 0 ? fail() : left * right; }, 1);
  product.accumulate(1.5);
  EXPECT_THROWS(product.accumulate(0), Boom, "boom");
  EXPECT_EQ(product.get(), 1.5);
  EXPECT_THROWS(DoubleAccumulator(nullptr, 0), NullPointerException, "function");
}

}  // namespace
}  // namespace juc::testing
