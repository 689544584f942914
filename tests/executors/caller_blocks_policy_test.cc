#include "juc/executors/caller_blocks_policy.h"

#include "juc/queues/synchronous_queue.h"
#include "tests/executors/pools.h"

namespace juc::testing {
namespace {

class CallerBlocks : public ::testing::Test {
 protected:
  CallerBlocks() {
    pool_.execute(blockers_.task());
    pool_.execute(log_.task("queued"));
  }

  Log log_;
  ThreadPoolExecutor pool_{1, 1, 0s, boundedQueue(1), CallerBlocksPolicy()};
  Blockers blockers_;
};

TEST_F(CallerBlocks, UntilThereIsRoom) {
  const BlockedThread submitter([&] { pool_.submit(log_.task("late")).get(); });
  blockers_.release();
  submitter.finish();
  EXPECT_EQ(log_.text(), "queued late");
}

TEST_F(CallerBlocks, UntilThePoolIsEnlarged) {
  const BlockedThread submitter([&] { pool_.submit(log_.task("late")).get(); });
  pool_.setMaximumPoolSize(2);
  submitter.finish();
  EXPECT_TRUE(log_.text().starts_with("late"));
}

TEST_F(CallerBlocks, UntilAShutdownEvenIfNoRoomIsMade) {
  const BlockedThread submitter(
      [&] { EXPECT_THROWS(pool_.execute(fail), RejectedExecutionException, "shut down"); });
  pool_.shutdown();
}

TEST_F(CallerBlocks, UntilItIsInterruptedOrTheTimeRunsOut) {
  BlockedThread([&] {
    EXPECT_THROWS(pool_.execute(fail), RejectedExecutionException, "interrupted");
    EXPECT_TRUE(Thread::interrupted());
  }).interrupt();
  pool_.setRejectedExecutionHandler(CallerBlocksPolicy(3 * SHORT));
  EXPECT_TRUE(takesAtLeast(3 * SHORT, [&] {
    EXPECT_THROWS(pool_.execute(fail), RejectedExecutionException, "no room");
  }));
}

TEST(CallerBlocksPolicy, WorksWithNoQueueAndWorkersThatKeepLeaving) {
  std::atomic<int> runs{0};
  ThreadPoolExecutor pool(0, 1, 0s, std::make_shared<SynchronousQueue<Runnable>>(),
                          CallerBlocksPolicy());
  for (int task = 0; task < 20; ++task) pool.execute([&] { ++runs; });
  pool.close();
  EXPECT_EQ(runs, 20);
}

}  // namespace
}  // namespace juc::testing
