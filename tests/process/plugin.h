#pragma once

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
};

}  // namespace juc::testing

extern "C" const juc::testing::PluginApi* pluginApi();
