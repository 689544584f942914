// Globals that another static initialiser uses before their own turn.

#include <mutex>
#include <numeric>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

bool useGlobals();

// Within a file, initialisers run from the top down.
const bool USED_EARLY = useGlobals();

constinit ReentrantLock unfairLock;
constinit ReentrantLock fairLock(/*fair=*/true);
constinit ReentrantReadWriteLock readWriteLock;
constinit CountDownLatch globalLatch(2);
constinit Semaphore globalPermits(3, /*fair=*/true);

bool useGlobals() {
  unfairLock.lock();
  readWriteLock.readLock().lock();
  globalPermits.acquire();
  fairLock.lock();
  const BlockedThread waiter([] {
    const std::lock_guard guard(fairLock);
    globalLatch.countDown();
  });
  fairLock.unlock();
  return true;
}

TEST(StaticInitialisation, LocksLatchesAndSemaphoresKeepWhatAnEarlierInitialiserDid) {
  ASSERT_TRUE(USED_EARLY);
  EXPECT_TRUE(unfairLock.isHeldByCurrentThread());
  EXPECT_TRUE(fairLock.isFair());
  EXPECT_EQ(readWriteLock.getReadHoldCount(), 1);
  EXPECT_EQ(globalLatch.getCount(), 1);
  EXPECT_EQ(globalPermits.availablePermits(), 2);
  unfairLock.unlock();
  readWriteLock.readLock().unlock();
}

/// Enough that nodes are retired and freed before `main`.
constexpr int EARLY_OFFERS = 1000;

ConcurrentLinkedQueue<int>& earlyQueue() {
  static ConcurrentLinkedQueue<int> queue;
  return queue;
}

const bool FILLED_EARLY = [] {
  TestThread([] {
    for (int number = 0; number < EARLY_OFFERS; ++number) earlyQueue().offer(number);
  }).finish();
  for (int number = 0; number < EARLY_OFFERS / 2; ++number) earlyQueue().poll();
  return true;
}();

TEST(StaticInitialisation, AConcurrentQueueWorksBeforeMain) {
  ASSERT_TRUE(FILLED_EARLY);
  std::vector<int> expected(EARLY_OFFERS / 2);
  std::iota(expected.begin(), expected.end(), EARLY_OFFERS / 2);
  std::vector<int> left;
  earlyQueue().forEach([&](int number) { left.push_back(number); });
  EXPECT_EQ(left, expected);
}

}  // namespace
}  // namespace juc::testing
