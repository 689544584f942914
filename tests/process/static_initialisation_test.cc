// Globals that another static initialiser uses before their own turn.

#include <mutex>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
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

}  // namespace
}  // namespace juc::testing
