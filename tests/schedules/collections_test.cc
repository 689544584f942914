// The map and the copy-on-write list. The scheduler frees each node, table and box as early as the
// epochs allow, and reports any later access.

#include <algorithm>
#include <array>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "juc/collections/concurrent_hash_map.h"
#include "juc/collections/copy_on_write_array_list.h"
#include "tests/schedules/linearizability.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {
namespace {

/// A key or value that the map must box. Its memory shows one that is destroyed twice, or never.
struct Boxed {
  Boxed(int number) : memory(std::make_unique<int>(number)) {}
  Boxed(const Boxed& other) : Boxed(static_cast<int>(other)) {}
  Boxed(Boxed&&) noexcept = default;
  Boxed& operator=(Boxed&&) noexcept = default;

  explicit operator int() const {
    FallibleElement::mayFail();
    return *memory;
  }
  bool operator==(const Boxed& other) const {
    return static_cast<int>(*this) == static_cast<int>(other);
  }
  bool operator<(const Boxed& other) const {
    return static_cast<int>(*this) < static_cast<int>(other);
  }

  std::unique_ptr<int> memory;
};

/// Keys that differ only from the eleventh bit up collide in a table of any length.
struct LowBits {
  template <class T>
  std::size_t operator()(const T& key) const {
    return static_cast<int>(key) % 1024;
  }
};

template <class T>
using Map = ConcurrentHashMap<T, T, LowBits>;
using Contents = std::map<int, int>;

/// With this capacity the first table has two bins, and doubles at the second, third and sixth key.
constexpr int TINY = 1;
/// With this one it has 64, which is enough for trees.
constexpr int ROOMY = 32;

/// A letter is a method: Get, Put, putIfAbsent (A), Remove, Merge, computeIfAbsent (C), and
/// compute (T), which removes an entry that is there and adds one that is not. Zero is no value.
struct MapCall {
  char letter;
  int key;
  int value = 0;
  int result = 0;
  int start = 0;
  int end = 0;
};
using Program = std::vector<MapCall>;

bool applyToModel(const MapCall& call, Contents& contents) {
  const int before = contents[call.key];
  int& after = contents[call.key];
  if (call.letter == 'P') after = call.value;
  if (call.letter == 'R') after = 0;
  if (call.letter == 'M') after += call.value;
  if (call.letter == 'T') after = before == 0 ? call.value : 0;
  if ((call.letter == 'A' || call.letter == 'C') && before == 0) after = call.value;
  return call.result == (std::string_view("MCT").find(call.letter) < 3 ? after : before);
}

template <class T>
std::optional<T> applyToMap(const MapCall& call, Map<T>& map) {
  const T key(call.key);
  const auto sum = [](const T& left, const T& right) {
    step("function");
    return T(static_cast<int>(left) + static_cast<int>(right));
  };
  switch (call.letter) {
    case 'P':
      return map.put(key, T(call.value));
    case 'A':
      return map.putIfAbsent(key, T(call.value));
    case 'R':
      return map.remove(key);
    case 'M':
      return map.merge(key, T(call.value), sum);
    case 'C':
      return map.computeIfAbsent(key, [&](const T&) { return sum(0, call.value); });
    case 'T':
      return map.compute(key, [&](const T&, const T* old) {
        return old != nullptr ? std::nullopt : std::optional(sum(0, call.value));
      });
    default:
      return map.get(key);
  }
}

/// Runs one program per thread, and then checks the results and what is left against a `std::map`.
template <class T>
void checkHistory(int capacity, const std::vector<int>& initial,
                  const std::vector<Program>& programs) {
  Map<T> map(capacity);
  Contents contents;
  for (const int key : initial) map.put(key, contents[key] = 1);
  std::vector<MapCall> history;
  int clock = 0;
  const auto perform = [&](MapCall call) {
    call.start = ++clock;
    call.value = 1 << call.start % 24;
    call.result = static_cast<int>(applyToMap(call, map).value_or(0));
    call.end = ++clock;
    history.push_back(call);
  };
  {
    std::list<Party> parties;
    for (const Program& program : programs)
      parties.emplace_back([&] { std::ranges::for_each(program, perform); });
  }
  Contents left;
  for (const auto& [key, value] : map)
    EXPECT_TRUE(left.emplace(static_cast<int>(key), static_cast<int>(value)).second);
  EXPECT_EQ(map.size(), left.size());

  // The last step of the history is a look at everything.
  history.push_back({.letter = '=', .key = 0, .start = clock + 1, .end = clock + 2});
  EXPECT_TRUE(canBeOrdered(history, contents, [&](const MapCall& call, Contents& state) {
    if (call.letter != '=') return applyToModel(call, state);
    std::erase_if(state, [](const auto& entry) { return entry.second == 0; });
    return state == left;
  }));
}

std::vector<int> keysUpTo(int count, int stride) {
  std::vector<int> keys(count);
  for (int index = 0; index < count; ++index) keys[index] = index * stride;
  return keys;
}

// The sixth key splits the bin of 0, 8, 16, 24 and 32, so some of those nodes are copied.
TEST(ConcurrentHashMap, ReadsAcrossAResize) {
  explore([] { checkHistory<int>(TINY, keysUpTo(5, 8), {{{'P', 1}}, {{'G', 8}, {'G', 32}}}); });
}

TEST(ConcurrentHashMap, UpdatesAcrossAResize) {
  explore([] { checkHistory<int>(TINY, keysUpTo(5, 8), {{{'P', 1}}, {{'P', 8}, {'R', 0}}}); });
}

TEST(ConcurrentHashMap, AnEmptyBinIsFilledWhileItIsMoved) {
  explore([] { checkHistory<int>(TINY, {0, 4}, {{{'P', 1}}, {{'C', 2}, {'A', 3}}}); });
}

TEST(ConcurrentHashMap, TheFirstNodeIsRemovedWhileAnotherWaitsForItsLock) {
  explore([] { checkHistory<int>(ROOMY, {0}, {{{'R', 0}}, {{'M', 64}}, {{'T', 0}}}); });
}

TEST(ConcurrentHashMap, AValueIsReadWhileItIsReplacedAndRemoved) {
  explore([] { checkHistory<Boxed>(TINY, {0}, {{{'P', 0}, {'R', 0}}, {{'G', 0}, {'A', 0}}}); });
}

Program randomProgram(const std::vector<int>& keys, int longest) {
  constexpr std::string_view LETTERS = "GGPPARRMCT";
  Program program(1 + pick(longest));
  for (MapCall& call : program)
    call = {LETTERS[pick(LETTERS.size())], keys[pick(static_cast<int>(keys.size()))]};
  return program;
}

void runRandomPrograms(int capacity, const std::vector<int>& initial,
                       const std::vector<int>& keys) {
  const std::vector programs{randomProgram(keys, 3), randomProgram(keys, 3),
                             randomProgram(keys, 3)};
  (pick(2) == 0 ? checkHistory<int> : checkHistory<Boxed>)(capacity, initial, programs);
}

TEST(ConcurrentHashMap, RandomProgramsAcrossSeveralResizes) {
  exploreRandomly([] { runRandomPrograms(TINY, keysUpTo(pick(6), 4), {0, 1, 4, 8, 1024}); });
}

// A table of 32 bins is the first with two strides.
TEST(ConcurrentHashMap, RandomProgramsAcrossAResizeWithHelpers) {
  exploreRandomly([] { runRandomPrograms(12, keysUpTo(23, 3), {0, 1, 30, 31, 32, 62, 63}); });
}

// With nine entries a bin becomes a tree, and with a few less a list again.
TEST(ConcurrentHashMap, RandomProgramsOnABinThatBecomesATreeAndAList) {
  exploreRandomly([] {
    runRandomPrograms(ROOMY, keysUpTo(8 + pick(2), 1024), {0, 1024, 2048, 3072, 9216, 10240});
  });
}

TEST(ConcurrentHashMap, RandomProgramsOnATreeThatIsSplit) {
  exploreRandomly([] {
    std::vector<int> initial = keysUpTo(14, pick(2) == 0 ? 64 : 1024);
    for (int key = 1; initial.size() < 47; ++key) initial.push_back(key);
    runRandomPrograms(ROOMY, initial, {0, 64, 128, 1024, 50, 51});
  });
}

// JDK-8300098. Taking out the tenth key rotates the tree, so the writer must wait for the reader.
TEST(ConcurrentHashMap, AWriterThatWaitsForATreesReadersIsWoken) {
  explore([] {
    Map<int> map(ROOMY);
    for (const int key : keysUpTo(12, 1024)) map.put(key, key);
    const Party reader([&] { EXPECT_EQ(map.get(1024), 1024); });
    EXPECT_EQ(map.remove(9 * 1024), 9 * 1024);
  });
}

// JDK-8392075. A walk gives the keys in the order of their bins, and so shows the table's length.
TEST(ConcurrentHashMap, ItGoesOnGrowingAfterOverlappingResizes) {
  exploreRandomly([] {
    Map<int> map(TINY);
    map.put(0, 0);
    {
      const Party first([&] { map.put(1, 0), map.put(2, 0); });
      const Party second([&] { map.put(3, 0), map.remove(0); });
      const Party third([&] { map.remove(1), map.remove(3); });
    }
    map.putAll({{8, 0}, {9, 0}, {10, 0}, {11, 0}, {7, 0}, {16, 0}});
    const std::vector keys(map.keySet().begin(), map.keySet().end());
    EXPECT_TRUE(std::ranges::is_sorted(keys));
  });
}

TEST(ConcurrentHashMap, AWalkMeetsEachLastingEntryOnceWhileTheTableGrows) {
  explore([] {
    Map<Boxed> map(TINY);
    for (const int key : {0, 4}) map.put(key, key);
    const Party writer([&] {
      map.put(8, 8);
      map.remove(0);
      map.put(0, 0);
    });
    Contents seen;
    for (const auto& [key, value] : map) seen[static_cast<int>(key)] += key == value ? 1 : 9;
    EXPECT_TRUE(seen[4] == 1 && seen[0] <= 1 && seen[8] <= 1);
  });
}

TEST(ConcurrentHashMap, ClearAgainstAResizeAndAVisitor) {
  exploreRandomly([] {
    Map<Boxed> map(TINY);
    for (const int key : {0, 4}) map.put(key, key);
    {
      const Party writer([&] { map.put(1, 1); });
      const Party reader([&] { map.visit(4, [](const Boxed& value) { EXPECT_EQ(value, 4); }); });
      map.clear();
    }
    EXPECT_EQ(map.size(), map.containsKey(1) ? 1U : 0U);
  });
}

TEST(ConcurrentHashMap, DestructionAgainstAWriterThatStillCountsOrResizes) {
  explore([] {
    auto map = std::make_unique<Map<Boxed>>(TINY);
    map->put(0, 0);
    const char letter = std::string_view("PCMT")[pick(4)];
    const int key = pick(3);
    const Party writer(
        [&, &inside = *map] { applyToMap({key == 0 ? 'R' : letter, key, 1}, inside); });
    while (map->containsKey(key) == (key == 0)) letOthersRun();
    map.reset();
  });
}

/// Merges into each key twice. A call that fails must have changed nothing.
void mergeDespiteFaults(int capacity, int initial, int stride) {
  Map<Boxed> map(capacity);
  const std::vector<int> keys = keysUpTo(initial + 2, stride);
  for (int index = 0; index < initial; ++index) map.put(keys[index], 1);
  const auto mergeIntoTheLastThree = [&] {
    for (int index = initial - 1; index < initial + 2; ++index)
      insist([&] { applyToMap({'M', keys[index], 2}, map); });
  };
  underFaults(mergeIntoTheLastThree, mergeIntoTheLastThree);
  EXPECT_EQ(map.size(), keys.size());
  for (int index = 0; index < initial + 2; ++index)
    EXPECT_EQ(map.get(keys[index]), (index < initial ? 1 : 0) + (index < initial - 1 ? 0 : 4));
}

TEST(ConcurrentHashMap, AFaultInAResizeOrATreeChangesNothing) {
  for (const Fault kind : {Fault::ALLOCATION, Fault::ELEMENT}) {
    exploreFaults(kind, [] { mergeDespiteFaults(TINY, 1, 2); });
    exploreFaults(kind, [] { mergeDespiteFaults(ROOMY, 8, 1024); });
  }
}

TEST(CopyOnWriteArrayList, OneOfTwoAddsAnAbsentElementAndAWalkSeesOneVersion) {
  explore([] {
    CopyOnWriteArrayList<Boxed> list{1, 2};
    int added = 0;
    {
      const Party first([&] { added += list.addIfAbsent(3) ? 1 : 0; });
      const Party second([&] { added += list.remove(1) && list.addIfAbsent(3) ? 1 : 0; });
      std::string seen;
      for (const Boxed& element : list) seen += std::to_string(static_cast<int>(element));
      EXPECT_TRUE(seen == "12" || seen == "123" || seen == "2" || seen == "23") << seen;
    }
    EXPECT_TRUE(added == 1 && list == CopyOnWriteArrayList<Boxed>({2, 3}));
  });
}

TEST(CopyOnWriteArrayList, DestructionAgainstAWriter) {
  explore([] {
    auto list = std::make_unique<CopyOnWriteArrayList<Boxed>>();
    const Party writer([&inside = *list] { inside.add(1); });
    while (list->isEmpty()) letOthersRun();
    list.reset();
  });
}

TEST(CopyOnWriteArrayList, AFaultChangesNothing) {
  for (const Fault kind : {Fault::ALLOCATION, Fault::ELEMENT}) {
    exploreFaults(kind, [] {
      CopyOnWriteArrayList<Boxed> list{3, 1};
      underFaults([&] { insist([&] { EXPECT_TRUE(list.addIfAbsent(2)); }); },
                  [&] { insist([&] { EXPECT_TRUE(list.remove(3)); }); });
      EXPECT_TRUE(list == CopyOnWriteArrayList<Boxed>({1, 2}));
    });
  }
}

}  // namespace
}  // namespace juc::schedules
