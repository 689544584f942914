// The library during static construction and destruction. Each test exits a process of its own.

#include <cstdio>
#include <cstdlib>
#include <thread>

#include "juc/executors/executors.h"
#include "tests/executors/pools.h"

namespace juc::testing {
namespace {

void say(const char* text) { std::fputs(text, stderr); }

/// Uses a pool, and with it nearly everything else.
void useTheLibrary() {
  Executors::newSingleThreadExecutor()->submit([] { say("used "); }).get();
  say(Thread::currentThread().getName().c_str());
}

const int COMPUTED_BEFORE_MAIN = Executors::newFixedThreadPool(1)->submit([] { return 7; }).get();

class ProcessExit : public ::testing::Test {
  void SetUp() override {
    SKIP_IF(lacks::DEATH_TESTS);
    restartForDeathTests();
  }
};

// NOLINTBEGIN(concurrency-mt-unsafe): `exit` beside running threads is what is tested.

TEST(ProcessStart, AStaticConstructorMayUseAPool) { EXPECT_EQ(COMPUTED_BEFORE_MAIN, 7); }

TEST_F(ProcessExit, AStaticPoolRunsItsQueueWhetherItDiesBeforeOrAfterOtherStatics) {
  const auto run = [] {
    static const auto earlier = onDestruction(useTheLibrary);
    static ThreadPoolExecutor pool(1, 1, 0s, unboundedQueue());
    static const auto later = onDestruction([] {
      pool.execute([] { AWAIT(pool.isShutdown()); });
      pool.execute([] { say("queued "); });
    });
    std::exit(0);
  };
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "^queued used main$");
}

TEST_F(ProcessExit, ATaskOfAStaticPoolMayCallExit) {
  const auto run = [] {
    static ThreadPoolExecutor pool(1, 1, 0s, unboundedQueue());
    pool.execute([] { std::exit(3); });
    Thread::sleep(FOREVER);
  };
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(3), "^$");
}

TEST_F(ProcessExit, ThreadsThatAreStillBusyOrParkedNeitherCrashNorHangIt) {
  const auto run = [] {
    static CountDownLatch never(1);
    static std::atomic<int> rounds{0};
    const Thread parked([] { never.await(); });
    parked.start();
    Thread([] {
      for (;; ++rounds) TestThread([] { Thread::getDefaultUncaughtExceptionHandler(); }).join();
    }).start();
    AWAIT(rounds > 10 && isBlocked(parked));
    std::exit(0);
  };
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "^$");
}

TEST_F(ProcessExit, AThreadLocalDestructorMayBeAThreadsFirstCall) {
  SKIP_IF(lacks::THREADS_IN_DESTRUCTORS);
  const auto run = [] {
    std::thread([] { thread_local const auto local = onDestruction(useTheLibrary); }).join();
    std::exit(0);
  };
  // The two kinds of regular expression that GoogleTest uses spell a digit differently.
#if GTEST_USES_POSIX_RE
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "^used native-[0-9]+$");
#else
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "^used native-\\d+$");
#endif
}

// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace juc::testing
