#include "juc/collections/bulk_operations.h"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "tests/support/support.h"

namespace juc::testing {
namespace {

/// The parameter is the threshold.
class BulkOperations : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override {
    for (int key = 1; key <= 1000; ++key) squares.put(key, key * key);
  }

  ConcurrentHashMap<int, int> squares;
};
INSTANTIATE_TEST_SUITE_P(Thresholds, BulkOperations, ::testing::Values(1, 300, INT64_MAX));

TEST_P(BulkOperations, ForEachMeetsEveryEntryOnce) {
  std::atomic<int> sum{0};
  const auto add = [&](int amount) { sum += amount; };
  squares.forEach(GetParam(), [&](int key, int square) { add(square / key); });
  squares.forEachKey(GetParam(), add);
  EXPECT_EQ(sum.exchange(0), 2 * 500'500);
  squares.forEachValue(
      GetParam(), [](int square) { return square < 10 ? std::optional(square) : std::nullopt; },
      add);
  squares.forEachEntry(
      GetParam(), [](const auto& entry) { return entry.getKey() == 5 ? 100 : 0; }, add);
  EXPECT_EQ(sum, 114);
}

TEST_P(BulkOperations, ReductionsCombineEveryEntry) {
  const auto greater = [](int left, int right) { return std::max(left, right); };
  EXPECT_EQ(squares.reduceKeys(GetParam(), std::plus<>()), 500'500);
  EXPECT_EQ(squares.reduceValues(GetParam(), greater), 1'000'000);
  EXPECT_EQ(squares.reduceValuesToLong(GetParam(), std::identity(), 0, std::plus<>()), 333'833'500);
  EXPECT_EQ(
      squares.reduceToDouble(GetParam(), [](int, int) { return 0.5; }, 0, std::plus<>()), 500.0);
  EXPECT_EQ(squares.reduce(
                       GetParam(), [](int, int) { return std::string("x"); }, std::plus<>())
                ->size(),
            1000U);
  const auto lower = [](const auto& left, const auto& right) {
    return left.first < right.first ? left : right;
  };
  EXPECT_EQ(squares.reduceEntries(GetParam(), lower)->getKey(), 1);
  squares.clear();
  EXPECT_EQ(squares.reduceKeys(GetParam(), greater), std::nullopt);
  EXPECT_EQ(squares.reduceKeysToInt(GetParam(), std::identity(), -1, greater), -1);
}

TEST_P(BulkOperations, ASearchGivesOneMatchOrNone) {
  const auto rootOf = [&](int wanted) {
    return squares.search(GetParam(), [&](int key, int square) {
      return square == wanted ? std::optional(key) : std::nullopt;
    });
  };
  EXPECT_EQ(rootOf(998'001), 999);
  EXPECT_EQ(rootOf(2), std::nullopt);
  EXPECT_TRUE(squares.searchKeys(GetParam(), [](int key) { return std::optional(key); }));
}

TEST_P(BulkOperations, AnExceptionIsRethrownWhenNoFunctionIsRunningAnyMore) {
  std::atomic<int> running{0};
  const auto action = [&](int key) {
    if (key == 900) throw Boom();
    ++running;
    Thread::yield();
    --running;
  };
  EXPECT_THROWS(squares.forEachKey(GetParam(), action), Boom, "boom");
  EXPECT_EQ(running, 0);
}

TEST_P(BulkOperations, AnActionMayMakeTheMapGrow) {
  std::atomic<int> originals{0};
  squares.forEachKey(GetParam(), [&](int key) {
    if (key > 1000) return;
    ++originals;
    for (int copy = 1; copy <= 4; ++copy) squares.put(key + copy * 1000, 0);
  });
  EXPECT_EQ(originals, 1000);
  EXPECT_EQ(squares.size(), 5000U);
}

TEST(BulkOperation, ALowThresholdBringsThePoolIn) {
  ConcurrentHashMap<int, int> map{{0, 0}, {15, 0}};
  std::atomic<int> inside{0};
  map.forEachKey(1, [&](int) {
    ++inside;
    AWAIT(inside == 2);
  });
}

}  // namespace
}  // namespace juc::testing
