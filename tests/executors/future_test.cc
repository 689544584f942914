#include "juc/executors/future.h"

#include <any>
#include <map>
#include <queue>
#include <span>
#include <variant>

#include "juc/executors/future_task.h"
#include "juc/move_only.h"
#include "tests/support/support.h"

namespace juc::testing {

/// Nothing can see that it cannot be copied.
class Declared {
 public:
  [[nodiscard]] std::size_t size() const { return owners_.size(); }

 private:
  std::vector<std::unique_ptr<int>> owners_{2};
};

}  // namespace juc::testing

template <>
inline constexpr bool juc::IS_MOVE_ONLY<juc::testing::Declared> = true;

namespace juc::testing {
namespace {

template <class Function>
Future<ResultOf<Function>> finished(Function function) {
  const auto task = std::make_shared<FutureTask<>>(std::move(function));
  task->run();
  return task;
}

TEST(Future, GivesACopyEveryTime) {
  const std::string text(100, 'x');
  Future<std::string> future = finished([&]() -> const std::string& { return text; });
  EXPECT_EQ(Future(future).get(), text);
  EXPECT_EQ(Future(future).resultNow(), text);
  runConcurrently(3, [&](int) { EXPECT_EQ(future.get(), text); });
}

TEST(Future, AMoveOnlyResultCanBeReadOftenAndMovedOutOnce) {
  Future<std::unique_ptr<int>> future = finished([] { return std::make_unique<int>(4); });
  EXPECT_EQ(*future.get(), 4);
  EXPECT_EQ(*future.get(0s), 4);
  const std::unique_ptr<int> taken = Future(future).get();
  EXPECT_EQ(*taken, 4);
  EXPECT_EQ(future.resultNow(), nullptr);
  EXPECT_EQ(finished([] { return std::vector<std::unique_ptr<int>>(2); }).get(0s).size(), 2U);
}

TEST(Future, HoldsLargeAndOverAlignedResults) {
  struct alignas(64) Wide {
    std::array<int, 50> values;
  };
  EXPECT_EQ(finished([] { return Wide{{1, 2}}; }).get().values[1], 2);
}

TEST(Future, ResultNowAndExceptionNowNameTheStateThatTheyFound) {
  const Future<int> pending = std::make_shared<FutureTask<int>>([] { return 1; });
  EXPECT_EQ(pending.state(), Future<int>::State::RUNNING);
  EXPECT_THROWS(pending.resultNow(), IllegalStateException, "has not completed");
  EXPECT_TRUE(pending.cancel(false));
  EXPECT_TRUE(pending.isCancelled() && pending.isDone());
  EXPECT_THROWS(pending.exceptionNow(), IllegalStateException, "was cancelled");
  EXPECT_THROWS(finished([] {}).exceptionNow(), IllegalStateException, "with a result");
  EXPECT_THROWS(finished([] { throw Boom(); }).resultNow(), IllegalStateException,
                "with an exception");
}

TEST(Future, IsAHandleWithIdentity) {
  const auto task = std::make_shared<FutureTask<int>>([] { return 1; });
  const Future<int> future = task;
  EXPECT_TRUE(future == Future<int>(task));
  EXPECT_FALSE(future == Future<int>());
  EXPECT_EQ(future.asRunnable(), Runnable(task));
  EXPECT_EQ(future.as<FutureTask<int>>(), task.get());
  EXPECT_EQ(future.toString(), task->toString());
  EXPECT_FALSE(Future<int>());
  EXPECT_THROWS(Future<int>().get(), NullPointerException, "empty");
}

TEST(Future, AResultOfAnotherTypeIsAnError) {
  const auto task = std::make_shared<FutureTask<int>>([] { return 1; });
  task->run();
  EXPECT_THROWS(Future<double>(task).get(), ClassCastException, "of type int, not double");
  EXPECT_EQ(*Future<Any>(task).get().as<int>(), 1);
}

TEST(Any, OwnsItsValueWhetherInPlaceOrOnTheHeap) {
  const auto resource = std::make_shared<int>();
  using Large = std::array<std::shared_ptr<int>, 8>;
  Any small(resource);
  Any large(Large{resource});
  EXPECT_EQ(resource.use_count(), 3);
  small = std::move(large);
  EXPECT_EQ(resource.use_count(), 2);
  EXPECT_EQ(small.as<Large>()->front(), resource);
  EXPECT_EQ(small.as<int>(), nullptr);
  small.reset();
  EXPECT_FALSE(small);
  EXPECT_EQ(resource.use_count(), 1);
}

TEST(Callable, ErasesTheResultAndShowsTheFunction) {
  struct Job {
    int operator()() const { return number; }
    int number = 5;
  };
  Callable callable = Job();
  callable.as<Job>()->number = 6;
  EXPECT_EQ(*callable.call().as<int>(), 6);
  EXPECT_NE(Callable(Runnable(Job())).as<Job>(), nullptr);
  EXPECT_FALSE(Callable(Runnable()));
  EXPECT_THROWS(Callable().call(), NullPointerException, "empty");
}

using Owners = std::vector<std::unique_ptr<int>>;

template <class Member>
struct Holding {
  std::string name;
  Member member;
  int last;
};

template <class V>
using IsLent = std::is_reference<decltype(std::declval<Future<V>&>().get())>;

template <class... Types>
constexpr bool ALL_COPIED = !std::disjunction_v<IsLent<Types>...>;

template <class... Types>
constexpr bool NONE_COPIED = std::conjunction_v<IsLent<Types>...>;

template <class Inner>
constexpr bool copiedExactlyIf(bool expected) {
  struct Derived : Inner {};
  struct Tree {
    std::vector<Tree> children;
    Inner values[2];
  };
  const auto agrees = [&]<class... Types>(std::type_identity<std::tuple<Types...>>) {
    return expected ? ALL_COPIED<Types..., Holding<Types>...>
                    : NONE_COPIED<Types..., Holding<Types>...>;
  };
  return agrees(std::type_identity<
                std::tuple<Inner, std::vector<Inner>, std::optional<Inner>, std::pair<int, Inner>,
                           std::tuple<int, Inner>, std::variant<int, Inner>, std::array<Inner, 2>,
                           std::map<int, Inner>, std::queue<Inner>, Holding<Inner>, Derived, Tree,
                           std::vector<Holding<std::optional<Inner>>>>>());
}

static_assert(copiedExactlyIf<Owners>(false));
static_assert(copiedExactlyIf<std::vector<int>>(true));

/// Copies what it owns.
struct Cloning : Owners {
  Cloning(const Cloning& other) : Owners(other.size()) {}
};

/// Claims to take anything.
struct Greedy {
  template <class Text>
  constexpr Greedy(Text text) : size(text.size()) {}
  std::size_t size;
};
static_assert(ALL_COPIED<Holding<Greedy>>);

// What only refers to a move-only value, or knows how to copy it, is still copied.
static_assert(ALL_COPIED<Holding<const Owners&>, Holding<Owners&>, Holding<Owners*>,
                         Holding<std::shared_ptr<Owners>>, Holding<std::reference_wrapper<Owners>>,
                         Holding<std::span<Owners>>, Holding<std::tuple<Owners&>>, Holding<Cloning>,
                         Holding<std::any>, Holding<std::function<Owners()>>, Holding<Runnable>,
                         Holding<Future<Owners>>, Holding<const std::string>, Holding<char[300]>>);

TEST(Future, AResultThatOnlyClaimsToBeCopyableIsMovedOut) {
  const auto make = [] { return Holding<Owners>{"tree", Owners(2), 0}; };
  EXPECT_EQ(finished(make).get().member.size(), 2U);
  EXPECT_EQ(finished(make).resultNow().member.size(), 2U);
  EXPECT_EQ(finished([] { return Declared(); }).get().size(), 2U);
}

TEST(Future, TakeMovesAnyResultOut) {
  class Opaque {
    Owners owners_{2};

   public:
    [[nodiscard]] std::size_t size() const { return owners_.size(); }
  };
  EXPECT_EQ(finished([] { return Opaque(); }).take().size(), 2U);
  const Future<std::shared_ptr<int>> future = finished([] { return std::make_shared<int>(); });
  EXPECT_EQ(future.take(0s).use_count(), 1);
  finished([] {}).take();
}

TEST(Future, AResultMayHoldAFutureOfItsOwnKind) {
  struct Cell {
    int value;
    Future<Cell> next;
  };
  const Future<Cell> last = finished([] { return Cell{2, {}}; });
  EXPECT_EQ(finished([&] { return Cell{1, last}; }).get().next.get().value, 2);
}

template <std::size_t SIZE>
struct NeverOnTheHeap {
  static void* operator new(std::size_t) = delete;
  static void operator delete(void*) = delete;
  NeverOnTheHeap operator()() const { return *this; }
  std::array<int, SIZE> values{7};
};

TEST(Future, ATasksOrResultsOwnOperatorNewIsNotUsed) {
  EXPECT_EQ(finished(NeverOnTheHeap<1>()).get().values[0], 7);
  EXPECT_EQ(finished(NeverOnTheHeap<50>()).get().values[0], 7);
  Runnable(NeverOnTheHeap<50>()).run();
}

}  // namespace
}  // namespace juc::testing
