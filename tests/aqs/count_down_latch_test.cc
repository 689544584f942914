#include "juc/aqs/count_down_latch.h"

#include <list>

#include "tests/support/support.h"

namespace juc::testing {
namespace {

TEST(CountDownLatch, RefusesANegativeCount) {
  EXPECT_THROWS(CountDownLatch(-3), IllegalArgumentException, "is -3");
}

TEST(CountDownLatch, CountsDownToZeroAndNoFurther) {
  CountDownLatch latch(2);
  EXPECT_TRUE(contains(latch.toString(), "[Count = 2]"));
  for (const int expected : {1, 0, 0}) {
    latch.countDown();
    EXPECT_EQ(latch.getCount(), expected);
  }
  latch.await();
  EXPECT_TRUE(latch.await(NO_TIME));
}

TEST(CountDownLatch, OnlyTheLastCountDownLetsEveryWaiterGo) {
  CountDownLatch latch(2);
  bool open = false;
  std::list<BlockedThread> waiters;
  for (int index = 0; index < 6; ++index) {
    waiters.emplace_back([&, index] {
      index % 2 == 0 ? latch.await() : void(latch.await(FOREVER));
      EXPECT_TRUE(open);
    });
  }
  latch.countDown();
  EXPECT_FALSE(waiters.front().join(SHORT));
  open = true;
  latch.countDown();
}

TEST(CountDownLatch, ATimedWaitLastsItsTime) {
  CountDownLatch latch(1);
  EXPECT_FALSE(latch.await(NO_TIME));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(latch.await(SHORT)); }));
}

TEST(CountDownLatch, AWaitCanBeInterruptedEvenWhenItIsOpen) {
  CountDownLatch latch(1);
  BlockedThread([&] { EXPECT_THROWS(latch.await(), InterruptedException, ""); }).interrupt();
  BlockedThread([&] { EXPECT_THROWS(latch.await(FOREVER), InterruptedException, ""); }).interrupt();
  EXPECT_EQ(latch.getCount(), 1);
  latch.countDown();
  interruptSelf();
  EXPECT_THROWS(latch.await(), InterruptedException, "");
}

TEST(CountDownLatch, PublishesWhatEveryCounterWrote) {
  CountDownLatch latch(4);
  std::array<int, 4> results{};
  runConcurrently(5, [&](int index) {
    if (index == 4) {
      latch.await();
      EXPECT_EQ(results, (std::array{1, 2, 3, 4}));
    } else {
      results[index] = index + 1;
      latch.countDown();
    }
  });
}

TEST(CountDownLatch, ItMayBeDestroyedWhileCountDownIsStillInside) {
  const auto make = [] { return std::make_unique<CountDownLatch>(1); };
  const auto countDown = [](CountDownLatch& latch) { latch.countDown(); };
  raceDestruction(3'000, make, countDown, [](CountDownLatch& latch) { latch.await(); });
  raceDestruction(3'000, make, countDown, [](CountDownLatch& latch) { AWAIT(latch.await(0s)); });
}

TEST(CountDownLatch, ItMayBeDestroyedWhileItsWaitersAreStillWaking) {
  std::atomic<int> woken{0};
  std::list<BlockedThread> waiters;
  auto latch = std::make_unique<CountDownLatch>(1);
  for (int index = 0; index < 8; ++index) {
    waiters.emplace_back([&woken, shared = latch.get()] {
      shared->await();
      ++woken;
    });
  }
  latch->countDown();
  latch.reset();
  waiters.clear();
  EXPECT_EQ(woken, 8);
}

}  // namespace
}  // namespace juc::testing
