// A tour of one pool's life. Every figure is read from the pool.

#include <atomic>
#include <chrono>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/queues/array_blocking_queue.h"

using namespace std::chrono_literals;

namespace {

template <class Condition>
void waitUntil(Condition condition) {
  while (!condition()) juc::Thread::sleep(1ms);
}

void show(const std::string& step, const juc::ThreadPoolExecutor& pool) {
  const char* state = pool.isShutdown() ? "SHUTDOWN" : "RUNNING";
  if (pool.isTerminated()) state = "TERMINATED";
  std::printf("%-58s %-10s %7d %6d %6zu %4d\n", step.c_str(), state, pool.getPoolSize(),
              pool.getActiveCount(), pool.getQueue().size(),
              static_cast<int>(pool.getCompletedTaskCount()));
}

}  // namespace

int main() {
  juc::CountDownLatch release(1);
  juc::CountDownLatch releaseLast(1);
  juc::CountDownLatch reported(1);
  std::atomic<int> started{0};
  std::string casualty;
  juc::Thread::setDefaultUncaughtExceptionHandler([&](const juc::Thread& thread, const auto&) {
    casualty = thread.getName();
    reported.countDown();
  });
  const auto blockOn = [&](juc::CountDownLatch& latch) {
    return [&] {
      ++started;
      latch.await();
    };
  };

  juc::ThreadPoolExecutor pool(2, 4, 1h,
                               std::make_shared<juc::ArrayBlockingQueue<juc::Runnable>>(2));
  std::printf("%-58s %-10s workers active queued done\n", "step", "state");
  show("a new pool: core 2, maximum 4, a queue of 2", pool);

  for (int task = 1; task <= 7; ++task) {
    const int workers = pool.getPoolSize();
    std::string outcome;
    try {
      pool.execute(blockOn(release));
      outcome = workers < pool.getCorePoolSize() ? " starts a core worker"
                                                 : " finds the queue full: the pool grows";
      if (pool.getPoolSize() == workers) outcome = " waits in the queue";
    } catch (const juc::RejectedExecutionException&) {
      outcome = " is rejected: workers and queue are full";
    }
    waitUntil([&] { return started == pool.getPoolSize(); });
    show("task " + std::to_string(task) + outcome, pool);
  }

  release.countDown();
  waitUntil([&] { return pool.getCompletedTaskCount() == 6 && pool.getActiveCount() == 0; });
  show("the tasks finish, and the queue drains", pool);

  pool.execute([] { throw std::runtime_error("boom"); });
  reported.await();
  waitUntil([&] { return pool.getActiveCount() == 0; });
  show("a task throws: " + casualty + " dies and is replaced", pool);

  pool.setKeepAliveTime(10ms);
  waitUntil([&] { return pool.getPoolSize() == pool.getCorePoolSize(); });
  show("keep-alive falls to 10 ms: the extra workers leave", pool);

  pool.execute(blockOn(releaseLast));
  waitUntil([&] { return started == 7; });
  pool.shutdown();
  waitUntil([&] { return pool.getPoolSize() == 1; });
  show("shutdown with one task running: the idle worker leaves", pool);

  releaseLast.countDown();
  pool.close();
  show("that task finishes", pool);
  std::puts("\nNext: read execute() in executors/thread_pool_executor.cc.");
}
