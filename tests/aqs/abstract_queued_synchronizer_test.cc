#include "juc/aqs/abstract_queued_synchronizer.h"

#include <list>

#include "juc/lock_support.h"
#include "tests/aqs/synchronizers.h"
#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using Threads = std::vector<Thread>;

/// The contract is the same in both modes. The parameter says whether the mode is shared.
class AqsMode : public ::testing::TestWithParam<bool> {
 protected:
  void acquire() { GetParam() ? sync_.acquireShared(1) : sync_.acquire(1); }
  void acquireInterruptibly() {
    GetParam() ? sync_.acquireSharedInterruptibly(1) : sync_.acquireInterruptibly(1);
  }
  bool tryAcquire(Timeout timeout) {
    return GetParam() ? sync_.tryAcquireSharedNanos(1, timeout) : sync_.tryAcquireNanos(1, timeout);
  }
  void release() { EXPECT_TRUE(GetParam() ? sync_.releaseShared(1) : sync_.release(1)); }

  Permits sync_{/*fair=*/true};
};

INSTANTIATE_TEST_SUITE_P(, AqsMode, ::testing::Bool(),
                         [](const auto& mode) { return mode.param ? "Shared" : "Exclusive"; });

TEST_P(AqsMode, AnUncontendedAcquireMakesNoQueue) {
  release();
  acquire();
  EXPECT_FALSE(tryAcquire(0s));
  EXPECT_FALSE(tryAcquire(NO_TIME));
  EXPECT_FALSE(sync_.hasContended());
  EXPECT_FALSE(sync_.hasQueuedThreads());
  EXPECT_FALSE(sync_.getFirstQueuedThread());
}

TEST_P(AqsMode, EachFormWaitsOnTheSynchronizerUntilARelease) {
  const std::array<Runnable, 3> forms{[&] { acquire(); }, [&] { acquireInterruptibly(); },
                                      [&] { EXPECT_TRUE(tryAcquire(FOREVER)); }};
  for (const Runnable& form : forms) {
    const BlockedThread waiter(form);
    EXPECT_EQ(LockSupport::getBlocker(waiter), &sync_);
    release();
    waiter.finish();
    EXPECT_EQ(sync_.getState(), 0);
  }
  EXPECT_TRUE(sync_.hasContended());
}

TEST_P(AqsMode, WaitersAreServedInOrder) {
  std::vector<int> order;
  std::list<BlockedThread> waiters;
  for (int index = 0; index < 4; ++index) {
    waiters.emplace_back([&, index] {
      acquire();
      order.push_back(index);
      release();
    });
  }
  release();
  waiters.clear();
  EXPECT_EQ(order, (std::vector{0, 1, 2, 3}));
}

TEST_P(AqsMode, APlainAcquireOutlastsAnInterruptAndKeepsTheFlag) {
  const BlockedThread waiter([&] { acquire(); });
  waiter.interrupt();
  AWAIT(!waiter.isInterrupted() && isBlocked(waiter));
  EXPECT_TRUE(sync_.isQueued(waiter));
  release();
  waiter.finish();
  EXPECT_TRUE(waiter.isInterrupted());
}

TEST_P(AqsMode, APendingInterruptThrowsEvenWhenThereIsNoNeedToWait) {
  release();
  interruptSelf();
  EXPECT_THROWS(acquireInterruptibly(), InterruptedException, "");
  interruptSelf();
  EXPECT_THROWS(tryAcquire(LONG), InterruptedException, "");
  EXPECT_FALSE(Thread::interrupted());
  EXPECT_EQ(sync_.getState(), 1);
}

