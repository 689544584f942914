#include "juc/queues/linked_blocking_deque.h"

#include "tests/queues/contract_bounded.h"
#include "tests/queues/contract_hand_off.h"
#include "tests/queues/contract_storage.h"

namespace juc::testing {

struct LinkedDequeKind {
  template <class E>
  static auto make(int capacity) {
    return std::make_unique<LinkedBlockingDeque<E>>(capacity);
  }
};

INSTANTIATE_TYPED_TEST_SUITE_P(LinkedDeque, HandOff, LinkedDequeKind);
INSTANTIATE_TYPED_TEST_SUITE_P(LinkedDeque, Storage, LinkedDequeKind);
INSTANTIATE_TYPED_TEST_SUITE_P(LinkedDeque, Bounded, LinkedDequeKind);

TEST(LinkedBlockingDeque, EveryWayToInsertUsesItsOwnEnd) {
  LinkedBlockingDeque<int> deque(9);
  const int first = 1;
  const int last = 2;
  deque.addFirst(first);
  deque.addLast(last);
  deque.putFirst(first);
  deque.putLast(last);
  EXPECT_TRUE(deque.offerFirst(first) && deque.offerLast(last));
  EXPECT_TRUE(deque.offerFirst(first, NO_TIME) && deque.offerLast(last, NO_TIME));
  deque.push(first);
  EXPECT_EQ(deque.toString(), "[1, 1, 1, 1, 1, 2, 2, 2, 2]");
  EXPECT_FALSE(deque.offerFirst(0) || deque.offerFirst(0, SHORT));
  EXPECT_THROWS(deque.push(0), IllegalStateException, "full");
  EXPECT_THROWS(deque.addLast(0), IllegalStateException, "full");
}

TEST(LinkedBlockingDeque, EveryWayToRemoveUsesItsOwnEnd) {
  LinkedBlockingDeque<int> deque(std::vector{1, 2, 3, 4, 5, 6, 7, 8, 9});
  EXPECT_EQ(deque.descendingIterator(), (std::vector{9, 8, 7, 6, 5, 4, 3, 2, 1}));
  const std::vector<std::optional<int>> got{
      deque.peekFirst(),   deque.peekLast(),   deque.getFirst(),    deque.getLast(),
      deque.takeFirst(),   deque.takeLast(),   deque.pollFirst(),   deque.pollLast(),
      deque.pollFirst(0s), deque.pollLast(0s), deque.removeFirst(), deque.removeLast(),
      deque.pop(),         deque.peekLast(),   deque.pollLast(),    deque.pollLast(SHORT)};
  EXPECT_EQ(got, (decltype(got){1, 9, 1, 9, 1, 9, 2, 8, 3, 7, 4, 6, 5, {}, {}, {}}));
  EXPECT_THROWS(deque.removeLast(), NoSuchElementException, "removeLast()");
  EXPECT_THROWS(deque.getLast(), NoSuchElementException, "getLast()");
}

TEST(LinkedBlockingDeque, RemovesTheOccurrenceNearestEitherEnd) {
  LinkedBlockingDeque<int> deque(std::vector{1, 2, 1, 2, 3});
  EXPECT_TRUE(deque.removeLastOccurrence(1) && deque.removeFirstOccurrence(2));
  EXPECT_FALSE(deque.removeLastOccurrence(9));
  EXPECT_EQ(deque.toString(), "[1, 2, 3]");
}

TEST(LinkedBlockingDeque, TheOtherEndWaitsAndNoticesAPendingInterruptToo) {
  LinkedBlockingDeque<int> deque(1);
  const BlockedThread consumer([&] { EXPECT_EQ(deque.takeLast(), 1); });
  interruptSelf();
  EXPECT_THROWS(deque.putFirst(1), InterruptedException, "");
  deque.putFirst(1);
  deque.putFirst(2);
  interruptSelf();
  EXPECT_THROWS(deque.takeLast(), InterruptedException, "");
}

}  // namespace juc::testing
