// Prints what the other programs' times depend on: how many steps of `churn` take a microsecond, or
// how many nanoseconds a cache line takes to go to another core and back.

#include <pthread.h>
#include <sched.h>

#include <atomic>
#include <cstdio>
#include <string_view>

#include "benchmarks/pools.h"

namespace juc::benchmarks {
namespace {

/// The best of several, since one may be preempted.
template <class Run>
double leastOf(int times, Run run) {
  double least = run();
  while (--times > 0) least = std::min(least, run());
  return least;
}

double stepsPerMicrosecond() {
  constexpr int STEPS = 2'000'000;
  return 1000 / leastOf(5, [] {
           return timeThreads(1, STEPS,
                              [](int seed) { benchmark::DoNotOptimize(churn(seed, STEPS)); });
         });
}

/// Zero on one core.
double roundTrip() {
  constexpr int TRIPS = 10'000;
  cpu_set_t allowed;
  require(sched_getaffinity(0, sizeof(allowed), &allowed) == 0);
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) cores.push_back(core);
  }
  if (cores.size() < 2) return 0;
  return leastOf(3, [&] {
    alignas(64) std::atomic<int> turn{0};
    return timeThreads(2, TRIPS, [&](int index) {
      cpu_set_t own;
      CPU_ZERO(&own);
      CPU_SET(index == 0 ? cores.front() : cores.back(), &own);
      pthread_setaffinity_np(pthread_self(), sizeof(own), &own);
      for (int step = index; step < 2 * TRIPS; step += 2) {
        while (turn.load() != step) {
        }
        turn.store(step + 1, std::memory_order_release);
      }
    });
  });
}

}  // namespace
}  // namespace juc::benchmarks

int main(int argc, char** argv) {
  using namespace juc::benchmarks;
  const bool steps = argc == 2 && std::string_view(argv[1]) == "steps";
  std::printf("%.0f\n", steps ? stepsPerMicrosecond() : roundTrip());
}
