// One busy worker, a queue of two, and three more tasks: what each policy does with task 3.

#include <chrono>
#include <iostream>
#include <memory>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/queues/array_blocking_queue.h"

using namespace std::chrono_literals;
using Pool = juc::ThreadPoolExecutor;

void saturate(const char* name, const juc::RejectedExecutionHandler& policy) {
  std::cout << name << ":";
  juc::CountDownLatch release(1);
  Pool pool(1, 1, 0s, std::make_shared<juc::ArrayBlockingQueue<juc::Runnable>>(2), policy);
  pool.execute([&] { release.await(); });
  try {
    for (int task = 1; task <= 3; ++task) pool.execute([task] { std::cout << " " << task; });
  } catch (const juc::RejectedExecutionException&) {
    std::cout << " (threw)";
  }
  release.countDown();
  pool.close();
  std::cout << "\n";
}

int main() {
  saturate("AbortPolicy", Pool::AbortPolicy{});
  saturate("CallerRunsPolicy", Pool::CallerRunsPolicy{});
  saturate("DiscardPolicy", Pool::DiscardPolicy{});
  saturate("DiscardOldestPolicy", Pool::DiscardOldestPolicy{});
}

// Output:
// AbortPolicy: (threw) 1 2
// CallerRunsPolicy: 3 1 2
// DiscardPolicy: 1 2
// DiscardOldestPolicy: 2 3
