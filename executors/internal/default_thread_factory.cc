#include "juc/executors/internal/default_thread_factory.h"

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {
namespace {

struct PoolNumbers {
  /// @java Executors.DefaultThreadFactory#poolNumber
  Atomic<std::uint64_t> next{1};
};
constinit ProcessWide<PoolNumbers> poolNumbers("pool numbers");

}  // namespace

ThreadFactory makeDefaultThreadFactory() {
  return [namePrefix = "pool-" + std::to_string(poolNumbers->next.fetch_add(1)) + "-thread-",
          threadNumber = std::make_unique<Atomic<std::uint64_t>>(1)](Runnable worker) {
    return Thread(std::move(worker), namePrefix + std::to_string(threadNumber->fetch_add(1)));
  };
}

}  // namespace juc::internal
