#include "tests/process/plugin.h"

#include <array>
#include <memory>

#include "juc/aqs/reentrant_lock.h"
#include "juc/collections/concurrent_hash_map.h"
#include "juc/executors/executors.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/linked_transfer_queue.h"

namespace juc::testing {
namespace {

constinit ReentrantLock pluginLock;

ReentrantLock& asLock(void* lock) { return *static_cast<ReentrantLock*>(lock); }

using Numbers = ConcurrentLinkedQueue<std::unique_ptr<int>>;

using Counts = ConcurrentHashMap<int, int>;

struct Crate {
  std::array<char, CRATE_SIZE> bytes{};
  std::unique_ptr<int> label = std::make_unique<int>();
};

void passCrates() {
  ConcurrentLinkedQueue<Crate> concurrent;
  LinkedTransferQueue<Crate> transfer;
  for (int crate = 0; crate < CRATES / 2 - 1; ++crate) {
    concurrent.offer(Crate());
    concurrent.poll();
    transfer.put(Crate());
    transfer.poll();
  }
  concurrent.offer(Crate());                                    // The destructor removes this one.
  transfer.tryTransfer(Crate(), std::chrono::milliseconds(1));  // This node has a waiter.
}

// The calls are qualified, since a virtual one would run the code of the copy that made the lock.
constexpr PluginApi API{
    .globalLock = &pluginLock,
    .tryLock = [](void* lock) { return asLock(lock).ReentrantLock::tryLock(); },
    .lock = [](void* lock) { asLock(lock).ReentrantLock::lock(); },
    .unlock = [](void* lock) { asLock(lock).ReentrantLock::unlock(); },
    .hasQueuedThreads = [](void* lock) { return asLock(lock).hasQueuedThreads(); },
    .globalPool = []() -> void* {
      static const std::unique_ptr<ExecutorService> pool = Executors::newFixedThreadPool(2);
      return pool.get();
    },
    .submit =
        [](void* pool, int value) {
          return static_cast<ExecutorService*>(pool)->submit([value] { return value; }).get();
        },
    .currentThreadId = []() -> std::int64_t { return Thread::currentThread().getId(); },
    .interruptSelf = [] { Thread::currentThread().interrupt(); },
    .interrupted = Thread::interrupted,
    .globalQueue = []() -> void* {
      static Numbers queue;
      return &queue;
    },
    .offer =
        [](void* queue, int value) {
          static_cast<Numbers*>(queue)->Numbers::offer(std::make_unique<int>(value));
        },
    .poll =
        [](void* queue) {
          const auto element = static_cast<Numbers*>(queue)->Numbers::poll();
          return element ? **element : -1;
        },
    .globalMap = []() -> void* {
      static Counts map;
      return &map;
    },
    .count = [](void* map,
                int key) { return *static_cast<Counts*>(map)->merge(key, 1, std::plus<>()); },
    .passCrates = passCrates,
};

}  // namespace
}  // namespace juc::testing

const juc::testing::PluginApi* pluginApi() { return &juc::testing::API; }
