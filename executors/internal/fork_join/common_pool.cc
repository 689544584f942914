// The one pool that the whole process shares.

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>

#include "juc/exceptions.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/platform/per_process.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/processors.h"

namespace juc {
namespace internal::fork_join {
namespace {

/// @java ForkJoinPool#COMMON_MAX_SPARES
/// @java ForkJoinPool#DEFAULT_COMMON_MAX_SPARES
constexpr int COMMON_MAX_SPARES = 256;

constinit ProcessWide<PerProcess<ForkJoinPool>> commonPools("common pool");

/// One core is left for the thread that forks, since it helps when it joins.
int commonParallelism() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): it is `setenv` that is unsafe beside other threads.
  const char* setting = std::getenv("JUC_COMMON_PARALLELISM");
  if (setting == nullptr || *setting == '\0')
    return std::clamp(availableProcessors() - 1, 1, MAX_CAP);
  const std::string_view text(setting);
  int parallelism = -1;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), parallelism).ptr;
  if (end != text.data() + text.size() || parallelism < 0 || parallelism > MAX_CAP) {
    throw IllegalArgumentException(
        "JUC_COMMON_PARALLELISM must be a number from 0 to 32767, but is \"" + std::string(text) +
        "\"");
  }
  return parallelism;
}

}  // namespace

Pool& Pool::common() { return *ForkJoinPool::commonPool().pool_; }

Pool* Pool::commonIfStarted() noexcept {
  const ForkJoinPool* pool = commonPools->find();
  return pool != nullptr ? pool->pool_.get() : nullptr;
}

}  // namespace internal::fork_join

ForkJoinPool& ForkJoinPool::commonPool() {
  using namespace internal::fork_join;
  return commonPools->get([] {
    const int parallelism = commonParallelism();
    return std::unique_ptr<ForkJoinPool>(new ForkJoinPool(Settings{
        parallelism, defaultForkJoinWorkerThreadFactory(), /*handler=*/nullptr, /*asyncMode=*/false,
        /*corePoolSize=*/0, parallelism + COMMON_MAX_SPARES, /*minimumRunnable=*/1,
        /*saturate=*/nullptr, Timeout(DEFAULT_KEEPALIVE).toNanos(), /*isCommon=*/true}));
  });
}

}  // namespace juc
