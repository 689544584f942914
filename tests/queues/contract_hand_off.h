#pragma once

#include <list>
#include <set>

#include "tests/queues/contract.h"
#include "tests/support/allocations.h"

namespace juc::testing {

template <class Kind>
class HandOff : public QueueContract<Kind> {};
TYPED_TEST_SUITE_P(HandOff);

TYPED_TEST_P(HandOff, AnEmptyQueueGivesNothing) {
  const auto queue = TestFixture::template make<Number>();
  EXPECT_TRUE(queue->isEmpty());
  EXPECT_EQ(queue->size(), 0U);
  EXPECT_FALSE(queue->poll());
  EXPECT_FALSE(queue->peek());
  EXPECT_FALSE(queue->poll(NO_TIME));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(queue->poll(SHORT)); }));
  EXPECT_THROWS(queue->remove(), NoSuchElementException, "remove()");
  EXPECT_THROWS(queue->element(), NoSuchElementException, "element()");
  EXPECT_FALSE(queue->remove(1));
  EXPECT_FALSE(queue->contains(1));
  EXPECT_FALSE(queue->removeIf([](const Number&) { return true; }));
  queue->clear();
  EXPECT_TRUE(queue->begin() == queue->end());
  EXPECT_EQ(queue->toString(), "[]");
}

TYPED_TEST_P(HandOff, EveryWayToInsertWakesEveryWayToWait) {
  using Queue = BlockingQueue<Token>;
  const std::array<void (*)(Queue&), 4> inserts{
      [](Queue& queue) { queue.put(Token(7)); }, [](Queue& queue) { queue.add(Token(7)); },
      [](Queue& queue) { EXPECT_TRUE(queue.offer(Token(7))); },
      [](Queue& queue) { EXPECT_TRUE(queue.offer(Token(7), NO_TIME)); }};
  const auto queue = TestFixture::template make<Token>();
  for (const auto insert : inserts) {
    for (const bool timed : {false, true}) {
      const BlockedThread consumer(
          [&] { EXPECT_EQ(timed ? valueOf(queue->poll(FOREVER)) : queue->take().value, 7); });
      insert(*queue);
    }
  }
}

TYPED_TEST_P(HandOff, AnInterruptedConsumerTakesNothing) {
  const auto queue = TestFixture::template make<Number>();
  BlockedThread([&] { EXPECT_THROWS(queue->take(), InterruptedException, ""); }).interrupt();
  BlockedThread([&] { EXPECT_THROWS(queue->poll(FOREVER), InterruptedException, ""); }).interrupt();
  interruptSelf();
  EXPECT_THROWS(queue->take(), InterruptedException, "");
  EXPECT_FALSE(Thread::interrupted());
  const TestThread producer([&] { queue->put(1); });
  EXPECT_EQ(queue->take(), 1);
}

TYPED_TEST_P(HandOff, ABurstOfElementsWakesEveryConsumer) {
  const auto queue = TestFixture::template make<Number>();
  std::atomic<int> sum{0};
  std::list<BlockedThread> consumers;
  for (int index = 0; index < 4; ++index)
    consumers.emplace_back([&] { sum += queue->take().value; });
  queue->addAll({1, 2, 3, 4});
  consumers.clear();
  EXPECT_EQ(sum, 10);
}

