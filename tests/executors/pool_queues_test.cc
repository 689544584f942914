// Every kind of queue as a ThreadPoolExecutor's queue.

#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/executors/pools.h"

namespace juc::testing {
namespace {

using WorkQueue = std::shared_ptr<BlockingQueue<Runnable>>;

std::vector<WorkQueue> queuesWithRoom() {
  const auto anyOrder = [](const Runnable&, const Runnable&) { return false; };
  return {boundedQueue(8),
          unboundedQueue(),
          std::make_shared<LinkedBlockingDeque<Runnable>>(),
          std::make_shared<LinkedTransferQueue<Runnable>>(),
          std::make_shared<PriorityBlockingQueue<Runnable, decltype(anyOrder)>>(),
          std::make_shared<DelayQueue<Runnable, decltype(anyOrder)>>()};
}

TEST(PoolQueues, EveryTaskRunsOnce) {
  std::vector<WorkQueue> queues = queuesWithRoom();
  for (const bool fair : {false, true})
    queues.push_back(std::make_shared<SynchronousQueue<Runnable>>(fair));
  for (const WorkQueue& queue : queues) {
    std::atomic<int> runs{0};
    ThreadPoolExecutor pool(1, 3, 10us, queue, ThreadPoolExecutor::CallerRunsPolicy{});
    runConcurrently(2, [&](int) {
      for (int count = 0; count < 300; ++count) pool.execute([&] { ++runs; });
    });
    pool.close();
    EXPECT_EQ(runs, 600);
  }
}

TEST(PoolQueues, QueuedTasksCanBeRemovedPurgedAndHandedBack) {
  for (const WorkQueue& queue : queuesWithRoom()) {
    ThreadPoolExecutor pool(1, 1, 0s, queue);
    Blockers blockers;
    pool.execute(blockers.task());
    const Runnable kept = blockers.task();
    pool.execute(kept);
    EXPECT_TRUE(pool.remove(pool.submit(fail).asRunnable()));
    pool.submit(fail).cancel(false);
    pool.purge();
    EXPECT_EQ(pool.shutdownNow(), std::vector<Runnable>{kept});
  }
}

TEST(PoolQueues, ADelayQueueHoldsBackTasksThatHaveADelay) {
  struct Later {
    void operator()() const { ran.countDown(); }
    [[nodiscard]] std::chrono::hours getDelay() const { return delay; }
    CountDownLatch& ran;
    std::chrono::hours delay;
  };
  CountDownLatch ran(1);
  ThreadPoolExecutor pool(0, 1, 1h, std::make_shared<DelayQueue<Runnable>>());
  const Runnable never = Later{ran, 1h};
  pool.execute(never);
  pool.execute(Later{ran, 0h});
  ran.await();
  EXPECT_EQ(pool.shutdownNow(), std::vector<Runnable>{never});
}

TEST(PoolQueues, DiscardOldestSaysSoWhenThereCanBeNoOldest) {
  ThreadPoolExecutor pool(1, 1, 0s, std::make_shared<SynchronousQueue<Runnable>>(),
                          ThreadPoolExecutor::DiscardOldestPolicy{});
  Blockers blockers;
  pool.execute(blockers.task());
  EXPECT_THROWS(pool.execute(fail), RejectedExecutionException, "nothing to discard");
}

}  // namespace
}  // namespace juc::testing
