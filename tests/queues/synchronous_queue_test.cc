#include "juc/queues/synchronous_queue.h"

#include <list>

#include "tests/queues/contract_hand_off.h"
#include "tests/queues/stalled.h"

namespace juc::testing {

template <bool FAIR>
struct RendezvousKind {
  template <class E>
  static auto make(int /*capacity*/) {
    return std::make_unique<SynchronousQueue<E>>(FAIR);
  }
};

using SynchronousKind = ::testing::Types<RendezvousKind<false>, RendezvousKind<true>>;

INSTANTIATE_TYPED_TEST_SUITE_P(Synchronous, HandOff, SynchronousKind);

class SynchronousQueueTest : public ::testing::TestWithParam<bool> {
 protected:
  SynchronousQueue<Number> queue_{GetParam()};
};
INSTANTIATE_TEST_SUITE_P(Fair, SynchronousQueueTest, ::testing::Bool());

TEST_P(SynchronousQueueTest, ItHoldsNothingEvenWhileAProducerWaits) {
  const BlockedThread producer([&] { queue_.put(1); });
  queue_.clear();
  EXPECT_TRUE(queue_.isEmpty() && queue_.toArray().empty());
  EXPECT_FALSE(queue_.peek() || queue_.contains(1) || queue_.remove(1) || queue_.offer(2));
  EXPECT_EQ(queue_.remainingCapacity(), 0U);
  EXPECT_EQ(valueOf(queue_.poll()), 1);
}

TEST_P(SynchronousQueueTest, AFairOneServesTheOldestWaiterAndAnUnfairOneTheNewest) {
  std::list<BlockedThread> waiters;
  for (int value = 1; value <= 3; ++value) waiters.emplace_back([&, value] { queue_.put(value); });
  Numbers drained;
  EXPECT_EQ(queue_.drainTo(drained, 2), 2U);
  EXPECT_EQ(queue_.drainTo(drained), 1U);
  EXPECT_EQ(drained, GetParam() ? (Numbers{1, 2, 3}) : (Numbers{3, 2, 1}));
  for (const Number& expected : drained)
    waiters.emplace_back([&, expected] { EXPECT_EQ(queue_.take(), expected); });
  for (int value = 1; value <= 3; ++value) EXPECT_TRUE(queue_.offer(value));
}

TEST_P(SynchronousQueueTest, AWaiterCanGiveUpFromAnyPlace) {
  for (int quitter = 0; quitter < 3; ++quitter) {
    std::list<BlockedThread> waiters;
    for (int place = 0; place < 3; ++place) {
      waiters.emplace_back([&, place] {
        if (place != quitter) return queue_.put(1);
        EXPECT_THROWS(queue_.offer(9, FOREVER), InterruptedException, "");
      });
    }
    std::next(waiters.begin(), quitter)->interrupt();
    std::next(waiters.begin(), quitter)->finish();
    EXPECT_EQ(valueOf(queue_.poll()) + valueOf(queue_.poll()) + valueOf(queue_.poll()), 2);
  }
}

TEST_P(SynchronousQueueTest, AFailedInsertionLeavesItsArgumentIntact) {
  SynchronousQueue<Token> queue(GetParam());
  Token token(1);
  // NOLINTBEGIN(bugprone-use-after-move): that is what is tested.
  EXPECT_FALSE(queue.offer(std::move(token)));
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(queue.offer(std::move(token), SHORT)); }));
  interruptSelf();
  EXPECT_THROWS(queue.put(std::move(token)), InterruptedException, "");
  EXPECT_EQ(token.value, 1);
  // NOLINTEND(bugprone-use-after-move)
}

TEST_P(SynchronousQueueTest, AnElementThatADrainTargetRefusesStaysOnOffer) {
  struct Full {
    static void add(Number&& /*number*/) { throw Boom(); }
  } full;
  const BlockedThread producer([&] { queue_.put(1); });
  EXPECT_THROWS(queue_.drainTo(full), Boom, "");
  EXPECT_EQ(queue_.take(), 1);
}

TEST_P(SynchronousQueueTest, OverlappingWaitersThatGiveUpAreFreedThoughAnotherStaysParked) {
  const BlockedThread patient([&] { queue_.take(); });
  const auto quitter = [&] { EXPECT_THROWS(queue_.take(), InterruptedException, ""); };
  std::list<BlockedThread> waiters;
  waiters.emplace_back(quitter);
  EXPECT_FALSE(queue_.poll(1ns));
  const std::int64_t before = liveAllocations();
  for (int round = 0; round < 200; ++round) {
    waiters.emplace_back(quitter);
    waiters.front().interrupt();
    waiters.pop_front();
  }
  EXPECT_LT(liveAllocations() - before, 100);
  waiters.front().interrupt();
  waiters.clear();
  queue_.put(1);
}

TEST(SynchronousQueue, AnInterruptedProducerLeavesThoughADrainTargetHasItsElement) {
  SynchronousQueue<std::unique_ptr<int>> queue;
  const BlockedThread producer([&] {
    queue.put(std::make_unique<int>(1));
    EXPECT_TRUE(Thread::interrupted());
  });
  const Stalled drainer([&](const auto& stall) {
    RefusingTarget target{stall};
    EXPECT_THROWS(queue.drainTo(target), Boom, "");
  });
  producer.interrupt();
  producer.finish();
}

}  // namespace juc::testing
