// A solution to exercises/lock.cc.

#include "exercises/interfaces.h"
#include "exercises/pieces.h"

namespace workshop {

class MyLock : public Lock {
 public:
  /// Takes the lock if it is free, and says whether it did. It never waits.
  bool tryLock() override { return state_.compareAndSet(0, 1); }

  /// Takes the lock, and parks for as long as it must wait.
  void lock() override {
    if (tryLock()) return;
    Thread me = Thread::currentThread();
    waiters_.add(me);
    while (!tryLock()) LockSupport::park();
    waiters_.remove(me);
  }

  /// Frees the lock. Only the thread that holds the lock calls this.
  void unlock() override {
    state_.set(0);
    LockSupport::unpark(waiters_.peek());
  }

 private:
  AtomicInteger state_{"state", 0};  // 0 is free, and 1 is held.
  ThreadQueue waiters_{"waiters"};
};

std::unique_ptr<Lock> newLock() { return std::make_unique<MyLock>(); }

}  // namespace workshop