TYPED_TEST_P(HandOff, NothingIsLostOrDoubledUnderContention) {
  constexpr int EACH = 1'500;
  const auto queue = TestFixture::template make<Token>(2);
  std::array<std::vector<int>, 2> received;
  runConcurrently(4, [&](int index) {
    for (int count = 0; count < EACH; ++count) {
      Token token(2 * count + index % 2 + 1);
      if (index == 0) queue->put(std::move(token));
      // NOLINTNEXTLINE(bugprone-use-after-move): a failed offer leaves it intact.
      while (index == 1 && !queue->offer(std::move(token), 10us)) Thread::yield();
      if (index == 2) received[0].push_back(queue->take().value);
      if (index == 3) {
        int value = 0;
        while (value == 0) value = valueOf(queue->poll(10us));
        received[1].push_back(value);
      }
    }
  });
  std::set<int> distinct(received[0].begin(), received[0].end());
  distinct.insert(received[1].begin(), received[1].end());
  EXPECT_EQ(distinct.size(), 2U * EACH);
  EXPECT_EQ(*distinct.begin(), 1);
  EXPECT_EQ(*distinct.rbegin(), 2 * EACH);
  EXPECT_TRUE(queue->isEmpty());
}

TYPED_TEST_P(HandOff, ItMayBeDestroyedWhileTheProducerIsStillInside) {
  const auto makeQueue = [] { return TestFixture::template make<Number>(); };
  const auto put = [](BlockingQueue<Number>& queue) { queue.put(1); };
  raceDestruction(1'000, makeQueue, put, [](BlockingQueue<Number>& queue) { queue.take(); });
  raceDestruction(1'000, makeQueue, put, [](BlockingQueue<Number>& queue) { AWAIT(queue.poll()); });
}

TYPED_TEST_P(HandOff, AMoveThatThrowsOnTheWayOutLeavesTheElementToTheNextConsumer) {
  const auto queue = TestFixture::template make<Fragile>();
  std::atomic<int> failures{0};
  std::atomic<int> received{0};
  const auto consume = [&] {
    try {
      received += queue->take().value;
    } catch (const Boom&) {
      ++failures;
    }
  };
  const BlockedThread first(consume);
  const BlockedThread second(consume);
  Fragile::breakAfter(queue->remainingCapacity() == 0 ? 0
                                                      : 1);  // Without room, there is no move in.
  queue->put(Fragile(5));
  first.finish();
  second.finish();
  EXPECT_EQ(failures, 1);
  EXPECT_EQ(received, 5);
  EXPECT_TRUE(queue->isEmpty());
}

TYPED_TEST_P(HandOff, ItCannotBeDrainedIntoItself) {
  const auto queue = TestFixture::template make<Number>();
  EXPECT_THROWS(queue->drainTo(*queue), IllegalArgumentException, "itself");
  EXPECT_THROWS(queue->addAll(*queue), IllegalArgumentException, "itself");
}

TYPED_TEST_P(HandOff, TimedOutConsumersAreFreedThoughAnotherStaysParked) {
  const auto queue = TestFixture::template make<Number>();
  const BlockedThread patient([&] { queue->take(); });
  const std::int64_t before = liveAllocations();
  runConcurrently(2, [&](int) {
    for (int round = 0; round < 500; ++round) EXPECT_FALSE(queue->poll(1ns));
  });
  EXPECT_LT(liveAllocations() - before, 100);
  queue->put(1);
}

TYPED_TEST_P(HandOff, ItTakesWhatAStandardQueueTakes) {
  const auto queue = TestFixture::template make<Letter>();
  const TestThread producer([&] { queue->put({1, queue.get(), {}}); });
  EXPECT_EQ(queue->take().replyTo, queue.get());
  EXPECT_EQ(queue->toString(), "[]");
}

REGISTER_TYPED_TEST_SUITE_P(HandOff, ItTakesWhatAStandardQueueTakes, AnEmptyQueueGivesNothing,
                            EveryWayToInsertWakesEveryWayToWait, AnInterruptedConsumerTakesNothing,
                            ABurstOfElementsWakesEveryConsumer,
                            NothingIsLostOrDoubledUnderContention,
                            ItMayBeDestroyedWhileTheProducerIsStillInside,
                            AMoveThatThrowsOnTheWayOutLeavesTheElementToTheNextConsumer,
                            ItCannotBeDrainedIntoItself,
                            TimedOutConsumersAreFreedThoughAnotherStaysParked);

}  // namespace juc::testing
