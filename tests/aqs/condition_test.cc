#include "juc/aqs/condition.h"

#include <list>
#include <mutex>

#include "juc/aqs/reentrant_lock.h"
#include "juc/lock_support.h"
#include "tests/aqs/synchronizers.h"
#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using WallHours = std::chrono::sys_time<std::chrono::hours>;
using Wait = void (*)(const Condition&);

/// Every interruptible wait, with no limit that could be reached.
const std::array<Wait, 4> ENDLESS_WAITS{
    [](const Condition& condition) { condition.await(); },
    [](const Condition& condition) { EXPECT_TRUE(condition.await(FOREVER)); },
    [](const Condition& condition) { EXPECT_GT(condition.awaitNanos(FOREVER), 1h); },
    [](const Condition& condition) { EXPECT_TRUE(condition.awaitUntil(WallHours::max())); },
};

class ConditionTest : public ::testing::TestWithParam<bool> {
 protected:
  /// A task that runs `body` with the lock, and checks that it still has the lock afterwards.
  template <class Body>
  Runnable locked(Body body) {
    return [this, body] {
      const std::lock_guard guard(lock_);
      body();
      EXPECT_EQ(lock_.getHoldCount(), 1);
    };
  }
  void signal() {
    locked([&] { condition_.signal(); }).run();
  }

  ReentrantLock lock_{GetParam()};
  Condition condition_ = lock_.newCondition();
};

INSTANTIATE_TEST_SUITE_P(, ConditionTest, ::testing::Bool(),
                         [](const auto& fair) { return fair.param ? "Fair" : "Nonfair"; });

TEST_P(ConditionTest, AWaitGivesUpEveryHoldAndGetsThemAllBack) {
  for (const Wait wait : ENDLESS_WAITS) {
    const BlockedThread waiter(locked([&] {
      const std::lock_guard second(lock_);
      wait(condition_);
      EXPECT_EQ(lock_.getHoldCount(), 2);
    }));
    EXPECT_FALSE(lock_.isLocked());
    EXPECT_EQ(LockSupport::getBlocker(waiter), condition_.as<Condition::Implementation>());
    signal();
  }
}

TEST_P(ConditionTest, SignalMovesTheLongestWaiterToTheLocksQueue) {
  const BlockedThread first(locked([&] { condition_.await(); }));
  const BlockedThread second(locked([&] { condition_.await(); }));
  const std::lock_guard guard(lock_);
  EXPECT_EQ(lock_.getWaitQueueLength(condition_), 2);
  condition_.signal();
  EXPECT_TRUE(lock_.hasQueuedThread(first));
  EXPECT_FALSE(lock_.hasQueuedThread(second));
  EXPECT_TRUE(lock_.hasWaiters(condition_));
  condition_.signal();
  EXPECT_FALSE(lock_.hasWaiters(condition_));
}

TEST_P(ConditionTest, SignalAllWakesEveryoneInOrder) {
  std::vector<int> order;
  std::list<BlockedThread> waiters;
  for (int index = 0; index < 4; ++index) {
    waiters.emplace_back(locked([&, index] {
      condition_.await();
      order.push_back(index);
    }));
  }
  locked([&] { condition_.signalAll(); }).run();
  waiters.clear();
  EXPECT_EQ(order, (std::vector{0, 1, 2, 3}));
}

TEST_P(ConditionTest, TimedWaitsLastTheirTimeAndAnEarlierSignalIsNotKept) {
  const std::lock_guard guard(lock_);
  condition_.signal();
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(condition_.await(SHORT)); }));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_LE(condition_.awaitNanos(SHORT), 0ns); }));
  const auto deadline = std::chrono::system_clock::now() + SHORT;
  EXPECT_FALSE(condition_.awaitUntil(deadline));
  EXPECT_GE(std::chrono::system_clock::now(), deadline);
  EXPECT_FALSE(lock_.hasWaiters(condition_));
}

