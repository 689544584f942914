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

  const std::string shown = Executors::newFixedThreadPool(1)
                                ->submit([] { return threadStatus(kernelThreadId(), "Name"); })
                                .get();
  EXPECT_TRUE(shown.starts_with("pool-" + std::to_string(pool + 1).substr(0, 2))) << shown;
}

}  // namespace
}  // namespace juc::testing
