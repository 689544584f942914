// Each scenario runs once for every allocation, element operation or thread start in it, with that
// one failing. The scheduler itself reports a thread that is stranded and memory that has leaked.

#include <functional>
#include <mutex>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/executors/executor_completion_service.h"
#include "juc/executors/executors.h"
#include "tests/schedules/ledger.h"
#include "tests/schedules/queue_kinds.h"

namespace juc::schedules {
namespace {

/// A thread's first call needs memory for its record.
void nap(Timeout time) {
  insist([&] { Thread::sleep(time); });
}

TEST(NoMemory, LocksConditionsLatchesAndSemaphoresNeverFail) {
  exploreFaults(Fault::ALLOCATION, [] {
    ReentrantLock lock;
    const Condition changed = lock.newCondition();
    CountDownLatch latch(1);
    Semaphore semaphore(0);
    bool ready = false;
    lock.lock();
    underFaults(
        [&] {
          nap(1ms);
          while (!ready) changed.await();
          lock.unlock();
          latch.await();
          semaphore.release();
        },
        [&] {
          std::unique_lock guard(lock);
          ready = true;
          changed.signal();
          guard.unlock();
          EXPECT_FALSE(semaphore.tryAcquire(1ms));
          latch.countDown();
          semaphore.acquire();
        });
    EXPECT_FALSE(lock.isLocked() || lock.hasQueuedThreads() || semaphore.hasQueuedThreads());
  });
}

TEST(NoMemory, AFailedReadLockOrArrivalChangesNothing) {
  exploreFaults(Fault::ALLOCATION, [] {
    ReentrantReadWriteLock lock;
    CyclicBarrier barrier(2);
    const auto body = [&] {
      insist([&] { lock.lock_shared(); });
      insist([&] { barrier.await(); });
      lock.unlock_shared();
      const std::lock_guard guard(lock);
    };
    underFaults(body, body);
    EXPECT_FALSE(barrier.isBroken() || lock.getReadLockCount() != 0);
  });
}

class FaultyQueue : public ::testing::TestWithParam<QueueKind> {};
INSTANTIATE_TEST_SUITE_P(Each, FaultyQueue, everyQueueKind(), nameOfKind);

/// The values are bits, so their sum tells which have arrived, and whether any has twice.
template <class E>
void passElementsThrough(QueueKind kind) {
  const auto queue = makeQueue<E>(kind, 3);
  int sum = 0;
  int count = 0;
  struct Target {
    void add(E&& element) const { receive(E(std::move(element)).value); }
    std::function<void(int)> receive;
  } target{[&](int value) {
    sum += value;
    ++count;
  }};

  underFaults(
      [&] {
        for (const int value : {8, 2, 32, 1, 16, 4}) {
          E element(value);
          insist([&] {
            EXPECT_EQ(element.value, value);
            queue->put(std::move(element));
          });
        }
      },
      [&] {
        insist([&] { target.receive(queue->take().value); });
        nap(1ms);
        insist([&] { queue->remove(E(2)) ? target.receive(2) : void(); });
        insist([&] {
          bool found = false;  // After that the predicate must not fail, or we would not hear of
                               // the removal.
          const auto isFirstMatch = [&](const E& element) {
            return !found && (found = element == E(32));
          };
          if (queue->removeIf(isFirstMatch)) target.receive(32);
        });
        insist([&] { queue->drainTo(target, 1); });
        // NOLINTNEXTLINE(bugprone-infinite-loop): the target counts.
        while (count < 6)
          insist([&] { target.receive(queue->poll(std::chrono::hours::max())->value); });
      });
  EXPECT_EQ(sum, 63);
  EXPECT_TRUE(queue->isEmpty());
}

TEST_P(FaultyQueue, LosesAndDoublesNothing) {
  exploreFaults(Fault::ALLOCATION, [] { passElementsThrough<Element>(GetParam()); });
  exploreFaults(Fault::ALLOCATION, [] { passElementsThrough<FallibleElement>(GetParam()); });
  exploreFaults(Fault::ELEMENT, [] { passElementsThrough<FallibleElement>(GetParam()); });
}

TEST_P(FaultyQueue, AnElementThatAConsumerFailsToTakeGoesToTheNext) {
  exploreFaults(Fault::ELEMENT, [] {
    const auto queue = makeQueue<FallibleElement>(GetParam(), 1);
    int received = 0;
    int failed = 0;
    const auto tryOnce = [&] {
      uninterrupted([&] { failed += survives([&] { received += queue->take().value; }) ? 0 : 1; });
    };
    const Party first(tryOnce);
    const Party second(tryOnce);
    awaitQuiescence();
    const FaultsArmed armed;
    insist([&] { queue->offer(FallibleElement(1), 1ms); });
    awaitQuiescence();
    EXPECT_TRUE(received == 1 || failed == 2 || queue->isEmpty());
    first.interrupt();
    second.interrupt();
  });
}

TEST_P(FaultyQueue, AFailedConstructorLeaksNothing) {
  exploreFaults(Fault::ALLOCATION, [] {
    const FaultsArmed armed;
    insist([] { EXPECT_TRUE(makeQueue<Element>(GetParam(), 2)->isEmpty()); });
  });
}

TEST(NoMemory, AFutureTaskKeepsItsOutcomeAndItsWaiters) {
  exploreFaults(Fault::ALLOCATION, [] {
    FutureTask<int> task([]() -> int { throw Error(); });
    underFaults(
        [&] {
          nap(1ms);
          task.run();
        },
        [&] { insist([&] { EXPECT_TRUE(failsWith<ExecutionException>([&] { task.get(); })); }); });
  });
}

TEST(FaultyPool, EveryTaskRunsOnceOrItsCallThrowsAndThePoolTerminates) {
  for (const Fault kind : {Fault::ALLOCATION, Fault::THREAD_START}) {
    for (const int core : {0, 2}) {
      exploreFaults(kind, [&] {
        Ledger ledger;
        ThreadPoolExecutor pool(core, 3, 1ms, std::make_shared<LinkedBlockingQueue<Runnable>>(1),
                                quietThreads());
        const FaultsArmed armed;
        for (int task = 0; task < 4; ++task) ledger.execute(pool);
        ledger.submit([&](Ledger::Job job) { return pool.submit(job); });
        survives([&] {
          failsWith<RejectedExecutionException>([&] { pool.execute([] { throw Error(); }); });
        });
        nap(5ms);
        ledger.execute(pool);
        if (pick(2) == 1) insist([&] { Ledger::handBack(pool.shutdownNow()); });
      });
    }
  }
}

TEST(FaultyPool, InvokeAllAndInvokeAnyLeaveThePoolUsable) {
  for (const Fault kind : {Fault::ALLOCATION, Fault::THREAD_START}) {
    exploreFaults(kind, [] {
      const auto pool = Executors::newFixedThreadPool(2, quietThreads());
      const auto one = [] { return 1; };
      const std::array tasks{one, one, one};
      const FaultsArmed armed;
      insist([&] { EXPECT_EQ(pool->invokeAll(tasks).back().get(), 1); });
      insist([&] { EXPECT_EQ(pool->invokeAny(tasks), 1); });
    });
  }
}

TEST(FaultyPool, ACompletionServiceHandsBackEveryFutureThatItGaveOut) {
  exploreFaults(Fault::ALLOCATION, [] {
    const auto pool = Executors::newCachedThreadPool(quietThreads());
    ExecutorCompletionService<int> service(*pool);
    const FaultsArmed armed;
    for (int task = 0; task < 2; ++task) insist([&] { service.submit([] { return 1; }); });
    EXPECT_EQ(service.take().get() + service.take().get(), 2);
  });
}

TEST(FaultyPool, EveryScheduledTaskRunsOrEndsItsFuture) {
  for (const Fault kind : {Fault::ALLOCATION, Fault::THREAD_START}) {
    exploreFaults(kind, [] {
      Ledger ledger;
      ScheduledFuture<void> periodic;
      {
        const FaultsArmed armed;
        std::unique_ptr<ScheduledThreadPoolExecutor> timer;
        insist([&] { timer = Executors::newScheduledThreadPool(2, quietThreads()); });
        insist([&] { periodic = timer->scheduleAtFixedRate([] {}, 0s, 1ms); });
        // The clock may jump to the last of these, and stands still while the periodic task catches
        // up. A longer delay would make that look like a livelock.
        for (const auto delay : {1ms, 2ms, 50ms})
          ledger.submit([&](Ledger::Job job) { return timer->schedule(job, delay); });
        nap(3ms);
        if (pick(2) == 1) insist([&] { Ledger::handBack(timer->shutdownNow()); });
      }
      EXPECT_TRUE(periodic.isDone());
    });
  }
}

}  // namespace
}  // namespace juc::schedules
