#pragma once

/// @file
/// Two small synchronizers, written as a user would.

#include <functional>

#include "juc/aqs/abstract_queued_synchronizer.h"

namespace juc::testing {

/// A mutex that is not reentrant.
class Mutex : public AbstractQueuedSynchronizer {
 public:
  using AbstractQueuedSynchronizer::getExclusiveOwnerThread;
  using AbstractQueuedSynchronizer::getState;

  /// Runs at the start of each `tryAcquire`. Set it before any thread is started.
  std::function<void()> onTryAcquire = [] {};

 protected:
  bool tryAcquire(int /*unused*/) override {
    onTryAcquire();
    if (!compareAndSetState(0, 1)) return false;
    setExclusiveOwnerThread(Thread::currentThread());
    return true;
  }

  bool tryRelease(int /*unused*/) override {
    setExclusiveOwnerThread({});
    setState(0);
    return true;
  }

  [[nodiscard]] bool isHeldExclusively() const override {
    return getExclusiveOwnerThread() == Thread::currentThread();
  }
};

/// A count of permits, which can be taken in either mode.
class Permits : public AbstractQueuedSynchronizer {
 public:
  explicit Permits(bool fair = false) : fair_(fair) {}
  using AbstractQueuedSynchronizer::getState;

 protected:
  int tryAcquireShared(int wanted) override {
    while (true) {
      if (fair_ && hasQueuedPredecessors()) return -1;
      const int available = getState();
      if (available < wanted || compareAndSetState(available, available - wanted)) {
        return available - wanted;
      }
    }
  }

  bool tryReleaseShared(int given) override {
    int available = getState();
    while (!compareAndSetState(available, available + given)) available = getState();
    return true;
  }

  bool tryAcquire(int wanted) override { return tryAcquireShared(wanted) >= 0; }
  bool tryRelease(int given) override { return tryReleaseShared(given); }

 private:
  const bool fair_;
};

}  // namespace juc::testing
