// Sizes and allocation counts.

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>
#include <thread>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/collections/concurrent_hash_map.h"
#include "juc/executors/executors.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "tests/support/allocations.h"

namespace {

/// With the large arrays, which `malloc` maps apart.
std::size_t heapInUse() {
  juc::internal::BlockCache::trim();
  return mallinfo2().uordblks + mallinfo2().hblkhd;
}

/// The heap's greatest growth, in megabytes, while that many threads offer and poll and `meanwhile`
/// runs. It is given a function that takes a sample.
template <class Meanwhile>
double peakOverChurn(int threads, Meanwhile meanwhile) {
  juc::ConcurrentLinkedQueue<int> queue;
  const std::size_t before = heapInUse();
  std::size_t peak = before;
  {
    std::vector<std::jthread> running(threads);
    for (std::jthread& thread : running) {
      thread = std::jthread([&](const std::stop_token& stop) {
        while (!stop.stop_requested()) queue.offer(queue.poll().value_or(0));
      });
    }
    meanwhile([&] { peak = std::max(peak, mallinfo2().uordblks + mallinfo2().hblkhd); });
  }
  return static_cast<double>(peak - before) / 1e6;
}

void printWhatPreemptionHoldsBack() {
  using namespace std::chrono_literals;
  const auto sampleForASecond = [](auto sample) {
    for (const auto end = std::chrono::steady_clock::now() + 1s;
         std::chrono::steady_clock::now() < end; sample()) {
      std::this_thread::sleep_for(2ms);
    }
  };
  const auto stallInASection = [](auto sample) {
    const juc::internal::Section section(juc::internal::currentReader());
    std::this_thread::sleep_for(10ms);
    sample();
  };
  const int cores = static_cast<int>(std::thread::hardware_concurrency());
  std::printf("held back by a stall of 10 ms: %.1f MB\n", peakOverChurn(1, stallInASection));
  for (const int threads : {1, cores, 16 * cores}) {
    std::printf("most held back among %d busy threads: %.1f MB\n", threads,
                peakOverChurn(threads, sampleForASecond));
  }
}

/// The least and the most per entry, at each hundredth of the way from half of `entries` to all.
void printSizeOfAnEntry(int entries) {
  const std::size_t before = heapInUse();
  juc::ConcurrentHashMap<int, int> map;
  std::vector<double> bytes;
  for (int count = 1; count <= entries; ++count) {
    map.put(count * 1021, count);
    if (count > entries / 2 && count % (entries / 200) == 0)
      bytes.push_back(static_cast<double>(heapInUse() - before) / count);
  }
  std::printf("heap per entry of two integers: %.1f to %.1f bytes (target 64)\n",
              std::ranges::min(bytes), std::ranges::max(bytes));
}

/// Two threads put and remove, while a third is parked in the body of a loop over the map.
template <class V>
void printGrowthBesideAnIteration(const char* values, const V& value, int updates) {
  constexpr int ENTRIES = 10'000;
  juc::ConcurrentHashMap<int, V> map;
  for (int key = 0; key < ENTRIES; ++key) map.put(key, value);
  juc::CountDownLatch isInside(1);
  juc::CountDownLatch mayGoOn(1);
  const std::jthread parked([&] {
    for ([[maybe_unused]] const auto& entry : map) {
      isInside.countDown();
      mayGoOn.await();
    }
  });
  isInside.await();
  std::printf("heap after each tenth of %d updates of %s beside an iteration, in MB:", updates,
              values);
  const auto before = static_cast<double>(heapInUse());
  for (int tenth = 0; tenth < 10; ++tenth) {
    const auto update = [&] {
      for (int count = 0; count < updates / 40; ++count) {
        map.remove(count % ENTRIES);
        map.put(count % ENTRIES, value);
      }
    };
    std::jthread other(update);
    update();
    other.join();
    std::printf(" %+.1f", (static_cast<double>(heapInUse()) - before) / 1e6);
  }
  std::printf("\n");
  mayGoOn.countDown();
}

}  // namespace

/// With `--smoke`, the map's figures are for a thousandth of the work.
int main(int argc, char** argv) {
  const int scale = argc > 1 && std::string(argv[1]) == "--smoke" ? 1 : 1000;
  printSizeOfAnEntry(2'000 * scale);
  printGrowthBesideAnIteration("integers", 1, 100'000 * scale);
  printGrowthBesideAnIteration("strings", std::string(40, 'v'), 100'000 * scale);
  printWhatPreemptionHoldsBack();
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
