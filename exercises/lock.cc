// The workshop of docs/guide/02-2-workshop-lock.md. Run `bazel test //exercises:lock_test`.

#include "exercises/interfaces.h"
#include "exercises/pieces.h"

namespace workshop {

class MyLock : public Lock {
 public:
  /// Takes the lock if it is free, and says whether it did. It never waits.
  bool tryLock() override {
    // Your code goes here.
    notWrittenYet("tryLock");
  }

  /// Takes the lock, and parks for as long as it must wait.
  void lock() override {
    // Your code goes here.
    notWrittenYet("lock");
  }

  /// Frees the lock. Only the thread that holds the lock calls this.
  void unlock() override {
    // Your code goes here.
    notWrittenYet("unlock");
  }

 private:
  AtomicInteger state_{"state", 0};  // 0 is free, and 1 is held.
  ThreadQueue waiters_{"waiters"};
};

std::unique_ptr<Lock> newLock() { return std::make_unique<MyLock>(); }

}  // namespace workshop
