#pragma once

/// @file
/// The workloads on a map. One is given as a template of its key, with `get`, `put` and `remove`.
/// Maps.java has the same ones.

#include <cstdint>

#include "benchmarks/harness.h"

namespace juc::benchmarks {

/// Distinct keys that follow no pattern, which a map could otherwise spread perfectly.
inline int scatter(int index) {
  std::uint32_t bits = static_cast<std::uint32_t>(index) * 0x9E3779B1U;
  bits = (bits ^ bits >> 15) * 0x85EBCA6BU;
  return static_cast<int>(bits ^ bits >> 13);
}

struct IntegerKeys {
  explicit IntegerKeys(int /*count*/) {}
  int operator[](int index) const { return scatter(index); }
};

struct StringKeys {
  explicit StringKeys(int count) : keys(count) {
    for (int index = 0; index < count; ++index)
      keys[index] = "customer/" + std::to_string(scatter(index));
  }
  const std::string& operator[](int index) const { return keys[index]; }

  std::vector<std::string> keys;
};

/// Random keys of a full map. A thread's writes go round: it replaces a value, removes an entry,
/// and puts that entry back.
template <class Map, class Keys, int SIZE, int PERCENT_WRITES>
double readAndWrite(int operations, int threads) {
  const int size = std::min(SIZE, operations);
  const Keys keys(size);
  Map map;
  for (int index = 0; index < size; ++index) map.put(keys[index], index);
  return timeThreads(threads, operations, [&](int thread) {
    std::uint64_t random = thread + 1;
    int writes = 0;
    int removed = 0;
    int misses = 0;
    for (int left = operations / threads; left > 0; --left) {
      random = random * 6364136223846793005U + 1442695040888963407U;
      const auto index = static_cast<int>((random >> 40) * size >> 24);
      if (static_cast<int>((random >> 24 & 0xffff) * 100 >> 16) >= PERCENT_WRITES) {
        misses += map.get(keys[index]) != index;
      } else if (++writes % 3 == 1) {
        map.put(keys[index], index);
      } else if (writes % 3 == 2) {
        removed = index;
        map.remove(keys[removed]);
      } else {
        map.put(keys[removed], removed);
      }
    }
    require(PERCENT_WRITES == 0 ? misses == 0 : misses < operations / threads);
  });
}

template <class Map>
double grow(int operations, int threads) {
  Map map;
  const double time = timeThreads(threads, operations, [&](int thread) {
    for (int index = thread; index < operations; index += threads) map.put(scatter(index), index);
  });
  require(map.get(scatter(operations - 1)) == operations - 1);
  return time;
}

template <template <class> class Map>
Workloads withMapWorkloads(const std::string& suffix, Workloads others) {
  using Texts = Map<std::string>;
  const Workloads own{{"map_read", readAndWrite<Map<int>, IntegerKeys, 65'000, 0>},
                      {"map_write10", readAndWrite<Map<int>, IntegerKeys, 65'000, 10>},
                      {"map_write50", readAndWrite<Map<int>, IntegerKeys, 65'000, 50>},
                      {"map_grow", grow<Map<int>>},
                      {"text_read", readAndWrite<Texts, StringKeys, 65'000, 0>},
                      {"text_write10", readAndWrite<Texts, StringKeys, 65'000, 10>},
                      {"text_write50", readAndWrite<Texts, StringKeys, 65'000, 50>},
                      {"large_read", readAndWrite<Map<int>, IntegerKeys, 650'000, 0>},
                      {"large_write10", readAndWrite<Map<int>, IntegerKeys, 650'000, 10>},
                      {"large_write50", readAndWrite<Map<int>, IntegerKeys, 650'000, 50>}};
  for (const auto& [name, workload] : own) others.emplace_back(name + suffix, workload);
  return others;
}

}  // namespace juc::benchmarks
