// Uses everything but the executors, for flags.py to build with unusual flags. Each call of
// `toString` makes the library look at a type whose vtable may have come from this file.

#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/aqs/thread_dump.h"
#include "juc/atomic/long_adder.h"
#include "juc/lock_support.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "juc/synchronizers/exchanger.h"
#include "juc/synchronizers/phaser.h"
#include "juc/synchronizers/stamped_lock.h"

namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "wrong: %s\n", what);
  std::abort();
}

template <class Exception, class Action>
void requireThrows(Action action, const char* what) {
  try {
    action();
  } catch (const Exception&) {
    return;
  }
  require(false, what);
}

struct Item {
  [[nodiscard]] static std::chrono::seconds getDelay() { return {}; }
  bool operator<(const Item& other) const { return value < other.value; }
  int value;
};

struct NoHooks : juc::AbstractQueuedSynchronizer {};

struct Failure : std::exception {};

void handOver(juc::BlockingQueue<Item>&& queue) {
  const juc::Thread producer([&] { queue.put({7}); });
  producer.start();
  require(queue.take().value == 7, "take");
  producer.join();
  queue.offer({8});
  require(!queue.toString().empty(), "a queue's toString");
}

void passThrough(juc::AbstractQueue<Item>&& queue) {
  queue.offer({7});
  require(!queue.toString().empty(), "a queue's toString");
  require(queue.poll().value_or(Item{0}).value == 7, "poll");
}

void useLock() {
  juc::ReentrantLock lock;
  juc::ReentrantLock other(/*fair=*/true);
  const juc::Condition condition = lock.newCondition();
  const juc::Thread rival([&] { const std::lock_guard guard(lock); });
  {
    const std::lock_guard guard(lock);
    require(!condition.await(std::chrono::milliseconds(1)), "await");
    require(!lock.hasWaiters(condition), "hasWaiters");
    rival.start();
    while (rival.getState() != juc::Thread::State::WAITING) juc::Thread::yield();
#ifdef LIST_THREADS
    require(NoHooks().getQueuedThreads().empty(), "getQueuedThreads");
    require(juc::ThreadDump::capture().toString().find("owned by") != std::string::npos, "dump");
#endif
  }
  rival.join();
  requireThrows<juc::IllegalArgumentException>(
      [&] { static_cast<void>(other.hasWaiters(condition)); }, "another lock's condition");
  requireThrows<juc::IllegalMonitorStateException>([&] { condition.signal(); }, "signal");
  std::puts(lock.toString().c_str());
}

void useSynchronizers() {
  juc::ReentrantReadWriteLock both;
  const std::lock_guard reading(both.readLock());
  juc::CountDownLatch latch(1);
  juc::Semaphore semaphore(1);
  juc::CyclicBarrier barrier(1, [&] { latch.countDown(); });
  barrier.await();
  latch.await();
  semaphore.acquire();
  NoHooks custom;
  requireThrows<juc::UnsupportedOperationException>([&] { custom.acquire(1); }, "no tryAcquire");
  juc::LockSupport::parkNanos(&custom, std::chrono::nanoseconds(1));
  std::puts((both.toString() + both.readLock().toString() + both.writeLock().toString() +
             latch.toString() + semaphore.toString() + custom.toString())
                .c_str());
}

void useThoseWithoutAqs() {
  juc::StampedLock lock;
  lock.asWriteLock().lock();
  struct Once : juc::Phaser {
    bool onAdvance(int /*phase*/, int /*parties*/) override { return true; }
  } phaser;
  phaser.registerParty();
  phaser.arrive();
  juc::Exchanger<int> exchanger;
  requireThrows<juc::TimeoutException>([&] { exchanger.exchange(1, std::chrono::seconds(0)); },
                                       "no partner");
  juc::LongAdder adder;
  adder.increment();
  require(phaser.isTerminated() && adder.sum() == 1, "Phaser and LongAdder");
  std::puts((lock.toString() + phaser.toString()).c_str());
}

void useThreads() {
  const juc::Runnable task = [] { throw Failure(); };
  require(task != juc::Runnable([] {}) && !task.toString().empty(), "Runnable");
  const juc::Thread thread(task);
  thread.start();
  thread.join();
}

}  // namespace

int main() {
  useLock();
  useSynchronizers();
  useThoseWithoutAqs();
  useThreads();
  handOver(juc::ArrayBlockingQueue<Item>(1));
  handOver(juc::DelayQueue<Item>());
  handOver(juc::LinkedBlockingDeque<Item>());
  handOver(juc::LinkedBlockingQueue<Item>());
  handOver(juc::LinkedTransferQueue<Item>());
  handOver(juc::PriorityBlockingQueue<Item>());
  handOver(juc::SynchronousQueue<Item>());
  passThrough(juc::ConcurrentLinkedQueue<Item>());
}
