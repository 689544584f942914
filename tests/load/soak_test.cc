// Mixes every class with random interrupts, timeouts, resizes and shutdowns for JUC_SOAK_SECONDS,
// and checks after each round that no task, element or permit was lost or doubled.

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <list>
#include <mutex>
#include <random>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/atomic/long_adder.h"
#include "juc/collections/concurrent_hash_map.h"
#include "juc/collections/copy_on_write_array_list.h"
#include "juc/executors/completable_future.h"
#include "juc/executors/executors.h"
#include "juc/executors/recursive_task.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "juc/synchronizers/exchanger.h"
#include "juc/synchronizers/phaser.h"
#include "juc/synchronizers/stamped_lock.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

int below(int limit) {
  thread_local std::minstd_rand random(std::random_device{}());
  return static_cast<int>(random() % limit);
}

std::chrono::microseconds aMoment() { return 1us * below(200); }

std::shared_ptr<BlockingQueue<Runnable>> anyQueue() {
  const auto anyOrder = [](const Runnable&, const Runnable&) { return false; };
  switch (below(7)) {
    case 0:
      return std::make_shared<ArrayBlockingQueue<Runnable>>(1 + below(4), below(2) == 0);
    case 1:
      return std::make_shared<LinkedBlockingQueue<Runnable>>(1 + below(4));
    case 2:
      return std::make_shared<LinkedBlockingDeque<Runnable>>(1 + below(4));
    case 3:
      return std::make_shared<LinkedTransferQueue<Runnable>>();
    case 4:
      return std::make_shared<PriorityBlockingQueue<Runnable, decltype(anyOrder)>>(1);
    case 5:
      return std::make_shared<DelayQueue<Runnable, decltype(anyOrder)>>();
    default:
      return std::make_shared<SynchronousQueue<Runnable>>(below(2) == 0);
  }
}

/// Its workers leave as soon as they are idle.
ForkJoinPool hastyPool(int parallelism, bool asyncMode) {
  return ForkJoinPool(parallelism, ForkJoinPool::defaultForkJoinWorkerThreadFactory(), nullptr,
                      asyncMode, 0, 100, 1, nullptr, /*keepAliveTime=*/1ns);
}

/// Counts the leaves of a full binary tree.
class Leaves : public RecursiveTask<int> {
 public:
  explicit Leaves(int height) : height_(height) {}

 protected:
  int compute() override {
    if (height_ == 0) return 1;
    const TaskPtr<Leaves> left = makeTask<Leaves>(height_ - 1);
    left->fork();
    const int right = Leaves(height_ - 1).compute();
    return right + left->join();
  }

 private:
  int height_;
};

/// A few milliseconds of everything at once, on objects of its own.
class Round {
 public:
  /// Returns the number of tasks.
  int run() {
    std::list<TestThread> clients;
    for (int client = 0; client < 3; ++client) {
      clients.emplace_back([this] {
        for (int action = 0; action < ACTIONS; ++action)
          interruptibly([this] { submitSomething(); });
      });
    }
    for (int disturbance = below(20); disturbance > 0; --disturbance) {
      std::next(clients.begin(), below(3))->interrupt();
      pool_.setCorePoolSize(below(4));
      pool_.setMaximumPoolSize(3 + below(3));
      pool_.purge();
      Thread::sleep(aMoment());
    }
    for (ThreadPoolExecutor* each : std::array<ThreadPoolExecutor*, 2>{&pool_, &timer_}) {
      each->shutdown();
      for (const Runnable& task : below(2) == 0 ? each->shutdownNow() : std::vector<Runnable>())
        task.run();
    }
    forks_.shutdown();
    clients.clear();
    Thread::interrupted();  // A `cancel(true)` may have found this thread running a handed-back
                            // task.
    EXPECT_TRUE(pool_.awaitTermination(LONG) && timer_.awaitTermination(LONG));
    EXPECT_TRUE(forks_.awaitTermination(LONG));
    check();
    return tasks_;
  }

 private:
  static constexpr int ACTIONS = 30;

  struct Entry {
    std::atomic<int> endings{0};
    Future<void> future;
    CompletableFuture<void> stage = CompletableFuture<void>::completedFuture();
  };

  static void interruptibly(const std::function<void()>& action) {
    try {
      action();
    } catch (const InterruptedException&) {
      Thread::yield();
    }
  }