TEST_P(ConditionTest, TheMostNegativeTimeDoesNotWait) {
  const std::lock_guard guard(lock_);
  EXPECT_FALSE(condition_.await(NO_TIME));
  EXPECT_EQ(condition_.awaitNanos(NO_TIME), std::chrono::nanoseconds::min());
  EXPECT_FALSE(condition_.awaitUntil(WallHours::min()));
}

TEST_P(ConditionTest, AnInterruptBeforeTheSignalThrowsAndTheSignalGoesToTheNextWaiter) {
  for (const Wait wait : ENDLESS_WAITS) {
    const BlockedThread quitter(locked([&] {
      EXPECT_THROWS(wait(condition_), InterruptedException, "");
      EXPECT_FALSE(Thread::interrupted());
    }));
    const BlockedThread next(locked([&] { wait(condition_); }));
    const std::lock_guard guard(lock_);
    quitter.interrupt();
    AWAIT(lock_.hasQueuedThread(quitter));
    condition_.signal();
  }
}

TEST_P(ConditionTest, AnInterruptAfterTheSignalOnlySetsTheFlag) {
  for (const Wait wait : ENDLESS_WAITS) {
    const BlockedThread waiter(locked([&] {
      wait(condition_);
      EXPECT_TRUE(Thread::interrupted());
    }));
    const std::lock_guard guard(lock_);
    condition_.signal();
    waiter.interrupt();
  }
}

TEST_P(ConditionTest, APendingInterruptThrowsAtOnce) {
  const std::lock_guard guard(lock_);
  for (const Wait wait : ENDLESS_WAITS) {
    interruptSelf();
    EXPECT_THROWS(wait(condition_), InterruptedException, "");
  }
}

TEST_P(ConditionTest, AwaitUninterruptiblyWaitsOnAndKeepsTheFlag) {
  const BlockedThread waiter(locked([&] {
    condition_.awaitUninterruptibly();
    EXPECT_TRUE(Thread::interrupted());
  }));
  waiter.interrupt();
  AWAIT(!waiter.isInterrupted() && isBlocked(waiter));
  locked([&] { EXPECT_TRUE(lock_.hasWaiters(condition_)); }).run();
  signal();
}

// JDK-8187408.
TEST_P(ConditionTest, WithoutTheLockOnlyTheCallerGetsAnException) {
  const BlockedThread waiter(locked([&] { condition_.await(); }));
  for (const Wait wait : ENDLESS_WAITS) {
    EXPECT_THROWS(wait(condition_), IllegalMonitorStateException,
                  "await() on a condition by thread \"main\", which does not hold its lock");
  }
  EXPECT_THROWS(condition_.awaitUninterruptibly(), IllegalMonitorStateException, "await()");
  EXPECT_THROWS(condition_.signal(), IllegalMonitorStateException, "signal()");
  EXPECT_THROWS(condition_.signalAll(), IllegalMonitorStateException, "signalAll()");
  EXPECT_THROWS(lock_.hasWaiters(condition_), IllegalMonitorStateException, "hasWaiters()");
  locked([&] { EXPECT_EQ(lock_.getWaitQueueLength(condition_), 1); }).run();
  signal();
}

TEST_P(ConditionTest, AnEmptyOrForeignConditionIsRefused) {
  ReentrantLock other;
  const std::lock_guard guard(lock_);
  EXPECT_THROWS(lock_.hasWaiters(other.newCondition()), IllegalArgumentException, "not belong");
  EXPECT_THROWS(lock_.getWaitQueueLength(Condition()), NullPointerException, "empty");
  EXPECT_THROWS(Condition().await(), NullPointerException, "empty");
}

