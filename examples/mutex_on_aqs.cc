// A mutex of your own. You say what the state means; AQS does the queueing and parking.

#include <iostream>
#include <mutex>
#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/thread.h"

class Mutex : private juc::AbstractQueuedSynchronizer {
 public:
  void lock() { acquire(1); }
  void unlock() { release(1); }

 private:
  bool tryAcquire(int /*unused*/) override {
    if (!compareAndSetState(0, 1)) return false;
    setOwnedByCurrentThread();
    return true;
  }

  bool tryRelease(int /*unused*/) override {
    if (!isOwnedByCurrentThread()) throw juc::IllegalMonitorStateException("not the owner");
    clearExclusiveOwnerThread();
    setState(0);  // Last: from here on the mutex may be another thread's, or gone.
    return true;
  }
};

int main() {
  Mutex mutex;
  int count = 0;
  std::vector<juc::Thread> threads(4);
  for (juc::Thread& thread : threads) {
    thread = juc::Thread([&] {
      for (int round = 0; round < 10'000; ++round) {
        const std::lock_guard guard(mutex);
        ++count;
      }
    });
    thread.start();
  }
  for (const juc::Thread& thread : threads) thread.join();
  std::cout << "4 threads counted to " << count << "\n";
}

// Output:
// 4 threads counted to 40000
