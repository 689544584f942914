#include <memory>
#include <mutex>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/aqs/thread_dump.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {
namespace {

/// Checks that the caller, who holds `lock`, is alone, and unlocks.
void useAndUnlock(Lock& lock, int& inside) {
  EXPECT_EQ(++inside, 1);
  step("inside");
  --inside;
  lock.unlock();
}

TEST(Exclusive, AcquireAgainstTimeoutAgainstRelease) {
  for (const bool fair : {false, true}) {
    explore([&] {
      ReentrantLock lock(fair);
      int inside = 0;
      lock.lock();
      const Party impatient([&] {
        if (lock.tryLock(1ms)) useAndUnlock(lock, inside);
      });
      const Party patient([&] {
        lock.lock();
        useAndUnlock(lock, inside);
      });
      Thread::sleep(1ms);
      useAndUnlock(lock, inside);
    });
  }
}

TEST(Exclusive, AcquireAgainstInterruptAgainstRelease) {
  explore([] {
    ReentrantLock lock;
    int inside = 0;
    lock.lock();
    const Party victim([&] {
      if (uninterrupted([&] { lock.lockInterruptibly(); })) useAndUnlock(lock, inside);
    });
    const Party patient([&] {
      lock.lock();
      useAndUnlock(lock, inside);
    });
    awaitQuiescence();
    victim.interrupt();
    useAndUnlock(lock, inside);
  });
}

// JDK-8191483.
TEST(Exclusive, TwoThatGiveUpTogetherLeaveNoPhantom) {
  explore([] {
    ReentrantLock lock(/*fair=*/true);
    lock.lock();
    {
      const auto giveUp = [&] { EXPECT_FALSE(lock.tryLock(1ms)); };
      const Party first(giveUp);
      const Party second(giveUp);
    }
    lock.unlock();
    EXPECT_FALSE(lock.hasQueuedThreads());
    Semaphore fair(0, /*fair=*/true);
    {
      const auto giveUp = [&] { EXPECT_FALSE(fair.tryAcquire(1ms)); };
      const Party first(giveUp);
      const Party second(giveUp);
    }
    fair.release();
    EXPECT_TRUE(fair.tryAcquire(0s));
  });
}

// JDK-8386085. A cleaner with an old view points the head at a cancelled node just after the
// newcomer has queued, and that node's own thread then finds the link that it expects.
TEST(Exclusive, TwoThatGiveUpAgainstANewcomer) {
  exploreRandomly([] {
    ReentrantLock lock;
    lock.lock();
    const auto giveUp = [&] { EXPECT_FALSE(uninterrupted([&] { lock.lockInterruptibly(); })); };
    const Party first(giveUp);
    awaitQuiescence();
    const Party second(giveUp);
    awaitQuiescence();
    second.interrupt();
    first.interrupt();
    const Party newcomer([&] { const std::lock_guard guard(lock); });
    awaitQuiescence();
    lock.unlock();
  });
}

// On JDK 8 the thread that gives up may ask for its successor's wake-up late, when the node in
// front has become the head and a release has already looked at it.
TEST(Exclusive, GivingUpInTheMiddleAgainstABargingOwner) {
  exploreRandomly([] {
    ReentrantLock lock;
    lock.lock();
    const auto pass = [&] { const std::lock_guard guard(lock); };
    const Party first(pass);
    awaitQuiescence();
    const Party middle([&] {
      if (uninterrupted([&] { lock.lockInterruptibly(); })) lock.unlock();
    });
    awaitQuiescence();
    const Party last(pass);
    awaitQuiescence();
    middle.interrupt();
    for (int round = 0; round < 3; ++round) {
      lock.unlock();
      lock.lock();
    }
    awaitQuiescence();
    lock.unlock();
  });
}

/// Lets one thread through for each release, by anyone.
class Turnstile : public AbstractQueuedSynchronizer {
  bool tryAcquire(int /*unused*/) override { return compareAndSetState(1, 0); }
  bool tryRelease(int /*unused*/) override { return compareAndSetState(0, 1); }
};

TEST(Exclusive, AReleaseByAStrangerAgainstANewHead) {
  explore([] {
    Turnstile turnstile;
    const Party first([&] { turnstile.acquire(1); });
    awaitQuiescence();
    const Party second([&] { turnstile.acquire(1); });
    awaitQuiescence();
    const internal::SynchronizerAccess inside(turnstile);
    const void* oldHead = inside.head().address();
    turnstile.release(1);
    // The JDK, too, loses a stranger's release that comes before the head has moved.
    while (inside.head().address() == oldHead) letOthersRun();
    turnstile.release(1);
  });
}

TEST(Exclusive, ManyShortTimedAcquiresAllReturn) {
  exploreRandomly([] {
    ReentrantLock lock;
    const std::lock_guard guard(lock);
    const auto giveUp = [&] {
      for (int round = 0; round < 3; ++round) EXPECT_FALSE(lock.tryLock(10us));
    };
    const Party first(giveUp);
    const Party second(giveUp);
    const Party third(giveUp);
  });
}

// What PROPAGATE is for: the second release comes while the first waiter is between its acquire and
// becoming the head.
TEST(Shared, TwoReleasesWakeTwoWaiters) {
  explore([] {
    Semaphore semaphore(0);
    const Party first([&] { semaphore.acquire(); });
    const Party second([&] { semaphore.acquireUninterruptibly(); });
    awaitQuiescence();
    semaphore.release();
    semaphore.release();
  });
}

TEST(Shared, AcquireAgainstCancelAgainstRelease) {
  for (const bool fair : {false, true}) {
    explore([&] {
      Semaphore semaphore(0, fair);
      const Party greedy([&] { EXPECT_FALSE(semaphore.tryAcquire(2, 1ms)); });
      const Party modest([&] { semaphore.acquire(); });
      Thread::sleep(1ms);
      semaphore.release();
    });
  }
}

TEST(Shared, ReadersAndWritersThatMayGiveUp) {
  exploreRandomly([] {
    ReentrantReadWriteLock lock(pick(2) == 0);
    int readers = 0;
    int writers = 0;
    const auto visit = [&] {
      const bool writes = pick(2) == 0;
      Lock& side = writes ? static_cast<Lock&>(lock.writeLock()) : lock.readLock();
      if (pick(2) == 0) {
        side.lock();
      } else if (!side.tryLock(1ms)) {
        return;
      }
      ++(writes ? writers : readers);
      lock.lock_shared();
      lock.unlock_shared();
      EXPECT_TRUE(writers == 0 || writers + readers == 1);
      --(writes ? writers : readers);
      side.unlock();
    };
    const Party first(visit);
    const Party second(visit);
    const Party third(visit);
    visit();
  });
}

TEST(ConditionWait, SignalAgainstInterruptAgainstTimeout) {
  explore([] {
    ReentrantLock lock;
    const Condition condition = lock.newCondition();
    int signalled = 0;
    bool interruptSeen = false;
    CountDownLatch interruptSent(1);
    const Party shaky([&] {
      {
        const std::lock_guard guard(lock);
        interruptSeen = !uninterrupted([&] { signalled += condition.await(1ms) ? 1 : 0; });
        EXPECT_EQ(lock.getHoldCount(), 1);
      }
      interruptSeen |= !uninterrupted([&] { interruptSent.await(); }) || Thread::interrupted();
    });
    const Party steady([&] {
      const std::lock_guard guard(lock);
      signalled += uninterrupted([&] { condition.await(); }) ? 1 : 0;
    });
    const Party interrupter([&] {
      Thread::sleep(1ms);
      shaky.interrupt();
      interruptSent.countDown();
    });
    Thread::sleep(1ms);
    for (bool sent = false; !sent; letOthersRun()) {
      const std::lock_guard guard(lock);
      sent = !steady.isAlive() ||
             (steady.getState() == Thread::State::WAITING && !lock.hasQueuedThread(steady));
      if (sent) condition.signal();
    }
    awaitQuiescence();
    steady.interrupt();
    awaitQuiescence();
    EXPECT_EQ(signalled, 1) << "the one signal must reach exactly one thread";
    EXPECT_TRUE(interruptSeen);
  });
}

TEST(Barrier, AllPassOrNoneDoes) {
  exploreRandomly([] {
    CyclicBarrier barrier(3);
    int passed = 0;
    const auto arrive = [&] {
      try {
        pick(2) == 0 ? barrier.await() : barrier.await(1ms);
        ++passed;
      } catch (const Exception&) {
        EXPECT_TRUE(barrier.isBroken());
      }
    };
    {
      const Party first(arrive);
      const Party second(arrive);
      const Party third(arrive);
      if (pick(2) == 0) first.interrupt();
    }
    EXPECT_EQ(passed, barrier.isBroken() ? 0 : 3);
  });
}

TEST(Destruction, OfALockAgainstUnlock) {
  explore([] {
    auto lock = std::make_unique<ReentrantLock>();
    int users = 2;
    const auto use = [&] {
      lock->lock();
      const bool last = --users == 0;
      lock->unlock();
      if (last) lock.reset();
    };
    const Party other(use);
    use();
  });
}

TEST(Destruction, OfAReadWriteLockAgainstUnlock) {
  explore([] {
    auto lock = std::make_unique<ReentrantReadWriteLock>();
    lock->lock_shared();
    const Party writer([&] {
      lock->lock();
      lock->unlock();
      lock.reset();
    });
    lock->unlock_shared();
  });
}

TEST(Destruction, OfALatchAgainstCountDownAndAnotherWaiter) {
  explore([] {
    auto latch = std::make_unique<CountDownLatch>(1);
    const Party waiter([&] { latch->await(); });
    awaitQuiescence();
    const Party counter([&] { latch->countDown(); });
    latch->await();
    latch.reset();
  });
}

TEST(Destruction, OfASemaphoreAgainstReleaseAndAcquire) {
  explore([] {
    auto semaphore = std::make_unique<Semaphore>(0);
    const Party acquirer([&] { semaphore->acquire(); });
    awaitQuiescence();
    semaphore->release();
    while (semaphore->availablePermits() > 0) letOthersRun();
    const Party releaser([&] { semaphore->release(); });
    semaphore->acquire();
    semaphore.reset();
  });
}

TEST(Destruction, OfABarrierAgainstItsOtherParty) {
  explore([] {
    auto barrier = std::make_unique<CyclicBarrier>(2);
    const Party other([&] { barrier->await(); });
    barrier->await();
    barrier.reset();
  });
}

TEST(Destruction, OfALockAgainstAThreadDump) {
  explore([] {
    auto lock = std::make_unique<ReentrantLock>();
    lock->lock();
    const Party last([&] {
      lock->lock();
      lock->unlock();
      lock.reset();
    });
    awaitQuiescence();
    lock->unlock();
    for (const ThreadDump::Entry& entry : ThreadDump::capture().threads)
      EXPECT_NE(entry.owner, last);
  });
}

TEST(Threads, JoinAgainstInterruptAgainstExit) {
  explore([] {
    const Party sleeper(
        [] { EXPECT_FALSE(uninterrupted([] { Thread::sleep(std::chrono::hours::max()); })); });
    const Party joiner([&] { EXPECT_TRUE(!sleeper.join(1ms) || !sleeper.isAlive()); });
    sleeper.interrupt();
  });
}

}  // namespace
}  // namespace juc::schedules
