#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

struct AnyLock : Subject {
  void offerLock(const std::string& prefix, Lock& lock) {
    on(prefix + "lock/", [&] { lock.lock(); });
    on(prefix + "lockInterruptibly/", [&] { lock.lockInterruptibly(); });
    on(prefix + "tryLock/", [&] { return lock.tryLock(); });
    on(prefix + "tryLock/d", [&](const Arguments& given) { return lock.tryLock(given.time(0)); });
    on(prefix + "unlock/", [&] { lock.unlock(); });
    exclusive = &lock;
  }

  /// The last that was offered.
  Lock* exclusive = nullptr;
};

struct LockSubject : AnyLock {
  explicit LockSubject(bool fair) : lock(fair) {
    offerLock("", lock);
    on("getHoldCount/", [this] { return lock.getHoldCount(); });
    on("getQueueLength/", [this] { return lock.getQueueLength(); });
    on("hasQueuedThreads/", [this] { return lock.hasQueuedThreads(); });
    on("isFair/", [this] { return lock.isFair(); });
    on("isHeldByCurrentThread/", [this] { return lock.isHeldByCurrentThread(); });
    on("isLocked/", [this] { return lock.isLocked(); });
  }
  void report() override { reportSynchronizer(*lock.sync_, /*ownable=*/true); }

  ReentrantLock lock;
};

struct ReadWriteSubject : AnyLock {
  explicit ReadWriteSubject(bool fair) : lock(fair) {
    offerLock("readLock.", lock.readLock());
    offerLock("writeLock.", lock.writeLock());
    on("getReadHoldCount/", [this] { return lock.getReadHoldCount(); });
    on("getWriteHoldCount/", [this] { return lock.getWriteHoldCount(); });
    on("getReadLockCount/", [this] { return lock.getReadLockCount(); });
    on("getQueueLength/", [this] { return lock.getQueueLength(); });
    on("hasQueuedThreads/", [this] { return lock.hasQueuedThreads(); });
    on("isFair/", [this] { return lock.isFair(); });
    on("isWriteLocked/", [this] { return lock.isWriteLocked(); });
    on("isWriteLockedByCurrentThread/", [this] { return lock.isWriteLockedByCurrentThread(); });
  }
  void report() override {
    field("read holds", show(lock.getReadLockCount()));
    reportSynchronizer(*lock.sync_, /*ownable=*/true);
  }

  ReentrantReadWriteLock lock;
};

struct ConditionSubject : Subject {
  explicit ConditionSubject(Lock& lock) : condition(lock.newCondition()) {
    on("await/", [this] { condition.await(); });
    on("await/d", [this](const Arguments& given) { return condition.await(given.time(0)); });
    on("awaitNanos/d",
       [this](const Arguments& given) { return condition.awaitNanos(given.time(0)).count(); });
    on("awaitUninterruptibly/", [this] { condition.awaitUninterruptibly(); });
    on("signal/", [this] { condition.signal(); });
    on("signalAll/", [this] { condition.signalAll(); });
  }
  void report() override { list("waiters", waitersOf(condition)); }

  Condition condition;
};

struct LatchSubject : Subject {
  explicit LatchSubject(int count) : latch(count) {
    on("await/", [this] { latch.await(); });
    on("await/d", [this](const Arguments& given) { return latch.await(given.time(0)); });
    on("countDown/", [this] { latch.countDown(); });
    on("getCount/", [this] { return latch.getCount(); });
  }
  void report() override { reportSynchronizer(latch.sync_, /*ownable=*/false); }

  CountDownLatch latch;
};

struct SemaphoreSubject : Subject {
  SemaphoreSubject(int permits, bool fair) : semaphore(permits, fair) {
    on("acquire/", [this] { semaphore.acquire(); });
    on("acquire/i", [this](const Arguments& given) { semaphore.acquire(given.number(0)); });
    on("acquireUninterruptibly/", [this] { semaphore.acquireUninterruptibly(); });
    on("acquireUninterruptibly/i",
       [this](const Arguments& given) { semaphore.acquireUninterruptibly(given.number(0)); });
    on("tryAcquire/", [this] { return semaphore.tryAcquire(); });
    on("tryAcquire/i",
       [this](const Arguments& given) { return semaphore.tryAcquire(given.number(0)); });
    on("tryAcquire/d",
       [this](const Arguments& given) { return semaphore.tryAcquire(given.time(0)); });
    on("tryAcquire/id", [this](const Arguments& given) {
      return semaphore.tryAcquire(given.number(0), given.time(1));
    });
    on("release/", [this] { semaphore.release(); });
    on("release/i", [this](const Arguments& given) { semaphore.release(given.number(0)); });
    on("drainPermits/", [this] { return semaphore.drainPermits(); });
    on("availablePermits/", [this] { return semaphore.availablePermits(); });
    on("getQueueLength/", [this] { return semaphore.getQueueLength(); });
    on("hasQueuedThreads/", [this] { return semaphore.hasQueuedThreads(); });
    on("isFair/", [this] { return semaphore.isFair(); });
  }
  void report() override { reportSynchronizer(*semaphore.sync_, /*ownable=*/false); }

  Semaphore semaphore;
};

struct BarrierSubject : Subject {
  explicit BarrierSubject(int parties) : barrier(parties) {
    on("await/", [this] { return barrier.await(); });
    on("await/d", [this](const Arguments& given) { return barrier.await(given.time(0)); });
    on("reset/", [this] { barrier.reset(); });
    on("isBroken/", [this] { return barrier.isBroken(); });
    on("getNumberWaiting/", [this] { return barrier.getNumberWaiting(); });
    on("getParties/", [this] { return barrier.getParties(); });
  }
  void report() override {
    field("count", show(barrier.count_));
    field("broken", show(barrier.generation_ && barrier.generation_->broken));
    list("trip", waitersOf(barrier.trip_));
    reportInnerLock("lock", barrier.lock_);
  }

  CyclicBarrier barrier;
};

}  // namespace

std::unique_ptr<Subject> makeSynchronizer(World& world, const std::string& type,
                                          const Options& options) {
  const auto fair = [&] { return options.at("fair") == "true"; };
  const auto number = [&](const char* name) { return std::stoi(options.at(name)); };
  if (type == "ReentrantLock") return std::make_unique<LockSubject>(fair());
  if (type == "ReentrantReadWriteLock") return std::make_unique<ReadWriteSubject>(fair());
  if (type == "CountDownLatch") return std::make_unique<LatchSubject>(number("count"));
  if (type == "Semaphore") return std::make_unique<SemaphoreSubject>(number("permits"), fair());
  if (type == "CyclicBarrier") return std::make_unique<BarrierSubject>(number("parties"));
  if (type != "Condition") return nullptr;
  return std::make_unique<ConditionSubject>(
      *dynamic_cast<AnyLock&>(world.subject(options.at("lock"))).exclusive);
}

}  // namespace juc::lab
