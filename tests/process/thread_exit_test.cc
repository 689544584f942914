// What a thread may still do, and who waits for it, while its thread-local objects are destroyed.

#include <pthread.h>

#include <array>
#include <thread>

#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/executors/executors.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "tests/executors/pools.h"
#include "tests/support/allocations.h"

namespace juc::testing {
namespace {

/// A per-thread buffer, whose flush is held up until the thread that destroys the pool waits for
/// it.
class Buffers : public ::testing::Test {
 protected:
  Runnable fill() {
    return [this] {
      thread_local const auto buffer = onDestruction([this] {
        AWAIT(isBlocked(closer_) || closed_);
        ++flushed_;
      });
    };
  }

  /// How many buffers had been flushed when `close` returned.
  int flushedBy(internal::FunctionRef<void()> close) {
    close();
    const int flushed = flushed_;
    closed_ = true;
    return flushed;
  }

  const Thread closer_ = Thread::currentThread();
  std::atomic<bool> closed_{false};
  std::atomic<int> flushed_{0};
};

TEST_F(Buffers, EveryKindOfPoolsDestructorWaitsForThem) {
  std::array<std::unique_ptr<ExecutorService>, 5> pools{
      Executors::newFixedThreadPool(1), Executors::newSingleThreadExecutor(),
      Executors::newCachedThreadPool(), Executors::newScheduledThreadPool(1),
      Executors::newSingleThreadScheduledExecutor()};
  for (auto& pool : pools) {
    closed_ = false;
    flushed_ = 0;
    pool->submit(fill()).get();
    EXPECT_EQ(flushedBy([&] { pool.reset(); }), 1);
  }
}

TEST_F(Buffers, CloseWaitsForThemAfterThePoolHasTerminatedAndDespiteAnInterrupt) {
  ThreadPoolExecutor pool(2, 2, 0s, unboundedQueue());
  Gate flush;
  pool.execute([&] { thread_local const auto held = onDestruction([&] { flush.pass(); }); });
  pool.shutdown();
  ASSERT_TRUE(pool.awaitTermination(LONG));
  BlockedThread closer([&] {
    interruptSelf();
    pool.close();
    EXPECT_TRUE(Thread::interrupted());
  });
  flush.open();
}

TEST_F(Buffers, CloseWaitsForThoseOfAWorkerThatHadAlreadyRetired) {
  ThreadPoolExecutor pool(0, 1, 1ns, unboundedQueue());
  pool.execute(fill());
  AWAIT(pool.getPoolSize() == 0);
  EXPECT_EQ(flushedBy([&] { pool.close(); }), 1);
}

TEST(ThreadExit, TwoTasksThatCloseTheirPoolDoNotWaitForEachOther) {
  for (int round = 0; round < 100; ++round) {
    std::atomic<int> returned{0};
    CyclicBarrier both(2);
    ThreadPoolExecutor pool(2, 2, 0s, unboundedQueue());
    for (int task = 0; task < 2; ++task) {
      pool.execute([&] {
        both.await();
        pool.close();
        ++returned;
      });
    }
    AWAIT(returned == 2);
  }
}

TEST(ThreadExit, AWorkersThreadLocalMayOwnThePool) {
  auto pool = std::make_shared<ThreadPoolExecutor>(0, 1, 1ns, unboundedQueue());
  const std::weak_ptr<ThreadPoolExecutor> watcher = pool;
  Gate mayEnd;
  const Future<Thread> worker = pool->submit([&, own = pool] {
    thread_local const auto owner = onDestruction([&mayEnd, own] { mayEnd.pass(); });
    return Thread::currentThread();
  });
  AWAIT(mayEnd.arrivals() == 1);
  pool.reset();
  mayEnd.open();
  worker.get().join();
  EXPECT_TRUE(watcher.expired());
}

TEST(ThreadExit, APthreadKeysDestructorStillOwnsTheThreadsLocks) {
  ReentrantReadWriteLock lock;
  lock.readLock().lock();  // The first reader's holds are kept in the lock, and not per thread.
  pthread_key_t key{};
  ASSERT_EQ(pthread_key_create(
                &key,
                [](void* held) {
                  EXPECT_NO_THROW(static_cast<ReentrantReadWriteLock*>(held)->readLock().unlock());
                }),
            0);
  const auto hold = [&] {
    lock.readLock().lock();
    pthread_setspecific(key, &lock);
  };
  std::thread(hold).join();
  TestThread(hold).finish();
  EXPECT_EQ(lock.getReadLockCount(), 1);
  lock.readLock().unlock();
  pthread_key_delete(key);
}

/// A thread that uses a queue as it ends must still hand in the nodes that it retires then.
class LateQueueUser : public ::testing::Test {
 protected:
  /// Fewer than fill a bag, so that only the end of a thread frees them.
  static constexpr int ELEMENTS = 20;
  static constexpr int THREADS = 50;

  void use() {
    for (int element = 0; element < ELEMENTS; ++element) {
      queue_.offer(element);
      if (queue_.poll()) ++polled_;
    }
  }

  /// `arrange` has its thread call `use` once, as it ends.
  void expectNothingLeftBy(const std::function<void()>& arrange) {
    const std::int64_t before = liveAllocations();
    for (int round = 0; round < THREADS; ++round) std::thread(arrange).join();
    EXPECT_EQ(polled_, THREADS * ELEMENTS);
    EXPECT_LT(liveAllocations() - before, ELEMENTS);
  }

  ConcurrentLinkedQueue<int> queue_;
  int polled_ = 0;
};

TEST_F(LateQueueUser, InAThreadLocalsDestructorThatIsTheThreadsFirstCall) {
  expectNothingLeftBy([this] { thread_local const auto last = onDestruction([this] { use(); }); });
}

TEST_F(LateQueueUser, InTheDestructorOfAThreadLocalThatIsOlderThanTheThreadsFirstCall) {
  expectNothingLeftBy([this] {
    thread_local const auto last = onDestruction([this] { use(); });
    EXPECT_TRUE(queue_.isEmpty());
  });
}

TEST_F(LateQueueUser, InAPthreadKeysDestructor) {
  pthread_key_t key{};
  ASSERT_EQ(pthread_key_create(&key, [](void* test) { static_cast<decltype(this)>(test)->use(); }),
            0);
  expectNothingLeftBy([&] {
    EXPECT_TRUE(queue_.isEmpty());
    pthread_setspecific(key, this);
  });
  pthread_key_delete(key);
}

}  // namespace
}  // namespace juc::testing
