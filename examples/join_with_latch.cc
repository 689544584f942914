// Waits for a batch of pool tasks with a latch, and leaves the pool running.

#include <array>
#include <iostream>
#include <numeric>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/executors.h"

int main() {
  const auto pool = juc::Executors::newFixedThreadPool(3);
  std::array<int, 10> squares{};
  juc::CountDownLatch done(squares.size());
  for (int index = 0; index < 10; ++index) {
    pool->execute([&, index] {
      squares[index] = index * index;
      done.countDown();
    });
  }
  done.await();  // Also makes every task's write visible.
  std::cout << "the squares add up to " << std::accumulate(squares.begin(), squares.end(), 0)
            << "\n";
}

// Output:
// the squares add up to 285
