#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/schedules/queue_kinds.h"

namespace juc::schedules {
namespace {

/// Runs one program per thread on a queue, and checks the outcome against the model. A program has
/// a letter per call: Put, Offer, timed offer (W), Take, poLl, timed poll (M), Remove, Contains,
/// and Interrupt the first thread.
template <class E>
class Trial {
 public:
  Trial(QueueKind kind, int capacity)
      : queue_(makeQueue<E>(kind, capacity)), model_(modelOf(kind, capacity)) {}

  void run(const std::vector<std::string>& programs) {
    for (const std::string& program : programs) {
      parties_.emplace_back([&] {
        for (const char letter : program) uninterrupted([&] { perform(letter); });
      });
    }
    // Once nothing moves, whoever still waits must have a reason to.
    for (awaitQuiescence(); consumers_ + producers_ > 0; awaitQuiescence()) {
      EXPECT_TRUE(consumers_ == 0 || (queue_->isEmpty() && producers_ == 0)) << "a lost wake-up";
      EXPECT_TRUE(producers_ == 0 || queue_->remainingCapacity() == 0) << "a lost wake-up";
      for (const Party& party : parties_) party.interrupt();
    }
    for (std::size_t left = queue_->size() + 1; left > 0; --left) perform('L');
    EXPECT_TRUE(history_.isLinearizable(model_));
  }

 private:
  void perform(char letter) {
    if (letter == 'I') return parties_.front().interrupt();
    const int start = history_.begin();
    if (letter == 'P' || letter == 'O' || letter == 'W') {
      const int value = VALUES.at(inserted_++);
      E element(value);
      const bool accepted = insert(letter, element);
      EXPECT_EQ(element.value, accepted ? 0 : value);
      history_.end(start, Call::INSERT, value, accepted);
    } else if (letter == 'R') {
      history_.end(start, Call::REMOVE, VALUES[0], queue_->remove(E(VALUES[0])));
    } else if (letter == 'C') {
      history_.end(start, Call::CONTAINS, VALUES[0], queue_->contains(E(VALUES[0])));
    } else {
      const std::optional<E> taken = take(letter);
      history_.end(start, Call::TAKE, taken ? taken->value : 0, taken.has_value());
    }
  }

  bool insert(char letter, E& element) {
    if (letter == 'O') return queue_->offer(std::move(element));
    if (letter == 'W') return queue_->offer(std::move(element), 1ms);
    ++producers_;
    const internal::Finally leave([this] { --producers_; });
    queue_->put(std::move(element));
    return true;
  }

  std::optional<E> take(char letter) {
    if (letter == 'L') return queue_->poll();
    if (letter == 'M') return queue_->poll(1ms);
    ++consumers_;
    const internal::Finally leave([this] { --consumers_; });
    return queue_->take();
  }

  static constexpr std::array VALUES{5, 3, 8, 1, 9, 2, 7, 4, 6, 10, 11, 12};

