// Ten items go into a DelayQueue in any order, and each comes out when it expires.

#include <chrono>
#include <iostream>

#include "juc/queues/delay_queue.h"

using Clock = std::chrono::steady_clock;

struct Item {
  [[nodiscard]] Clock::duration getDelay() const { return expiry - Clock::now(); }
  bool operator<(const Item& other) const { return expiry < other.expiry; }

  int millis;
  Clock::time_point expiry;
};

int main() {
  juc::DelayQueue<Item> queue;
  const Clock::time_point start = Clock::now();
  for (const int millis : {70, 20, 100, 40, 10, 90, 30, 60, 80, 50}) {
    queue.put({millis, start + std::chrono::milliseconds(millis)});
  }
  std::cout << "expired:";
  while (!queue.isEmpty()) std::cout << " " << queue.take().millis << std::flush;
  std::cout << "\n";
}

// Output:
// expired: 10 20 30 40 50 60 70 80 90 100
