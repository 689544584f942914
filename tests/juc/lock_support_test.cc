#include "juc/lock_support.h"

#include "tests/support/support.h"

namespace juc::testing {
namespace {

using State = Thread::State;
using WallHours = std::chrono::sys_time<std::chrono::hours>;

/// Runs on a new thread, which is sure to have no permit.
void onFreshThread(Runnable body) { TestThread(std::move(body)).finish(); }

TEST(LockSupport, AnUnparkBeforeTheParkIsKeptButPermitsDoNotAddUp) {
  onFreshThread([] {
    LockSupport::unpark(Thread::currentThread());
    LockSupport::unpark(Thread::currentThread());
    LockSupport::park();
    EXPECT_TRUE(takesAtLeast(SHORT, [] { LockSupport::parkNanos(SHORT); }));
  });
}

TEST(LockSupport, EachFormShowsItsStateAndBlockerAndEndsOnUnparkOrInterrupt) {
  const int blocker = 0;
  const struct {
    Runnable park;
    State state;
    const void* blocker;
  } forms[] = {
      {[] { LockSupport::park(); }, State::WAITING, nullptr},
      {[&] { LockSupport::park(&blocker); }, State::WAITING, &blocker},
      {[] { LockSupport::parkNanos(FOREVER); }, State::TIMED_WAITING, nullptr},
      {[&] { LockSupport::parkNanos(&blocker, FOREVER); }, State::TIMED_WAITING, &blocker},
      {[] { LockSupport::parkUntil(WallHours::max()); }, State::TIMED_WAITING, nullptr},
      {[&] { LockSupport::parkUntil(&blocker, WallHours::max()); }, State::TIMED_WAITING, &blocker},
  };
  for (const auto& form : forms) {
    for (const bool byInterrupt : {false, true}) {
      const BlockedThread parked(form.park);
      EXPECT_EQ(parked.getState(), form.state);
      EXPECT_EQ(LockSupport::getBlocker(parked), form.blocker);
      byInterrupt ? parked.interrupt() : LockSupport::unpark(parked);
      parked.finish();
      EXPECT_EQ(parked.isInterrupted(), byInterrupt);
      EXPECT_EQ(LockSupport::getBlocker(parked), nullptr);
    }
  }
}

TEST(LockSupport, DoesNotBlockWhileTheInterruptFlagIsSet) {
  onFreshThread([] {
    interruptSelf();
    LockSupport::park();
    LockSupport::park();
    EXPECT_TRUE(Thread::interrupted());
  });
}

TEST(LockSupport, ATimeThatIsNotPositiveNeitherWaitsNorTakesThePermit) {
  const TestThread thread([] {
    LockSupport::parkUntil(WallHours::min());
    LockSupport::unpark(Thread::currentThread());
    LockSupport::parkNanos(0s);
    LockSupport::parkNanos(nullptr, NO_TIME);
    LockSupport::park();
  });
  EXPECT_TRUE(thread.join(LONG));
}

TEST(LockSupport, SleepAndJoinLeaveThePermitAlone) {
  const TestThread thread([] {
    LockSupport::unpark(Thread::currentThread());
    EXPECT_TRUE(takesAtLeast(SHORT, [] { Thread::sleep(SHORT); }));
    EXPECT_FALSE(Thread::currentThread().join(1ms));
    LockSupport::park();
  });
  EXPECT_TRUE(thread.join(LONG));
}

TEST(LockSupport, ParkUntilWaitsForTheWallClock) {
  onFreshThread([] {
    const auto deadline = std::chrono::system_clock::now() + SHORT;
    LockSupport::parkUntil(deadline);
    EXPECT_GE(std::chrono::system_clock::now(), deadline);
  });
}

TEST(LockSupport, SetCurrentBlockerAppliesToAPlainPark) {
  const int blocker = 0;
  const BlockedThread parked([&] {
    LockSupport::setCurrentBlocker(&blocker);
    LockSupport::park();
  });
  EXPECT_EQ(LockSupport::getBlocker(parked), &blocker);
  LockSupport::unpark(parked);
}

TEST(LockSupport, AnEmptyHandleIsIgnoredByUnparkAndRefusedByGetBlocker) {
  LockSupport::unpark(Thread());
  EXPECT_THROWS(LockSupport::getBlocker(Thread()), NullPointerException, "empty");
}

TEST(LockSupport, WakingAFinishedThreadNeverReachesAnother) {
  for (int round = 0; round < 20; ++round) {
    const TestThread finished([] {});
    finished.finish();
    Gate gate;
    const TestThread successor([&] {
      gate.pass();
      EXPECT_TRUE(takesAtLeast(1ms, [] { LockSupport::parkNanos(1ms); }));
      EXPECT_FALSE(Thread::interrupted());
    });
    LockSupport::unpark(finished);
    finished.interrupt();
    gate.open();
  }
}

TEST(LockSupport, AParkThatAnInterruptCutsShortStillTakesThePermit) {
  interruptSelf();
  LockSupport::park();
  EXPECT_TRUE(Thread::interrupted());
  EXPECT_TRUE(takesAtLeast(SHORT, [] { LockSupport::parkNanos(SHORT); }));
}

}  // namespace
}  // namespace juc::testing
