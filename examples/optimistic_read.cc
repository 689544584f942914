// An optimistic read without a data race. The fields are atomics, read and written with the relaxed
// order, and the lock supplies all the ordering.

#include <atomic>
#include <iostream>
#include <mutex>
#include <shared_mutex>
#include <thread>

#include "juc/synchronizers/stamped_lock.h"

class Account {
 public:
  void save(int amount) {
    const std::unique_lock guard(lock_.asReadWriteLock());
    checking_.store(checking_.load(RELAXED) - amount, RELAXED);
    savings_.store(savings_.load(RELAXED) + amount, RELAXED);
  }

  int total() {
    const juc::StampedLock::Stamp stamp = lock_.tryOptimisticRead();
    const int sum = checking_.load(RELAXED) + savings_.load(RELAXED);
    if (lock_.validate(stamp)) return sum;
    const std::shared_lock guard(lock_.asReadWriteLock());
    return checking_.load(RELAXED) + savings_.load(RELAXED);
  }

 private:
  static constexpr std::memory_order RELAXED = std::memory_order_relaxed;

  juc::StampedLock lock_;
  std::atomic<int> checking_{100'000};
  std::atomic<int> savings_{0};
};

int main() {
  Account account;
  const std::jthread saver([&] {
    for (int count = 0; count < 100'000; ++count) account.save(1);
  });
  int wrong = 0;
  for (int count = 0; count < 100'000; ++count) wrong += account.total() == 100'000 ? 0 : 1;
  std::cout << wrong << " wrong totals\n";
}

// Output:
// 0 wrong totals
