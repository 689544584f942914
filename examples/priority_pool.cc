// A pool that runs the most urgent task first. `submit` wraps a task in a future, which hides its
// priority from the queue, so `newTaskFor` makes a future that has one too.

#include <chrono>
#include <iostream>
#include <memory>
#include <utility>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/auto_closing.h"
#include "juc/executors/future_task.h"
#include "juc/queues/priority_blocking_queue.h"

using namespace std::chrono_literals;

struct Job {
  int operator()() const {
    std::cout << "running priority " << priority << "\n";
    return priority * 10;
  }
  int priority;
};

struct JobFuture : juc::FutureTask<> {
  JobFuture(juc::Callable job, int rank) : FutureTask(std::move(job)), priority(rank) {}
  const int priority;
};

struct MostUrgentFirst {
  static int priorityOf(const juc::Runnable& task) {
    if (const auto* job = task.as<Job>()) return job->priority;
    if (const auto* future = task.as<JobFuture>()) return future->priority;
    return 0;
  }
  bool operator()(const juc::Runnable& left, const juc::Runnable& right) const {
    return priorityOf(left) > priorityOf(right);
  }
};

class PriorityPool : public juc::ThreadPoolExecutor {
 public:
  explicit PriorityPool(int threads)
      : ThreadPoolExecutor(
            threads, threads, 0s,
            std::make_shared<juc::PriorityBlockingQueue<juc::Runnable, MostUrgentFirst>>()) {}

 private:
  std::shared_ptr<juc::RunnableFuture> newTaskFor(juc::Callable callable) override {
    const Job* job = callable.as<Job>();
    const int priority = job != nullptr ? job->priority : 0;
    return std::make_shared<JobFuture>(std::move(callable), priority);
  }
};

int main() {
  juc::CountDownLatch release(1);
  juc::AutoClosing<PriorityPool> pool(1);
  pool.execute([&] { release.await(); });  // Only tasks that have to queue are put in order.
  const juc::Future<int> least = pool.submit(Job{1});
  pool.execute(Job{3});
  pool.submit(Job{4});
  pool.execute(Job{2});
  release.countDown();
  const int result = least.get();
  std::cout << "the last result is " << result << "\n";
}

// Output:
// running priority 4
// running priority 3
// running priority 2
// running priority 1
// the last result is 10
