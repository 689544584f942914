#include <memory>

#include <gtest/gtest.h>

#include "exercises/checks/stage.h"
#include "exercises/interfaces.h"

namespace workshop {
namespace {

/// The reader's lock, and who holds it.
class WatchedLock {
 public:
  bool tryLock() {
    note("calls tryLock");
    const bool taken = lock_->tryLock();
    if (taken) enter();
    return taken;
  }

  void lock() {
    note("calls lock");
    lock_->lock();
    enter();
  }

  void unlock() {
    mayBePreempted();
    owner_.clear();
    note("calls unlock");
    lock_->unlock();
  }

  void lockAndUnlock() {
    lock();
    unlock();
  }

 private:
  void enter() {
    note("has the lock");
    require(owner_.empty(), me() + " has got the lock while " + owner_ + " holds it.");
    owner_ = me();
  }

  std::unique_ptr<Lock> lock_ = newLock();
  std::string owner_;
};

constexpr const char* LOST_WAKE_UP = "The lock is free, and nobody is left to call unpark.";

TEST(Lock, Stage1TryLockAdmitsOneThread) {
  check([] {
    WatchedLock lock;
    start("A", [&] {
      require(lock.tryLock(), "tryLock must succeed on a new lock.");
      lock.tryLock();
      lock.unlock();
      require(lock.tryLock(), "tryLock must succeed after unlock.");
    });
    finish("Neither tryLock nor unlock may wait.");
  });
  check([] {
    WatchedLock lock;
    int winners = 0;
    for (const char* name : {"A", "B"}) {
      start(name, [&] {
        if (lock.tryLock()) ++winners;
      });
    }
    finish("tryLock may not wait.");
    require(winners == 1, "One of two threads must get a free lock.");
  });
}

TEST(Lock, Stage2AWaiterParksAndIsWoken) {
  check([] {
    WatchedLock lock;
    Gate gate;
    start("A", [&] {
      lock.lock();
      gate.pass();
      lock.unlock();
    });
    settle();
    start("B", [&] { lock.lockAndUnlock(); });
    settle();
    gate.open();
    finish(LOST_WAKE_UP);
  });
}

TEST(Lock, Stage3NoWakeUpIsLost) {
  check([] {
    WatchedLock lock;
    for (const char* name : {"A", "B"}) start(name, [&] { lock.lockAndUnlock(); });
    finish(LOST_WAKE_UP);
  });
}

TEST(Lock, Stage4AWokenThreadMayFindTheLockTaken) {
  check([] {
    WatchedLock lock;
    start("A", [&] {
      lock.lockAndUnlock();
      lock.lockAndUnlock();
    });
    start("B", [&] { lock.lockAndUnlock(); });
    finish(LOST_WAKE_UP);
  });
  check(
      [] {
        WatchedLock lock;
        for (const char* name : {"A", "B", "C"}) start(name, [&] { lock.lockAndUnlock(); });
        finish(LOST_WAKE_UP);
      },
      WakeUps::ALSO_SPURIOUS);
}

}  // namespace
}  // namespace workshop
