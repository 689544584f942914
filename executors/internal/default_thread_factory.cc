#include "juc/executors/internal/default_thread_factory.h"

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "juc/internal/platform.h"

namespace juc::internal {
namespace {

/// @java Executors.DefaultThreadFactory#poolNumber
Atomic<std::uint64_t> poolNumber{1};

}  // namespace

ThreadFactory makeDefaultThreadFactory() {
  return [namePrefix = "pool-" + std::to_string(poolNumber.fetch_add(1)) + "-thread-",
          threadNumber = std::make_unique<Atomic<std::uint64_t>>(1)](Runnable worker) {
    return Thread(std::move(worker), namePrefix + std::to_string(threadNumber->fetch_add(1)));
  };
}

}  // namespace juc::internal