TEST_P(AqsMode, AWaiterCanGiveUpFromAnyPlaceInTheQueue) {
  for (int quitter = 0; quitter < 3; ++quitter) {
    std::array<std::optional<BlockedThread>, 3> waiters;
    for (int index = 0; index < 3; ++index) {
      waiters[index].emplace([&, index] {
        if (index == quitter) {
          EXPECT_THROWS(index == 1 ? void(tryAcquire(FOREVER)) : acquireInterruptibly(),
                        InterruptedException, "");
          EXPECT_FALSE(Thread::interrupted());
        } else {
          acquire();
          release();
        }
      });
    }
    waiters[quitter]->interrupt();
    waiters[quitter].reset();
    EXPECT_EQ(sync_.getQueueLength(), 2);
    release();
    for (auto& waiter : waiters) waiter.reset();
    acquire();
  }
}

TEST_P(AqsMode, ATimedAcquireLastsItsTimeAndLeavesNoTrace) {
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(tryAcquire(SHORT)); }));
  EXPECT_FALSE(sync_.hasQueuedThreads());
  EXPECT_EQ(sync_.getQueueLength(), 0);
}

// The load under which JDK-8386085 and JDK-8191483 show.
TEST_P(AqsMode, AfterManyShortTimedAcquiresAllHaveReturnedAndNoPhantomIsQueued) {
  runConcurrently(6, [&](int) {
    for (int round = 0; round < 2'000; ++round) EXPECT_FALSE(tryAcquire(round % 7 * 100ns + 1ns));
  });
  EXPECT_FALSE(sync_.hasQueuedPredecessors());
  release();
  EXPECT_TRUE(tryAcquire(0s));
}

TEST_P(AqsMode, CancelledNodesAreFreedThoughAnotherThreadStaysParked) {
  const BlockedThread parked([&] { acquire(); });
  const std::int64_t before = liveAllocations();
  runConcurrently(3, [&](int) {
    for (int round = 0; round < 5'000; ++round) EXPECT_FALSE(tryAcquire(1ns));
  });
  EXPECT_LT(liveAllocations() - before, 30);
  release();
}

// JDK-8066859.
TEST_P(AqsMode, ItWorksWhenNoNodeCanBeAllocated) {
  for (const int successes : {0, 1}) {  // The waiter's own node fails, or the dummy head.
    std::atomic<bool> timedOut{false};
    const TestThread waiter([&] {
      const FailingAllocations failing(successes);
      timedOut = !tryAcquire(1ms);
      acquire();
    });
    AWAIT(timedOut);
    {
      const FailingAllocations failing;
      release();
    }
    waiter.finish();
    EXPECT_EQ(sync_.getState(), 0);
  }
}

TEST(Aqs, HooksThatAreNotOverriddenSaySo) {
  struct Bare : AbstractQueuedSynchronizer {
  } bare;
  EXPECT_THROWS(bare.acquire(1), UnsupportedOperationException,
                "Bare does not override tryAcquire");
  EXPECT_THROWS(bare.release(1), UnsupportedOperationException, "tryRelease");
  EXPECT_THROWS(bare.acquireShared(1), UnsupportedOperationException, "tryAcquireShared");
  EXPECT_THROWS(bare.releaseShared(1), UnsupportedOperationException, "tryReleaseShared");
  EXPECT_THROWS(Bare::ConditionObject(bare).signal(), UnsupportedOperationException,
                "isHeldExclusively");
}

TEST(Aqs, TheInspectionMembersDescribeTheQueue) {
  Permits sync;
  EXPECT_TRUE(contains(sync.toString(), "[State = 0, empty queue]"));
  const BlockedThread first([&] { sync.acquireShared(1); });
  const BlockedThread second([&] { sync.acquire(1); });
  EXPECT_TRUE(sync.hasQueuedThreads());
  EXPECT_TRUE(sync.hasQueuedPredecessors());
  EXPECT_EQ(sync.getQueueLength(), 2);
  EXPECT_EQ(sync.getFirstQueuedThread(), first);
  EXPECT_EQ(sync.getQueuedThreads(), (Threads{second, first}));
  EXPECT_EQ(sync.getSharedQueuedThreads(), Threads{first});
  EXPECT_EQ(sync.getExclusiveQueuedThreads(), Threads{second});
  EXPECT_TRUE(sync.isQueued(second));
  EXPECT_FALSE(sync.isQueued(Thread::currentThread()));
  EXPECT_THROWS(sync.isQueued(Thread()), NullPointerException, "empty");
  EXPECT_TRUE(contains(sync.toString(), "nonempty queue"));

  sync.release(1);
  first.finish();
  EXPECT_EQ(sync.getQueuedThreads(), Threads{second});
  sync.release(1);
}

TEST(Aqs, OneSharedReleaseTravelsDownTheQueue) {
  Permits sync;
  std::list<BlockedThread> waiters;
  for (int index = 0; index < 5; ++index) waiters.emplace_back([&] { sync.acquireShared(1); });
  sync.releaseShared(6);
  waiters.clear();
  EXPECT_EQ(sync.getState(), 1);
}

TEST(Aqs, WhenTheFirstWaiterGivesUpTheNextGetsItsTurn) {
  Permits sync;
  const BlockedThread greedy(
      [&] { EXPECT_THROWS(sync.acquireSharedInterruptibly(5), InterruptedException, ""); });
  const BlockedThread modest([&] { sync.acquireShared(1); });
  sync.releaseShared(1);
  greedy.interrupt();
  modest.finish();
  EXPECT_EQ(sync.getState(), 0);
}

// JDK-8191937 and JDK-8336384.
TEST(Aqs, WhenTryAcquireThrowsTheInterruptIsKeptAndLaterWaitersAcquire) {
  Mutex mutex;
  std::atomic<bool> armed{false};
  mutex.onTryAcquire = [&] {
    if (armed && Thread::currentThread().getName() == "victim") throw Boom();
  };
  mutex.acquire(1);
  const BlockedThread victim([&] { EXPECT_THROWS(mutex.acquire(1), Boom, ""); }, "victim");
  const BlockedThread later([&] { mutex.acquire(1); });
  armed = true;
  victim.interrupt();
  victim.finish();
  EXPECT_TRUE(victim.isInterrupted());
  mutex.release(1);
  later.finish();
  EXPECT_EQ(mutex.getExclusiveOwnerThread(), later);
}

TEST(Aqs, AMutexExcludesUnderTimeoutsAndContention) {
  Mutex mutex;
  int total = 0;
  runConcurrently(4, [&](int index) {
    for (int round = 0; round < 5'000; ++round) {
      if (index % 2 == 0) mutex.acquire(1);
      while (index % 2 == 1 && !mutex.tryAcquireNanos(1, 1us)) Thread::yield();
      ++total;
      mutex.release(1);
    }
  });
  EXPECT_EQ(total, 20'000);
}

/// Is held up just after it has published its state, without touching itself again.
class SlowToRelease : public AbstractQueuedSynchronizer {
 public:
  explicit SlowToRelease(Gate& gate) : gate_(&gate) {}
  using AbstractQueuedSynchronizer::getState;
  using AbstractQueuedSynchronizer::setOwnedByCurrentThread;

 private:
  bool tryRelease(int /*unused*/) override {
    Gate* gate = gate_;
    setState(1);
    gate->pass();
    return true;
  }
  bool tryReleaseShared(int unused) override { return tryRelease(unused); }

  Gate* gate_;
};

TEST(Aqs, TheDestructorWaitsForEveryKindOfReleaser) {
  const std::array<void (*)(SlowToRelease&), 3> releasers{
      [](SlowToRelease& sync) { sync.releaseShared(1); },
      [](SlowToRelease& sync) { sync.release(1); },
      [](SlowToRelease& sync) {
        sync.setOwnedByCurrentThread();
        sync.release(1);
      }};
  for (const auto release : releasers) {
    Gate gate;
    auto* sync = new SlowToRelease(gate);
    const TestThread releaser([&] { release(*sync); });
    AWAIT(sync->getState() == 1);
    const TestThread destroyer([sync] { delete sync; });
    EXPECT_FALSE(destroyer.join(SHORT));
    gate.open();
  }
}

}  // namespace
}  // namespace juc::testing
