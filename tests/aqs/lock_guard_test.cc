#include "juc/aqs/lock_guard.h"

#include <condition_variable>
#include <mutex>

#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

TEST(LockGuard, HoldsEitherSideForItsScope) {
  ReentrantReadWriteLock lock;
  {
    const LockGuard writing(lock);
    const ReadGuard reading(lock);
    EXPECT_TRUE(contains(lock.toString(), "[Write locks = 1, Read locks = 1]"));
  }
  EXPECT_TRUE(contains(lock.toString(), "[Write locks = 0, Read locks = 0]"));
}

TEST(StandardLibrary, ScopedLockTakesTwoInEitherOrderWithoutDeadlock) {
  ReentrantLock first;
  ReentrantReadWriteLock second;
  int count = 0;
  runConcurrently(2, [&](int index) {
    for (int round = 0; round < 1'000; ++round) {
      if (index == 0) {
        const std::scoped_lock guard(first, second);
        ++count;
      } else {
        const std::scoped_lock guard(second, first);
        ++count;
      }
    }
  });
  EXPECT_EQ(count, 2'000);
}

TEST(StandardLibrary, ConditionVariableAnyWaitsOnALock) {
  ReentrantLock lock;
  std::condition_variable_any changed;
  bool ready = false;
  std::unique_lock guard(lock);
  const TestThread notifier([&] {
    const std::lock_guard inner(lock);
    ready = true;
    changed.notify_one();
  });
  EXPECT_TRUE(changed.wait_for(guard, LONG, [&] { return ready; }));
}

}  // namespace
}  // namespace juc::testing
