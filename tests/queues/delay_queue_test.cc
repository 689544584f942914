#include "juc/queues/delay_queue.h"

#include "tests/queues/contract_hand_off.h"
#include "tests/queues/contract_storage.h"

namespace juc::testing {

struct DelayKind {
  template <class E>
  static auto make(int /*capacity*/) {
    return std::make_unique<DelayQueue<E>>();
  }
};

INSTANTIATE_TYPED_TEST_SUITE_P(Delay, HandOff, DelayKind);
INSTANTIATE_TYPED_TEST_SUITE_P(Delay, Storage, DelayKind);

/// Has no `<`, so it is ordered by its delay.
struct Alarm {
  Alarm(int number, std::chrono::nanoseconds delay)
      : value(number), due(std::chrono::steady_clock::now() + delay) {}
  [[nodiscard]] auto getDelay() const { return due - std::chrono::steady_clock::now(); }

  int value;
  std::chrono::steady_clock::time_point due;
};

TEST(DelayQueue, AnElementThatIsNotDueIsCountedButNotGiven) {
  DelayQueue<Alarm> queue(std::vector<Alarm>{{1, 1h}, {2, -1s}, {3, -2h}});
  std::vector<Alarm> due;
  ASSERT_EQ(queue.drainTo(due), 2U);
  EXPECT_EQ(due[0].value, 3);
  EXPECT_FALSE(queue.poll());
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(queue.poll(SHORT)); }));
  EXPECT_THROWS(queue.remove(), NoSuchElementException, "remove()");
  EXPECT_EQ(queue.size(), 1U);
  EXPECT_EQ(valueOf(queue.peek()), 1);
}

TEST(DelayQueue, TakeWaitsUntilTheHeadIsDue) {
  DelayQueue<Alarm> queue;
  queue.put({1, SHORT});
  EXPECT_LE(queue.take().getDelay(), 0s);
  queue.put({2, SHORT});
  EXPECT_LE(queue.poll(FOREVER).value().getDelay(), 0s);
}

TEST(DelayQueue, OnlyTheLeaderWaitsWithATimeoutAndItHandsOverWhenItLeaves) {
  DelayQueue<Alarm> queue(std::vector<Alarm>{{1, 1h}});
  const auto takeInVain = [&] { EXPECT_THROWS(queue.take(), InterruptedException, ""); };
  const BlockedThread leader(takeInVain);
  const BlockedThread follower(takeInVain);
  AWAIT(leader.getState() == Thread::State::TIMED_WAITING);
  AWAIT(follower.getState() == Thread::State::WAITING);
  leader.interrupt();
  AWAIT(follower.getState() == Thread::State::TIMED_WAITING);
  follower.interrupt();
}

TEST(DelayQueue, ANewHeadResetsTheLeader) {
  DelayQueue<Alarm> queue(std::vector<Alarm>{{1, 1h}});
  const BlockedThread leader([&] { EXPECT_EQ(queue.take().value, 2); });
  queue.put({2, SHORT});
}

TEST(DelayQueue, OrdersSmartPointersByWhatTheyPointToAndRefusesNull) {
  DelayQueue<std::unique_ptr<Alarm>> queue;
  for (int value = 1; value <= 3; ++value) queue.put(std::make_unique<Alarm>(value, -value * 1h));
  EXPECT_THROWS(queue.put(nullptr), NullPointerException, "null pointer");
  for (int value = 3; value >= 1; --value) EXPECT_EQ(queue.take()->value, value);
}

TEST(DelayQueue, AnEndlessDelayNeverExpires) {
  struct Never {
    [[nodiscard]] static std::chrono::hours getDelay() { return FOREVER; }
  };
  DelayQueue<Never> queue(std::vector<Never>(1));
  BlockedThread([&] { EXPECT_THROWS(queue.take(), InterruptedException, ""); }).interrupt();
}

}  // namespace juc::testing
