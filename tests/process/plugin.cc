#include "tests/process/plugin.h"

#include "juc/aqs/reentrant_lock.h"
#include "juc/executors/executors.h"

namespace juc::testing {
namespace {

constinit ReentrantLock pluginLock;

ReentrantLock& asLock(void* lock) { return *static_cast<ReentrantLock*>(lock); }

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
};

}  // namespace
}  // namespace juc::testing

const juc::testing::PluginApi* pluginApi() { return &juc::testing::API; }
