// The program that debugger.py stops and prints. Each object is brought to a known state, and each
// thread is seen to be parked before the next one starts.

#include <array>
#include <chrono>
#include <cstdlib>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/executors/executors.h"
#include "juc/executors/future_task.h"
#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/executors/thread_pool_executor.h"
#include "juc/lock_support.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "juc/thread.h"

using namespace std::chrono_literals;

struct Gate : juc::AbstractQueuedSynchronizer {
  Gate() { setState(7); }
  int tryAcquireShared(int /*unused*/) override { return -1; }
  int number = 3;
};

struct Alarm {
  [[nodiscard]] std::chrono::hours getDelay() const { return std::chrono::hours(hours); }
  int hours;
};

/// Its move may throw, so queues and futures keep it on the heap.
struct Fragile {
  explicit Fragile(int initial) : value(initial) {}
  Fragile(const Fragile& other) : value(other.value) {}  // NOLINT(modernize-use-equals-default)
  int value;
};

struct Point {
  int x;
  int y;
};

/// It cannot be copied, so a producer that waits lends it. Its alignment leaves a gap after a node.
struct alignas(64) Ticket {
  explicit Ticket(int initial) : seat(initial) {}
  Ticket(Ticket&&) = default;
  int seat;
};

struct Chore {
  void operator()() const {}
};

namespace {

struct Secret {
  long code;
};

void parkForEver() {
  while (true) juc::LockSupport::park();
}

void await(const std::function<bool()>& holds) {
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline) std::abort();
    juc::Thread::yield();
  }
}

juc::Thread blocked(const std::string& name, juc::Runnable body) {
  const juc::Thread thread(std::move(body), name);
  thread.start();
  await([&] { return thread.getState() == juc::Thread::State::WAITING; });
  return thread;
}

/// Leaves behind whatever a wait that is given up leaves.
void interrupted(const std::function<void()>& wait, const std::function<void()>& meanwhile) {
  const juc::Thread thread = blocked("quitter", [&] {
    try {
      wait();
    } catch (const juc::InterruptedException&) {
      return;
    }
  });
  meanwhile();
  thread.interrupt();
  thread.join();
}

}  // namespace

struct Locks {
  Locks() {
    lock.lock();
    lock.lock();
    blocked("first", [this] { lock.lock(); });
    interrupted([this] { lock.lockInterruptibly(); },
                [this] { blocked("second", [this] { lock.lock(); }); });
    for (const char* name : {"early", "late"}) {
      blocked(name, [this] {
        fair.lock();
        condition.await();
      });
    }
    read.readLock().lock();
    blocked("reader", [this] {
      read.readLock().lock();
      read.readLock().lock();
      parkForEver();
    });
    blocked("writer", [this] { read.writeLock().lock(); });
    written.writeLock().lock();
    blocked("viewer", [this] { written.readLock().lock(); });
    blocked("greedy", [this] { semaphore.acquire(5); });
    blocked("joiner", [this] { latch.await(); });
    blocked("visitor", [this] { gate.acquireShared(1); });
    blocked("punctual", [this] { barrier.await(); });
    blocked("actor", [this] { tripping.await(); });
    interrupted([this] { broken.await(); }, [] {});
  }

  juc::ReentrantLock lock;
  juc::Lock& base = lock;
  juc::ReentrantLock fair{true};
  juc::Condition condition = fair.newCondition();
  juc::Condition quiet = fair.newCondition();
  juc::ReentrantReadWriteLock read;
  juc::ReentrantReadWriteLock written;
  juc::Semaphore semaphore{2};
  juc::CountDownLatch latch{3};
  juc::CyclicBarrier barrier{3};
  juc::CyclicBarrier tripping{1, parkForEver};
  juc::CyclicBarrier broken{2};
  Gate gate;
};

