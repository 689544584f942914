// CompletableFuture. The scheduler reports a completion that is freed too soon, or never.

#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "juc/executors/completable_future.h"
#include "juc/executors/executors.h"
#include "tests/schedules/ledger.h"

namespace juc::schedules {
namespace {

using Number = CompletableFuture<int>;

/// Counts its calls. Its memory shows if it is destroyed during one, or twice.
struct Counting {
  explicit Counting(int& count) : calls(std::make_unique<int*>(&count)) {}
  int operator()(int value, int other = 1) const {
    step("function");
    ++**calls;
    return value + other;
  }
  std::unique_ptr<int*> calls;
};

TEST(CompletableFuture, AddingAStageAgainstCompletingItsSource) {
  explore([] {
    int calls = 0;
    const Number source;
    std::optional<Party> completer(std::in_place, [&] { source.complete(1); });
    const Number last = source.thenApply(Counting(calls)).thenApply(Counting(calls));
    completer.reset();
    EXPECT_TRUE(last.getNow(0) == 3 && calls == 2);
  });
}

TEST(CompletableFuture, BothOrEitherAgainstTwoCompleters) {
  explore([] {
    int calls = 0;
    const Number first;
    const Number second;
    const int way = pick(4);
    const Party one([&] { first.complete(1); });
    const Party other([&] { second.complete(1); });
    const Number joined =
        way == 0   ? first.thenCombine(second, Counting(calls))
        : way == 1 ? first.applyToEither(second, Counting(calls))
        : way == 2 ? Number::anyOf(first, second).thenApply(Counting(calls))
                   : Number::allOf(first, second).thenApply([&] { return Counting(calls)(1); });
    awaitQuiescence();
    EXPECT_TRUE(joined.getNow(0) == 2 && calls == 1);
  });
}

// A thread that has waited helps to fire, so three of them walk the tree at once.
TEST(CompletableFuture, ABranchingTreeIsFiredByManyWhileItsHandlesGo) {
  exploreRandomly([] {
    int calls = 0;
    {
      std::list<Party> parties;
      const Number root;
      for (int branch = 0; branch < 2; ++branch) {
        const Number middle = root.thenApply(Counting(calls));
        middle.thenApply(Counting(calls));
        middle.thenCompose(
            [&](int value) { return Number::completedFuture(value).thenApply(Counting(calls)); });
        parties.emplace_back([&, waitedFor = pick(2) == 0 ? root : middle] {
          if (pick(2) == 0) waitedFor.join();
          waitedFor.thenApply(Counting(calls));
        });
      }
      root.complete(1);
    }
    EXPECT_EQ(calls, 8);
  });
}

TEST(CompletableFuture, CleaningTheStackLosesNoLiveCompletion) {
  exploreRandomly([] {
    int calls = 0;
    const Number source;
    const auto addAndGiveUp = [&] {
      source.thenApply(Counting(calls));
      failsWith<TimeoutException>([&] { source.get(1ms); });
    };
    {
      const Party patient([&] { EXPECT_EQ(source.join(), 1); });
      const Party first(addAndGiveUp);
      const Party second(addAndGiveUp);
      if (pick(2) == 0) Thread::sleep(1ms);
      source.complete(1);
    }
    EXPECT_EQ(calls, 2);
  });
}

TEST(CompletableFuture, CancellingADependentOrDroppingASourceAgainstFiring) {
  explore([] {
    int calls = 0;
    const Number first;
    std::optional<Number> second(std::in_place);
    const Number either = first.applyToEither(*second, Counting(calls));
    const Party completer([&] { first.complete(1); });
    const Party other(
        [&] { pick(2) == 0 ? second.reset() : static_cast<void>(second->complete(1)); });
    const bool cancelled = either.cancel(false);
    awaitQuiescence();
    EXPECT_TRUE(cancelled ? calls <= 1 : calls == 1);
  });
}

TEST(CompletableFuture, AStageAgainstTheDestructionOfItsExecutor) {
  explore([] {
    int calls = 0;
    auto pool = Executors::newFixedThreadPool(1, quietThreads());
    const Number source;
    const Number stage = source.thenApplyAsync(Counting(calls), pool);
    const Party completer([&] { source.complete(1); });
    if (pick(2) == 0) pool->shutdownNow();
    pool.reset();
    EXPECT_NE(failsWith<CompletionException>([&] { stage.join(); }), calls == 1);
  });
}

TEST(CompletableFuture, AfterAFaultEveryStageStillEnds) {
  const auto scenario = [] {
    int calls = 0;
    const auto pool = Executors::newFixedThreadPool(1, quietThreads());
    const Number source;
    std::vector<Number> stages;
    stages.reserve(4);
    const FaultsArmed armed;
    survives([&] {
      stages.push_back(source.thenApplyAsync(Counting(calls), pool));
      stages.push_back(stages[0].thenCombine(source, Counting(calls)));
      stages.push_back(Number::anyOf(stages).thenCompose([&](int) { return stages[1]; }));
      stages.push_back(Number::allOf(stages).handle([](auto) { return 0; }));
    });
    while (!survives([&] { source.complete(1); })) {
    }
    while (!survives([&] { pool->close(); })) {
    }
    for (const Number& stage : stages) EXPECT_TRUE(stage.isDone());
    EXPECT_LE(calls, 2);
  };
  exploreFaults(Fault::ALLOCATION, scenario);
  exploreFaults(Fault::THREAD_START, scenario);
}

}  // namespace
}  // namespace juc::schedules
