#include "juc/aqs/semaphore.h"

#include <climits>

#include "tests/support/support.h"

namespace juc::testing {
namespace {

struct OpenSemaphore : Semaphore {
  using Semaphore::getQueuedThreads;
  using Semaphore::reducePermits;
  using Semaphore::Semaphore;
};

class SemaphoreTest : public ::testing::TestWithParam<bool> {
 protected:
  OpenSemaphore semaphore_{0, GetParam()};
};
INSTANTIATE_TEST_SUITE_P(Fair, SemaphoreTest, ::testing::Bool());

TEST_P(SemaphoreTest, EveryWayToAcquireTakesItsPermits) {
  EXPECT_EQ(semaphore_.isFair(), GetParam());
  semaphore_.release(13);
  semaphore_.acquire();
  semaphore_.acquire(2);
  semaphore_.acquireUninterruptibly();
  semaphore_.acquireUninterruptibly(2);
  EXPECT_TRUE(semaphore_.tryAcquire() && semaphore_.tryAcquire(2));
  EXPECT_TRUE(semaphore_.tryAcquire(NO_TIME) && semaphore_.tryAcquire(2, NO_TIME));
  EXPECT_FALSE(semaphore_.tryAcquire(2));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(semaphore_.tryAcquire(2, SHORT)); }));
  EXPECT_TRUE(contains(semaphore_.toString(), "[Permits = 1]"));
}

TEST_P(SemaphoreTest, BadNumbersAreRefusedAndChangeNothing) {
  EXPECT_THROWS(semaphore_.acquire(-1), IllegalArgumentException, "is -1");
  EXPECT_THROWS(semaphore_.acquireUninterruptibly(-1), IllegalArgumentException, "is -1");
  EXPECT_THROWS(semaphore_.tryAcquire(-1), IllegalArgumentException, "is -1");
  EXPECT_THROWS(semaphore_.tryAcquire(-1, LONG), IllegalArgumentException, "is -1");
  EXPECT_THROWS(semaphore_.release(-1), IllegalArgumentException, "is -1");
  EXPECT_THROWS(semaphore_.reducePermits(-1), IllegalArgumentException, "is -1");
  semaphore_.release(INT_MAX);
  EXPECT_THROWS(semaphore_.release(), Error, "2147483647 + 1");
  EXPECT_EQ(semaphore_.drainPermits(), INT_MAX);
}

TEST_P(SemaphoreTest, TheCountMayBeNegativeAndNeverWraps) {
  semaphore_.reducePermits(INT_MAX);
  EXPECT_THROWS(semaphore_.reducePermits(2), Error, "underflow");
  EXPECT_FALSE(semaphore_.tryAcquire(5) || semaphore_.tryAcquire(5, 0s));
  EXPECT_EQ(semaphore_.drainPermits(), -INT_MAX);
  EXPECT_EQ(semaphore_.drainPermits(), 0);
}

TEST_P(SemaphoreTest, AReleaseWakesAsManyAsItSatisfiesInOrder) {
  const BlockedThread first([&] { semaphore_.acquire(2); });
  const BlockedThread second([&] { EXPECT_TRUE(semaphore_.tryAcquire(FOREVER)); });
  const BlockedThread third([&] { semaphore_.acquireUninterruptibly(); });
  EXPECT_EQ(semaphore_.getQueuedThreads(), (std::vector<Thread>{third, second, first}));
  semaphore_.release(3);
  first.finish();
  second.finish();
  EXPECT_EQ(semaphore_.getQueueLength(), 1);
  semaphore_.release();
  third.finish();
  EXPECT_FALSE(semaphore_.hasQueuedThreads());
}

TEST_P(SemaphoreTest, OnlyANonfairOneOrAnUntimedTryOvertakesTheQueue) {
  const BlockedThread greedy([&] { semaphore_.acquire(3); });
  semaphore_.release(2);
  EXPECT_TRUE(semaphore_.tryAcquire());
  EXPECT_EQ(semaphore_.tryAcquire(0s), !GetParam());
  semaphore_.release(3);
}

TEST_P(SemaphoreTest, AnInterruptedWaiterLeavesThePermitsToTheNext) {
  const BlockedThread greedy(
      [&] { EXPECT_THROWS(semaphore_.acquire(2), InterruptedException, ""); });
  const BlockedThread modest([&] {
    semaphore_.acquireUninterruptibly();
    EXPECT_TRUE(Thread::interrupted());
  });
  semaphore_.release();
  modest.interrupt();
  greedy.interrupt();
}

TEST_P(SemaphoreTest, NoMoreThreadsAreInsideThanThereArePermits) {
  semaphore_.release(2);
  std::atomic<int> inside{0};
  runConcurrently(5, [&](int) {
    for (int round = 0; round < 500; ++round) {
      semaphore_.acquire();
      EXPECT_LE(++inside, 2);
      --inside;
      semaphore_.release();
    }
  });
  EXPECT_EQ(semaphore_.availablePermits(), 2);
}

TEST_P(SemaphoreTest, ItMayBeDestroyedWhileReleaseIsStillInside) {
  raceDestruction(
      1'000, [] { return std::make_unique<Semaphore>(0, GetParam()); },
      [](Semaphore& semaphore) { semaphore.release(); },
      [](Semaphore& semaphore) { semaphore.acquire(); });
}

}  // namespace
}  // namespace juc::testing
