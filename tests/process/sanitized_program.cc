// A user's program, built with a sanitizer that the library was built without. The argument names
// what it does. sanitizers_test.py says what each must report.

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <string>
#include <thread>

#include "juc/aqs/count_down_latch.h"
#include "juc/aqs/cyclic_barrier.h"
#include "juc/aqs/reentrant_read_write_lock.h"
#include "juc/aqs/semaphore.h"
#include "juc/executors/executors.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/synchronous_queue.h"

namespace {

using namespace std::chrono_literals;

constexpr int ROUNDS = 200;

/// Plain memory, which only the library's objects order.
int shared = 0;

void twice(const std::function<void()>& body) {
  const auto repeat = [&] {
    for (int round = 0; round < ROUNDS; ++round) body();
  };
  const juc::Thread other(repeat);
  other.start();
  repeat();
  other.join();
}

void useSynchronizers() {
  for (const bool fair : {false, true}) {
    juc::ReentrantLock lock(fair);
    const juc::Condition changed = lock.newCondition();
    twice([&] {
      const std::lock_guard guard(lock);
      ++shared;
      changed.signal();
      changed.awaitNanos(10us);
    });
  }
  juc::ReentrantReadWriteLock both;
  twice([&] {
    std::shared_lock reading(both);
    const int seen = shared;
    reading.unlock();
    const std::lock_guard guard(both.writeLock());
    shared = seen + 1;
  });
  juc::Semaphore permit(1);
  twice([&] {
    permit.acquire();
    ++shared;
    permit.release();
  });
  juc::CyclicBarrier barrier(2, [] { ++shared; });
  twice([&] { barrier.await(); });
}

void passThrough(juc::BlockingQueue<std::unique_ptr<int>>&& queue) {
  const std::jthread producer([&] {
    for (int round = 0; round < ROUNDS; ++round) queue.put(std::make_unique<int>(round));
  });
  for (int round = 0; round < ROUNDS; ++round) shared += *queue.take();
}

/// Each thread walks nodes that the other has made, and frees nodes that the other has read.
template <class E>
void share(juc::AbstractQueue<E>&& queue, E (*make)()) {
  std::atomic<int> sum{0};
  // Relaxed, so that counting orders nothing.
  const auto read = [&](const E& element) { sum.fetch_add(*element, std::memory_order_relaxed); };
  twice([&] {
    queue.offer(make());
    queue.offer(make());
    queue.forEach(read);
    if (const std::optional<E> element = queue.poll()) read(*element);
    queue.removeIf([](const E& element) { return *element == 1; });
  });
}

void shareLockFreeQueues() {
  const auto unique = +[] { return std::make_unique<int>(1); };
  const auto copyable = +[] { return std::make_shared<int>(1); };
  share(juc::ConcurrentLinkedQueue<std::unique_ptr<int>>(), unique);
  share(juc::ConcurrentLinkedQueue<std::shared_ptr<int>>(), copyable);
  share(juc::LinkedTransferQueue<std::unique_ptr<int>>(), unique);

  juc::ConcurrentLinkedQueue<std::unique_ptr<int>> queue;
  const std::jthread producer([&] {
    for (int round = 0; round < ROUNDS; ++round) queue.offer(unique());
  });
  for (int received = 0; received < ROUNDS; std::this_thread::yield()) {
    if (const auto element = queue.poll()) received += **element;
  }
}

void usePools() {
  const auto pool = juc::Executors::newCachedThreadPool();
  const auto timer = juc::Executors::newScheduledThreadPool(2);
  for (int round = 0; round < ROUNDS; ++round) {
    shared += pool->submit([] { return std::string(60, static_cast<char>(++shared)); }).get()[0];
    timer->schedule([] { ++shared; }, 1us).get();
    juc::CountDownLatch done(1);
    pool->execute([&] {
      ++shared;
      done.countDown();
    });
    done.await();
  }
  juc::Executors::newFixedThreadPool(1)->execute([] { ++shared; });
  ++shared;
}

void correct() {
  useSynchronizers();
  passThrough(juc::ArrayBlockingQueue<std::unique_ptr<int>>(2));
  passThrough(juc::LinkedTransferQueue<std::unique_ptr<int>>());
  passThrough(juc::SynchronousQueue<std::unique_ptr<int>>(/*fair=*/false));
  passThrough(juc::SynchronousQueue<std::unique_ptr<int>>(/*fair=*/true));
  shareLockFreeQueues();
  usePools();
}

/// Leaves nodes that only the library's links name.
void reachable() {
  static auto* const lock = new juc::ReentrantLock;
  static auto* const queue = new juc::LinkedTransferQueue<std::string>;
  static auto* const concurrent = new juc::ConcurrentLinkedQueue<std::string>;
  std::thread([] {
    const std::lock_guard guard(*lock);
    std::thread([] { shared = static_cast<int>(lock->tryLock(1ms)); }).join();
    queue->put(std::string(100, 'x'));
    shared = static_cast<int>(queue->size());
    for (int round = 0; round < ROUNDS; ++round) concurrent->offer(std::string(100, 'x'));
    for (int round = 0; round < ROUNDS / 2; ++round) concurrent->poll();
  }).join();
}

/// Two tasks write the same memory, each under a lock of its own.
void racy() {
  static std::atomic<int> arrived{0};
  const auto meet = [](int expected) {
    // Relaxed, so that meeting orders nothing.
    arrived.fetch_add(1, std::memory_order_relaxed);
    while (arrived.load(std::memory_order_relaxed) < expected) std::this_thread::yield();
  };
  const auto pool = juc::Executors::newFixedThreadPool(2);
  for (int task = 0; task < 2; ++task) {
    pool->execute([&] {
      juc::ReentrantLock own;
      meet(2);
      for (int round = 0; round < ROUNDS; ++round) {
        const std::lock_guard guard(own);
        ++shared;
      }
      meet(4);
    });
  }
}

void leaky() {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the leak is the point.
  std::thread([] { (new juc::LinkedTransferQueue<int>)->put(1); }).join();
}

}  // namespace

int main(int /*count*/, char** arguments) {
  const std::map<std::string, void (*)()> programs{
      {"correct", correct}, {"reachable", reachable}, {"racy", racy}, {"leaky", leaky}};
  programs.at(arguments[1])();
}
