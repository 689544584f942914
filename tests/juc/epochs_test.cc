#include "juc/internal/memory/epochs.h"

#include <optional>

#include "juc/internal/memory/edge.h"
#include "juc/internal/threads/current_thread.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using internal::currentReader;
using internal::Edge;
using internal::Pin;
using internal::Reader;
using internal::Root;
using internal::Section;

constexpr int BATCH = Reader::BATCH;
std::atomic<int> liveCells{0};

struct Cell final : internal::Collected {
  Cell() { ++liveCells; }
  ~Cell() { --liveCells; }
  Collected* freezeEdges() noexcept override { return next.freeze(); }
  void dispose() noexcept override { delete this; }

  Edge<Cell> next;
};

Root<Cell> chainOf(int length) {
  Root<Cell> first(new Cell);
  while (--length > 0) {
    Root<Cell> node(new Cell);
    node->next.initialize(std::move(first));
    first = std::move(node);
  }
  return first;
}

void retire(int count) {
  for (; count > 0; --count) {
    const Section section(currentReader());
    chainOf(1);
  }
}

/// Each test runs on threads of its own, which free all that is left when they end.
class Epochs : public ::testing::Test {
  void TearDown() override { EXPECT_EQ(liveCells, 0); }
};

TEST_F(Epochs, AThreadKeepsAtMostTwoBags) {
  TestThread([] {
    for (int round = 0; round < 10 * BATCH; ++round) {
      retire(1);
      ASSERT_LT(liveCells, 2 * BATCH);
    }
  }).finish();
}

TEST_F(Epochs, AnOpenSectionDelaysTheFreeingButAParkedThreadKeepsNoneOfIt) {
  for (const bool isStranger : {false, true}) {
    TestThread([&] {
      std::optional<Section> section(std::in_place, isStranger ? nullptr : currentReader());
      const BlockedThread parked([] {
        retire(20 * BATCH);
        EXPECT_THROWS(Thread::sleep(FOREVER), InterruptedException, "");
      });
      AWAIT(liveCells == 20 * BATCH);
      section.reset();
      retire(BATCH);
      EXPECT_LE(liveCells, 2 * BATCH);
      parked.interrupt();
    }).finish();
  }
}

TEST_F(Epochs, ADeadNodeCanBeFollowedButNotChangedOrRevived) {
  TestThread([] {
    const Root<Cell> other = chainOf(2);
    const Section section(currentReader());
    Cell* first = chainOf(3).get();
    Cell* second = first->next.load();
    EXPECT_FALSE(first->isAlive() || second->isAlive());
    EXPECT_NE(second->next.load(), nullptr);
    EXPECT_FALSE(first->next.compareAndSet(second, other.get()));
    EXPECT_FALSE(other->next.compareAndSet(other->next.load(), second));
    EXPECT_FALSE(Root<Cell>::share(second));
  }).finish();
}

TEST_F(Epochs, APinKeepsItsNodeAndNothingThatItLeadsTo) {
  Pin<Cell> pin;
  TestThread([&] {
    const Section section(currentReader());
    pin = Pin(chainOf(100'000).get());
  }).finish();
  EXPECT_EQ(liveCells, 1);
  EXPECT_FALSE(pin->isAlive());
  pin = {};
}

}  // namespace
}  // namespace juc::testing
