// The workloads on the port.

#include <deque>
#include <memory>

#include "benchmarks/forks.h"
#include "benchmarks/maps.h"
#include "benchmarks/pools.h"
#include "juc/aqs/count_down_latch.h"
#include "juc/atomic/long_adder.h"
#include "juc/collections/concurrent_hash_map.h"
#include "juc/executors/completable_future.h"
#include "juc/executors/executors.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "juc/synchronizers/exchanger.h"
#include "juc/synchronizers/phaser.h"
#include "juc/synchronizers/stamped_lock.h"

namespace juc::benchmarks {
namespace {

using namespace std::chrono_literals;

/// Each pair of threads wakes each other in turn, through a row of latches.
double wakeThroughLatches(int operations, int pairs) {
  std::deque<CountDownLatch> latches;
  for (int count = 0; count < operations; ++count) latches.emplace_back(1);
  const int each = operations / pairs;
  return timeThreads(2 * pairs, operations, [&](int index) {
    for (int turn = 0; turn < each; ++turn) {
      CountDownLatch& latch = latches[index / 2 * each + turn];
      turn % 2 == index % 2 ? latch.countDown() : latch.await();
    }
  });
}

struct FixedPool {
  explicit FixedPool(int workers) : pool(Executors::newFixedThreadPool(workers)) {
    pool->prestartAllCoreThreads();
  }
  void execute(Runnable task) const { pool->execute(std::move(task)); }

  const std::unique_ptr<ThreadPoolExecutor> pool;
};

double executeEmptyTasks(int operations, int submitters) {
  const auto pool = Executors::newFixedThreadPool(std::max(submitters, 2));
  pool->prestartAllCoreThreads();
  std::latch submitted(submitters);
  return timeThreads(submitters, operations, [&](int index) {
    for (int left = operations / submitters; left > 0; --left) pool->execute([] {});
    submitted.arrive_and_wait();
    if (index == 0) pool->close();
  });
}

double submitThenGet(int operations, int submitters) {
  const auto pool = Executors::newFixedThreadPool(std::max(submitters, 2));
  pool->prestartAllCoreThreads();
  return timeThreads(submitters, operations, [&](int) {
    for (int left = operations / submitters; left > 0; --left)
      require(pool->submit([] { return 1; }).get() == 1);
  });
}

struct JucForks {
  explicit JucForks(int workers) : pool(workers) {}

  template <class Body>
  long invoke(Body body) {
    return pool.invoke(ForkJoinTask<>::adapt(body));
  }

  template <class Left, class Right>
  static long both(Left left, Right right) {
    const auto forked = ForkJoinTask<>::adapt(left);
    forked->fork();
    const long own = right();
    return own + forked->join();
  }

