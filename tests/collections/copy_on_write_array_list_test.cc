#include "juc/collections/copy_on_write_array_list.h"

#include <functional>
#include <iterator>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "juc/collections/copy_on_write_array_set.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

static_assert(std::ranges::forward_range<CopyOnWriteArrayList<int>>);

TEST(CopyOnWriteArrayList, ReadsAndChangesByIndex) {
  CopyOnWriteArrayList<std::string> list{"a", "c"};
  list.add(1, "b");
  list.add("a");
  EXPECT_TRUE(list.addAll(4, {"x", "y"}));
  EXPECT_EQ(list.set(4, "z"), "x");
  EXPECT_EQ(list.removeAt(5), "y");
  EXPECT_EQ(list.toString(), "[a, b, c, a, z]");
  EXPECT_EQ(list.get(2), "c");
  EXPECT_EQ(
      (std::vector{list.indexOf("a"), list.indexOf("a", 1), list.indexOf("a", 9),
                   list.lastIndexOf("a"), list.lastIndexOf("a", 2), list.lastIndexOf("a", -5)}),
      (std::vector<std::ptrdiff_t>{0, 3, -1, 3, 0, -1}));
}

TEST(CopyOnWriteArrayList, ABadIndexIsNamedAndChangesNothing) {
  CopyOnWriteArrayList<int> list{1, 2};
  EXPECT_THROWS(list.get(2), IndexOutOfBoundsException, "index 2 is out of bounds for length 2");
  EXPECT_THROWS(list.set(-1, 0), IndexOutOfBoundsException, "index -1");
  EXPECT_THROWS(list.add(3, 0), IndexOutOfBoundsException, "index 3");
  EXPECT_THROWS(list.removeAt(2), IndexOutOfBoundsException, "index 2");
  EXPECT_THROWS(list.indexOf(1, -1), IndexOutOfBoundsException, "index -1");
  EXPECT_THROWS(list.lastIndexOf(1, 2), IndexOutOfBoundsException, "index 2");
  EXPECT_EQ(list.toArray(), (std::vector{1, 2}));
}

TEST(CopyOnWriteArrayList, BulkChanges) {
  CopyOnWriteArrayList<int> list(std::vector{5, 1, 4, 1});
  const CopyOnWriteArrayList<int> clone = list;
  EXPECT_EQ(list.addAllAbsent({4, 9, 9, 2}), 2U);
  EXPECT_TRUE(list.remove(1) && !list.remove(7) && !list.addIfAbsent(9) &&
              list.containsAll({1, 2}));
  list.sort();
  list.replaceAll([](int value) { return value * 10; });
  EXPECT_TRUE(list.removeAll(std::set{20}) && list.retainAll({10, 40, 90}) && list.addAll(list));
  EXPECT_FALSE(list.removeIf([](int value) { return value < 0; }));
  EXPECT_EQ(list.toString(), "[10, 40, 90, 10, 40, 90]");
  list.clear();
  EXPECT_TRUE(list.isEmpty() && clone == (CopyOnWriteArrayList<int>{5, 1, 4, 1}) && clone != list);
}

TEST(CopyOnWriteArrayList, AnIterationShowsTheListAsItWasAndMayOutliveIt) {
  auto list = std::make_unique<CopyOnWriteArrayList<int>>(std::vector{1, 2, 3});
  std::vector<int> seen;
  for (const int element : *list) {
    seen.push_back(element);
    list->removeAt(0);
    list->add(element + 10);
  }
  EXPECT_EQ(seen, (std::vector{1, 2, 3}));
  const auto first = list->begin();
  list.reset();
  EXPECT_EQ(*std::next(first, 2), 13);
}

TEST(CopyOnWriteArrayList, HoldsMoveOnlyElements) {
  CopyOnWriteArrayList<std::unique_ptr<int>> list;
  list.add(std::make_unique<int>(1));
  EXPECT_EQ(**list.set(0, std::make_unique<int>(2)), 1);
  EXPECT_EQ(**list.get(0), 2);
}

