// Shuts a pool down politely, and then by force.

#include <chrono>
#include <iostream>

#include "juc/executors/executors.h"

using namespace std::chrono_literals;

int main() {
  const auto pool = juc::Executors::newFixedThreadPool(1);
  const juc::Future<void> stuck = pool->submit([] { juc::Thread::sleep(1h); });
  pool->execute([] { std::cout << "this never runs\n"; });

  pool->shutdown();
  if (!pool->awaitTermination(50ms)) {
    std::cout << "still busy after the grace period\n";
    std::cout << pool->shutdownNow().size() << " task never started\n";
    if (pool->awaitTermination(1min)) std::cout << "terminated\n";
  }

  try {
    stuck.get();
  } catch (const juc::ExecutionException& failure) {
    std::cout << "the running task ended with " << failure.what() << "\n";
  }
}

// Output:
// still busy after the grace period
// 1 task never started
// terminated
// the running task ended with juc::InterruptedException: the thread was interrupted
