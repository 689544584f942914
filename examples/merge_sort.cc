// A parallel merge sort. Each task waits for its two halves, and yet two workers are enough,
// because a worker that waits runs other tasks meanwhile.

#include <algorithm>
#include <iostream>
#include <numeric>
#include <span>
#include <vector>

#include "juc/executors/fork_join_pool.h"
#include "juc/executors/recursive_action.h"
#include "juc/thread_local_random.h"

class MergeSort : public juc::RecursiveAction {
 public:
  explicit MergeSort(std::span<int> numbers) : numbers_(numbers) {}

 protected:
  void compute() override {
    if (numbers_.size() <= NOT_WORTH_SPLITTING) {
      std::ranges::sort(numbers_);
      return;
    }
    const std::span<int> lower = numbers_.first(numbers_.size() / 2);
    const std::span<int> upper = numbers_.subspan(lower.size());
    invokeAll(juc::makeTask<MergeSort>(lower), juc::makeTask<MergeSort>(upper));
    std::vector<int> merged(numbers_.size());
    std::ranges::merge(lower, upper, merged.begin());
    std::ranges::copy(merged, numbers_.begin());
  }

 private:
  static constexpr std::size_t NOT_WORTH_SPLITTING = 1000;

  std::span<int> numbers_;
};

int main() {
  std::vector<int> numbers(100'000);
  std::iota(numbers.begin(), numbers.end(), 1);
  std::ranges::shuffle(numbers, juc::ThreadLocalRandom::current());

  juc::ForkJoinPool pool(2);
  pool.invoke(juc::makeTask<MergeSort>(numbers));

  std::cout << (std::ranges::is_sorted(numbers) ? "sorted" : "not sorted") << ", from "
            << numbers.front() << " to " << numbers.back() << "\n";
}

// Output:
// sorted, from 1 to 100000