TEST(CopyOnWriteArrayList, ReadersDoNotWaitForAWriter) {
  CopyOnWriteArrayList<int> list{1};
  Gate gate;
  const TestThread writer([&] {
    list.replaceAll([&](int) {
      gate.pass();
      return 2;
    });
  });
  AWAIT(gate.arrivals() == 1);
  const BlockedThread second([&] {
    list.add(3);
    EXPECT_TRUE(Thread::interrupted());
    EXPECT_EQ(list.toString(), "[2, 3]");
  });
  second.interrupt();
  EXPECT_EQ(list.toString(), "[1]");
  gate.open();
}

TEST(CopyOnWriteArrayList, CodeThatThrowsOrCallsBackInLosesNothing) {
  CopyOnWriteArrayList<int> list{2, 1};
  EXPECT_THROWS(list.replaceAll([](int value) { return value == 1 ? fail() : 0; }), Boom, "boom");
  EXPECT_THROWS(list.sort([](int, int) { return fail(); }), Boom, "boom");
  EXPECT_THROWS(list.removeIf([&](int) { return list.addIfAbsent(3); }),
                ConcurrentModificationException, "callback");
  EXPECT_THROWS(list.forEach(std::function<void(int)>()), NullPointerException, "empty");
  EXPECT_EQ(list.toString(), "[2, 1, 3]");
}

TEST(CopyOnWriteArrayList, ARemovedElementIsDestroyedOutsideTheLock) {
  CopyOnWriteArrayList<std::shared_ptr<void>> list;
  list.add(onDestruction([&] { TestThread([&] { list.add(nullptr); }).finish(); }));
  list.clear();
  EXPECT_EQ(list.size(), 1U);
}

TEST(CopyOnWriteArrayList, MayBeDestroyedOnceTheChangeIsSeen) {
  raceDestruction(
      1000, [] { return std::make_unique<CopyOnWriteArrayList<int>>(); },
      [](auto& list) { list.add(1); }, [](auto& list) { AWAIT(!list.isEmpty()); });
}

TEST(CopyOnWriteArraySet, KeepsEachElementOnceInOrderOfInsertion) {
  CopyOnWriteArraySet<std::string> set{"b", "a", "b"};
  std::string again = "a";
  EXPECT_FALSE(set.add(std::move(again)));
  EXPECT_EQ(again, "a");  // NOLINT(bugprone-use-after-move): that is the promise.
  EXPECT_TRUE(set.add("c") && set.remove("a") && !set.addAll({"b", "c"}) && set.contains("b"));
  EXPECT_EQ(set.toString(), "[b, c]");
  EXPECT_TRUE(set == (CopyOnWriteArraySet<std::string>{"c", "b"}));
}

// A range adaptor that trusted `size` would run past the end of a later, shorter array.
static_assert(!std::ranges::sized_range<CopyOnWriteArrayList<int>> &&
              !std::ranges::sized_range<CopyOnWriteArraySet<int>>);

TEST(CopyOnWriteArraySet, TakesPointersToMembersAndLeavesARefusedPointerToADerivedClass) {
  struct Listener {
    [[nodiscard]] bool isDead() const { return dead; }
    bool dead = true;
  };
  struct Derived : Listener {};
  auto listener = std::make_shared<Derived>();
  CopyOnWriteArraySet<std::shared_ptr<Listener>> set{listener};
  EXPECT_FALSE(set.add(std::move(listener)));
  EXPECT_NE(listener, nullptr);  // NOLINT(bugprone-use-after-move): that is the promise.
  set.forEach([&](const auto& each) { EXPECT_EQ(each, listener); });
  EXPECT_TRUE(set.removeIf(&Listener::isDead) && set.isEmpty());
}

TEST(CopyOnWriteArraySet, OfThreadsThatAddOrRemoveTheSameElementOneSucceeds) {
  CopyOnWriteArraySet<int> set;
  std::atomic<int> added{0};
  runConcurrently(4, [&](int) {
    for (int element = 0; element < 200; ++element) added += set.add(element) ? 1 : 0;
  });
  EXPECT_EQ(added, 200);
  runConcurrently(4, [&](int) {
    for (int element = 200; element-- > 0;) added -= set.remove(element) ? 1 : 0;
  });
  EXPECT_TRUE(added == 0 && set.isEmpty());
}

}  // namespace
}  // namespace juc::testing
