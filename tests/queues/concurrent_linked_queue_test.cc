#include "juc/queues/concurrent_linked_queue.h"

#include "tests/queues/contract_lock_free.h"

template class juc::ConcurrentLinkedQueue<std::unique_ptr<int>>;

namespace juc::testing {

struct ConcurrentLinkedKind {
  template <class E>
  using Queue = ConcurrentLinkedQueue<E>;
};

INSTANTIATE_TYPED_TEST_SUITE_P(ConcurrentLinked, LockFree, ConcurrentLinkedKind);

TEST(ConcurrentLinkedQueue, AnEmptyQueueGivesNothing) {
  ConcurrentLinkedQueue<Number> queue;
  EXPECT_TRUE(queue.isEmpty());
  EXPECT_EQ(queue.size(), 0U);
  EXPECT_FALSE(queue.poll() || queue.peek() || queue.contains(1) || queue.remove(1));
  EXPECT_THROWS(queue.remove(), NoSuchElementException, "remove()");
  EXPECT_THROWS(queue.element(), NoSuchElementException, "element()");
  EXPECT_FALSE(queue.addAll(Numbers{}));
  EXPECT_EQ(queue.toString(), "[]");
}

TEST(ConcurrentLinkedQueue, ElementsLeaveInOrderWhateverTheInterruptFlag) {
  ConcurrentLinkedQueue<Number> queue(Numbers{1, 2});
  interruptSelf();
  const Number three = 3;
  EXPECT_TRUE(queue.offer(three) && queue.add(4) && queue.addAll({5, 6}));
  EXPECT_EQ(queue.size(), 6U);
  EXPECT_EQ(Numbers(queue.begin(), queue.end()), (Numbers{1, 2, 3, 4, 5, 6}));
  for (int value = 1; value <= 6; ++value) {
    EXPECT_EQ(queue.element(), value);
    EXPECT_EQ(valueOf(queue.poll()), value);
  }
  EXPECT_TRUE(Thread::interrupted() && queue.isEmpty());
}

TEST(ConcurrentLinkedQueue, AnyElementsCanBeRemoved) {
  ConcurrentLinkedQueue<Number> queue;
  for (int unwanted = 1; unwanted <= 4; ++unwanted) {
    queue.addAll({1, 2, 3, 4});
    EXPECT_TRUE(queue.remove(unwanted));
    EXPECT_FALSE(queue.contains(unwanted));
    queue.add(5);
    for (int expected = 1; expected <= 5; ++expected) {
      EXPECT_EQ(expected == unwanted ? unwanted : valueOf(queue.poll()), expected);
    }
  }
  queue.addAll({1, 2, 3, 4, 4});
  EXPECT_TRUE(queue.remove(4) && queue.removeAll({1, 9}) && queue.retainAll({3, 4}));
  EXPECT_EQ(queue.toString(), "[3, 4]");
  queue.clear();
  EXPECT_TRUE(queue.isEmpty());
}

TEST(ConcurrentLinkedQueue, AddAllAddsEverythingOrNothing) {
  ConcurrentLinkedQueue<Runnable> queue;
  const auto resource = std::make_shared<int>();
  EXPECT_THROWS(queue.addAll({Runnable([resource] {}), Runnable()}), NullPointerException, "empty");
  EXPECT_TRUE(queue.isEmpty());
  EXPECT_EQ(resource.use_count(), 1);
  EXPECT_THROWS(queue.addAll(queue), IllegalArgumentException, "itself");
}

TEST(ConcurrentLinkedQueue, NothingComesBetweenTheElementsOfOneAddAll) {
  constexpr int BATCHES = 1'000;
  ConcurrentLinkedQueue<Number> queue;
  runConcurrently(3, [&](int index) {
    for (int batch = 0; batch < BATCHES; ++batch) queue.addAll({index, index, index});
  });
  const Numbers all = queue.toArray();
  ASSERT_EQ(all.size(), 9U * BATCHES);
  for (std::size_t index = 0; index < all.size(); ++index)
    ASSERT_EQ(all[index], all[index / 3 * 3]);
}

TEST(ConcurrentLinkedQueue, EachProducersElementsArriveOnceAndInOrder) {
  constexpr int EACH = 10'000;
  ConcurrentLinkedQueue<Token> queue;
  std::atomic<std::int64_t> sum{0};
  runConcurrently(4, [&](int index) {
    std::array<int, 2> latest{};
    for (int count = 1; count <= EACH; ++count) {
      if (index < 2) {
        queue.offer(Token(2 * count + index));
        continue;
      }
      int value = 0;
      AWAIT((value = valueOf(queue.poll())) != 0);
      EXPECT_GT(value, std::exchange(latest.at(value % 2), value));
      sum += value / 2;
    }
  });
  EXPECT_EQ(sum, std::int64_t{EACH} * (EACH + 1));
}

TEST(ConcurrentLinkedQueue, AMoveThatThrowsLeavesTheArgumentAndTheQueue) {
  ConcurrentLinkedQueue<Fragile> queue;
  Fragile element(1);
  Fragile::breakAfter(0);
  EXPECT_THROWS(queue.offer(std::move(element)), Boom, "");
  queue.offer(std::move(element));  // NOLINT(bugprone-use-after-move): that is what is tested.
  queue.offer(Fragile(2));
  Fragile::breakAfter(0);
  EXPECT_THROWS(queue.poll(), Boom, "");
  for (const int value : {1, 2, 0}) EXPECT_EQ(valueOf(queue.poll()), value);
}

TEST(ConcurrentLinkedQueue, APredicateMayThrowOrReadTheQueueButNotChangeIt) {
  ConcurrentLinkedQueue<Number> queue(Numbers{1, 2});
  EXPECT_THROWS(queue.removeIf([](const Number&) -> bool { throw Boom(); }), Boom, "");
  EXPECT_TRUE(queue.removeIf([&](const Number& number) {
    EXPECT_THROWS(queue.poll(), ConcurrentModificationException, "predicate");
    EXPECT_THROWS(queue.offer(3), ConcurrentModificationException, "predicate");
    return queue.contains(number.value + 1);
  }));
  EXPECT_EQ(queue.toString(), "[2]");
}

TEST(ConcurrentLinkedQueue, ItMayBeDestroyedWhileTheProducerIsStillInside) {
  using Queue = ConcurrentLinkedQueue<Number>;
  raceDestruction(
      1'000, [] { return std::make_unique<Queue>(Numbers{}); },
      [](Queue& queue) { queue.offer(1); }, [](Queue& queue) { AWAIT(queue.poll()); });
}

TEST(ConcurrentLinkedQueue, ALongQueueIsDestroyedWithAllItsElementsOnASmallStack) {
  const auto resource = std::make_shared<int>();
  auto queue = std::make_unique<ConcurrentLinkedQueue<Token>>();
  for (int value = 0; value < 50'000; ++value) queue->offer(Token(value, resource));
  const Thread destroyer([&] { queue.reset(); }, "destroyer", std::size_t{256} * 1024);
  destroyer.start();
  destroyer.join();
  EXPECT_EQ(resource.use_count(), 1);
}

}  // namespace juc::testing