  const std::unique_ptr<BlockingQueue<E>> queue_;
  const Model model_;
  History history_;
  int inserted_ = 0;
  int producers_ = 0;
  int consumers_ = 0;
  std::list<Party> parties_;
};

class Queue : public ::testing::TestWithParam<QueueKind> {
 protected:
  static void exploreTrial(int capacity, const std::vector<std::string>& programs) {
    explore([&] { Trial<Element>(GetParam(), capacity).run(programs); });
  }
};
INSTANTIATE_TEST_SUITE_P(Each, Queue, everyQueueKind(), nameOfKind);

TEST_P(Queue, TwoPutsAgainstTwoTakes) { exploreTrial(2, {"T", "T", "PP"}); }

TEST_P(Queue, PutAgainstTakeAgainstRemove) { exploreTrial(1, {"PP", "T", "R"}); }

TEST_P(Queue, PutAgainstTimeoutAgainstInterrupt) { exploreTrial(1, {"T", "M", "IP"}); }

TEST_P(Queue, RandomPrograms) {
  exploreRandomly([] {
    constexpr std::string_view LETTERS = "PPOWTTLMRCI";
    std::vector<std::string> programs(3 + pick(2));
    for (std::string& program : programs) {
      for (int length = 1 + pick(3); length > 0; --length) program += LETTERS[pick(LETTERS.size())];
    }
    pick(2) == 0 ? Trial<Element>(GetParam(), 1 + pick(2)).run(programs)
                 : Trial<FallibleElement>(GetParam(), 1 + pick(2)).run(programs);
  });
}

TEST_P(Queue, DestructionAgainstTheProducerOrTheConsumer) {
  explore([] {
    auto queue = makeQueue<Element>(GetParam(), 1);
    if (pick(2) == 0) {
      const Party producer([&] { queue->put(1); });
      while (!queue->poll()) letOthersRun();
      queue.reset();
    } else {
      const Party consumer([&] { queue->take(); });
      queue->put(1);
      while (!queue->isEmpty()) letOthersRun();
      queue.reset();
    }
  });
}

TEST(DelayQueue, ANewHeadAgainstTheLeaderAndAFollower) {
  explore([] {
    DelayQueue<Element> queue;
    const auto take = [&] { EXPECT_LE(queue.take().getDelay(), 0s); };
    const Party first(take);
    const Party second(take);
    awaitQuiescence();
    queue.put(Element(9, std::chrono::nanoseconds::max()));
    awaitQuiescence();  // The leader is now behind the follower in the condition's queue.
    queue.put(Element(1, 1ms));
    awaitQuiescence();
    EXPECT_EQ(queue.size(), 1U);
    queue.put(Element(2, 2ms));
  });
}

TEST(DelayQueue, ALeaderThatLeavesWakesAFollower) {
  explore([] {
    DelayQueue<Element> queue;
    queue.put(Element(1, 1ms));
    queue.put(Element(2, 2ms));
    const auto take = [&] { EXPECT_LE(queue.take().getDelay(), 0s); };
    const Party first(take);
    const Party second(take);
  });
}

TEST(LinkedTransferQueue, EachTransferIsReceivedOrRemovedOrLeftWithItsProducer) {
  exploreRandomly([] {
    LinkedTransferQueue<Element> queue;
    int given = 0;
    int got = 0;
    const auto produce = [&](int value) {
      Element element(value);
      const bool taken = pick(2) == 0 ? queue.tryTransfer(std::move(element), 1ms)
                                      : queue.tryTransfer(std::move(element));
      EXPECT_TRUE(taken || element.value == value);  // NOLINT(bugprone-use-after-move)
      given += taken ? value : 0;
    };
    {
      const Party first([&] {
        produce(1);
        produce(2);
      });
      const Party second([&] { produce(4); });
      const Party consumer([&] {
        const std::optional<Element> taken = queue.poll(1ms);
        got += taken ? taken->value : 0;
      });
      queue.forEach([](const Element& element) {
        step("look");
        EXPECT_NE(element.value, 0);
      });
      if (queue.remove(Element(4))) got += 4;
      std::vector<Element> drained;
      drained.reserve(1);
      if (queue.drainTo(drained, 1) == 1) got += drained[0].value;
    }
    EXPECT_EQ(given, got);
    EXPECT_TRUE(queue.isEmpty() && !queue.hasWaitingConsumer());
  });
}

TEST(History, RefusesWhatNoSequentialQueueCouldDo) {
  const auto accepts = [](const Model& model, bool overlapping, int taken) {
    History history;
    const int first = history.begin();
    const int second = overlapping ? history.begin() : 0;
    history.end(first, Call::INSERT, 2, true);
    history.end(overlapping ? second : history.begin(), Call::INSERT, 1, true);
    history.end(history.begin(), Call::TAKE, taken, taken != 0);
    return history.isLinearizable(model);
  };
  EXPECT_TRUE(accepts({2}, false, 2) && accepts({2}, true, 1) && accepts({2, true}, false, 1));
  EXPECT_FALSE(accepts({2}, false, 1) || accepts({2}, true, 0) || accepts({1}, true, 1) ||
               accepts({0}, true, 1));
}

}  // namespace
}  // namespace juc::schedules
