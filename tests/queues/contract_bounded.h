#pragma once

#include <list>

#include "tests/queues/contract.h"

namespace juc::testing {

template <class Kind>
class Bounded : public QueueContract<Kind> {};
TYPED_TEST_SUITE_P(Bounded);

TYPED_TEST_P(Bounded, TheCapacityMustBePositive) {
  EXPECT_THROWS(TestFixture::template make<Number>(0), IllegalArgumentException, "is 0");
  EXPECT_THROWS(TestFixture::template make<Number>(-5), IllegalArgumentException, "is -5");
}

TYPED_TEST_P(Bounded, AFailedInsertionLeavesItsArgumentIntact) {
  const auto queue = TestFixture::template make<Token>(2);
  EXPECT_EQ(queue->remainingCapacity(), 2U);
  queue->put(Token(1));
  queue->put(Token(2));
  EXPECT_EQ(queue->remainingCapacity(), 0U);

  Token extra(3);
  // NOLINTBEGIN(bugprone-use-after-move): that is what is tested.
  EXPECT_FALSE(queue->offer(std::move(extra)));
  EXPECT_FALSE(queue->offer(std::move(extra), NO_TIME));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(queue->offer(std::move(extra), SHORT)); }));
  EXPECT_THROWS(queue->add(std::move(extra)), IllegalStateException, "holds 2 elements");
  BlockedThread([&] {
    EXPECT_THROWS(queue->put(std::move(extra)), InterruptedException, "");
  }).interrupt();
  BlockedThread([&] {
    EXPECT_THROWS(queue->offer(std::move(extra), FOREVER), InterruptedException, "");
  }).interrupt();
  EXPECT_EQ(extra.value, 3);
  // NOLINTEND(bugprone-use-after-move)
  EXPECT_EQ(queue->size(), 2U);
}

TYPED_TEST_P(Bounded, APendingInterruptStopsAnInsertionEvenWhenThereIsRoom) {
  const auto queue = TestFixture::template make<Number>();
  interruptSelf();
  EXPECT_THROWS(queue->put(1), InterruptedException, "");
  interruptSelf();
  EXPECT_THROWS(queue->offer(1, LONG), InterruptedException, "");
  EXPECT_TRUE(queue->isEmpty());
}

TYPED_TEST_P(Bounded, EveryWayToMakeRoomWakesEveryProducerThatFits) {
  using Queue = BlockingQueue<Number>;
  const std::array<void (*)(Queue&), 5> removals{
      [](Queue& queue) { queue.clear(); },
      [](Queue& queue) { EXPECT_EQ(queue.take().value + valueOf(queue.poll()), 3); },
      [](Queue& queue) { EXPECT_TRUE(queue.remove(2) && queue.remove(1)); },
      [](Queue& queue) { queue.removeAll({1, 2}); },
      [](Queue& queue) {
        Numbers drained;
        queue.drainTo(drained);
      }};
  for (const auto removal : removals) {
    const auto queue = TestFixture::holding({1, 2}, 2);
    std::list<BlockedThread> producers;
    producers.emplace_back([&] { queue->put(3); });
    producers.emplace_back([&] { EXPECT_TRUE(queue->offer(4, FOREVER)); });
    removal(*queue);
    producers.clear();
    EXPECT_TRUE(queue->containsAll({3, 4}));
  }
}

TYPED_TEST_P(Bounded, AProducerWhoseMoveThrowsLeavesTheRoomToTheNext) {
  const auto queue = TestFixture::template make<Fragile>(1);
  queue->put(Fragile(1));
  const BlockedThread first([&] { EXPECT_THROWS(queue->put(Fragile(2)), Boom, ""); });
  const BlockedThread second([&] { queue->put(Fragile(3)); });
  Fragile::breakAfter(1);
  EXPECT_EQ(queue->take().value, 1);
  second.finish();
  EXPECT_EQ(valueOf(queue->poll()), 3);
}

TYPED_TEST_P(Bounded, ItMayBeDestroyedWhileTheConsumerIsStillInside) {
  raceDestruction(
      1'000, [] { return TestFixture::holding({1}, 1); },
      [](BlockingQueue<Number>& queue) { queue.take(); },
      [](BlockingQueue<Number>& queue) { AWAIT(queue.offer(2)); });
}

REGISTER_TYPED_TEST_SUITE_P(Bounded, TheCapacityMustBePositive,
                            AFailedInsertionLeavesItsArgumentIntact,
                            APendingInterruptStopsAnInsertionEvenWhenThereIsRoom,
                            EveryWayToMakeRoomWakesEveryProducerThatFits,
                            AProducerWhoseMoveThrowsLeavesTheRoomToTheNext,
                            ItMayBeDestroyedWhileTheConsumerIsStillInside);

}  // namespace juc::testing
