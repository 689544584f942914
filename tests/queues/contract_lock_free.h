#pragma once

/// @file
/// What the two linked queues without a lock promise while another thread is parked in the user's
/// code. A kind has an alias `Queue<E>`.

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "juc/internal/memory/block_cache.h"
#include "tests/queues/elements.h"
#include "tests/queues/stalled.h"
#include "tests/support/allocations.h"

namespace juc::testing {

/// A thread that stays in a predicate on the element with this value, and then removes it or not.
template <class Queue>
Stalled stallInPredicate(Queue& queue, int value, bool answer = false) {
  return Stalled([&queue, value, answer](const auto& stall) {
    queue.removeIf([&](const auto& element) {
      if (element.value != value) return false;
      stall();
      EXPECT_EQ(element.value, value);
      return answer;
    });
  });
}

template <class Kind>
class LockFree : public ::testing::Test {
 protected:
  template <class E>
  using Queue = typename Kind::template Queue<E>;

  /// How many allocations stay when many elements pass through, and leave from the middle.
  static std::int64_t growthOverChurn(Queue<Token>& queue) {
    const std::int64_t before = liveAllocations();
    TestThread([&] {
      for (int value = 100; value < 5'000; ++value) {
        queue.offer(Token(value));
        queue.removeIf([&](const Token& token) { return token.value == value - 1; });
      }
      internal::BlockCache::trim();
    }).finish();
    return liveAllocations() - before;
  }
};
TYPED_TEST_SUITE_P(LockFree);

TYPED_TEST_P(LockFree, AConsumerCopiesTheElementThatAPredicateIsLookingAt) {
  struct Shared {
    int value;
    std::shared_ptr<int> resource;
  };
  const auto resource = std::make_shared<int>();
  typename TestFixture::template Queue<Shared> queue;
  for (const int value : {1, 2}) queue.offer({value, resource});
  {
    const Stalled looker = stallInPredicate(queue, 1, /*answer=*/true);
    for (const int value : {1, 2, 0}) EXPECT_EQ(valueOf(queue.poll()), value);
    EXPECT_EQ(resource.use_count(), 2);
  }
  EXPECT_EQ(resource.use_count(), 1);
}

TYPED_TEST_P(LockFree, AConsumerLeavesItIfItCannotBeCopiedButRemovalNeverWaits) {
  const auto resource = std::make_shared<int>();
  typename TestFixture::template Queue<Token> queue;
  for (const int value : {1, 2}) queue.offer(Token(value, resource));
  {
    const Stalled looker = stallInPredicate(queue, 1);
    EXPECT_FALSE(queue.poll());
    EXPECT_EQ(queue.size(), 2U);
    EXPECT_TRUE(queue.removeIf([](const Token& token) { return token.value == 1; }));
    EXPECT_EQ(valueOf(queue.poll()), 2);
    EXPECT_EQ(resource.use_count(), 2);
  }
  EXPECT_EQ(resource.use_count(), 1);
}

TYPED_TEST_P(LockFree, AWalkWhoseNodesAreFreedUnderItSeesEachOtherElementOnce) {
  typename TestFixture::template Queue<Token> queue;
  for (int value = 1; value <= 6; ++value) queue.offer(Token(value));
  std::vector<int> seen;
  {
    const Stalled walker([&](const auto& stall) {
      queue.forEach([&](const Token& token) {
        seen.push_back(token.value);
        if (token.value == 3) stall();
      });
    });
    queue.removeIf([](const Token& token) { return token.value == 3 || token.value == 4; });
    EXPECT_LT(TestFixture::growthOverChurn(queue), 100);
  }
  EXPECT_EQ(seen, (std::vector<int>{1, 2, 3, 5, 6, 4'999}));
}

TYPED_TEST_P(LockFree, AThreadThatIsParkedInADestructorHoldsBackFewNodes) {
  typename TestFixture::template Queue<Token> queue;
  const Stalled remover([&](const auto& stall) {
    queue.offer(Token(1));
    queue.offer(Token(2, onDestruction(stall)));
    queue.offer(Token(99));
    queue.removeIf([](const Token& token) { return token.value == 2; });
  });
  EXPECT_LT(TestFixture::growthOverChurn(queue), 100);
}

TYPED_TEST_P(LockFree, AThreadThatIsParkedInAMoveHoldsBackFewNodes) {
  struct Slow {
    explicit Slow(const std::function<void()>* during) : stall(during) {}
    Slow(Slow&& other) noexcept : stall(other.stall), moves(other.moves + 1) {
      if (moves == 2) (*stall)();
    }
    const std::function<void()>* stall;
    int moves = 0;
  };
  typename TestFixture::template Queue<Slow> slow;
  const Stalled consumer([&](const auto& stall) {
    slow.offer(Slow(&stall));
    EXPECT_TRUE(slow.poll());
  });
  typename TestFixture::template Queue<Token> queue;
  EXPECT_LT(TestFixture::growthOverChurn(queue), 100);
}

TYPED_TEST_P(LockFree, ClearEndsThoughEachDestructorAddsAnElement) {
  constexpr int LENGTH = 200;
  typename TestFixture::template Queue<Token> queue;
  for (int value = 0; value < LENGTH; ++value)
    queue.offer(Token(value, onDestruction([&] { queue.offer(Token(0)); })));
  queue.clear();
  EXPECT_EQ(queue.size(), std::size_t{LENGTH});
}

TYPED_TEST_P(LockFree, ItHoldsLargeAlignedAndAwkwardElements) {
  struct alignas(128) Wide {
    std::array<char, 4096> bytes{};
  };
  typename TestFixture::template Queue<Wide> wide;
  // From the heap, since AddressSanitizer's own stack frames are not aligned as far as this.
  for (int count = 0; count < 8; ++count) wide.offer(std::move(*std::make_unique<Wide>()));
  EXPECT_FALSE(wide.removeIf(
      [](const Wide& each) { return reinterpret_cast<std::uintptr_t>(&each) % 128 != 0; }));
  typename TestFixture::template Queue<Letter> letters;
  letters.offer({7, nullptr, {}});
  EXPECT_EQ(valueOf(letters.poll()), 7);
}

TYPED_TEST_P(LockFree, APeekNeverMakesAConsumerMissAnElement) {
  typename TestFixture::template Queue<std::string> queue;
  const std::string text(100, 'x');
  std::atomic<bool> done{false};
  runConcurrently(3, [&](int index) {
    for (int round = 0; index == 0 && round < 3'000; ++round) {
      queue.offer(text);
      EXPECT_EQ(queue.poll(), text);
    }
    if (index == 0) done = true;
    while (!done) EXPECT_EQ(queue.peek().value_or(text), text);
  });
}

REGISTER_TYPED_TEST_SUITE_P(LockFree, AConsumerCopiesTheElementThatAPredicateIsLookingAt,
                            AConsumerLeavesItIfItCannotBeCopiedButRemovalNeverWaits,
                            AWalkWhoseNodesAreFreedUnderItSeesEachOtherElementOnce,
                            AThreadThatIsParkedInADestructorHoldsBackFewNodes,
                            AThreadThatIsParkedInAMoveHoldsBackFewNodes,
                            ClearEndsThoughEachDestructorAddsAnElement,
                            ItHoldsLargeAlignedAndAwkwardElements,
                            APeekNeverMakesAConsumerMissAnElement);

}  // namespace juc::testing
