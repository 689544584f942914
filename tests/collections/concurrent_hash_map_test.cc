#include "juc/collections/concurrent_hash_map.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "juc/lock_support.h"
#include "tests/support/allocations.h"
#include "tests/support/support.h"

// NOLINTBEGIN(bugprone-use-after-move): an argument that is left as it was is a promise.

namespace juc::testing {
namespace {

using Numbers = ConcurrentHashMap<int, int>;
using Words = ConcurrentHashMap<std::string, std::string>;
using Owners = ConcurrentHashMap<int, std::shared_ptr<void>>;

static_assert(std::ranges::input_range<Words> && !std::ranges::sized_range<Words>);
constinit Numbers readyBeforeMain;

/// A key or a value that counts its instances and comparisons, and can be made to throw.
struct Touchy {
  Touchy(int own) : number(own) { ++alive; }
  Touchy(const Touchy& other) : number(other.touched()) { ++alive; }
  Touchy& operator=(const Touchy&) = delete;
  ~Touchy() { --alive; }

  [[nodiscard]] int touched() const {
    if (--fuse == 0) throw Boom();
    return number;
  }
  bool operator==(const Touchy& other) const {
    ++comparisons;
    if (onComparison) std::exchange(onComparison, nullptr)();
    return touched() == other.number;
  }
  bool operator<(const Touchy& other) const {
    ++comparisons;
    return touched() < other.number;
  }

