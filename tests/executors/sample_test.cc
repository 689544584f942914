// One program through the whole public surface. It pins how the API is spelled.

#include <functional>
#include <mutex>

#include <gtest/gtest.h>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/collections/concurrent_hash_map.h"
#include "juc/executors/completable_future.h"
#include "juc/executors/executors.h"
#include "juc/executors/recursive_task.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/thread.h"

TEST(Sample, CompilesAndRuns) {
  using namespace std::chrono_literals;

  juc::ThreadPoolExecutor pool(2, 4, 60s,
                               std::make_shared<juc::ArrayBlockingQueue<juc::Runnable>>(2),
                               juc::ThreadPoolExecutor::CallerRunsPolicy{});
  juc::CountDownLatch done(1);
  pool.execute([&] { done.countDown(); });
  bool reached = done.await(60s);
  juc::Future<int> answer = pool.submit([p = std::make_unique<int>(42)] { return *p; });
  int value = answer.get(60s);
  std::size_t waiting = pool.getQueue().size();
  std::vector<juc::Runnable> neverRan = pool.shutdownNow();

  auto fixed = juc::Executors::newFixedThreadPool(2);
  std::vector<std::function<int()>> calls{[] { return 1; }, [] { return 2; }};
  std::vector<juc::Future<int>> all = fixed->invokeAll(calls);

  juc::ScheduledThreadPoolExecutor timer(1);
  juc::ScheduledFuture<void> tick = timer.scheduleAtFixedRate([] {}, 0ms, 10ms);
  EXPECT_TRUE(tick.cancel(/*mayInterruptIfRunning=*/false));

  juc::ReentrantLock lock(/*fair=*/true);
  juc::Condition ready = lock.newCondition();
  {
    std::lock_guard guard(lock);
    std::chrono::nanoseconds left = ready.awaitNanos(1ms);
    EXPECT_LE(left, 0ns);
  }

  juc::Thread sleeper([] { EXPECT_THROW(juc::Thread::sleep(1h), juc::InterruptedException); },
                      "sleeper");
  sleeper.start();
  while (sleeper.getState() != juc::Thread::State::TIMED_WAITING) juc::Thread::yield();
  sleeper.interrupt();
  sleeper.join();

  EXPECT_TRUE(reached);
  EXPECT_EQ(value, 42);
  EXPECT_EQ(waiting, 0U);
  EXPECT_TRUE(neverRan.empty());
  EXPECT_EQ(all[0].get() + all[1].get(), 3);
}

TEST(Sample, ForksAndStagesCompileAndRun) {
  using namespace std::chrono_literals;

  struct Fib : juc::RecursiveTask<long> {
    explicit Fib(int index) : n(index) {}
    long compute() override {
      if (n < 2) return n;
      auto left = juc::makeTask<Fib>(n - 1);
      left->fork();
      const long right = Fib(n - 2).compute();
      return right + left->join();
    }
    int n;
  };
  juc::ForkJoinPool pool(2);
  long value = pool.invoke(juc::makeTask<Fib>(20));
  juc::Future<int> plain = pool.submit([] { return 1; });

  juc::CompletableFuture<int> source;
  juc::CompletableFuture<int> next = source.thenApplyAsync([](int v) { return v + 1; }, pool);
  auto text = next.handle([](auto&& result, std::exception_ptr error) {
    return error ? "no" : std::to_string(*result);
  });
  auto sum = juc::CompletableFuture<>::supplyAsync([] { return 2; }, pool)
                 .thenCombine(next, std::plus<int>())
                 .orTimeout(60s)
                 .exceptionally([](std::exception_ptr) { return 0; });
  source.complete(1);

  EXPECT_EQ(value, 6765);
  EXPECT_EQ(plain.get(), 1);
  EXPECT_EQ(text.join(), "2");
  EXPECT_EQ(sum.join(), 4);
}

TEST(Sample, TheMapCompilesAndRuns) {
  juc::ConcurrentHashMap<std::string, int> counts;
  std::optional<int> before = counts.put("a", 1);
  counts.merge("a", 1, std::plus<int>());
  counts.computeIfAbsent("b", [](const std::string&) { return 0; });
  EXPECT_EQ(counts.get("a"), 2);
  for (const auto& [word, count] : counts) counts.remove(word);

  EXPECT_EQ(before, std::nullopt);
  EXPECT_TRUE(counts.isEmpty());
}
