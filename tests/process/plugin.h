#pragma once

#include <malloc.h>

#include <cstddef>
#include <cstdint>

namespace juc::testing {

/// What a plugin does for its host, which has no copy of the library and so sees only `void*`.
struct PluginApi {
  /// The plugin's own global ReentrantLock. Any plugin's functions may be given it.
  void* globalLock;
  bool (*tryLock)(void* lock);
  void (*lock)(void* lock);
  void (*unlock)(void* lock);
  bool (*hasQueuedThreads)(void* lock);

  /// The plugin's own global pool. `submit` has a task of this plugin's return `value` from it.
  void* (*globalPool)();
  int (*submit)(void* pool, int value);

  std::int64_t (*currentThreadId)();
  void (*interruptSelf)();
  bool (*interrupted)();

  /// The plugin's own global ConcurrentLinkedQueue. `poll` gives -1 if it is empty.
  void* (*globalQueue)();
  void (*offer)(void* queue, int value);
  int (*poll)(void* queue);

  /// The plugin's own global ConcurrentHashMap. `count` adds one to a key, and gives the result.
  void* (*globalMap)();
  int (*count)(void* map, int key);

  /// Passes CRATES elements, of a type that only the plugin has, through queues that it then
  /// destroys. Their nodes are left in the calling thread's bag.
  void (*passCrates)();
};

constexpr std::int64_t CRATES = 10;
/// So large that the heap's size shows how many nodes have not been freed.
constexpr std::size_t CRATE_SIZE = 100'000;

/// The size of all that is allocated, in crates.
inline double cratesOnHeap() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / CRATE_SIZE;
}

}  // namespace juc::testing

extern "C" const juc::testing::PluginApi* pluginApi();
