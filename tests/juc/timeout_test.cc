#include "juc/timeout.h"

#include <cmath>

#include "juc/internal/platform/deadline.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using std::chrono::duration;

TEST(Timeout, ConvertsExactlyWhatFits) {
  EXPECT_EQ(Timeout(3s).toNanos(), 3'000'000'000);
  EXPECT_EQ(Timeout(-2us).toNanos(), -2'000);
  EXPECT_EQ(Timeout(duration<double>(1.5)).toNanos(), 1'500'000'000);
  EXPECT_EQ(Timeout(std::chrono::nanoseconds::max() - 1ns).toNanos(), INT64_MAX - 1);
}

TEST(Timeout, SaturatesWhatDoesNot) {
  EXPECT_EQ(Timeout(FOREVER).toNanos(), INT64_MAX);
  EXPECT_EQ(Timeout(NO_TIME).toNanos(), INT64_MIN);
  EXPECT_EQ(Timeout(duration<std::uint64_t, std::nano>::max()).toNanos(), INT64_MAX);
  EXPECT_EQ(Timeout(duration<double>(INFINITY)).toNanos(), INT64_MAX);
  EXPECT_EQ(Timeout(duration<float>(-INFINITY)).toNanos(), INT64_MIN);
  EXPECT_EQ(Timeout(duration<std::int64_t, std::ratio<1, 3>>::max()).toNanos(), INT64_MAX);
}

TEST(Timeout, RoundsAFractionOfANanosecondUp) {
  EXPECT_EQ(Timeout(duration<int, std::pico>(1)).toNanos(), 1);
  EXPECT_EQ(Timeout(duration<int, std::pico>(-1)).toNanos(), 0);
}

TEST(Timeout, RefusesNotANumber) {
  EXPECT_THROWS(Timeout(duration<double>(NAN)), IllegalArgumentException, "not a number");
}

TEST(WallTime, Saturates) {
  using Hours = std::chrono::sys_time<std::chrono::hours>;
  EXPECT_EQ(WallTime(Hours::max()).toNanos(), INT64_MAX);
  EXPECT_EQ(WallTime(Hours::min()).toNanos(), INT64_MIN);
  EXPECT_EQ(WallTime(Hours(1h)).toNanos(), 3'600'000'000'000);
}

TEST(Deadline, NeverWraps) {
  EXPECT_EQ(internal::deadlineAfter(INT64_MAX), INT64_MAX);
  EXPECT_GT(internal::timeUntil(INT64_MAX), 0);
  EXPECT_LT(internal::timeUntil(internal::deadlineAfter(INT64_MIN)), 0);
  EXPECT_EQ(internal::timeUntil(INT64_MIN), INT64_MIN);
}

}  // namespace
}  // namespace juc::testing
