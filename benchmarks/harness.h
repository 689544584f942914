#pragma once

/// @file
/// The loops that the port and its C++ peers both run. Bench.java has the same ones.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <latch>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include <benchmark/benchmark.h>

namespace juc::benchmarks {

using Clock = std::chrono::steady_clock;

/// Does `operations` in all, on `threads` threads or pairs of threads. Returns nanoseconds for
/// each.
using Workload = std::function<double(int operations, int threads)>;

using Workloads = std::vector<std::pair<std::string, Workload>>;

inline void require(bool condition) {
  if (!condition) std::abort();
}

/// The time for `body(index)` on that many threads, divided by `operations`.
inline double timeThreads(int threads, int operations, const std::function<void(int)>& body) {
  std::latch start(1);
  std::vector<std::jthread> running(threads);
  for (int index = 0; index < threads; ++index) {
    running[index] = std::jthread([&, index] {
      start.wait();
      body(index);
    });
  }
  const Clock::time_point begin = Clock::now();
  start.count_down();
  running.clear();
  return std::chrono::duration<double, std::nano>(Clock::now() - begin).count() / operations;
}

template <class Lock, auto... ARGUMENTS>
double lockAndUnlock(int operations, int threads) {
  Lock lock(ARGUMENTS...);
  int count = 0;
  const double time = timeThreads(threads, operations, [&](int) {
    if constexpr (sizeof...(ARGUMENTS) > 0) {
      // A fair lock is interesting only once a queue has formed. Otherwise the threads just take
      // turns.
      const std::lock_guard guard(lock);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    for (int left = operations / threads; left > 0; --left) {
      const std::lock_guard guard(lock);
      ++count;
    }
  });
  require(count == operations / threads * threads);
  return time;
}

/// An element that is always due.
struct Ticket {
  [[nodiscard]] static std::chrono::seconds getDelay() { return {}; }
  bool operator<(const Ticket& other) const { return value < other.value; }
  int value;
};

template <class Queue, auto... ARGUMENTS>
double putAndTake(int operations, int pairs) {
  Queue queue(ARGUMENTS...);
  return timeThreads(2 * pairs, operations, [&](int index) {
    for (int count = 0; count < operations / pairs; ++count) {
      index < pairs ? queue.put(Ticket{count}) : require(queue.take().value >= 0);
    }
  });
}

/// Each thread adds an element and takes one, in turn.
template <class Queue>
double offerAndPoll(int operations, int threads) {
  Queue queue;
  return timeThreads(threads, operations, [&](int) {
    for (int count = 0; count < operations / threads; ++count) {
      queue.offer(Ticket{count});
      while (!queue.poll()) std::this_thread::yield();
    }
  });
}

/// Takes `NAME OPERATIONS THREADS` and Google Benchmark's options. The time is the counter `ns`.
inline int run(const Workloads& workloads, int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const auto found = std::ranges::find_if(
      workloads, [&](const auto& each) { return argc == 4 && each.first == argv[1]; });
  if (found == workloads.end()) {
    std::fprintf(stderr, "usage: %s WORKLOAD OPERATIONS THREADS; tools/bench runs them all\n",
                 argv[0]);
    return 2;
  }
  const int operations = std::stoi(argv[2]);
  const int threads = std::stoi(argv[3]);
  found->second(operations, threads);  // Warms the allocator and the caches.
  benchmark::RegisterBenchmark(argv[1],
                               [&](benchmark::State& state) {
                                 while (state.KeepRunning())
                                   state.counters["ns"] = found->second(operations, threads);
                               })
      ->Iterations(1)
      ->MeasureProcessCPUTime();
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

}  // namespace juc::benchmarks
