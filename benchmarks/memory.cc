// Sizes and allocation counts.

#include <malloc.h>

#include <cstdio>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/executors.h"
#include "tests/support/allocations.h"

namespace {

/// With the large arrays, which `malloc` maps apart.
std::size_t heapInUse() {
  juc::internal::BlockCache::trim();
  return mallinfo2().uordblks + mallinfo2().hblkhd;
}

}  // namespace

int main() {
  constexpr int TASKS = 100'000;
  std::printf("sizeof(ReentrantLock): %zu bytes (target 64)\n", sizeof(juc::ReentrantLock));

  const auto pool = juc::Executors::newFixedThreadPool(1);
  const auto allocationsOver = [&](int submits) {
    const auto ofWorker = [&] { return pool->submit(juc::testing::allocationsByThisThread).get(); };
    const std::int64_t before = ofWorker() + juc::testing::allocationsByThisThread();
    for (int count = 0; count < submits; ++count) pool->submit([count] { return count; }).get();
    return static_cast<double>(ofWorker() + juc::testing::allocationsByThisThread() - before);
  };
  allocationsOver(1'000);
  std::printf("allocations per submit and get: %.3f (target 1)\n", allocationsOver(TASKS) / TASKS);

  juc::CountDownLatch release(1);
  pool->execute([&] { release.await(); });
  const std::size_t before = heapInUse();
  for (int count = 0; count < TASKS; ++count) pool->execute([&release] { release.await(); });
  std::printf("heap per task queued by execute: %.0f bytes (target 96)\n",
              static_cast<double>(heapInUse() - before) / TASKS);
  release.countDown();
  pool->close();

  juc::ScheduledThreadPoolExecutor timer(1);
  const std::size_t empty = heapInUse();
  for (int count = 0; count < TASKS; ++count)
    timer.schedule([&release] { release.await(); }, std::chrono::hours(1));
  std::printf("heap per timer: %.0f bytes (target 160)\n",
              static_cast<double>(heapInUse() - empty) / TASKS);
}
