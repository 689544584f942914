#include "juc/queues/array_blocking_queue.h"

#include <list>
#include <span>

#include "tests/queues/contract_bounded.h"
#include "tests/queues/contract_hand_off.h"
#include "tests/queues/contract_storage.h"

namespace juc::testing {

template <bool FAIR>
struct ArrayKind {
  template <class E>
  static auto make(int capacity) {
    return std::make_unique<ArrayBlockingQueue<E>>(capacity, FAIR);
  }
};

using Kinds = ::testing::Types<ArrayKind<false>, ArrayKind<true>>;
INSTANTIATE_TYPED_TEST_SUITE_P(Array, HandOff, Kinds);
INSTANTIATE_TYPED_TEST_SUITE_P(Array, Storage, Kinds);
INSTANTIATE_TYPED_TEST_SUITE_P(Array, Bounded, Kinds);

TEST(ArrayBlockingQueue, CanStartWithElementsThatFit) {
  ArrayBlockingQueue<int> queue(2, /*fair=*/false, {1, 2});
  EXPECT_EQ(queue.take(), 1);
  EXPECT_TRUE(queue.offer(3));
  EXPECT_EQ(queue.toArray(), (std::vector{2, 3}));
  EXPECT_THROWS(ArrayBlockingQueue<int>(2, false, {1, 2, 3}), IllegalArgumentException,
                "3 elements do not fit in a capacity of 2");
}

TEST(ArrayBlockingQueue, CopiesFromAViewEvenIfThatIsATemporary) {
  std::vector<std::string> words{"a word too long to be stored inside the string"};
  ArrayBlockingQueue<std::string> queue(1, false, std::span(words));
  EXPECT_EQ(queue.take(), words[0]);
}

TEST(ArrayBlockingQueue, AFairOneServesProducersInOrderOfArrival) {
  ArrayBlockingQueue<int> queue(1, /*fair=*/true, {0});
  std::list<BlockedThread> producers;
  for (int value = 1; value <= 3; ++value) producers.emplace_back([&, value] { queue.put(value); });
  EXPECT_EQ(queue.take(), 0);
  EXPECT_FALSE(queue.offer(9)) << "a newcomer must not get the room";
  for (int value = 1; value <= 3; ++value) EXPECT_EQ(queue.take(), value);
}

TEST(ArrayBlockingQueue, RefusesAnEmptyHandleButNotANullPointer) {
  ArrayBlockingQueue<Runnable> tasks(1);
  EXPECT_THROWS(tasks.offer(Runnable()), NullPointerException, "empty handle");
  ArrayBlockingQueue<std::unique_ptr<int>> pointers(1);
  pointers.put(nullptr);
  EXPECT_EQ(pointers.take(), nullptr);
}

TEST(ArrayBlockingQueue, HoldsTypesThatOnlyClaimToBeCopyableOrThatWrapOthers) {
  ArrayBlockingQueue<std::vector<std::unique_ptr<int>>> batches(1);
  batches.put(std::vector<std::unique_ptr<int>>(2));
  EXPECT_EQ(batches.take().size(), 2U);
  ArrayBlockingQueue<std::optional<int>> maybes(1, false, {std::optional<int>()});
  EXPECT_TRUE(maybes.poll().has_value());
}

}  // namespace juc::testing
