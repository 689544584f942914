// Four threads count words in one map. `merge` reads, adds and writes as one step, so no count is
// lost, and a thread waits only for another that is in the same bin.

#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "juc/atomic/long_adder.h"
#include "juc/collections/concurrent_hash_map.h"

int main() {
  juc::ConcurrentHashMap<std::string, int> counts;
  juc::LongAdder letters;
  const auto countTheLine = [&] {
    for (const std::string_view word : {"to", "be", "or", "not", "to", "be"}) {
      counts.merge(word, 1, std::plus<>());  // It makes a string only for a new word.
      letters.add(std::ssize(word));
    }
  };
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) thread = std::jthread(countTheLine);
  }

  const std::map<std::string, int> sorted(counts.begin(), counts.end());
  for (const auto& [word, count] : sorted) std::cout << word << "=" << count << " ";
  std::cout << "in " << letters.sum() << " letters\n";
}

// Output:
// be=8 not=4 or=4 to=8 in 52 letters
