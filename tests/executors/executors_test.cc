#include "juc/executors/executors.h"

#include "tests/executors/pools.h"
#include "tests/support/process.h"

namespace juc::testing {
namespace {

TEST(Executors, AFixedPoolRunsThatManyAtOnceAndQueuesTheRest) {
  Threads threads;
  const auto pool = Executors::newFixedThreadPool(2, threads.factory());
  Blockers blockers;
  for (int count = 0; count < 5; ++count) pool->execute(blockers.task());
  AWAIT(blockers.started() == 2);
  EXPECT_EQ(pool->getQueue().size(), 3U);
  EXPECT_EQ(threads.all().size(), 2U);
  EXPECT_THROWS(Executors::newFixedThreadPool(0), IllegalArgumentException,
                "threads must be positive, but is 0");
}

TEST(Executors, ASingleThreadExecutorKeepsOrderEvenAcrossAnException) {
  Log log;
  Threads threads;
  const auto single = Executors::newSingleThreadExecutor(threads.factory());
  EXPECT_EQ(dynamic_cast<ThreadPoolExecutor*>(single.get()), nullptr);
  single->execute(log.task("a"));
  single->execute([] { throw Boom(); });
  single->submit(log.task("b"));
  single->invokeAll(std::array{log.task("c"), log.task("d")});
  single->invokeAny(std::array{log.task("e")});
  single->close();
  EXPECT_EQ(log.text(), "a b c d e");
}

TEST(Executors, ASingleThreadExecutorShutsDownLikeAnyOther) {
  const auto single = Executors::newSingleThreadExecutor();
  Blockers blockers;
  single->execute(blockers.task());
  single->execute(blockers.task());
  single->shutdown();
  EXPECT_TRUE(single->isShutdown() && !single->isTerminated());
  EXPECT_EQ(single->shutdownNow().size(), 1U);
  EXPECT_TRUE(single->awaitTermination(LONG));
}

TEST(Executors, TheDefaultFactoryNumbersPoolsAndThreads) {
  const ThreadFactory factory = Executors::defaultThreadFactory();
  const std::string first = factory([] {}).getName();
  const int pool = std::stoi(first.substr(5));
  EXPECT_EQ(first, "pool-" + std::to_string(pool) + "-thread-1");
  EXPECT_EQ(factory([] {}).getName(), "pool-" + std::to_string(pool) + "-thread-2");
}

TEST(Executors, ADebuggerSeesTheNextPoolsNumber) {
  SKIP_IF(lacks::PROC);
  const int pool = std::stoi(Executors::defaultThreadFactory()([] {}).getName().substr(5));
  const std::string shown = Executors::newFixedThreadPool(1)
                                ->submit([] { return threadStatus(kernelThreadId(), "Name"); })
                                .get();
  EXPECT_TRUE(shown.starts_with("pool-" + std::to_string(pool + 1).substr(0, 2))) << shown;
}

TEST(Executors, ACachedPoolGrowsWithoutQueueingAndReusesIdleWorkers) {
  Threads threads;
  const auto pool = Executors::newCachedThreadPool(threads.factory());
  Blockers blockers;
  for (int count = 0; count < 3; ++count) pool->execute(blockers.task());
  AWAIT(blockers.started() == 3);
  blockers.release();
  AWAIT(pool->getCompletedTaskCount() == 3 && isBlocked(threads.all().front()));
  pool->submit([] {}).get();
  EXPECT_EQ(threads.all().size(), 3U);
  EXPECT_EQ(pool->getKeepAliveTime(), 60s);
}

TEST(Executors, ASingleScheduledExecutorSchedulesButCannotBeReconfigured) {
  const auto timer = Executors::newSingleThreadScheduledExecutor();
  EXPECT_EQ(dynamic_cast<ThreadPoolExecutor*>(timer.get()), nullptr);
  EXPECT_EQ(timer->schedule([] { return 1; }, 1ms).get(), 1);
  EXPECT_THROWS(timer->scheduleAtFixedRate(fail, 0s, 1h).get(), ExecutionException, "boom");
  EXPECT_THROWS(timer->scheduleWithFixedDelay(fail, 0s, 1h).get(), ExecutionException, "boom");
}

TEST(Executors, AnUnconfigurableViewSharesItsExecutor) {
  const std::shared_ptr<ScheduledThreadPoolExecutor> pool = Executors::newScheduledThreadPool(2);
  EXPECT_EQ(Executors::unconfigurableExecutorService(pool)->submit([] { return 1; }).get(), 1);
  EXPECT_FALSE(pool->isShutdown());
  Executors::unconfigurableScheduledExecutorService(pool)->shutdown();
  EXPECT_TRUE(pool->isShutdown());
  EXPECT_THROWS(Executors::unconfigurableExecutorService(nullptr), NullPointerException, "null");
  EXPECT_THROWS(Executors::unconfigurableScheduledExecutorService(nullptr), NullPointerException,
                "null");
}

TEST(Executors, CallableRunsTheTaskAndGivesTheResult) {
  Log log;
  EXPECT_EQ(Executors::callable(log.task("a"), 7)(), 7);
  EXPECT_EQ(Executors::callable(log.task("b"))(), nullptr);
  EXPECT_EQ(log.text(), "a b");
  EXPECT_THROWS(Executors::callable(nullptr), NullPointerException, "empty");
}

}  // namespace
}  // namespace juc::testing
