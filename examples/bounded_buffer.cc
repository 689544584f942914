// A bounded buffer on one lock with two conditions, so that a signal wakes the right kind of
// thread.

#include <deque>
#include <iostream>
#include <mutex>

#include "juc/aqs/reentrant_lock.h"
#include "juc/thread.h"

class BoundedBuffer {
 public:
  void put(int item) {
    const std::lock_guard guard(lock_);
    while (items_.size() == CAPACITY) notFull_.await();
    items_.push_back(item);
    notEmpty_.signal();
  }

  int take() {
    const std::lock_guard guard(lock_);
    while (items_.empty()) notEmpty_.await();
    const int item = items_.front();
    items_.pop_front();
    notFull_.signal();
    return item;
  }

 private:
  static constexpr std::size_t CAPACITY = 2;

  juc::ReentrantLock lock_;
  juc::Condition notFull_ = lock_.newCondition();
  juc::Condition notEmpty_ = lock_.newCondition();
  std::deque<int> items_;
};

int main() {
  BoundedBuffer buffer;
  const juc::Thread producer([&] {
    for (int item = 1; item <= 6; ++item) buffer.put(item * item);
  });
  producer.start();
  std::cout << "took";
  for (int count = 0; count < 6; ++count) std::cout << " " << buffer.take();
  std::cout << "\n";
  producer.join();
}

// Output:
// took 1 4 9 16 25 36