struct Queues {
  Queues() {
    for (const int element : {1, 2, 3}) array.put(element);
    static_cast<void>(array.take());
    array.put(4);
    blocked("producer", [this] { array.put(5); });
    for (const char* element : {"a", "b"}) linked.put(element);
    blocked("consumer", [this] { static_cast<void>(drained.take()); });
    boxed.put(Fragile(8));
    deque.putLast(2);
    deque.putFirst(1);
    for (const int element : {3, 2, 1}) priority.put(element);
    for (const int hours : {2, 1}) delay.put({hours});
    for (const int element : {1, 2}) transfer.put(element);
    static_cast<void>(transfer.take());
    blocked("courier", [this] { transfer.transfer(3); });
    blocked("hungry", [this] { static_cast<void>(wanted.take()); });
    secrets.put({9});
    lent.put(std::make_unique<int>(1));
    blocked("lender", [this] { lent.transfer(std::make_unique<int>(2)); });
    tickets.put(Ticket(1));
    interrupted([this] { tickets.transfer(Ticket(0)); },
                [this] { blocked("usher", [this] { tickets.transfer(Ticket(2)); }); });
    glass.put(Fragile(1));
    blocked("glazier", [this] { glass.transfer(Fragile(2)); });
    blocked("hauler", [this] { bulky.transfer({}); });
    concurrent.addAll({"a", "b", "c", "d"});
    static_cast<void>(concurrent.poll());
    concurrent.remove("c");
    aligned.offer(Ticket(5));
    for (juc::SynchronousQueue<int>* queue : {&stack, &line}) {
      blocked("one", [queue] { queue->put(1); });
      interrupted([queue] { queue->put(0); },
                  [queue] { blocked("two", [queue] { queue->put(2); }); });
    }
    blocked("receiver", [this] { static_cast<void>(asked.take()); });
  }

  juc::ArrayBlockingQueue<int> array{3};
  juc::LinkedBlockingQueue<std::string> linked;
  juc::LinkedBlockingQueue<int> drained{4};
  juc::LinkedBlockingQueue<Fragile> boxed;
  juc::LinkedBlockingDeque<int> deque;
  juc::PriorityBlockingQueue<int> priority;
  juc::DelayQueue<Alarm> delay;
  juc::LinkedTransferQueue<int> transfer;
  juc::LinkedTransferQueue<int> wanted;
  juc::LinkedTransferQueue<Secret> secrets;
  juc::LinkedTransferQueue<std::unique_ptr<int>> lent;
  juc::LinkedTransferQueue<Ticket> tickets;
  juc::LinkedTransferQueue<Fragile> glass;
  juc::LinkedTransferQueue<std::array<char, 4096>> bulky;
  juc::ConcurrentLinkedQueue<std::string> concurrent;
  juc::AbstractQueue<std::string>& base = concurrent;
  juc::ConcurrentLinkedQueue<Ticket> aligned;
  juc::ConcurrentLinkedQueue<int> vacant;
  juc::SynchronousQueue<int> stack;
  juc::SynchronousQueue<int> line{true};
  juc::SynchronousQueue<int> asked{true};
};

struct Tasks {
  Tasks() {
    pool.setThreadFactory([](juc::Runnable body) { return juc::Thread(std::move(body), "hand"); });
    answer = pool.submit([] { return 42; });
    await([this] { return answer.isDone(); });
    failed = pool.submit([]() -> int { throw std::runtime_error("boom"); });
    juc::CountDownLatch started(1);
    running = pool.submit([&] {
      started.countDown();
      parkForEver();
    });
    started.await();
    blocked("patient", [this] { running.get(); });
    pool.execute(chore);
    cancelled = pool.submit([] { return 0; });
    cancelled.cancel(false);
    pool.shutdown();
    text.run();
    point.run();
    fragile.run();
    large.run();
    static_cast<void>(timers.scheduleAtFixedRate(chore, 1h, 1s));
  }

  juc::ThreadPoolExecutor pool{1, 2, 1s,
                               std::make_shared<juc::ArrayBlockingQueue<juc::Runnable>>(4)};
  juc::ScheduledThreadPoolExecutor timers{1};
  std::shared_ptr<juc::ExecutorService> single = juc::Executors::newSingleThreadExecutor();
  juc::Future<int> answer, failed, cancelled, none;
  juc::Future<void> running;
  juc::FutureTask<std::string> text{[] { return std::string("done"); }};
  juc::FutureTask<Point> point{[] { return Point{1, 2}; }};
  juc::FutureTask<Fragile> fragile{[] { return Fragile(6); }};
  juc::FutureTask<std::array<long, 6>> large{[] { return std::array<long, 6>{1, 2, 3, 4, 5, 6}; }};
  juc::Runnable chore = Chore();
  juc::Runnable nothing;
  juc::Thread parked = blocked("idler", parkForEver);
  juc::Thread nobody;
};

Locks* locks;
Queues* queues;
Tasks* tasks;

int main() {
  juc::Thread::currentThread().setName("main");
  locks = new Locks;
  queues = new Queues;
  tasks = new Tasks;
  std::_Exit(0);  // gdb stops here, inside the C library.
}
