#include "juc/aqs/cyclic_barrier.h"

#include "tests/support/support.h"

namespace juc::testing {
namespace {

Runnable expectBroken(CyclicBarrier& barrier) {
  return [&barrier] { EXPECT_THROWS(barrier.await(), BrokenBarrierException, "broken"); };
}

TEST(CyclicBarrier, NeedsAtLeastOneParty) {
  EXPECT_THROWS(CyclicBarrier(0), IllegalArgumentException, "is 0");
  EXPECT_EQ(CyclicBarrier(1).await(NO_TIME), 0);
}

TEST(CyclicBarrier, TheLastToArriveRunsTheActionAndEachGetsItsIndex) {
  Thread actor;
  CyclicBarrier barrier(3, [&] { actor = Thread::currentThread(); });
  const BlockedThread first([&] { EXPECT_EQ(barrier.await(), 2); });
  const BlockedThread second([&] { EXPECT_EQ(barrier.await(FOREVER), 1); });
  EXPECT_EQ(barrier.getParties(), 3);
  EXPECT_EQ(barrier.getNumberWaiting(), 2);
  EXPECT_EQ(barrier.await(), 0);
  EXPECT_EQ(actor, Thread::currentThread());
  EXPECT_EQ(barrier.getNumberWaiting(), 0);
}

TEST(CyclicBarrier, KeepsThreadsInStepRoundAfterRound) {
  int trips = 0;
  CyclicBarrier barrier(3, [&] { ++trips; });
  runConcurrently(3, [&](int) {
    for (int round = 1; round <= 200; ++round) {
      barrier.await();
      EXPECT_EQ(trips, round);
    }
  });
}

TEST(CyclicBarrier, AnInterruptBreaksItForEveryoneUntilItIsReset) {
  CyclicBarrier barrier(3);
  const BlockedThread bystander(expectBroken(barrier));
  BlockedThread([&] { EXPECT_THROWS(barrier.await(), InterruptedException, ""); }).interrupt();
  EXPECT_TRUE(barrier.isBroken());
  expectBroken(barrier).run();
  barrier.reset();
  EXPECT_FALSE(barrier.isBroken());
  interruptSelf();
  EXPECT_THROWS(barrier.await(), InterruptedException, "");
  EXPECT_TRUE(barrier.isBroken());
}

TEST(CyclicBarrier, ATimeoutBreaksIt) {
  CyclicBarrier barrier(3);
  const BlockedThread bystander(expectBroken(barrier));
  EXPECT_TRUE(takesAtLeast(
      SHORT, [&] { EXPECT_THROWS(barrier.await(SHORT), TimeoutException, "only 2 of 3"); }));
}

TEST(CyclicBarrier, AnActionThatThrowsOrAwaitsBreaksIt) {
  CyclicBarrier barrier(2, [&] { barrier.await(); });
  const BlockedThread bystander(expectBroken(barrier));
  EXPECT_THROWS(barrier.await(), IllegalStateException, "action cannot await");
}

TEST(CyclicBarrier, AResetFailsTheWaitersButNotTheNextRound) {
  CyclicBarrier barrier(2);
  barrier.reset();
  const BlockedThread early(expectBroken(barrier));
  barrier.reset();
  const TestThread late([&] { barrier.await(); });
  EXPECT_LE(barrier.await(), 1);
}

TEST(CyclicBarrier, AnInterruptDuringTheActionOnlySetsTheFlag) {
  Thread waiting;
  CyclicBarrier barrier(2, [&] { waiting.interrupt(); });
  const BlockedThread party([&] {
    EXPECT_EQ(barrier.await(), 1);
    EXPECT_TRUE(Thread::interrupted());
  });
  waiting = party;
  barrier.await();
}

TEST(CyclicBarrier, ItMayBeDestroyedWhileTheOthersAreStillWaking) {
  const auto await = [](CyclicBarrier& barrier) { barrier.await(); };
  raceDestruction(1'000, [] { return std::make_unique<CyclicBarrier>(2); }, await, await);
}

TEST(CyclicBarrier, AnActionThatThrowsBreaksItEvenAfterAReset) {
  CyclicBarrier barrier(1, [&] {
    barrier.reset();
    throw Boom();
  });
  EXPECT_THROWS(barrier.await(), Boom, "");
  EXPECT_TRUE(barrier.isBroken());
}

}  // namespace
}  // namespace juc::testing