  void submitSomething() {
    Entry& entry = entries_.at(tasks_++);
    const auto task = [this, &entry] {
      ++entry.endings;
      interruptibly([this] { work(); });
    };
    try {
      const int way = below(12);
      if (way < 3) pool_.execute(task);
      if (way == 3 || way == 4) entry.future = pool_.submit(task);
      if (way == 5 || way == 6) entry.future = timer_.schedule(task, aMoment());
      if (way == 7) {
        entry.future = timer_.scheduleAtFixedRate(
            [task] {
              if (below(3) != 0) return;
              task();
              throw Boom();
            },
            0s, 50us);
      }
      if (way == 8 || way == 9) {
        entry.future = forks_.submit([task, height = below(6)] {
          EXPECT_EQ(makeTask<Leaves>(height)->invoke(), 1 << height);
          task();
        });
      }
      if (way >= 10) addStages(entry, task);
    } catch (const RejectedExecutionException&) {
      ++entry.endings;
    }
    if (entry.future && below(3) == 0) entry.future.cancel(below(2) == 0);
    work();
  }

  /// Runs `task` in a last stage, whether the ones before it succeed, are refused or time out.
  void addStages(Entry& entry, const std::function<void()>& task) {
    CompletableFuture<int> source;
    entry.stage = source.thenApplyAsync([](int value) { return value + 1; }, forks_)
                      .applyToEither(firstOfAll_, std::identity())
                      .handle([task](auto&& value, const std::exception_ptr& error) {
                        EXPECT_TRUE(error || *value == 2);
                        task();
                      });
    if (below(2) == 0) source.orTimeout(aMoment());
    interruptibly([this] { work(); });
    source.complete(1);
    if (below(30) == 0) firstOfAll_.complete(2);
  }

  void work() {
    switch (below(13)) {
      case 0:
        if (mailbox_->offer([this] { ++received_; }, aMoment())) ++sent_;
        return;
      case 1:
        return mailbox_->poll(aMoment()).value_or([] {}).run();
      case 2:
        if (!permits_.tryAcquire(aMoment())) return;
        Thread::yield();
        return permits_.release();
      case 3:
        if (const std::unique_lock guard(readWrite_, aMoment()); guard) copy_ = ++written_;
        return;
      case 4: {
        const std::lock_guard guard(readWrite_.readLock());
        EXPECT_EQ(copy_, written_);
        return;
      }
      case 5: {
        const std::lock_guard guard(lock_);
        below(2) == 0 ? changed_.signal() : static_cast<void>(changed_.await(aMoment()));
        return;
      }
      case 6:
        return meet();
      case 7:
        return useStamps();
      case 8:
        return trade();
      case 9:
      case 10:
        return keepAccounts();
      default:
        return passCoins();
    }
  }

  void useStamps() {
    const StampedLock::Stamp seen = stamps_.tryOptimisticRead();
    const int sum =
        debit_.load(std::memory_order_relaxed) + credit_.load(std::memory_order_relaxed);
    EXPECT_TRUE(sum == 0 || !stamps_.validate(seen));
    if (const StampedLock::Stamp stamp = stamps_.tryReadLock(aMoment())) {
      EXPECT_EQ(debit_ + credit_, 0);
      stamps_.unlockRead(stamp);
    }
    if (const StampedLock::Stamp stamp = stamps_.tryWriteLock(aMoment())) {
      debit_.fetch_sub(1, std::memory_order_relaxed);
      Thread::yield();
      credit_.fetch_add(1, std::memory_order_relaxed);
      stamps_.unlockWrite(stamp);
    }
  }

  void trade() {
    try {
      const int given = below(100);
      traded_.add(*market_.exchange(std::make_unique<int>(given), aMoment()) - given);
      phaser_.registerParty();
      phaser_.awaitAdvanceInterruptibly(phaser_.arriveAndDeregister(), aMoment());
    } catch (const TimeoutException&) {
      Thread::yield();
    }
  }

  /// Half of the keys collide, so the table has trees too.
  void keepAccounts() {
    for (int left = below(40); left > 0; --left) {
      const int key = below(30) * (below(2) == 0 ? 1 : 1024);
      accounts_.merge(key, "x", std::plus<>());
      deposits_.add(below(3) == 0 ? 1 - std::ssize(accounts_.remove(key).value_or("")) : 1);
    }
    for (const auto& [key, text] : accounts_) EXPECT_EQ(text.back(), 'x');
    listeners_.add(treasury_);
    for (const std::shared_ptr<int>& each : listeners_) EXPECT_EQ(*each, 0);
    EXPECT_TRUE(listeners_.remove(treasury_));
  }

  void passCoins() {
    for (int left = below(40); left > 0; --left) {
      coins_.offer(std::make_unique<int>(1));
      ++balance_;
      const std::optional<std::unique_ptr<int>> coin = coins_.poll();
      if (coin) balance_ -= **coin;
      notes_.offer(treasury_);
      if (below(4) != 0) notes_.poll();
    }
    coins_.forEach([](const std::unique_ptr<int>& coin) { EXPECT_EQ(*coin, 1); });
    notes_.removeIf([](const std::shared_ptr<int>& note) { return *note + below(2) == 0; });
  }

