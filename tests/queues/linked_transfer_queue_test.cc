#include "juc/queues/linked_transfer_queue.h"

#include "tests/queues/contract_hand_off.h"
#include "tests/queues/contract_lock_free.h"
#include "tests/queues/contract_storage.h"

template class juc::LinkedTransferQueue<std::unique_ptr<int>>;

namespace juc::testing {

struct LinkedTransferKind {
  static constexpr bool TAKES_DESPITE_INTERRUPT = true;

  template <class E>
  using Queue = LinkedTransferQueue<E>;

  template <class E>
  static auto make(int /*capacity*/) {
    return std::make_unique<LinkedTransferQueue<E>>();
  }
};

INSTANTIATE_TYPED_TEST_SUITE_P(LinkedTransfer, HandOff, LinkedTransferKind);
INSTANTIATE_TYPED_TEST_SUITE_P(LinkedTransfer, Storage, LinkedTransferKind);
INSTANTIATE_TYPED_TEST_SUITE_P(LinkedTransfer, LockFree, LinkedTransferKind);

TEST(LinkedTransferQueue, TransferWaitsItsTurnUntilItsElementIsTaken) {
  LinkedTransferQueue<Number> queue(Numbers{1});
  const Number two = 2;
  const BlockedThread producer([&] { queue.transfer(two); });
  EXPECT_EQ(queue.toArray(), (Numbers{1, 2}));
  EXPECT_EQ(queue.take(), 1);
  EXPECT_TRUE(producer.isAlive());
  EXPECT_EQ(queue.take(), 2);
  EXPECT_EQ(queue.remainingCapacity(), queue.UNBOUNDED);
}

TEST(LinkedTransferQueue, TryTransferServesWaitingConsumersInOrder) {
  LinkedTransferQueue<Number> queue;
  const Number one = 1;
  EXPECT_FALSE(queue.hasWaitingConsumer());
  const BlockedThread first([&] { EXPECT_EQ(queue.take(), 1); });
  const BlockedThread second([&] { EXPECT_EQ(valueOf(queue.poll(FOREVER)), 2); });
  EXPECT_TRUE(queue.hasWaitingConsumer() && queue.isEmpty() && !queue.peek());
  EXPECT_EQ(queue.getWaitingConsumerCount(), 2U);
  EXPECT_TRUE(queue.tryTransfer(one) && queue.tryTransfer(2, NO_TIME));
  EXPECT_FALSE(queue.hasWaitingConsumer() || queue.tryTransfer(one, NO_TIME));
}

TEST(LinkedTransferQueue, AFailedTransferLeavesItsArgumentAndNothingInTheQueue) {
  LinkedTransferQueue<Token> queue;
  Token token(1);
  // NOLINTBEGIN(bugprone-use-after-move): that is what is tested.
  EXPECT_FALSE(queue.tryTransfer(std::move(token)));
  EXPECT_TRUE(
      takesAtLeast(SHORT, [&] { EXPECT_FALSE(queue.tryTransfer(std::move(token), SHORT)); }));
  BlockedThread([&] {
    EXPECT_THROWS(queue.transfer(std::move(token)), InterruptedException, "");
  }).interrupt();
  EXPECT_EQ(token.value, 1);
  // NOLINTEND(bugprone-use-after-move)
  EXPECT_TRUE(queue.isEmpty());
}

TEST(LinkedTransferQueue, RemovingOrDrainingAnElementEndsItsTransfer) {
  LinkedTransferQueue<Number> queue;
  const BlockedThread removed([&] { queue.transfer(1); });
  const BlockedThread drained([&] { EXPECT_TRUE(queue.tryTransfer(2, FOREVER)); });
  EXPECT_TRUE(queue.remove(1));
  struct Target {
    void add(Number&& /*number*/) {
      EXPECT_FALSE(source.peek());
      EXPECT_THROWS(source.poll(), ConcurrentModificationException, "drainTo target");
    }
    LinkedTransferQueue<Number>& source;
  } target{queue};
  EXPECT_EQ(queue.drainTo(target), 1U);
}

TEST(LinkedTransferQueue, ATransferGoesOnWhenAConsumersMoveThrows) {
  LinkedTransferQueue<Fragile> queue;
  const BlockedThread clumsy([&] { EXPECT_THROWS(queue.take(), Boom, ""); });
  Fragile::breakAfter(0);
  const TestThread producer([&] { queue.transfer(Fragile(1)); });
  clumsy.finish();
  AWAIT(!queue.isEmpty());
  Fragile::breakAfter(0);
  EXPECT_THROWS(queue.take(), Boom, "");
  EXPECT_EQ(queue.take().value, 1);
}

TEST(LinkedTransferQueue, AWalkNeverSeesAnElementThatIsBeingMovedOut) {
  LinkedTransferQueue<Token> queue;
  runConcurrently(4, [&](int index) {
    for (int value = 1; value <= 1'000; ++value) {
      if (index == 0) queue.put(Token(value));
      if (index == 1) queue.transfer(Token(value));
      if (index == 2) {
        EXPECT_GT(std::min(queue.take().value, queue.take().value), 0);
      }
      if (index == 3) queue.forEach([](const Token& token) { EXPECT_GT(token.value, 0); });
    }
  });
}

TEST(LinkedTransferQueue, TimeoutsAndInterruptsEndAWaitBesideAPredicate) {
  LinkedTransferQueue<Token> queue;
  queue.put(Token(1));
  const TestThread patient([&] {
    const Stalled looker = stallInPredicate(queue, 1);
    EXPECT_FALSE(queue.poll(SHORT));
    interruptSelf();
    EXPECT_THROWS(queue.take(), InterruptedException, "");
  });
  patient.finish();
  EXPECT_EQ(queue.take().value, 1);
}

TEST(LinkedTransferQueue, AProducerGivesUpThoughAPredicateIsLookingAtItsElement) {
  LinkedTransferQueue<Number> queue;
  const BlockedThread producer([&] { EXPECT_THROWS(queue.transfer(1), InterruptedException, ""); });
  const Stalled looker = stallInPredicate(queue, 1);
  producer.interrupt();
  producer.finish();
  EXPECT_TRUE(queue.isEmpty());
}

TEST(LinkedTransferQueue, NobodyWaitsForADrainTargetAndWhatItRefusesComesBack) {
  for (const bool transfers : {false, true}) {
    LinkedTransferQueue<Token> queue;
    const TestThread producer([&] { transfers ? queue.transfer(Token(1)) : queue.put(Token(1)); });
    AWAIT(!queue.isEmpty());
    queue.put(Token(2));
    std::optional<Stalled> drainer(std::in_place, [&](const auto& stall) {
      RefusingTarget target{stall};
      EXPECT_THROWS(queue.drainTo(target), Boom, "");
    });
    producer.finish();
    EXPECT_EQ(valueOf(queue.poll()), 2);
    const BlockedThread consumer([&] { EXPECT_EQ(queue.take().value, 1); });
    drainer.reset();
  }
}

TEST(LinkedTransferQueue, ATimeoutEndsAWaitBesideAComparison) {
  struct Slow : Token {
    bool operator==(const Slow& /*other*/) const {
      stall();
      return false;
    }
    std::function<void()> stall;
  };
  LinkedTransferQueue<Slow> queue;
  queue.put({Token(1), {}});
  {
    const Stalled looker(
        [&](const auto& stall) { EXPECT_FALSE(queue.contains({Token(2), stall})); });
    EXPECT_FALSE(queue.poll(SHORT));
  }
  EXPECT_EQ(valueOf(queue.poll()), 1);
}

TEST(LinkedTransferQueue, ARemovedTransferDoesNotWaitForTheRestOfTheWalk) {
  LinkedTransferQueue<Token> queue;
  const BlockedThread producer([&] { queue.transfer(Token(1)); });
  queue.put(Token(2));
  const Stalled remover([&](const auto& stall) {
    queue.removeIf([&](const Token& token) { return token.value == 1 || (stall(), false); });
  });
  producer.finish();
  EXPECT_EQ(queue.size(), 1U);
}

TEST(LinkedTransferQueue, TheDestructorOfAnElementThatATargetLeavesMayUseTheQueue) {
  LinkedTransferQueue<Token> queue;
  queue.put(Token(1, onDestruction([&] { queue.put(Token(2)); })));
  struct Indifferent {
    static void add(Token&& /*token*/) {}
  } target;
  EXPECT_EQ(queue.drainTo(target, 1), 1U);
  EXPECT_EQ(valueOf(queue.poll()), 2);
}

TEST(LinkedTransferQueue, TheDestructorOfAnElementThatCanOnlyBeCopiedMayLookAtTheQueue) {
  struct Nosy {
    std::function<void()> look;
    ~Nosy() { look(); }
  };
  LinkedTransferQueue<Nosy> queue;
  queue.put({[&] { EXPECT_FALSE(queue.removeIf([](const Nosy&) { return false; })); }});
  queue.take();
  EXPECT_TRUE(queue.isEmpty());
}

}  // namespace juc::testing
