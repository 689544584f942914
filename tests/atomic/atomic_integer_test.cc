#include "juc/atomic/atomic_integer.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "juc/atomic/atomic_boolean.h"
#include "juc/atomic/atomic_integer_array.h"
#include "juc/atomic/atomic_long.h"
#include "juc/atomic/atomic_long_array.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

constinit AtomicInteger readyBeforeMain(7);

template <class T>
class AtomicNumbers : public ::testing::Test {};
using NumberTypes = ::testing::Types<AtomicInteger, AtomicLong>;
TYPED_TEST_SUITE(AtomicNumbers, NumberTypes);

TYPED_TEST(AtomicNumbers, EachUpdateReturnsTheValueBeforeOrAfter) {
  TypeParam number;
  const auto twice = [](auto value) { return 2 * value; };
  const std::vector<std::int64_t> seen{number.getAndIncrement(),
                                       number.incrementAndGet(),
                                       number.getAndDecrement(),
                                       number.decrementAndGet(),
                                       number.getAndAdd(5),
                                       number.addAndGet(5),
                                       number.getAndSet(3),
                                       number.getAndUpdate(twice),
                                       number.updateAndGet(twice),
                                       number.getAndAccumulate(2, std::minus<>()),
                                       number.accumulateAndGet(2, std::minus<>())};
  EXPECT_EQ(seen, (std::vector<std::int64_t>{0, 2, 2, 0, 0, 10, 10, 3, 12, 12, 8}));
  EXPECT_EQ(number.toString(), "8");
  EXPECT_EQ(number.doubleValue(), 8.0);
}

TYPED_TEST(AtomicNumbers, ACompareAndSetNeedsTheExpectedValue) {
  TypeParam number(1);
  EXPECT_FALSE(number.compareAndSet(0, 2));
  EXPECT_TRUE(number.compareAndSet(1, 2));
  EXPECT_EQ(number.compareAndExchange(1, 3), 2);
  EXPECT_EQ(number.compareAndExchangeAcquire(2, 3), 2);
  EXPECT_FALSE(number.weakCompareAndSetPlain(2, 4));
  AWAIT(number.weakCompareAndSetVolatile(3, 4));
  EXPECT_EQ(number.getOpaque(), 4);
}

TYPED_TEST(AtomicNumbers, ArithmeticWraps) {
  using Limits = std::numeric_limits<decltype(TypeParam().get())>;
  TypeParam number(Limits::max());
  EXPECT_EQ(number.incrementAndGet(), Limits::min());
  EXPECT_EQ(number.decrementAndGet(), Limits::max());
}

TYPED_TEST(AtomicNumbers, NoUpdateIsLost) {
  TypeParam number;
  runConcurrently(4, [&](int) {
    for (int round = 0; round < 5000; ++round) {
      number.incrementAndGet();
      number.accumulateAndGet(2, std::plus<>());
    }
  });
  EXPECT_EQ(number.get(), 60'000);
}

TEST(AtomicNumber, AFunctionIsCalledAgainAfterALostRace) {
  AtomicInteger number(readyBeforeMain.get());
  int calls = 0;
  EXPECT_EQ(number.updateAndGet([&](int value) {
    if (++calls == 1) number.set(100);
    return value + 1;
  }),
            101);
  EXPECT_EQ(calls, 2);
  EXPECT_EQ(AtomicLong((std::int64_t{1} << 32) + 5).intValue(), 5);
}

TEST(AtomicBoolean, AReleasingStorePublishesPlainData) {
  AtomicBoolean ready;
  int data = 0;
  const TestThread writer([&] {
    data = 42;
    ready.setRelease(true);
  });
  AWAIT(ready.getAcquire());
  EXPECT_EQ(data, 42);
  EXPECT_FALSE(ready.compareAndSet(false, true));
  EXPECT_TRUE(ready.getAndSet(false));
  EXPECT_EQ(ready.toString(), "false");
}

TEST(AtomicArray, ElementsChangeOneByOne) {
  AtomicIntegerArray numbers{1, 2, 3};
  EXPECT_TRUE(numbers.compareAndSet(1, 2, 20));
  EXPECT_EQ(numbers.accumulateAndGet(2, 10, std::multiplies<>()), 30);
  EXPECT_EQ(numbers.toString(), "[1, 20, 30]");
  EXPECT_EQ(AtomicLongArray(std::vector<std::int64_t>{4, 5}).get(1), 5);

  AtomicLongArray counts(2);
  runConcurrently(4, [&](int thread) {
    for (int round = 0; round < 5000; ++round) counts.incrementAndGet(thread % 2);
  });
  EXPECT_EQ(counts.toString(), "[10000, 10000]");
}

TEST(AtomicArray, ABadIndexOrLengthIsNamed) {
  AtomicIntegerArray numbers(3);
  EXPECT_THROWS(numbers.get(3), IndexOutOfBoundsException, "index 3 is out of bounds for length 3");
  EXPECT_THROWS(numbers.set(-1, 0), IndexOutOfBoundsException, "index -1");
  EXPECT_THROWS(AtomicLongArray(-2), IllegalArgumentException, "-2");
}

}  // namespace
}  // namespace juc::testing