  void meet() {
    try {
      barrier_.await(aMoment());
      latch_.countDown();
    } catch (const Exception&) {
      barrier_.reset();
      latch_.await(aMoment());
    }
  }

  void check() {
    for (int index = 0; index < tasks_; ++index) {
      const Entry& entry = entries_[index];
      EXPECT_TRUE(!entry.future || entry.future.isDone());
      entry.stage.get(LONG);
      EXPECT_TRUE(entry.endings == 1 ||
                  (entry.endings == 0 && entry.future && entry.future.isCancelled()))
          << entry.endings;
    }
    for (const Runnable& letter : *mailbox_) letter.run();
    EXPECT_EQ(sent_, received_);
    EXPECT_EQ(balance_, static_cast<int>(coins_.size()));
    EXPECT_EQ(treasury_.use_count(), static_cast<int>(notes_.size()) + 1);
    EXPECT_EQ(permits_.availablePermits(), 2);
    for (const std::string& text : accounts_.values()) deposits_.add(-std::ssize(text));
    EXPECT_TRUE(deposits_.sum() == 0 && traded_.sum() == 0);
    EXPECT_TRUE(phaser_.getRegisteredParties() == 0 && stamps_.tryWriteLock() != 0);
    EXPECT_FALSE(lock_.isLocked() || readWrite_.isWriteLocked() ||
                 readWrite_.getReadLockCount() > 0);
  }

  std::array<Entry, 3 * std::size_t{ACTIONS}> entries_;
  std::atomic<int> tasks_{0};
  const std::shared_ptr<BlockingQueue<Runnable>> mailbox_ = anyQueue();
  std::atomic<int> sent_{0};
  std::atomic<int> received_{0};
  ConcurrentLinkedQueue<std::unique_ptr<int>> coins_;
  std::atomic<int> balance_{0};
  const std::shared_ptr<int> treasury_ = std::make_shared<int>(0);
  ConcurrentLinkedQueue<std::shared_ptr<int>> notes_;
  Semaphore permits_{2, below(2) == 0};
  ReentrantReadWriteLock readWrite_{below(2) == 0};
  int written_ = 0;
  int copy_ = 0;
  ReentrantLock lock_{below(2) == 0};
  const Condition changed_ = lock_.newCondition();
  CyclicBarrier barrier_{2};
  CountDownLatch latch_{4};
  StampedLock stamps_;
  std::atomic<int> debit_{0};
  std::atomic<int> credit_{0};
  Exchanger<std::unique_ptr<int>> market_;
  LongAdder traded_;
  struct Endless : Phaser {
    bool onAdvance(int /*phase*/, int /*parties*/) override { return false; }
  } phaser_;
  ConcurrentHashMap<int, std::string> accounts_;
  LongAdder deposits_;
  CopyOnWriteArrayList<std::shared_ptr<int>> listeners_;
  CompletableFuture<int> firstOfAll_;
  ForkJoinPool forks_ = hastyPool(1 + below(3), below(2) == 0);
  ThreadPoolExecutor pool_{below(3), 4, 100us, anyQueue()};
  ScheduledThreadPoolExecutor timer_{below(3)};
};

int soakSeconds() {
  const char* setting = std::getenv("JUC_SOAK_SECONDS");  // NOLINT(concurrency-mt-unsafe)
  return setting != nullptr ? std::stoi(setting) : 1;
}

TEST(Soak, TasksElementsAndPermitsAreConserved) {
  const auto end = std::chrono::steady_clock::now() + 1s * soakSeconds();
  std::int64_t rounds = 0;
  std::int64_t tasks = 0;
  for (; std::chrono::steady_clock::now() < end && !HasFailure(); ++rounds) tasks += Round().run();
  std::printf("%ld rounds, %ld tasks\n", rounds, tasks);
}

// JDK-8351933: after 32,767 retirements a count overflowed, and the pool ran nothing more.
TEST(Soak, AForkJoinPoolOutlivesItsWorkers) {
  ForkJoinPool pool = hastyPool(2, false);
  const int retirements = std::min(100'000, 200 * soakSeconds());
  for (int round = 0; round < retirements; ++round) {
    ASSERT_EQ(pool.submit([round] { return round; }).get(LONG), round);
    AWAIT(pool.getPoolSize() == 0 && pool.getActiveThreadCount() == 0);
  }
  std::printf("%d retirements\n", retirements);
}

}  // namespace
}  // namespace juc::testing
