#include "juc/time_unit.h"

#include "tests/support/support.h"

namespace juc::testing {
namespace {

static_assert(TimeUnit::MINUTES.toMillis(2) == 120'000);

TEST(TimeUnit, ConvertsBetweenEveryPairOfUnits) {
  const std::array<std::int64_t, 7> inTwoDays{
      172'800'000'000'000, 172'800'000'000, 172'800'000, 172'800, 2'880, 48, 2};
  const std::array units = TimeUnit::values();
  for (std::size_t from = 0; from < units.size(); ++from) {
    const TimeUnit unit = units[from];
    const std::int64_t count = inTwoDays[from];
    const std::array converted{unit.toNanos(count),   unit.toMicros(count),  unit.toMillis(count),
                               unit.toSeconds(count), unit.toMinutes(count), unit.toHours(count),
                               unit.toDays(count)};
    EXPECT_EQ(converted, inTwoDays);
    for (std::size_t to = 0; to < units.size(); ++to) {
      EXPECT_EQ(units[to].convert(count, unit), inTwoDays[to]);
    }
  }
}

TEST(TimeUnit, TruncatesTowardsZero) {
  EXPECT_EQ(TimeUnit::MILLISECONDS.toSeconds(999), 0);
  EXPECT_EQ(TimeUnit::MILLISECONDS.toSeconds(-1'999), -1);
  EXPECT_EQ(TimeUnit::HOURS.convert(150min), 2);
}

TEST(TimeUnit, Saturates) {
  EXPECT_EQ(TimeUnit::DAYS.toNanos(106'751), 9'223'286'400'000'000'000);
  EXPECT_EQ(TimeUnit::DAYS.toNanos(106'752), INT64_MAX);
  EXPECT_EQ(TimeUnit::DAYS.toNanos(-106'752), INT64_MIN);
  EXPECT_EQ(TimeUnit::SECONDS.convert(FOREVER), INT64_MAX);
  EXPECT_EQ(TimeUnit::SECONDS.convert(NO_TIME), INT64_MIN);
  EXPECT_EQ(TimeUnit::DAYS.toDuration(INT64_MAX), std::chrono::nanoseconds::max());
}

TEST(TimeUnit, ConvertsADurationTooLongForNanoseconds) {
  EXPECT_EQ(TimeUnit::DAYS.convert(24'000'000h), 1'000'000);
}

TEST(TimeUnit, ConvertsALongDurationExactly) {
  const auto agreesWithCounts = []<class Period>(Period, TimeUnit source) {
    for (std::int64_t size = INT64_MAX; size > 0; size -= size / 7 + 1) {
      for (const std::int64_t count : {size, -size - 1}) {
        for (const TimeUnit unit : TimeUnit::values()) {
          ASSERT_EQ(unit.convert(std::chrono::duration<std::int64_t, Period>(count)),
                    unit.convert(count, source));
        }
      }
    }
  };
  agreesWithCounts(std::nano(), TimeUnit::NANOSECONDS);
  agreesWithCounts(std::micro(), TimeUnit::MICROSECONDS);
  agreesWithCounts(std::milli(), TimeUnit::MILLISECONDS);
  agreesWithCounts(std::ratio<1>(), TimeUnit::SECONDS);
  agreesWithCounts(std::ratio<3'600>(), TimeUnit::HOURS);
  agreesWithCounts(std::ratio<86'400>(), TimeUnit::DAYS);
}

TEST(TimeUnit, ConvertsAnyPeriodAndAnyCount) {
  using std::chrono::duration;
  static_assert(TimeUnit::SECONDS.convert(duration<std::int64_t, std::ratio<1, 3>>(INT64_MAX)) ==
                INT64_MAX / 3);
  EXPECT_EQ(TimeUnit::NANOSECONDS.convert(duration<int, std::pico>(1'999)), 1);
  EXPECT_EQ(TimeUnit::NANOSECONDS.convert(duration<int, std::pico>(-1'999)), -1);
  EXPECT_EQ(TimeUnit::MINUTES.convert(duration<std::uint64_t>(UINT64_MAX)),
            307'445'734'561'825'860);
  EXPECT_EQ(TimeUnit::SECONDS.convert(duration<double>(4'503'599'627'370'497)),
            4'503'599'627'370'497);
}

TEST(TimeUnit, HasNames) {
  for (const TimeUnit unit : TimeUnit::values())
    EXPECT_EQ(TimeUnit::valueOf(unit.toString()), unit);
  EXPECT_EQ(TimeUnit::SECONDS.toString(), "SECONDS");
  EXPECT_THROWS(TimeUnit::valueOf("WEEKS"), IllegalArgumentException, "WEEKS");
}

TEST(TimeUnit, SleepsAndJoinsOnlyForAPositiveTime) {
  EXPECT_TRUE(takesAtLeast(5ms, [] { TimeUnit::MILLISECONDS.sleep(5); }));
  EXPECT_TRUE(
      takesAtLeast(5ms, [] { TimeUnit::MILLISECONDS.timedJoin(Thread::currentThread(), 5); }));
  interruptSelf();
  TimeUnit::DAYS.sleep(0);
  TimeUnit::DAYS.timedJoin(Thread::currentThread(), -1);
  EXPECT_THROWS(TimeUnit::DAYS.sleep(1), InterruptedException, "");
}

}  // namespace
}  // namespace juc::testing
