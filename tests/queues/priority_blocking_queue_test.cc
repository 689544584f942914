#include "juc/queues/priority_blocking_queue.h"

#include <algorithm>
#include <functional>
#include <random>
#include <set>

#include "tests/queues/contract_hand_off.h"
#include "tests/queues/contract_storage.h"

namespace juc::testing {

struct PriorityKind {
  template <class E>
  static auto make(int capacity) {
    return std::make_unique<PriorityBlockingQueue<E>>(capacity);
  }
};

INSTANTIATE_TYPED_TEST_SUITE_P(Priority, HandOff, PriorityKind);
INSTANTIATE_TYPED_TEST_SUITE_P(Priority, Storage, PriorityKind);

TEST(PriorityBlockingQueue, TheLeastLeavesFirstWhateverIsAddedOrRemoved) {
  PriorityBlockingQueue<int> queue(1);
  std::multiset<int> model;
  std::minstd_rand random(1);
  for (int step = 0; step < 5'000; ++step) {
    const auto value = static_cast<int>(random() % 200);
    if (step % 500 == 499) {
      const auto isOdd = [](int each) { return each % 2 == 1; };
      ASSERT_EQ(queue.removeIf(isOdd), std::erase_if(model, isOdd) > 0);
    } else if (step % 5 == 3) {
      ASSERT_EQ(queue.remove(value), !model.extract(value).empty());
    } else if (step % 5 == 4) {
      ASSERT_EQ(queue.take(), model.extract(model.begin()).value());
    } else {
      queue.put(value);
      model.insert(value);
    }
  }
  std::vector<int> rest;
  queue.drainTo(rest);
  EXPECT_TRUE(std::ranges::equal(rest, model));
}

TEST(PriorityBlockingQueue, TakesAComparatorAndARange) {
  PriorityBlockingQueue<int, std::greater<>> queue(std::vector{1, 4, 2, 5, 3});
  EXPECT_TRUE(queue.comparator()(2, 1));
  EXPECT_EQ(queue.toString(), "[5, 4, 2, 1, 3]");
  EXPECT_THROWS(PriorityBlockingQueue<int>(0), IllegalArgumentException, "is 0");
  using ByPointer = PriorityBlockingQueue<int, bool (*)(int, int)>;
  EXPECT_THROWS(ByPointer(), NullPointerException, "comparator");
}

TEST(PriorityBlockingQueue, PutNeverWaitsAndIgnoresAnInterrupt) {
  PriorityBlockingQueue<int> queue(1);
  runConcurrently(3, [&](int) {
    interruptSelf();
    for (int value = 0; value < 1'000; ++value) queue.put(value);
    EXPECT_TRUE(queue.offer(0, FOREVER) && Thread::interrupted());
  });
  EXPECT_EQ(queue.size(), 3'003U);
  EXPECT_EQ(queue.remainingCapacity(), queue.UNBOUNDED);
}

TEST(PriorityBlockingQueue, AComparatorThatThrowsOrCallsBackChangesNothing) {
  int callsLeft = -1;
  std::function<void()> misbehave;
  const auto compare = [&](int left, int right) {
    if (callsLeft-- == 0) misbehave();
    return left < right;
  };
  PriorityBlockingQueue<int, decltype(compare)> queue(std::vector{1, 2, 3, 4, 5, 6, 7}, compare);
  misbehave = [&] { queue.clear(); };
  const std::array<std::function<void()>, 4> changes{[&] { queue.put(0); }, [&] { queue.take(); },
                                                     [&] { queue.remove(2); },
                                                     [&] { queue.removeAll({3}); }};
  for (const auto& change : changes) {
    callsLeft = 1;
    EXPECT_THROWS(change(), ConcurrentModificationException, "comparison");
    EXPECT_EQ(queue.toString(), "[1, 2, 3, 4, 5, 6, 7]");
  }
}

}  // namespace juc::testing
