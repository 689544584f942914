#pragma once

#include <set>

#include "tests/queues/contract.h"

namespace juc::testing {

template <class Kind>
class Storage : public QueueContract<Kind> {};
TYPED_TEST_SUITE_P(Storage);

TYPED_TEST_P(Storage, ElementsLeaveInOrder) {
  const auto queue = TestFixture::template make<Number>(4);
  for (int lap = 0; lap < 3; ++lap) {
    for (const Number number : {1, 2, 3}) queue->put(number);
    EXPECT_EQ(queue->size(), 3U);
    EXPECT_FALSE(queue->isEmpty());
    EXPECT_EQ(valueOf(queue->peek()), 1);
    EXPECT_EQ(queue->element(), 1);
    EXPECT_EQ(queue->remove(), 1);
    EXPECT_EQ(valueOf(queue->poll()), 2);
    EXPECT_EQ(valueOf(queue->poll(NO_TIME)), 3);
  }
}

TYPED_TEST_P(Storage, OnlyCallsThatCouldWaitNoticeAPendingInterrupt) {
  const auto queue = TestFixture::holding({1, 2});
  interruptSelf();
  EXPECT_TRUE(queue->offer(3));
  EXPECT_EQ(valueOf(queue->poll()), 1);
  EXPECT_TRUE(Thread::interrupted());
  if constexpr (!requires { TypeParam::TAKES_DESPITE_INTERRUPT; }) {
    interruptSelf();
    EXPECT_THROWS(queue->take(), InterruptedException, "");
    interruptSelf();
    EXPECT_THROWS(queue->poll(LONG), InterruptedException, "");
  }
  EXPECT_EQ(queue->size(), 2U);
}

TYPED_TEST_P(Storage, ItCanBeSearchedAndWalked) {
  const auto queue = TestFixture::holding({1, 2, 3});
  EXPECT_TRUE(queue->contains(3));
  EXPECT_FALSE(queue->contains(4));
  EXPECT_TRUE(queue->containsAll({3, 1}));
  EXPECT_FALSE(queue->containsAll({3, 4}));
  EXPECT_EQ(queue->toArray(), (Numbers{1, 2, 3}));
  EXPECT_EQ(Numbers(queue->begin(), queue->end()), (Numbers{1, 2, 3}));
  EXPECT_EQ(queue->toString(), "[1, 2, 3]");
}

TYPED_TEST_P(Storage, AWalkSeesASnapshotAndMayChangeTheQueue) {
  const auto queue = TestFixture::holding({1, 2});
  for (const Number& number : *queue) queue->add(number.value + 2);
  EXPECT_EQ(queue->toArray(), (Numbers{1, 2, 3, 4}));
  queue->forEach([&](const Number& number) { EXPECT_TRUE(queue->remove(number)); });
  EXPECT_TRUE(queue->isEmpty());
}

TYPED_TEST_P(Storage, AnyOneElementCanBeRemoved) {
  const auto queue = TestFixture::template make<Number>(5);
  for (int unwanted = 1; unwanted <= 4; ++unwanted) {
    queue->addAll({1, 2, 3, 4});
    EXPECT_TRUE(queue->remove(unwanted));
    EXPECT_FALSE(queue->remove(unwanted));
    queue->add(5);
    for (int expected = 1; expected <= 5; ++expected) {
      EXPECT_EQ(expected == unwanted ? unwanted : valueOf(queue->poll()), expected);
    }
  }
  queue->addAll({1, 1});
  EXPECT_TRUE(queue->remove(1));
  EXPECT_EQ(queue->size(), 1U);
}

TYPED_TEST_P(Storage, ManyCanBeRemovedAtOnce) {
  const auto queue = TestFixture::holding({1, 2, 3, 4, 5, 6});
  EXPECT_TRUE(queue->removeIf([](const Number& number) { return number.value % 3 == 0; }));
  EXPECT_TRUE(queue->removeAll({1, 9}));
  EXPECT_FALSE(queue->removeAll({9}));
  EXPECT_TRUE(queue->retainAll(std::set<Number>{2, 5}));
  EXPECT_FALSE(queue->retainAll(*queue));
  queue->add(7);
  Numbers left;
  queue->drainTo(left);
  EXPECT_EQ(left, (Numbers{2, 5, 7}));

  queue->addAll({1, 2});
  queue->clear();
  EXPECT_TRUE(queue->isEmpty());
  queue->add(3);
  EXPECT_EQ(queue->take(), 3);
}

TYPED_TEST_P(Storage, ItDrainsToContainersAndQueuesUpToALimit) {
  const auto queue = TestFixture::holding({1, 2, 3, 4});
  std::set<Number> set;
  EXPECT_EQ(queue->drainTo(set, -1), 0U);
  EXPECT_EQ(queue->drainTo(set, 1), 1U);
  EXPECT_EQ(set, std::set<Number>{1});
  const auto other = TestFixture::template make<Number>();
  EXPECT_EQ(queue->drainTo(*other), 3U);
  EXPECT_EQ(other->toArray(), (Numbers{2, 3, 4}));
  EXPECT_TRUE(queue->isEmpty());
}

TYPED_TEST_P(Storage, ATargetOrPredicateThatThrowsLosesNothing) {
  struct Picky {
    static void add(Number&& number) {
      if (number.value == 2) throw Boom();
    }
  } picky;
  const auto queue = TestFixture::holding({1, 2, 3});
  EXPECT_THROWS(queue->drainTo(picky), Boom, "");
  EXPECT_THROWS(queue->removeIf([](const Number&) -> bool { throw Boom(); }), Boom, "");
  TestThread([&] { EXPECT_EQ(queue->toArray(), (Numbers{2, 3})); }).finish();
}

TYPED_TEST_P(Storage, APredicateMayReadTheQueueButNotCorruptIt) {
  const auto queue = TestFixture::holding({1, 2});
  EXPECT_TRUE(queue->removeIf([&](const Number& number) {
    EXPECT_THROWS(queue->poll(), ConcurrentModificationException, "predicate");
    EXPECT_THROWS(queue->clear(), ConcurrentModificationException, "predicate");
    EXPECT_THROWS(queue->offer(3), ConcurrentModificationException, "predicate");
    return queue->contains(number.value + 1);
  }));
  EXPECT_EQ(queue->toString(), "[2]");
}

TYPED_TEST_P(Storage, MoveOnlyElementsWorkThroughout) {
  const auto queue = TestFixture::template make<Token>();
  std::vector<Token> tokens;
  for (int value = 1; value <= 3; ++value) tokens.emplace_back(value);
  queue->addAll(std::move(tokens));
  int sum = 0;
  queue->forEach([&](const Token& token) { sum += token.value; });
  EXPECT_EQ(sum, 6);
  queue->removeIf([](const Token& token) { return token.value == 2; });
  std::vector<Token> drained;
  ASSERT_EQ(queue->drainTo(drained), 2U);
  EXPECT_EQ(drained[1].value, 3);
}

TYPED_TEST_P(Storage, RemovedElementsAreDestroyedAtOnceAndOutsideTheLock) {
  using Queue = BlockingQueue<Token>;
  const std::array<void (*)(Queue&), 4> removals{
      [](Queue& queue) { queue.clear(); }, [](Queue& queue) { queue.poll(); },
      [](Queue& queue) { queue.take(); },
      [](Queue& queue) { queue.removeIf([](const Token& token) { return token.value == 1; }); }};
  const auto queue = TestFixture::template make<Token>();
  for (const auto removal : removals) {
    queue->put(Token(1, onDestruction([&] {
                       TestThread([&] { queue->forEach([](const Token&) {}); }).finish();
                       queue->put(Token(2));
                     })));
    removal(*queue);
    EXPECT_EQ(valueOf(queue->poll()), 2);
  }
}

TYPED_TEST_P(Storage, RemovingFromTheMiddleMovesNoElementThatCouldThrow) {
  const auto queue = TestFixture::template make<Fragile>();
  for (int value = 1; value <= 4; ++value) queue->put(Fragile(value));
  Fragile::breakAfter(0);
  EXPECT_TRUE(queue->removeIf([](const Fragile& element) { return element.value == 2; }));
  EXPECT_THROWS(queue->poll(), Boom, "");
  for (const int value : {1, 3, 4}) EXPECT_EQ(valueOf(queue->poll()), value);
}

TYPED_TEST_P(Storage, ALongQueueIsDestroyedWithAllItsElementsOnASmallStack) {
  constexpr int LENGTH = 50'000;
  const auto resource = std::make_shared<int>();
  auto queue = TestFixture::template make<Token>(LENGTH);
  for (int value = 0; value < LENGTH; ++value) queue->put(Token(value, resource));
  const Thread destroyer([&] { queue.reset(); }, "destroyer", std::size_t{256} * 1024);
  destroyer.start();
  destroyer.join();
  EXPECT_EQ(resource.use_count(), 1);
}

TYPED_TEST_P(Storage, AMoveThatThrowsOnTheWayInLeavesTheArgumentAndTheQueue) {
  const auto queue = TestFixture::template make<Fragile>();
  const BlockedThread consumer([&] { EXPECT_EQ(queue->take().value, 1); });
  Fragile element(1);
  Fragile::breakAfter(0);
  EXPECT_THROWS(queue->put(std::move(element)), Boom, "");
  EXPECT_TRUE(queue->isEmpty());
  queue->put(std::move(element));
}

REGISTER_TYPED_TEST_SUITE_P(Storage, AMoveThatThrowsOnTheWayInLeavesTheArgumentAndTheQueue,
                            ElementsLeaveInOrder, OnlyCallsThatCouldWaitNoticeAPendingInterrupt,
                            ItCanBeSearchedAndWalked, AWalkSeesASnapshotAndMayChangeTheQueue,
                            AnyOneElementCanBeRemoved, ManyCanBeRemovedAtOnce,
                            ItDrainsToContainersAndQueuesUpToALimit,
                            ATargetOrPredicateThatThrowsLosesNothing,
                            APredicateMayReadTheQueueButNotCorruptIt,
                            MoveOnlyElementsWorkThroughout,
                            RemovedElementsAreDestroyedAtOnceAndOutsideTheLock,
                            RemovingFromTheMiddleMovesNoElementThatCouldThrow,
                            ALongQueueIsDestroyedWithAllItsElementsOnASmallStack);

}  // namespace juc::testing
