// A host on the shared juc, for installed.py. It unloads the plugin that its argument names, and
// then frees the nodes that the plugin has retired. It prints what it sees at each step.

#include <dlfcn.h>

#include <cmath>
#include <cstdio>

#include "juc/queues/concurrent_linked_queue.h"
#include "tests/process/plugin.h"

int main(int /*count*/, char** arguments) {
  using juc::testing::cratesOnHeap;
  void* plugin = dlopen(arguments[1], RTLD_NOW);
  if (plugin == nullptr) return 1;
  const double before = cratesOnHeap();
  reinterpret_cast<decltype(&pluginApi)>(dlsym(plugin, "pluginApi"))()->passCrates();
  dlclose(plugin);
  std::puts(dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD) == nullptr ? "unmapped" : "still mapped");
  std::printf("%ld waiting\n", std::lround(cratesOnHeap() - before));

  juc::ConcurrentLinkedQueue<int> queue;
  for (int value = 0; value < 1000; ++value) {
    queue.offer(value);
    queue.poll();
  }
  std::printf("%ld waiting\n", std::lround(cratesOnHeap() - before));
}
