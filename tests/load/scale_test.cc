// The library at sizes that the other tests do not reach. JUC_FULL_SIZE=1 makes them larger still.

#include <malloc.h>

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <mutex>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/semaphore.h"
#include "juc/executors/executors.h"
#include "juc/executors/future_task.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/support/process.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

// NOLINTNEXTLINE(concurrency-mt-unsafe): before any thread starts.
const bool FULL_SIZE = std::getenv("JUC_FULL_SIZE") != nullptr;

/// In kilobytes.
struct Memory {
  std::int64_t resident;
  std::int64_t allocated;
};

/// One kind of wait: `wait(FOREVER)` parks until interrupted, and `wait(1ns)` queues and gives up.
void expectFlatMemory(const char* name, const std::function<void(Timeout)>& wait,
                      bool mayHoldBackNodes = false) {
  const int first = 1'000'000;
  const BlockedThread parked([&] { EXPECT_THROWS(wait(FOREVER), InterruptedException, ""); });
  const auto memoryAfter = [&](int waits) {
    runConcurrently(2, [&](int) {
      for (int count = 0; count < waits / 2; ++count) wait(1ns);
    });
    internal::BlockCache::trim();
    return Memory{residentKilobytes(), static_cast<std::int64_t>(mallinfo2().uordblks / 1024)};
  };
  const Memory early = memoryAfter(first);
  const Memory late = memoryAfter(9 * first);
  std::printf("%s, from %d waits to %d: %ld to %ld kB resident, %ld to %ld kB allocated\n", name,
              first, 10 * first, early.resident, late.resident, early.allocated, late.allocated);
  EXPECT_LE(late.allocated, early.allocated + early.allocated / 10);
  // A thread that is preempted in a dual queue holds back the nodes that are unlinked meanwhile.
  // They are freed when it runs again, but malloc keeps their pages. So resident memory there
  // depends on the system's longest stall, and not on the number of waits.
  if (!mayHoldBackNodes) {
    EXPECT_LE(late.resident, early.resident + early.resident / 10);
  }
  parked.interrupt();
}

TEST(Scale, MemoryStaysFlatOverCancelledWaitsWhileAnotherThreadStaysParked) {
  if (!FULL_SIZE) GTEST_SKIP() << "tools/soak runs this";
  Semaphore semaphore(0);
  expectFlatMemory("AQS", [&](Timeout time) { EXPECT_FALSE(semaphore.tryAcquire(time)); });
  ReentrantLock lock;
  const Condition condition = lock.newCondition();
  expectFlatMemory("Condition", [&](Timeout time) {
    const std::lock_guard guard(lock);
    condition.await(time);
  });
  FutureTask<int> task(fail);
  expectFlatMemory("FutureTask", [&](Timeout time) {
    try {
      task.get(time);
    } catch (const TimeoutException&) {
      EXPECT_FALSE(task.isDone());
    }
  });
  for (const bool fair : {false, true}) {
    SynchronousQueue<int> queue(fair);
    expectFlatMemory(
        fair ? "fair SynchronousQueue" : "SynchronousQueue",
        [&](Timeout time) { EXPECT_FALSE(queue.poll(time)); }, /*mayHoldBackNodes=*/fair);
  }
  LinkedTransferQueue<int> queue;
  expectFlatMemory(
      "LinkedTransferQueue", [&](Timeout time) { EXPECT_FALSE(queue.poll(time)); },
      /*mayHoldBackNodes=*/true);
}

TEST(Scale, ThousandsOfThreadsWaitOnOneLatch) {
  CountDownLatch latch(1);
  std::atomic<int> passed{0};
  std::vector<Thread> threads(FULL_SIZE ? 2'000 : 200);
  for (Thread& thread : threads) {
    thread = Thread([&] {
      latch.await();
      ++passed;
    });
    thread.start();
  }
  for (const Thread& thread : threads) AWAIT(isBlocked(thread));
  EXPECT_EQ(passed, 0);
  latch.countDown();
  for (const Thread& thread : threads) thread.join();
  EXPECT_EQ(passed, static_cast<int>(threads.size()));
}

TEST(Scale, GrowingAndShrinkingLeaksNoStack) {
  constexpr std::int64_t STACK_KB = 8192;
  const int cycles = FULL_SIZE ? 10'000 : 100;
  ThreadPoolExecutor pool(
      0, INT32_MAX, 1ns, std::make_shared<SynchronousQueue<Runnable>>(),
      [](Runnable worker) { return Thread(std::move(worker), "worker", STACK_KB * 1024); });
  const auto mappedAfter = [&](int count) {
    for (; count > 0; --count) {
      CountDownLatch all(3);
      const auto meet = [&] {
        all.countDown();
        all.await();
        return Thread::currentThread();
      };
      for (const Future<Thread>& worker : pool.invokeAll(std::array{meet, meet, meet}))
        worker.get().join();
    }
    return mappedKilobytes();
  };
  const std::int64_t early = mappedAfter(20);
  const std::int64_t late = mappedAfter(cycles);
  std::printf("%ld kB mapped before %d cycles, %ld kB after\n", early, cycles, late);
  EXPECT_LT(late - early, 64 * STACK_KB);  // The allocator may open a few more arenas.
}

}  // namespace
}  // namespace juc::testing
