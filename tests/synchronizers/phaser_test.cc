#include "juc/synchronizers/phaser.h"

#include <array>
#include <functional>
#include <list>
#include <memory>

#include "juc/executors/fork_join_pool.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

class HookedPhaser : public Phaser {
 public:
  HookedPhaser(int parties, std::function<bool(int, int)> hook)
      : Phaser(parties), hook_(std::move(hook)) {}

 private:
  bool onAdvance(int phase, int parties) override { return hook_(phase, parties); }

  std::function<bool(int, int)> hook_;
};

TEST(Phaser, AnInterruptibleWaitEndsWithThePhaseOrAnInterruptAndChangesNothing) {
  Phaser phaser(1);
  BlockedThread hasty(
      [&] { EXPECT_THROW(phaser.awaitAdvanceInterruptibly(0), InterruptedException); });
  BlockedThread patient([&] { EXPECT_EQ(phaser.awaitAdvanceInterruptibly(0), 1); });
  hasty.interrupt();
  hasty.finish();
  EXPECT_EQ(phaser.arrive(), 0);
  patient.finish();
  EXPECT_EQ(phaser.awaitAdvanceInterruptibly(0), 1);
  EXPECT_EQ(phaser.awaitAdvanceInterruptibly(-5), -5);
}

TEST(Phaser, TheRootsDestructorWaitsForMoreCallersThanOneBlockOfHazardsHas) {
  constexpr int WAITERS = 70;
  auto phaser = std::make_unique<Phaser>(1);
  std::list<BlockedThread> waiters;
  for (int count = 0; count < WAITERS; ++count)
    waiters.emplace_back([&inside = *phaser] { EXPECT_LT(inside.awaitAdvance(0), 0); });
  phaser.reset();
}

TEST(Phaser, TheLastArrivalAdvancesIt) {
  Phaser phaser(2);
  EXPECT_EQ(phaser.arrive(), 0);
  EXPECT_EQ(phaser.registerParty(), 0);
  EXPECT_TRUE(contains(phaser.toString(), "[phase = 0 parties = 3 arrived = 1]"));
  EXPECT_EQ(phaser.arriveAndDeregister(), 0);
  EXPECT_EQ(phaser.getUnarrivedParties(), 1);
  EXPECT_EQ(phaser.arriveAndAwaitAdvance(), 1);
  EXPECT_TRUE(contains(phaser.toString(), "[phase = 1 parties = 2 arrived = 0]"));
  EXPECT_EQ(phaser.awaitAdvance(0), 1);
}

TEST(Phaser, TerminatesWhenItsLastPartyLeaves) {
  Phaser phaser(1);
  phaser.arriveAndDeregister();
  EXPECT_TRUE(phaser.isTerminated());
  EXPECT_EQ(phaser.getPhase(), INT32_MIN + 1);
  EXPECT_LT(phaser.registerParty(), 0);
  EXPECT_LT(phaser.arriveAndAwaitAdvance(), 0);
}

