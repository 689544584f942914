// A pool that times its tasks through the three hooks.

#include <atomic>
#include <chrono>
#include <iostream>
#include <memory>

#include "juc/executors/auto_closing.h"
#include "juc/queues/linked_blocking_queue.h"

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

class TimingPool : public juc::ThreadPoolExecutor {
 public:
  using ThreadPoolExecutor::ThreadPoolExecutor;

 private:
  void beforeExecute(const juc::Thread& /*thread*/, const juc::Runnable& /*task*/) override {
    started = Clock::now();
  }

  void afterExecute(const juc::Runnable& task, std::exception_ptr thrown) override {
    totalMicros_ += (Clock::now() - started) / 1us;
    // A submitted task keeps its exception in its future, so `thrown` is null.
    const auto* future = task.as<juc::RunnableFuture>();
    if (thrown || (future != nullptr && future->state() == juc::FutureState::FAILED)) ++failures_;
  }

  void terminated() override {
    std::cout << getCompletedTaskCount() << " tasks, " << failures_ << " failed, "
              << totalMicros_ / 1000 << " ms in all\n";
  }

  static inline thread_local Clock::time_point started;
  std::atomic<std::int64_t> totalMicros_{0};
  std::atomic<int> failures_{0};
};

int main() {
  // AutoClosing stops the workers while TimingPool's members are still alive.
  juc::AutoClosing<TimingPool> pool(1, 1, 0s,
                                    std::make_shared<juc::LinkedBlockingQueue<juc::Runnable>>());
  for (int task = 0; task < 4; ++task) pool.execute([] { juc::Thread::sleep(10ms); });
  pool.submit([] { throw std::runtime_error("bad input"); });
}

// Output:
// 5 tasks, 1 failed, * ms in all
