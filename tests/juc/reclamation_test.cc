#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/memory/link.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using internal::Counted;
using internal::InFlight;
using internal::Link;
using internal::makeNode;
using internal::Ref;

std::atomic<int> liveNodes{0};

struct Node final : Counted {
  explicit Node(int number = 0) : value(number) { ++liveNodes; }
  ~Node() override { --liveNodes; }
  Ref<Counted> dropLinks() noexcept override {
    next.clear();
    return prev.take();
  }

  int value;
  Link<Node> prev;
  internal::WeakLink<Node> next;
};

class Reclamation : public ::testing::Test {
  void TearDown() override { EXPECT_EQ(liveNodes, 0); }
};

TEST_F(Reclamation, ANodeLivesExactlyAsLongAsSomethingNamesIt) {
  Link<Node> link;
  link.store(makeNode<Node>(1));
  Ref<Node> reader = link.load();
  link.store(makeNode<Node>(2));
  EXPECT_EQ(reader->value, 1);
  EXPECT_EQ(liveNodes, 2);
  reader = nullptr;
  EXPECT_EQ(liveNodes, 1);
}

TEST_F(Reclamation, CompareAndSetComparesNodesHoweverOftenTheyWereRead) {
  Link<Node> link;
  const Ref<Node> first = makeNode<Node>(1);
  const Ref<Node> second = makeNode<Node>(2);
  EXPECT_TRUE(link.compareAndSet(Ref<Node>(), first));
  EXPECT_EQ(link.load()->value, 1);
  EXPECT_FALSE(link.compareAndSet(second, second));
  EXPECT_TRUE(link.compareAndSet(first, second));
  EXPECT_TRUE(link == second);
}

TEST_F(Reclamation, ALinkCanBeReadMoreOftenThanItsCredit) {
  Link<Node> link;
  link.store(makeNode<Node>(5));
  std::vector<Ref<Node>> readers(200'000);
  for (Ref<Node>& reader : readers) reader = link.load();
  link.clear();
  readers.resize(1);
  EXPECT_EQ(liveNodes, 1);
  EXPECT_EQ(readers[0]->value, 5);
}

TEST_F(Reclamation, AWeakLinkKeepsTheNodeButNotItsLinks) {
  const Ref<Node> holder = makeNode<Node>();
  {
    const Ref<Node> stale = makeNode<Node>(9);
    stale->prev.store(makeNode<Node>());
    holder->next.store(stale);
  }
  EXPECT_EQ(liveNodes, 2);
  EXPECT_EQ(holder->next.load()->value, 9);
  EXPECT_TRUE(holder->next.load()->prev.isNull());
}

TEST_F(Reclamation, ALongDoublyLinkedChainIsFreedWithoutRecursion) {
  Ref<Node> tail = makeNode<Node>();
  for (int length = 1; length < 200'000; ++length) {
    Ref<Node> node = makeNode<Node>();
    node->prev.store(tail);
    tail->next.store(node);
    tail = std::move(node);
  }
  EXPECT_EQ(liveNodes, 200'000);
}

TEST_F(Reclamation, ReadersNeverSeeAFreedNodeAndGarbageStaysBounded) {
  constexpr int THREADS = 4;
  Link<Node> link;
  link.store(makeNode<Node>(0));
  runConcurrently(THREADS, [&](int) {
    for (int added = 0; added < 10'000;) {
      const Ref<Node> seen = link.load();
      if (link.compareAndSet(seen, makeNode<Node>(seen->value + 1))) ++added;
      ASSERT_LE(liveNodes, 2 * THREADS + 1);
    }
  });
  EXPECT_EQ(link.load()->value, THREADS * 10'000);
}

TEST(InFlightTest, AwaitNoneReturnsOnlyAfterTheLastCallHasLeft) {
  InFlight calls;
  InFlight::Scope call(calls);
  bool left = false;
  TestThread destructor([&] {
    calls.awaitNone();
    EXPECT_TRUE(left);
  });
  EXPECT_FALSE(destructor.join(SHORT));
  left = true;
  call.leave();
}

}  // namespace
}  // namespace juc::testing
