// Initial delay 5, period 2, each run takes 1: a fixed rate beside a fixed delay.

#include <chrono>
#include <iostream>
#include <ratio>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/scheduled_thread_pool_executor.h"

using Clock = std::chrono::steady_clock;
using Ticks = std::chrono::duration<int, std::ratio<1, 20>>;

void show(const char* name, bool fixedRate) {
  std::cout << name << " starts at";
  juc::CountDownLatch runs(3);
  const Clock::time_point start = Clock::now();
  const auto task = [&] {
    if (runs.getCount() > 0) std::cout << " " << (Clock::now() - start) / Ticks(1) << std::flush;
    juc::Thread::sleep(Ticks(1));
    runs.countDown();
  };
  juc::ScheduledThreadPoolExecutor timer(1);
  fixedRate ? timer.scheduleAtFixedRate(task, Ticks(5), Ticks(2))
            : timer.scheduleWithFixedDelay(task, Ticks(5), Ticks(2));
  runs.await();
  std::cout << "\n";
}

int main() {
  show("a fixed rate", /*fixedRate=*/true);    // 5 7 9, unless the machine is busy
  show("a fixed delay", /*fixedRate=*/false);  // 5 8 11
}

// Output:
// a fixed rate starts at * * *
// a fixed delay starts at * * *
