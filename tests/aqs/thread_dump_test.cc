#include "juc/aqs/thread_dump.h"

#include <mutex>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/lock_support.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

struct Mailbox {};

TEST(ThreadDump, ShowsWhatEachLiveThreadIsParkedOnAndWhoOwnsIt) {
  ReentrantLock lock;
  const Mailbox mailbox;
  const Thread unstarted([] {}, "unstarted");
  lock.lock();
  const BlockedThread locker([&] { const std::lock_guard guard(lock); }, "locker");
  const BlockedThread reader([&] { LockSupport::parkNanos(&mailbox, FOREVER); }, "reader");
  const ThreadDump dump = ThreadDump::capture();
  lock.unlock();
  reader.interrupt();

  ASSERT_EQ(dump.threads.size(), 3U);
  EXPECT_EQ(dump.threads[1].owner, Thread::currentThread());
  EXPECT_TRUE(dump.deadlocks.empty());
  const std::string first =
      "\"main\" #" + std::to_string(Thread::currentThread().getId()) + " RUNNABLE\n\"locker\" #";
  for (const char* fragment :
       {first.c_str(), " WAITING on juc::internal::reentrant_lock::NonfairSync@",
        ", owned by \"main\"\n", "TIMED_WAITING on juc::testing::", "Mailbox@"}) {
    EXPECT_TRUE(contains(dump.toString(), fragment));
  }
}

TEST(ThreadDump, ReportsACycleButNotTheThreadsQueuedBehindIt) {
  std::array<ReentrantLock, 2> locks;
  CountDownLatch bothHold(2);
  const auto crossOver = [&](int own) {
    const std::lock_guard guard(locks.at(own));
    bothHold.countDown();
    bothHold.await();
    try {
      const std::unique_lock other(locks.at(1 - own), FOREVER);
    } catch (const InterruptedException&) {
      EXPECT_EQ(own, 0);
    }
  };
  const TestThread left([&] { crossOver(0); }, "left");
  const TestThread right([&] { crossOver(1); }, "right");
  bothHold.await();
  const BlockedThread bystander([&] { const std::lock_guard guard(locks[1]); });
  AWAIT(!ThreadDump::capture().deadlocks.empty());
  const ThreadDump dump = ThreadDump::capture();
  left.interrupt();
  EXPECT_EQ(dump.deadlocks, (std::vector<std::vector<Thread>>{{left, right}}));
  EXPECT_TRUE(
      contains(dump.toString(), "Deadlock: \"left\" waits for \"right\" waits for \"left\"\n"));
}

TEST(ThreadDump, AThreadOnAConditionWaitsForTheOwnerOnlyOnceItIsSignalled) {
  ReentrantLock lock;
  const Condition condition = lock.newCondition();
  const BlockedThread waiter([&] {
    const std::lock_guard guard(lock);
    condition.await();
  });
  const std::lock_guard guard(lock);
  EXPECT_FALSE(ThreadDump::capture().threads.back().owner);
  condition.signal();
  AWAIT(ThreadDump::capture().threads.back().owner == Thread::currentThread());
}

}  // namespace
}  // namespace juc::testing