  ForkJoinPool pool;
};

/// Builds chains of 100 stages, and then completes each.
double chainStages(int operations, int threads) {
  return timeThreads(threads, operations, [&](int) {
    for (int left = operations / threads / 100; left > 0; --left) {
      const CompletableFuture<int> first;
      CompletableFuture<int> last = first;
      for (int count = 0; count < 100; ++count)
        last = last.thenApply([](int value) { return value + 1; });
      first.complete(left);
      require(last.join() == left + 100);
    }
  });
}

double supplyThenJoin(int operations, int workers) {
  ForkJoinPool pool(workers);
  return timeThreads(1, operations, [&](int) {
    for (int left = operations; left > 0; --left) {
      require(CompletableFuture<>::supplyAsync([left] { return left; }, pool)
                  .thenApply([](int value) { return value + 1; })
                  .join() == left + 1);
    }
  });
}

double scheduleAndCancel(int operations, int threads) {
  ScheduledThreadPoolExecutor timer(1);
  timer.setRemoveOnCancelPolicy(true);
  return timeThreads(threads, operations, [&](int) {
    std::vector<ScheduledFuture<void>> futures(operations / threads);
    for (std::size_t index = 0; index < futures.size(); ++index) {
      futures[index] = timer.schedule([] {}, 1h + 1ms * (index * 7919 % 100'003));
    }
    for (const ScheduledFuture<void>& future : futures) future.cancel(false);
  });
}

/// Timers that are due within a millisecond, from scheduling the first until the last has run.
double scheduleAndFire(int operations, int threads) {
  ScheduledThreadPoolExecutor timer(1);
  CountDownLatch fired(operations / threads * threads);
  return timeThreads(threads, operations, [&](int) {
    for (int index = 0; index < operations / threads; ++index) {
      timer.schedule([&] { fired.countDown(); }, 1us * (index * std::int64_t{7919} % 1009));
    }
    fired.await();
  });
}

/// How late `threads` tasks with a period of 1 ms start, on as many workers.
template <int PERCENTILE>
double lateness(int operations, int threads) {
  const int each = operations / threads;
  std::vector<double> late(static_cast<std::size_t>(each) * threads);
  CountDownLatch done(threads);
  {
    ScheduledThreadPoolExecutor timer(threads);
    timer.prestartAllCoreThreads();
    for (int task = 0; task < threads; ++task) {
      timer.scheduleAtFixedRate(
          [&, task, first = Clock::now() + 1ms, run = 0]() mutable {
            if (run == each) return;
            late[task * each + run] = static_cast<double>((Clock::now() - first - 1ms * run) / 1ns);
            if (++run == each) done.countDown();
          },
          1ms, 1ms);
    }
    done.await();
  }
  std::ranges::sort(late);
  return late[late.size() * PERCENTILE / 100];
}

/// Fills a queue with `operations` elements, and then empties it.
template <class Queue>
double fillThenEmpty(int operations, int /*threads*/) {
  Queue queue;
  return timeThreads(1, operations, [&](int) {
    for (std::int64_t count = 0; count < operations; ++count)
      queue.put(Ticket{static_cast<int>(count * 7919 % 100'003)});
    for (int count = 0; count < operations; ++count) queue.take();
  });
}

/// Runs `measure` while `count` threads are parked on a latch, which it may open.
double withWaiters(int count,
                   const std::function<double(CountDownLatch&, std::vector<Thread>&)>& measure) {
  CountDownLatch latch(1);
  std::vector<Thread> waiters(count);
  for (Thread& waiter : waiters) {
    waiter = Thread([&] { latch.await(); });
    waiter.start();
    while (waiter.getState() != Thread::State::WAITING) Thread::yield();
  }
  const double time = measure(latch, waiters);
  latch.countDown();
  for (const Thread& waiter : waiters) waiter.join();
  return time;
}

double wakeWaiters(int operations, int /*threads*/) {
  return withWaiters(operations, [&](CountDownLatch& latch, const std::vector<Thread>& waiters) {
    return timeThreads(1, operations, [&](int) {
      latch.countDown();
      for (const Thread& waiter : waiters) waiter.join();
    });
  });
}

double createAndDestroy(int operations, int liveThreads) {
  return withWaiters(liveThreads, [&](CountDownLatch&, const std::vector<Thread>&) {
    return timeThreads(1, operations, [&](int) {
      for (int count = 0; count < operations; ++count) {
        ReentrantLock lock;
        CountDownLatch latch(1);
        benchmark::DoNotOptimize(&lock);
        benchmark::DoNotOptimize(&latch);
      }
    });
  });
}

template <class Key>
struct JucMap {
  [[nodiscard]] int get(const Key& key) const { return map.getOrDefault(key, -1); }
  void put(const Key& key, int value) { map.put(key, value); }
  void remove(const Key& key) { map.remove(key); }

  ConcurrentHashMap<Key, int> map;
};

double addToAdder(int operations, int threads) {
  LongAdder adder;
  const double time = timeThreads(threads, operations, [&](int) {
    for (int left = operations / threads; left > 0; --left) adder.increment();
  });
  require(adder.sum() == operations - operations % threads);
  return time;
}

template <bool OPTIMISTIC>
double readUnderStamp(int operations, int threads) {
  std::pair<StampedLock, std::atomic<int>> shared;
  shared.second = 1;
  return timeThreads(threads, operations, [&](int) {
    auto& [lock, guarded] = shared;  // Or each fence would make the loop read its captures again.
    int sum = 0;
    for (int left = operations / threads; left > 0; --left) {
      const StampedLock::Stamp stamp = OPTIMISTIC ? lock.tryOptimisticRead() : lock.readLock();
      sum += guarded.load(std::memory_order_relaxed);
      OPTIMISTIC ? require(lock.validate(stamp)) : lock.unlockRead(stamp);
    }
    require(sum == operations / threads);
  });
}

double passPhases(int operations, int threads) {
  Phaser phaser(threads);
  return timeThreads(threads, operations, [&](int) {
    for (int left = operations; left > 0; --left) phaser.arriveAndAwaitAdvance();
  });
}

double exchange(int operations, int /*threads*/) {
  Exchanger<int> exchanger;
  return timeThreads(2, operations, [&](int index) {
    int value = index;
    for (int left = operations; left > 0; --left) value = exchanger.exchange(value);
    require(value == (index + operations) % 2);
  });
}

}  // namespace
}  // namespace juc::benchmarks

int main(int argc, char** argv) {
  using namespace juc;
  using namespace juc::benchmarks;
  const Workloads workloads{{"lock", lockAndUnlock<ReentrantLock>},
                            {"fair_lock", lockAndUnlock<ReentrantLock, true>},
                            {"array", putAndTake<ArrayBlockingQueue<Ticket>, 1024>},
                            {"linked", putAndTake<LinkedBlockingQueue<Ticket>, 1024>},
                            {"synchronous", putAndTake<SynchronousQueue<Ticket>>},
                            {"priority", putAndTake<PriorityBlockingQueue<Ticket>>},
                            {"delay", putAndTake<DelayQueue<Ticket>>},
                            {"transfer", putAndTake<LinkedTransferQueue<Ticket>>},
                            {"concurrent", offerAndPoll<ConcurrentLinkedQueue<Ticket>>},
                            {"latch", wakeThroughLatches},
                            {"execute", executeEmptyTasks},
                            {"submit_get", submitThenGet},
                            {"fib", fib<JucForks>},
                            {"queens", queens<JucForks>},
                            {"sum", sum<JucForks>},
                            {"chain", chainStages},
                            {"supply_join", supplyThenJoin},
                            {"timers", scheduleAndCancel},
                            {"timers_fire", scheduleAndFire},
                            {"lateness_median", lateness<50>},
                            {"lateness_p99", lateness<99>},
                            {"long_linked", fillThenEmpty<LinkedBlockingQueue<Ticket>>},
                            {"long_priority", fillThenEmpty<PriorityBlockingQueue<Ticket>>},
                            {"waiters", wakeWaiters},
                            {"create", createAndDestroy},
                            {"adder", addToAdder},
                            {"read_lock", readUnderStamp<false>},
                            {"optimistic", readUnderStamp<true>},
                            {"phaser", passPhases},
                            {"exchanger", exchange}};
  return run(withMapWorkloads<JucMap>("", withPoolWorkloads<FixedPool>("", workloads)), argc, argv);
}
