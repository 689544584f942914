#pragma once

/// @file
/// Workloads that look like a pool's real use. A `Pool` is made from its number of workers, has
/// `execute`, and runs what is queued when it is destroyed.

#include <atomic>
#include <cstdint>
#include <memory>

#include "benchmarks/harness.h"

namespace juc::benchmarks {

/// Arithmetic that can be neither skipped nor overlapped. Bench.java has the same.
inline std::uint64_t churn(std::uint64_t value, std::int64_t steps) {
  for (; steps > 0; --steps) value = (value ^ (value >> 29)) * 0x2545F4914F6CDD1D + 1;
  return value;
}

/// How many steps take that long. tools/bench measures it once, for all the programs.
inline std::int64_t stepsFor(int nanos) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment.
  const char* perMicrosecond = std::getenv("JUC_STEPS_PER_MICROSECOND");
  return nanos * std::stoll(perMicrosecond != nullptr ? perMicrosecond : "500") / 1000;
}

/// Tasks that capture three words and work for `TASK` ns. Their submitter works for `BETWEEN` ns
/// before each.
template <class Pool, int TASK, int BETWEEN = 0>
double runTasks(int operations, int submitters) {
  const std::int64_t steps = stepsFor(TASK);
  const std::int64_t between = stepsFor(BETWEEN);
  const int each = operations / submitters;
  const int total = each * submitters;
  const auto results = std::make_unique<std::uint64_t[]>(operations);  // NOLINT(*-avoid-c-arrays)
  auto pool = std::make_unique<Pool>(std::max(submitters, 2));
  std::latch submitted(submitters);
  const double time = timeThreads(submitters, operations, [&](int index) {
    for (int count = index * each; count < (index + 1) * each; ++count) {
      pool->execute([result = &results[count], seed = churn(count, between), steps] {
        *result = churn(seed, steps) | 1;
      });
    }
    submitted.arrive_and_wait();
    if (index == 0) pool.reset();
  });
  require(std::all_of(&results[0], &results[total], std::identity()));
  return time;
}

/// The median time from `execute` to the task's start, with a pause of 200 µs between tasks.
template <class Pool>
double trickle(int operations, int submitters) {
  const int each = operations / submitters;
  std::vector<double> waits(static_cast<std::size_t>(each) * submitters);
  {
    Pool pool(std::max(submitters, 2));
    timeThreads(submitters, operations, [&](int index) {
      for (int count = index * each; count < (index + 1) * each; ++count) {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
        pool.execute([&wait = waits[count], submitted = Clock::now()] {
          wait = std::chrono::duration<double, std::nano>(Clock::now() - submitted).count();
        });
      }
    });
  }
  std::ranges::sort(waits);
  return waits[waits.size() / 2];
}

/// The rows of this file, for one kind of pool.
template <class Pool>
Workloads withPoolWorkloads(const std::string& suffix, Workloads others) {
  others.insert(others.end(), {{"work_300ns" + suffix, runTasks<Pool, 300>},
                               {"work_1us" + suffix, runTasks<Pool, 1'000>},
                               {"work_10us" + suffix, runTasks<Pool, 10'000>},
                               {"busy_submitter" + suffix, runTasks<Pool, 1'000, 2'000>},
                               {"trickle" + suffix, trickle<Pool>}});
  return others;
}

}  // namespace juc::benchmarks