TEST_P(ConditionTest, TimedOutNodesAreFreedThoughAnotherThreadStaysParked) {
  const BlockedThread parked(locked([&] { condition_.await(); }));
  const std::int64_t before = liveAllocations();
  runConcurrently(3, [&](int) {
    for (int round = 0; round < 3'000; ++round) locked([&] { condition_.awaitNanos(1ns); }).run();
  });
  EXPECT_LT(liveAllocations() - before, 30);
  signal();
}

// JDK-8066859 and JDK-8325397.
TEST_P(ConditionTest, WithoutMemoryAWaitStillLetsOthersInAndReturnsHoldingTheLock) {
  bool ready = false;
  std::atomic<bool> waiting{false};
  const TestThread waiter(locked([&] {
    const FailingAllocations failing;
    waiting = true;
    while (!ready) condition_.await();
  }));
  AWAIT(waiting);
  locked([&] { ready = true; }).run();
}

TEST_P(ConditionTest, SignalNeedsNoMemory) {
  const BlockedThread waiter(locked([&] { condition_.await(); }));
  const std::int64_t before = allocationsByThisThread();
  lock_.lock();
  condition_.signal();
  lock_.unlock();
  EXPECT_EQ(allocationsByThisThread(), before);
}

TEST_P(ConditionTest, ItMayBeDestroyedRightAfterSignalAll) {
  auto doomed = std::make_unique<Condition>(lock_.newCondition());
  const BlockedThread signalled(locked([&] { doomed->await(); }));
  const BlockedThread quitter(
      locked([&] { EXPECT_THROWS(doomed->await(), InterruptedException, ""); }));
  const std::lock_guard guard(lock_);
  quitter.interrupt();
  AWAIT(lock_.hasQueuedThread(quitter));
  doomed->signalAll();
  doomed.reset();
}

TEST(ConditionObject, WorksOnASynchronizerOfYourOwn) {
  struct Inspectable : Mutex::ConditionObject {
    using ConditionObject::ConditionObject;
    using ConditionObject::getWaitingThreads;
    using ConditionObject::getWaitQueueLength;
    using ConditionObject::hasWaiters;
  };
  Mutex mutex;
  const Inspectable condition(mutex);
  EXPECT_TRUE(mutex.owns(condition));
  EXPECT_FALSE(Mutex().owns(condition));
  const BlockedThread waiter([&] {
    mutex.acquire(1);
    condition.await();
  });
  mutex.acquire(1);
  EXPECT_TRUE(condition.hasWaiters());
  EXPECT_EQ(condition.getWaitQueueLength(), 1);
  EXPECT_EQ(condition.getWaitingThreads(), std::vector<Thread>{waiter});
  EXPECT_EQ(mutex.getWaitingThreads(condition), std::vector<Thread>{waiter});
  condition.signal();
  mutex.release(1);
}

TEST(ConditionObject, AReleaseThatDoesNotFreeTheSynchronizerLeavesNoWaiter) {
  struct Stubborn : Mutex {
    bool tryRelease(int /*unused*/) override { return false; }
  } mutex;
  const Mutex::ConditionObject condition(mutex);
  mutex.acquire(1);
  EXPECT_THROWS(condition.await(), IllegalMonitorStateException, "tryRelease(1) returned false");
  EXPECT_FALSE(mutex.hasWaiters(condition));
}

TEST(ConditionObject, MemoryRunningOutWhileParkedLeavesTheLockHeldAndNoDeadNode) {
  Mutex mutex;
  const AbstractQueuedSynchronizer::ConditionObject condition(mutex);
  const BlockedThread waiter([&] {
    mutex.acquire(1);
    bool interrupted = false;
    try {
      const FailingAllocations afterTheNode(/*successes=*/mutex.hasContended() ? 1 : 2);
      condition.await();
    } catch (const InterruptedException&) {
      interrupted = true;
    }
    EXPECT_TRUE(interrupted && mutex.getExclusiveOwnerThread() == Thread::currentThread());
    mutex.release(1);
  });
  waiter.interrupt();
  waiter.finish();
  EXPECT_TRUE(!mutex.hasQueuedThreads() && mutex.tryAcquireNanos(1, 0s));
}

}  // namespace
}  // namespace juc::testing