TEST(Phaser, MisuseIsNamed) {
  EXPECT_THROWS(Phaser(-1), IllegalArgumentException, "-1");
  EXPECT_THROWS(Phaser(nullptr, 65'536), IllegalArgumentException, "65536");
  Phaser phaser;
  EXPECT_THROWS(phaser.arrive(), IllegalStateException, "no registered party");
  EXPECT_THROWS(phaser.bulkRegister(-1), IllegalArgumentException, "-1");
  phaser.bulkRegister(65'535);
  EXPECT_THROWS(phaser.registerParty(), IllegalStateException, "more than 65535");
  EXPECT_EQ(phaser.getRegisteredParties(), 65'535);
}

TEST(Phaser, GivingUpAWaitLeavesItAsItWas) {
  Phaser phaser(2);
  EXPECT_TRUE(takesAtLeast(SHORT, [&] {
    EXPECT_THROWS(phaser.awaitAdvanceInterruptibly(0, SHORT), TimeoutException, "phase 0");
  }));
  EXPECT_THROWS(phaser.awaitAdvanceInterruptibly(0, NO_TIME), TimeoutException, "");
  BlockedThread impatient([&] {
    EXPECT_THROWS(phaser.awaitAdvanceInterruptibly(0, FOREVER), InterruptedException, "");
  });
  const BlockedThread patient([&] {
    EXPECT_EQ(phaser.arriveAndAwaitAdvance(), 1);
    EXPECT_TRUE(Thread::interrupted());
  });
  impatient.interrupt();
  patient.interrupt();
  impatient.finish();
  AWAIT(!patient.isInterrupted() && isBlocked(patient));
  EXPECT_EQ(phaser.arrive(), 0);
}

TEST(Phaser, OnAdvanceRunsBetweenThePhasesAndCanEndThem) {
  std::array<int, 4> work{};
  HookedPhaser phaser(4, [&](int phase, int parties) {
    EXPECT_EQ(parties, 4);
    for (const int done : work) EXPECT_EQ(done, phase + 1);
    return phase == 499;
  });
  runConcurrently(4, [&](int thread) {
    while (!phaser.isTerminated()) {
      ++work[thread];
      phaser.arriveAndAwaitAdvance();
    }
  });
  EXPECT_EQ(work[0], 500);
}

TEST(Phaser, RegistrationWaitsOutAnAdvance) {
  Gate gate;
  HookedPhaser phaser(1, [&](int, int) {
    gate.pass();
    return false;
  });
  const TestThread last([&] { phaser.arrive(); });
  AWAIT(gate.arrivals() == 1);
  const BlockedThread newcomer([&] { EXPECT_EQ(phaser.registerParty(), 1); });
  gate.open();
}

TEST(Phaser, AnOnAdvanceThatThrowsStrandsNoWaiter) {
  HookedPhaser phaser(2, [](int, int) { return fail(); });
  const BlockedThread waiter([&] { EXPECT_LT(phaser.arriveAndAwaitAdvance(), 0); });
  EXPECT_THROWS(phaser.arrive(), Boom, "boom");
}

TEST(Phaser, AChildIsOnePartyOfItsParentWhileItHasAny) {
  Phaser root(1);
  Phaser middle(&root);
  Phaser leaf(&middle, 2);
  EXPECT_TRUE(leaf.getParent() == &middle && leaf.getRoot() == &root);
  EXPECT_EQ(root.getRegisteredParties(), 2);
  leaf.arriveAndDeregister();
  leaf.arriveAndDeregister();
  EXPECT_EQ(root.getRegisteredParties(), 1);
  root.arrive();
  EXPECT_EQ(leaf.registerParty(), 1);
  const BlockedThread waiter([&] { EXPECT_LT(leaf.arriveAndAwaitAdvance(), 0); });
  middle.forceTermination();
  EXPECT_TRUE(root.isTerminated());
}

TEST(Phaser, ATreeAdvancesAsOne) {
  Phaser root;
  std::array<Phaser, 2> children{Phaser(&root, 2), Phaser(&root, 2)};
  runConcurrently(4, [&](int thread) {
    for (int phase = 1; phase <= 500; ++phase)
      ASSERT_EQ(children[thread % 2].arriveAndAwaitAdvance(), phase);
  });
  EXPECT_EQ(children[0].getUnarrivedParties(), 2);
}

TEST(Phaser, AForkJoinPoolReplacesAWorkerThatWaits) {
  Phaser phaser(3);
  ForkJoinPool pool(1);
  for (int count = 0; count < 3; ++count) pool.execute([&] { phaser.arriveAndAwaitAdvance(); });
  EXPECT_EQ(phaser.awaitAdvanceInterruptibly(0, LONG), 1);
}

TEST(Phaser, MayBeDestroyedByTheFirstPartyToReturn) {
  raceDestruction(
      1000, [] { return std::make_unique<Phaser>(2); },
      [](Phaser& phaser) { EXPECT_EQ(phaser.arriveAndAwaitAdvance(), 1); },
      [](Phaser& phaser) { phaser.arriveAndAwaitAdvance(); });
}

TEST(Phaser, ItsDestructorLetsAWaiterGo) {
  auto phaser = std::make_unique<Phaser>(2);
  const BlockedThread waiter([own = phaser.get()] { EXPECT_LT(own->arriveAndAwaitAdvance(), 0); });
  phaser.reset();
}

}  // namespace
}  // namespace juc::testing