  int number;
  static inline std::atomic<int> alive{0};
  static inline thread_local int comparisons = 0;
  /// The use that brings it to zero throws.
  static inline thread_local int fuse = 0;
  static inline thread_local std::function<void()> onComparison;
};

/// Leaves only the bits of a mask, so that keys collide.
struct Masked {
  std::size_t operator()(const Touchy& key) const { return key.touched() & mask; }
  int mask = 0;
};
using TouchyMap = ConcurrentHashMap<Touchy, Touchy, Masked>;

TEST(ConcurrentHashMap, UpdatesReturnTheValueThatWasThere) {
  Words map;
  EXPECT_EQ(map.put("a", "1"), std::nullopt);
  EXPECT_EQ(map.put("a", "2"), "1");
  EXPECT_EQ(map.putIfAbsent("a", "3"), "2");
  EXPECT_EQ(map.replace("b", "4"), std::nullopt);
  EXPECT_EQ(map.replace("a", "4"), "2");
  EXPECT_TRUE(!map.replace("a", "2", "5") && map.replace("a", "4", "5") && !map.remove("a", "4"));
  EXPECT_TRUE(map.containsKey("a") && map.containsValue("5") && !map.containsValue("4"));
  EXPECT_EQ(map.getOrDefault("b", "none"), "none");
  EXPECT_EQ(map.toString(), "{a=5}");
  EXPECT_EQ(map.remove("a"), "5");
  EXPECT_TRUE(map.isEmpty() && !map.get("a") && readyBeforeMain.isEmpty());
}

TEST(ConcurrentHashMap, AKeyMayBePartOfTheValueThatIsMovedIn) {
  ConcurrentHashMap<std::string, std::pair<std::string, int>> map;
  for (const int age : {1, 2}) {
    std::pair<std::string, int> user{"a name that is too long to be stored in place", age};
    const std::string name = user.first;
    map.put(user.first, std::move(user));
    EXPECT_TRUE(map.size() == 1 && map.get(name) == std::pair(name, age));
  }
}

/// Stands for a Touchy key, and has no order.
struct Alias {
  operator Touchy() const { return number; }
  bool operator==(const Touchy& key) const { return number == key.number; }
  int number;
};

struct AlwaysZero {
  using is_transparent = void;  // NOLINT(readability-identifier-naming)
  std::size_t operator()(const auto& /*key*/) const { return 0; }
};

TEST(ConcurrentHashMap, AKeyThatIsGivenByAnAliasStillTakesItsPlaceInATree) {
  ConcurrentHashMap<Touchy, int, AlwaysZero, std::equal_to<>> map;
  for (int key = 0; key < 101; ++key) map.put(Alias{key * 37 % 101}, key);
  for (int key = 0; key < 101; ++key) EXPECT_EQ(map.get(Touchy(key * 37 % 101)), key);
}

TEST(ConcurrentHashMap, AKeyMayOnlyClaimToHaveAnOrder) {
  struct Unordered {
    bool operator==(const Unordered&) const = default;
  };
  ConcurrentHashMap<std::variant<int, Unordered>, int, AlwaysZero> map;
  for (int key = 0; key < 20; ++key) map.put(key, key);
  EXPECT_TRUE(!map.put(Unordered(), -1) && map.get(Unordered()) == -1 && map.get(19) == 19);
}

TEST(ConcurrentHashMap, AnIteratorIsAssignedAndATreeIsCleared) {
  TouchyMap map(0, Masked{0});
  for (int key = 0; key < 50; ++key) map.put(key, key);
  auto place = map.begin();
  place = std::next(map.begin(), 10);
  EXPECT_EQ(std::distance(place, map.end()), 40);
  map.clear();
  EXPECT_TRUE(map.isEmpty() && ++place == map.end());
}

TEST(ConcurrentHashMap, AnEntryEqualsAPair) {
  Numbers map{{1, 10}, {2, 20}, {3, 30}};
  EXPECT_TRUE(map.entrySet().retainAll(std::vector<std::pair<int, int>>{{1, 10}, {2, 99}}));
  EXPECT_TRUE(map.size() == 1 && *map.begin() == *map.entrySet().begin());
}

TEST(ConcurrentHashMap, AValueThatDiesInsideAMappingFunctionOutlivesItsLock) {
  Owners map;
  map.put(2, onDestruction([&] { map.put(1, nullptr); }));
  map.computeIfAbsent(1, [&](int) {
    map.visit(2,
              [&](const auto& /*value*/) { TestThread([&] { map.keySet().remove(2); }).finish(); });
    return std::make_shared<int>();
  });
  EXPECT_EQ(map.get(1), nullptr);
}

TEST(ConcurrentHashMap, AMappingFunctionAddsChangesOrRemoves) {
  Numbers map;
  const auto count = [](int, std::optional<int> old) { return old.value_or(0) + 1; };
  EXPECT_EQ(map.compute(1, count), 1);
  EXPECT_EQ(map.compute(1, [](int, const int* old) { return *old + 1; }), 2);
  EXPECT_EQ(map.computeIfAbsent(1, [](int) { return fail(); }), 2);
  EXPECT_EQ(map.computeIfAbsent(2, [](int) { return std::nullopt; }), std::nullopt);
  EXPECT_EQ(map.computeIfPresent(2, [](int, int) { return fail(); }), std::nullopt);
  EXPECT_EQ(map.merge(2, 5, std::plus<>()), 5);
  EXPECT_EQ(map.merge(2, 3, std::minus<>()), 2);
  EXPECT_EQ(map.merge(2, 3, [](int, int) { return std::optional<int>(); }), std::nullopt);
  map.replaceAll([](int key, int value) { return key + value; });
  EXPECT_TRUE(map == (Numbers{{1, 3}}));
  EXPECT_THROWS(map.computeIfAbsent(1, std::function<int(int)>()), NullPointerException, "empty");
  EXPECT_THROWS(Numbers(-1), IllegalArgumentException, "-1");
  EXPECT_THROWS(Numbers(1, 0.0F), IllegalArgumentException, "loadFactor");
}

TEST(ConcurrentHashMap, AgreesWithAStandardMapThroughResizesAndTrees) {
  for (const int mask : {0, 0x1c1, 0xfff}) {
    TouchyMap map(0, Masked{mask});
    std::map<int, int> model;
    std::minstd_rand random(mask + 1);
    for (int round = 0; round < 6000; ++round) {
      const auto key = static_cast<int>(random() % 600);
      const int had = model.contains(key) ? model[key] : -1;
      // It fills and drains in turn, so that trees become lists again.
      const bool removes = random() % 10 < (round / 1500 % 2 == 0 ? 2U : 10U);
      const auto result = [&](const auto&...) {
        return removes ? std::nullopt : std::optional<Touchy>(round);
      };
      if (const auto way = random() % 4; way == 0) {
        ASSERT_EQ((removes ? map.remove(key) : map.put(key, round)).value_or(-1).number, had);
      } else if (way == 1 && (had >= 0 || !removes)) {
        map.merge(key, round, result);
      } else if (way == 2) {
        had < 0 ? map.computeIfAbsent(key, result) : map.computeIfPresent(key, result);
      } else {
        map.compute(key, result);
      }
      removes ? static_cast<void>(model.erase(key)) : static_cast<void>(model[key] = round);
      if (round % 250 != 0) continue;
      std::map<int, int> seen;
      for (const auto& [each, value] : map)
        ASSERT_TRUE(seen.emplace(each.number, value.number).second);
      ASSERT_EQ(seen, model);
      ASSERT_EQ(map.size(), model.size());
      ASSERT_EQ(Touchy::alive, 2 * std::ssize(model));
    }
  }
  EXPECT_EQ(Touchy::alive, 0);
}

TEST(ConcurrentHashMap, OrderedKeysThatAllCollideCostALogarithm) {
  TouchyMap map;
  for (int key = 0; key < 8192; ++key) map.put(key, key);
  for (int key = 0; key < 8192; key += 2) map.remove(key);
  for (int key = 0; key < 8192; ++key) {
    Touchy::comparisons = 0;
    ASSERT_EQ(map.containsKey(key), key % 2 == 1);
    ASSERT_LE(Touchy::comparisons, 3 * 2 * 13);  // Three at each level of a red-black tree.
  }
}

TEST(ConcurrentHashMap, AKeyEqualOfItsOwnIsNotOverruledByTheKeysOrder) {
  const auto same = [](const std::string&) { return 0; };
  const auto byNumber = [](const std::string& left, const std::string& right) {
    return std::stoi(left) == std::stoi(right);
  };
  ConcurrentHashMap<std::string, int, decltype(same), decltype(byNumber)> map;
  for (int key = 0; key < 100; ++key) map.put(std::to_string(key), key);
  for (int key = 0; key < 100; ++key) ASSERT_EQ(map.remove("0" + std::to_string(key)), key);
}

TEST(ConcurrentHashMap, AStringKeyIsFoundByAViewWithoutAllocating) {
  ConcurrentHashMap<std::string, int> map;
  const std::string_view key = "a key that is too long for a small string";
  map.computeIfAbsent(key, [](const std::string& own) { return own.size(); });
  const std::int64_t before = allocationsByThisThread();
  EXPECT_EQ(map.get(key), 41);
  EXPECT_EQ(map.merge(key, 1, std::plus<>()), 42);
  EXPECT_EQ(map.putIfAbsent("a key that is too long for a small string", 0), 42);
  EXPECT_EQ(allocationsByThisThread(), before);
}

TEST(ConcurrentHashMap, KeysAndValuesMayBeMoveOnlyLargeOrOfItsOwnType) {
  ConcurrentHashMap<std::unique_ptr<int>, std::unique_ptr<int>> owned;
  for (int count = 0; count < 100; ++count)
    owned.put(std::make_unique<int>(count), std::make_unique<int>(count));
  for (const auto& [key, value] : owned) ASSERT_EQ(**owned.remove(key), *key);

  // More than `new` gives. g++'s AddressSanitizer would misplace a local that needs more still.
  struct alignas(32) Tree {
    std::unique_ptr<ConcurrentHashMap<int, Tree>> children;
    std::array<char, 1000> padding{};
  };
  ConcurrentHashMap<int, Tree> trees;
  Tree second{std::make_unique<ConcurrentHashMap<int, Tree>>()};
  const std::shared_ptr<const Tree> first = trees.computeIfAbsent(1, [](int) { return Tree(); });
  EXPECT_EQ(trees.putIfAbsent(1, std::move(second)), first);
  EXPECT_NE(second.children, nullptr);
  for (int key = 2; key < 20; ++key) trees.put(key, Tree());
  for (const Tree& tree : trees.values())
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(&tree) % alignof(Tree), 0U);
  EXPECT_TRUE(trees.visit(1, [&](const Tree& inPlace) { EXPECT_EQ(&inPlace, first.get()); }));
}

TEST(ConcurrentHashMap, AHashComparisonOrCopyThatThrowsChangesNothing) {
  const auto sum = [](const Touchy& left, const Touchy& right) {
    return left.touched() + right.number;
  };
  for (const int mask : {0, 0x41}) {
    TouchyMap map(0, Masked{mask});
    std::map<int, int> model;
    for (int round = 0; round < 3000; ++round) {
      const int key = round * 7 % 160;
      const int way = round % 3;
      Touchy::fuse = 1 + round % 23;
      try {
        way == 0 ? map.put(key, 1) : way == 1 ? map.merge(key, 1, sum) : map.remove(key);
        way == 2 ? static_cast<int>(model.erase(key)) : model[key] = way * model[key] + 1;
      } catch (const Boom&) {
        ASSERT_EQ(Touchy::fuse, 0);
      }
      Touchy::fuse = 0;
      ASSERT_EQ(map.get(key).value_or(0).number, model.contains(key) ? model[key] : 0) << round;
      ASSERT_EQ(map.size(), model.size());
    }
  }
  EXPECT_EQ(Touchy::alive, 0);
}

TEST(ConcurrentHashMap, WithoutMemoryItCanStillRemoveAndGrowsLater) {
  Numbers map;
  for (int key = 0; key < 11; ++key) map.put(key, key);
  for (int key = 11; key < 1000; ++key) {
    try {
      const FailingAllocations failing(key % 2, /*failures=*/1);
      map.put(key, key);
    } catch (const std::bad_alloc&) {
      ASSERT_EQ(map.put(key, key), std::nullopt);
    }
  }
  EXPECT_EQ(map.keySet().toArray().size(), 1000U);
  const FailingAllocations failing;
  EXPECT_TRUE(map.remove(5) == 5 && map.get(6) == 6);
  map.clear();
  EXPECT_TRUE(map.isEmpty());
}

TEST(ConcurrentHashMap, ARecursiveUpdateOfTheSameBinThrows) {
  for (const bool isBinEmpty : {true, false}) {
    Numbers map;
    if (!isBinEmpty) map.put(33, 0);
    const std::array<std::function<void()>, 4> updates{
        [&] { map.put(17, 0); }, [&] { map.computeIfAbsent(1, [](int) { return 0; }); },
        [&] { map.remove(33); }, [&] { map.clear(); }};
    for (const auto& update : updates) {
      EXPECT_THROWS(map.computeIfAbsent(1, [&](int) { return update(), 0; }), IllegalStateException,
                    "Recursive update");
      EXPECT_EQ(map.toString(), isBinEmpty ? "{}" : "{33=0}");
    }
    EXPECT_EQ(map.computeIfAbsent(1, [&](int) { return map.put(2, 0), map.getOrDefault(33, 0); }),
              0);
  }
}

TEST(ConcurrentHashMap, ARecursiveUpdateThatWouldResizeLeavesTheMapAbleToGrow) {
  Numbers map;
  const auto fill = [&](auto...) {
    for (int key = 1; key < 16; ++key) map.put(key, key);
    return 0;
  };
  EXPECT_THROWS(map.computeIfAbsent(0, fill), IllegalStateException, "made the table grow");
  EXPECT_EQ(map.size(), 12U);

  Numbers other{{0, 7}};
  other.computeIfPresent(0, [&](int, int) {
    for (int key = 1; key < 200; key += 2) other.put(key, key);
    return 8;
  });
  EXPECT_EQ(other.get(0), 8);
  for (int key = 0; key < 1000; ++key) map.put(key, key);
  EXPECT_EQ(std::ranges::distance(map), 1000);
}

TEST(ConcurrentHashMap, AComparisonMayReadItsMapButNotUpdateIt) {
  TouchyMap map;
  for (int key = 0; key < 100; ++key) map.put(key, key);
  Touchy::onComparison = [&] { EXPECT_TRUE(map.containsKey(3)); };
  EXPECT_TRUE(map.put(5, 0));
  Touchy::onComparison = [&] { map.remove(3); };
  EXPECT_THROWS(map.get(5), IllegalStateException, "a key's comparison");
  EXPECT_TRUE(map.remove(3));
}

TEST(ConcurrentHashMap, ARemovedValueIsDestroyedByThatCallOutsideTheLock) {
  const std::array<std::function<void(Owners&)>, 5> removals{
      [](Owners& map) { map.remove(1); }, [](Owners& map) { map.put(1, nullptr); },
      [](Owners& map) { map.clear(); },
      [](Owners& map) { map.computeIfPresent(1, [](auto&&...) { return std::nullopt; }); },
      [](Owners& map) {
        map.values().removeIf([](const auto& value) { return value.use_count() != 0; });
      }};
  for (const auto& removal : removals) {
    Owners map;
    map.put(1, onDestruction([&] { map.put(17, nullptr); }));
    removal(map);
    EXPECT_TRUE(map.containsKey(17));
  }
  int destroyed = 0;
  {
    Owners map;
    map.put(5, onDestruction([&] { map.put(1, onDestruction([&] { ++destroyed; })); }));
  }
  EXPECT_EQ(destroyed, 1);
}

TEST(ConcurrentHashMap, AValueThatIsBeingReadIsDestroyedByItsLastReader) {
  Owners map;
  Thread destroyer;
  map.put(1, onDestruction([&] { destroyer = Thread::currentThread(); }));
  Gate gate;
  TestThread reader([&] {
    map.visit(1, [&](const auto& value) {
      gate.pass();
      EXPECT_EQ(value.use_count(), 1);
    });
  });
  AWAIT(gate.arrivals() == 1);
  map.remove(1);
  EXPECT_FALSE(destroyer);
  gate.open();
  reader.finish();
  EXPECT_EQ(destroyer, reader);
}

TEST(ConcurrentHashMap, ABlockedFunctionHoldsUpOnlyTheWritersOfItsBin) {
  Numbers map{{1, 10}};
  Gate gate;
  const TestThread slow([&] { map.compute(1, [&](int, const int*) { return gate.pass(), 11; }); });
  AWAIT(gate.arrivals() == 1);
  const BlockedThread writer([&] {
    LockSupport::unpark(Thread::currentThread());
    EXPECT_EQ(map.put(1, 12), 11);
    LockSupport::park();  // The wait has left the permit alone.
  });
  EXPECT_EQ(map.get(1), 10);
  EXPECT_EQ(map.putIfAbsent(1, 0), 10);
  map.put(2, 20);
  EXPECT_EQ(map.toString(), "{1=10, 2=20}");
  gate.open();
}

TEST(ConcurrentHashMap, AWriterWaitsForATreesReaderWhileOtherReadersGoOn) {
  TouchyMap map;
  for (int key = 0; key < 100; ++key) map.put(key, key);
  Gate gate;
  const TestThread reader([&] {
    Touchy::onComparison = [&] { gate.pass(); };
    EXPECT_TRUE(map.containsKey(7));
  });
  AWAIT(gate.arrivals() == 1);
  const BlockedThread writer([&] {
    map.remove(50);
    EXPECT_TRUE(Thread::interrupted());
  });
  writer.interrupt();
  AWAIT(!writer.isInterrupted() && isBlocked(writer));
  EXPECT_TRUE(map.containsKey(0));
  gate.open();
}

TEST(ConcurrentHashMap, AnIterationMeetsEachLastingEntryOnceWhileItsBodyGrowsTheMap) {
  Numbers map;
  for (int key = 0; key < 100; ++key) map.put(key * 37, 0);
  std::multiset<int> met;
  for (const auto& [key, value] : map) {
    if (value != 0) continue;
    met.insert(key);
    for (int more = 1; more <= 30; ++more) map.put(key * 100 + more + 5000, 1);
  }
  EXPECT_EQ(met.size(), 100U);
  EXPECT_EQ(std::set(met.begin(), met.end()).size(), 100U);
}

TEST(ConcurrentHashMap, AnIterationIsLiveAndItsEntriesOutliveTheMap) {
  auto map = std::make_unique<TouchyMap>();
  for (int key = 0; key < 3; ++key) map->put(key, 0);
  auto walker = map->begin();
  const TouchyMap::Entry first = *walker;
  map->remove(0);
  map->remove(1);
  map->put(2, 5);
  EXPECT_EQ((++walker)->getValue().number, 5);
  map.reset();
  EXPECT_EQ(first.getKey().number + walker->first.number, 2);
}

TEST(ConcurrentHashMap, ItsViewsReadAndChangeIt) {
  Numbers map(std::map<int, int>{{1, 10}, {2, 20}, {3, 30}, {4, 40}, {5, 50}});
  EXPECT_TRUE(map.keySet().remove(1) && map.values().remove(20) &&
              !map.entrySet().remove(std::pair(3, 0)));
  EXPECT_TRUE(map.entrySet().contains(std::pair(3, 30)) && map.keySet().retainAll({3, 4}));
  EXPECT_TRUE(map.entrySet().removeIf([](const auto& entry) { return entry.second == 40; }));
  EXPECT_THROWS(map.keySet().add(9), UnsupportedOperationException, "keySet(value)");
  EXPECT_TRUE(map.keySet(7).addAll({3, 9}));
  EXPECT_EQ((std::map<int, int>(map.begin(), map.end())), (std::map<int, int>{{3, 30}, {9, 7}}));
  EXPECT_EQ(std::as_const(map).values().toArray(), (std::vector{30, 7}));
  EXPECT_TRUE(Numbers(map.entrySet()) == map);

  const auto seen = ConcurrentHashMap<std::string>::newKeySet();
  EXPECT_TRUE(seen.add("a") && !seen.add("a") && seen.contains("a"));
  EXPECT_EQ(seen.toString(), "[a]");
}

TEST(ConcurrentHashMap, RemoveIfSparesAValueThatHasChangedSince) {
  Numbers map{{1, 10}};
  EXPECT_FALSE(map.values().removeIf([&](int) { return map.put(1, 11).has_value(); }));
  map.replaceAll([&](int, int value) { return map.replace(1, 11, 12), value * 2; });
  EXPECT_EQ(map.get(1), 24);
}

TEST(ConcurrentHashMap, ConcurrentUpdatesAreAtomicAcrossResizes) {
  Words map;
  std::atomic<int> computed{0};
  runConcurrently(4, [&](int) {
    for (int key = 0; key < 4000; ++key) {
      const std::string name = std::to_string(key);
      map.computeIfAbsent(name,
                          [&](const std::string&) { return ++computed, std::string(20, '-'); });
      map.merge(name, "x", std::plus<>());
      ASSERT_GT(map.get(std::to_string(key / 2))->size(), 20U);
    }
  });
  EXPECT_EQ(computed, 4000);
  EXPECT_EQ(std::ranges::count(map.values(), std::string(20, '-') + "xxxx"), 4000);
}

TEST(ConcurrentHashMap, ReadersAlwaysFindALastingKeyAmongCollidingChurn) {
  {
    TouchyMap map(0, Masked{0x41});
    map.put(0, 0);
    runConcurrently(4, [&](int thread) {
      for (int round = 0; round < 4000; ++round) {
        const int key = 1 + (round * 13 + thread) % 150;
        round / 200 % 2 == 0 ? map.put(key, key) : map.remove(key);
        ASSERT_EQ(map.get(key).value_or(key).number, key);
        ASSERT_TRUE(round % 100 == 0 ? std::ranges::count(map.keySet(), Touchy(0)) == 1
                                     : map.containsKey(0));
      }
    });
    EXPECT_EQ(Touchy::alive, 2 * std::ranges::distance(map));
  }
  EXPECT_EQ(Touchy::alive, 0);
}

TEST(ConcurrentHashMap, NodesAreFreedThoughThreadsAreParkedInsideIt) {
  Words map(4096);
  for (const char* key : {"walked", "visited", "computed"}) map.put(key, "");
  std::atomic<bool> isOver{false};
  const auto wait = [&](const auto&...) {
    while (!isOver) LockSupport::parkNanos(SHORT);
    return "";
  };
  const BlockedThread walker([&] { map.forEach(wait); });
  const BlockedThread visitor([&] { map.visit("visited", wait); });
  const BlockedThread computer([&] { map.computeIfPresent("computed", wait); });
  const BlockedThread queued([&] { map.remove("computed"); });
  const auto churn = [&] {
    for (int round = 0; round < 10'000; ++round) {
      map.put("walked", std::string(100, 'x'));
      map.remove("walked");
    }
  };
  churn();
  const std::int64_t before = liveAllocations();
  churn();
  EXPECT_LT(liveAllocations() - before, 1000);
  isOver = true;
}

TEST(ConcurrentHashMap, MayBeDestroyedOnceTheUpdateIsSeen) {
  raceDestruction(
      500,
      [] {
        auto map = std::make_unique<Numbers>();
        for (int key = 0; key < 11; ++key) map->put(key, key);
        return map;
      },
      [](Numbers& map) { map.put(11, 0); },  // It goes on to resize.
      [](Numbers& map) { AWAIT(map.containsKey(11)); });
}

TEST(ConcurrentHashMap, MayBeDestroyedByAVisitorOrByAValue) {
  auto map = std::make_unique<Owners>();
  map->put(1, std::make_shared<int>(7));
  map->visit(1, [&](const auto& value) {
    map.reset();
    EXPECT_EQ(*std::static_pointer_cast<int>(value), 7);
  });
  map = std::make_unique<Owners>();
  map->put(1, onDestruction([&] { map.reset(); }));
  map->clear();
  EXPECT_EQ(map, nullptr);
}

}  // namespace
}  // namespace juc::testing

// NOLINTEND(bugprone-use-after-move)
