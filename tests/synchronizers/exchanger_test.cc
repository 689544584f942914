#include "juc/synchronizers/exchanger.h"

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "tests/support/support.h"

namespace juc::testing {
namespace {

TEST(Exchanger, TwoThreadsSwapMoveOnlyValues) {
  Exchanger<std::unique_ptr<int>> exchanger;
  const BlockedThread first(
      [&] { EXPECT_EQ(*exchanger.exchange(std::make_unique<int>(1), FOREVER), 2); });
  EXPECT_EQ(*exchanger.exchange(std::make_unique<int>(2), NO_TIME), 1);
}

TEST(Exchanger, ACallThatGivesUpKeepsItsValue) {
  Exchanger<std::unique_ptr<int>> exchanger;
  auto mine = std::make_unique<int>(7);
  // NOLINTBEGIN(bugprone-use-after-move): that is the promise.
  EXPECT_TRUE(takesAtLeast(SHORT, [&] {
    EXPECT_THROWS(exchanger.exchange(std::move(mine), SHORT), TimeoutException, "no other thread");
  }));
  BlockedThread waiter(
      [&] { EXPECT_THROWS(exchanger.exchange(std::move(mine)), InterruptedException, ""); });
  waiter.interrupt();
  waiter.finish();
  interruptSelf();
  EXPECT_THROWS(exchanger.exchange(std::move(mine)), InterruptedException, "");
  EXPECT_EQ(*mine, 7);
  // NOLINTEND(bugprone-use-after-move)
}

/// Has no move, and a copy that throws while `breaks` is set on the copying thread.
struct Brittle {
  explicit Brittle(std::string own) : text(std::move(own)) {}
  Brittle(const Brittle& other) : text(breaks ? throw Boom() : other.text) {}
  Brittle& operator=(const Brittle&) = delete;

  static inline thread_local bool breaks = false;
  std::string text;
};

TEST(Exchanger, ACopyThatThrowsDoesNotDisturbTheWaiter) {
  Exchanger<Brittle> exchanger;
  const BlockedThread first([&] { EXPECT_EQ(exchanger.exchange(Brittle("a")).text, "c"); });
  Brittle::breaks = true;
  EXPECT_THROWS(exchanger.exchange(Brittle("b")), Boom, "boom");
  Brittle::breaks = false;
  EXPECT_EQ(exchanger.exchange(Brittle("c")).text, "a");
}

TEST(Exchanger, AmongManyThreadsEachValueGoesToExactlyItsPartner) {
  constexpr int CALLS = 12'000;
  Exchanger<int> exchanger;
  std::vector<int> partners(CALLS, -1);
  std::atomic<int> next{0};
  runConcurrently(6, [&](int) {
    for (int own = next++; own < CALLS; own = next++) {
      try {
        partners[own] = exchanger.exchange(own, SHORT);
      } catch (const TimeoutException&) {
        partners[own] = own;
      }
    }
  });
  int paired = 0;
  for (int own = 0; own < CALLS; ++own) {
    ASSERT_EQ(partners[partners[own]], own);
    paired += partners[own] != own ? 1 : 0;
  }
  EXPECT_GT(paired, 0);
}

TEST(Exchanger, MayBeDestroyedByTheFirstThreadToReturn) {
  raceDestruction(
      1000, [] { return std::make_unique<Exchanger<int>>(); },
      [](auto& exchanger) { EXPECT_EQ(exchanger.exchange(1), 2); },
      [](auto& exchanger) { exchanger.exchange(2); });
}

}  // namespace
}  // namespace juc::testing
