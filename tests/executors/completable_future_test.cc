#include "juc/executors/completable_future.h"

#include <pthread.h>

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "juc/executors/asynchronous_completion_task.h"
#include "juc/executors/executors.h"
#include "juc/internal/memory/block_cache.h"
#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using Number = CompletableFuture<int>;

int twice(int value) { return 2 * value; }
int recover(const std::exception_ptr& /*failure*/) { return -1; }

/// Runs its tasks when it is told to.
struct Manual : Executor {
  void execute(Runnable task) override { tasks.push_back(std::move(task)); }
  void runAll() {
    while (!tasks.empty()) {
      for (const Runnable& task : std::exchange(tasks, {})) task.run();
    }
  }
  std::vector<Runnable> tasks;
};

/// `depend` adds a stage to two sources, and is given the executor for it, if any. Whether they are
/// complete by then makes no difference.
struct Case {
  const char* name;
  std::function<Number(const Number&, const Number&, Manual*)> depend;
  /// For sources of 3 and 4; with the first failed; and with the second failed. Zero is a failure.
  std::array<int, 3> expected;
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define EITHER_FORM(method, ...)                                                               \
  [](const Number& first, [[maybe_unused]] const Number& second, Manual* executor) -> Number { \
    return valueOf(executor == nullptr ? first.method(__VA_ARGS__)                             \
                                       : first.method##Async(__VA_ARGS__, *executor));         \
  }
// NOLINTEND(bugprone-macro-parentheses)

int effect = 0;
void note(int value) { effect = value; }
void noteBoth(int first, int second) { effect = first + second; }
void noteRun() { effect = 1; }
Number later(int value) { return Number::completedFuture(value).thenApply(twice); }
Number fallBack(const std::exception_ptr& /*failure*/) { return Number::completedFuture(-2); }
int either(const std::optional<int>& value, const std::exception_ptr& failure) {
  return failure ? -1 : *value + 10;
}
void watch(const std::optional<int>& /*value*/, const std::exception_ptr& /*failure*/) {}

Number valueOf(const Number& number) { return number; }
Number valueOf(const CompletableFuture<>& done) {
  return done.thenApply([] { return std::exchange(effect, 0); });
}

TEST(CompletableFuture, EveryStageMethodInEveryFormAndOrder) {
  const std::vector<Case> cases{
      {"thenApply", EITHER_FORM(thenApply, twice), {6, 0, 6}},
      {"thenAccept", EITHER_FORM(thenAccept, note), {3, 0, 3}},
      {"thenRun", EITHER_FORM(thenRun, noteRun), {1, 0, 1}},
      {"thenCombine", EITHER_FORM(thenCombine, second, std::minus<>()), {-1, 0, 0}},
      {"thenAcceptBoth", EITHER_FORM(thenAcceptBoth, second, noteBoth), {7, 0, 0}},
      {"runAfterBoth", EITHER_FORM(runAfterBoth, second, noteRun), {1, 0, 0}},
      {"applyToEither", EITHER_FORM(applyToEither, second, twice), {6, 0, 6}},
      {"acceptEither", EITHER_FORM(acceptEither, second, note), {3, 0, 3}},
      {"runAfterEither", EITHER_FORM(runAfterEither, second, noteRun), {1, 0, 1}},
      {"thenCompose", EITHER_FORM(thenCompose, later), {6, 0, 6}},
      {"handle", EITHER_FORM(handle, either), {13, -1, 13}},
      {"whenComplete", EITHER_FORM(whenComplete, watch), {3, 0, 3}},
      {"exceptionally", EITHER_FORM(exceptionally, recover), {3, -1, 3}},
      {"exceptionallyCompose", EITHER_FORM(exceptionallyCompose, fallBack), {3, -2, 3}},
  };
  for (const Case& each : cases) {
    for (int variant = 0; variant < 3 * 2 * 3; ++variant) {
      const int failed = variant % 3;
      const bool isAsync = variant / 3 % 2 == 1;
      const int doneBefore = variant / 6;
      SCOPED_TRACE(each.name + (" " + std::to_string(variant)));
      Manual executor;
      const std::array<Number, 2> sources;
      const auto complete = [&](int from, int to) {
        for (int index = from; index < to; ++index) {
          failed == index + 1 ? sources.at(index).completeExceptionally(Boom())
                              : sources.at(index).complete(3 + index);
        }
      };
      complete(0, doneBefore);
      const Number stage = each.depend(sources[0], sources[1], isAsync ? &executor : nullptr);
      EXPECT_TRUE(doneBefore > 0 || !stage.isDone());
      complete(doneBefore, 2);
      const int expected = each.expected.at(failed);
      if (isAsync && expected != 0 && expected != 3) {
        EXPECT_FALSE(stage.isDone());
      }
      executor.runAll();
      ASSERT_TRUE(stage.isDone());
      if (expected != 0) {
        EXPECT_EQ(stage.join(), expected);
      } else {
        EXPECT_THROWS(stage.join(), CompletionException, "boom");
      }
    }
  }
}

std::exception_ptr failureSeenAfter(const Number& future) {
  return future.handle([](auto&&, std::exception_ptr failure) { return failure; }).join();
}

TEST(CompletableFuture, AFailureIsWrappedOnceAndOnlyByADependent) {
  const Number source = Number::failedFuture(Boom());
  const Number dependent = source.thenApply(twice).thenApply(twice);
  EXPECT_THROWS(std::rethrow_exception(failureSeenAfter(source)), Boom, "boom");
  EXPECT_THROWS(std::rethrow_exception(failureSeenAfter(dependent)), CompletionException, "boom");
  for (const Number& future : {source, dependent, source.copy()}) {
    EXPECT_THROWS(future.get(), ExecutionException, "boom");
    EXPECT_THROWS(future.getNow(0), CompletionException, "boom");
    EXPECT_THROWS(std::rethrow_exception(future.exceptionNow()), Boom, "boom");
    EXPECT_TRUE(future.isCompletedExceptionally() && !future.isCancelled());
  }
  const auto throwing = [](auto&&...) -> int { throw IllegalStateException("second"); };
  EXPECT_THROWS(source.whenComplete(throwing).join(), CompletionException, "boom");
  EXPECT_THROWS(later(1).whenComplete(throwing).join(), CompletionException, "second");
  EXPECT_THROWS(source.handle(throwing).join(), CompletionException, "second");
  EXPECT_THROWS(source.exceptionally(throwing).join(), CompletionException, "second");
}

TEST(CompletableFuture, TheFirstCompletionWinsUnlessAnotherIsObtruded) {
  const Number future;
  EXPECT_EQ(future.getNow(-1), -1);
  EXPECT_THROWS(future.resultNow(), IllegalStateException, "has not completed");
  EXPECT_TRUE(future.complete(1));
  EXPECT_FALSE(future.complete(2) || future.completeExceptionally(Boom()) || future.cancel(true));
  EXPECT_TRUE(future.resultNow() == 1 && contains(future.toString(), "[Completed normally]"));
  future.obtrudeException(Boom());
  EXPECT_TRUE(contains(future.toString(), "[Completed exceptionally: "));
  future.obtrudeValue(3);
  EXPECT_EQ(Future<int>(future).get(LONG), 3);
}

TEST(CompletableFuture, CancellingReachesDependentsButNotSources) {
  const Number source;
  const Number middle = source.thenApply([](int) { return fail(); });
  const Number last = middle.thenApply(twice);
  EXPECT_TRUE(middle.cancel(false) && middle.cancel(false));
  EXPECT_THROWS(middle.join(), CancellationException, "");
  EXPECT_THROWS(middle.get(), CancellationException, "");
  EXPECT_THROWS(last.join(), CompletionException, "CancellationException");
  EXPECT_TRUE(!last.isCancelled() && source.complete(1) &&
              middle.state() == FutureState::CANCELLED);
}

TEST(CompletableFuture, DependentsRunNewestFirst) {
  const CompletableFuture<> source;
  std::string order;
  for (const char letter : {'a', 'b', 'c'}) source.thenRun([&, letter] { order += letter; });
  EXPECT_TRUE(contains(source.toString(), "[Not completed, 3 dependents]"));
  source.complete();
  EXPECT_EQ(order, "cba");
}

TEST(CompletableFuture, ComposeWaitsForTheInnerStage) {
  const Number source;
  const Number inner;
  const auto give = [&](auto&&) { return inner.minimalCompletionStage(); };
  const std::array waiting{
      source.thenCompose(give), later(1).thenCompose(give),
      source.thenApply([](int) { return fail(); }).exceptionallyCompose(give),
      Number::failedStage(Boom()).exceptionallyCompose(give).toCompletableFuture()};
  source.complete(1);
  for (const Number& each : waiting) EXPECT_FALSE(each.isDone());
  inner.complete(9);
  for (const Number& each : waiting) EXPECT_EQ(each.getNow(0), 9);
}

TEST(CompletableFuture, ValuesAndFunctionsMayBeMoveOnly) {
  using Box = std::unique_ptr<int>;
  const CompletableFuture<Box> source;
  auto result =
      source.whenComplete([](const std::optional<Box>& box, auto) { EXPECT_EQ(**box, 1); })
          .thenApply([extra = std::make_unique<int>(2)](Box box) {
            *box += *extra;
            return box;
          })
          .handle([](std::optional<Box> box, auto) { return std::move(*box); });
  source.complete(std::make_unique<int>(1));
  EXPECT_EQ(*result.get(), 3);
  EXPECT_EQ(*std::move(result).join(), 3);
  const auto text = CompletableFuture<>::completedFuture(std::string(100, 'x'));
  EXPECT_EQ(text.take().size(), 100U);
}

TEST(CompletableFuture, MisuseIsNamed) {
  Number future;
  EXPECT_THROWS(future.thenApply(std::function<int(int)>()), NullPointerException, "empty");
  EXPECT_THROWS(future.thenApplyAsync(twice, std::shared_ptr<Executor>()), NullPointerException,
                "executor");
  EXPECT_THROWS(future.completeExceptionally(std::exception_ptr()), NullPointerException, "null");
  EXPECT_TRUE(!future.isDone() && future.getNumberOfDependents() == 0);
  const Number other = std::move(future);
  // NOLINTNEXTLINE(bugprone-use-after-move)
  EXPECT_THROWS(future.complete(1), NullPointerException, "moved from");
}

TEST(CompletableFuture, AllOfAndAnyOf) {
  for (std::size_t size = 0; size < 8; ++size) {
    const std::vector<Number> sources(size);
    const CompletableFuture<> all = Number::allOf(sources);
    const Number any = Number::anyOf(sources);
    for (std::size_t index = size; index-- > 0;) {
      EXPECT_FALSE(all.isDone());
      index == 5 ? sources[index].completeExceptionally(Boom())
                 : sources[index].complete(static_cast<int>(index));
    }
    EXPECT_TRUE(all.isDone() && all.isCompletedExceptionally() == (size > 5));
    EXPECT_EQ(any.exceptionally(recover).getNow(-2), size == 0   ? -2
                                                     : size == 6 ? -1
                                                                 : static_cast<int>(size) - 1);
  }
  const CompletableFuture<> mixed = Number::anyOf(CompletableFuture<std::string>(), later(1));
  EXPECT_TRUE(Number::allOf(mixed, Number::completedStage(1)).isDone());
}

TEST(CompletableFuture, AFutureThatNeverCompletesDoesNotCollectDeadCompletions) {
  const Number never;
  for (int round = 0; round < 100; ++round) {
    const Number other;
    never.applyToEither(other, twice);
    other.applyToEither(never, twice);
    Number::anyOf(never, other);
    other.complete(1);
    EXPECT_THROWS(never.get(1us), TimeoutException, "in time");
  }
  EXPECT_EQ(never.getNumberOfDependents(), 0);
}

TEST(CompletableFuture, GetCanBeInterruptedAndJoinCannot) {
  const Number future;
  const BlockedThread untimed([&] { EXPECT_THROWS(future.get(), InterruptedException, ""); });
  const BlockedThread timed([&] { EXPECT_THROWS(future.get(FOREVER), InterruptedException, ""); });
  const BlockedThread joiner([&] { EXPECT_TRUE(future.join() == 1 && Thread::interrupted()); });
  for (const TestThread* each : {&untimed, &timed, &joiner}) each->interrupt();
  untimed.finish();
  timed.finish();
  EXPECT_THROWS(future.get(NO_TIME), TimeoutException, "in time");
  future.complete(1);
}

TEST(CompletableFuture, AWorkerThatJoinsIsReplaced) {
  ForkJoinPool pool(1);
  const auto outer =
      Number::supplyAsync([&] { return Number::supplyAsync([] { return 1; }, pool).join(); }, pool);
  EXPECT_EQ(outer.get(LONG), 1);
}

TEST(CompletableFuture, TheDefaultExecutorRunsItOnAnotherThread) {
  EXPECT_NE(CompletableFuture<>::supplyAsync(Thread::currentThread).join(),
            Thread::currentThread());
  EXPECT_EQ(Number().completeAsync([] { return 2; }).thenApplyAsync(twice).join(), 4);
  EXPECT_THROWS(Number::runAsync(fail).join(), CompletionException, "boom");
}

TEST(CompletableFuture, TimeoutsAndDelays) {
  EXPECT_TRUE(takesAtLeast(SHORT, [] {
    EXPECT_THROWS(Number().orTimeout(SHORT).get(), ExecutionException, "TimeoutException");
  }));
  EXPECT_EQ(Number().completeOnTimeout(5, NO_TIME).join(), 5);
  EXPECT_TRUE(takesAtLeast(SHORT, [] {
    EXPECT_EQ(later(1).thenApplyAsync(twice, Number::delayedExecutor(SHORT)).join(), 4);
  }));
}

// JDK-8303742.
TEST(CompletableFuture, ATimerIsCancelledHoweverItsFutureEnds) {
  const auto held = std::make_shared<int>();
  for (int way = 0; way < 3; ++way) {
    const CompletableFuture<std::shared_ptr<int>> future;
    future.completeOnTimeout(held, FOREVER);
    EXPECT_EQ(held.use_count(), 2);
    way == 0   ? future.complete(nullptr)
    : way == 1 ? future.completeExceptionally(Boom())
               : future.cancel(false);
    EXPECT_EQ(held.use_count(), 1);
  }
}

TEST(CompletableFuture, AStageWhoseExecutorHasGoneIsRejected) {
  const std::vector<std::function<std::unique_ptr<ExecutorService>()>> makers{
      [] { return Executors::newFixedThreadPool(1); },
      [] { return Executors::newWorkStealingPool(1); },
      [] { return Executors::newScheduledThreadPool(1); },
      [] { return Executors::newSingleThreadExecutor(); }};
  for (const auto& make : makers) {
    for (const bool destroyed : {false, true}) {
      auto pool = make();
      const Number source;
      const Number direct = source.thenApplyAsync(twice, pool);
      const Number delayed = source.thenApplyAsync(twice, Number::delayedExecutor(1ms, pool));
      pool->shutdown();
      EXPECT_THROWS(Number::runAsync([] {}, pool), RejectedExecutionException, "");
      if (destroyed) pool.reset();
      source.complete(1);
      EXPECT_THROWS(std::rethrow_exception(direct.exceptionNow()), RejectedExecutionException, "");
      EXPECT_THROWS(delayed.get(LONG), ExecutionException, "RejectedExecutionException");
    }
  }
}

TEST(CompletableFuture, AStageWhoseTaskIsDroppedIsRejected) {
  Manual executor;
  const Number stage = Number::supplyAsync([] { return 1; }, executor).thenApply(twice);
  EXPECT_NE(executor.tasks.at(0).as<AsynchronousCompletionTask>(), nullptr);
  executor.tasks.clear();
  EXPECT_THROWS(stage.join(), CompletionException, "dropped its task");
}

TEST(CompletableFuture, AnExecutorMayBeDestroyedByItsStageOrBesideIt) {
  struct Direct : Executor {
    void execute(Runnable task) override { task.run(); }
  };
  auto direct = std::make_unique<Direct>();
  EXPECT_TRUE(Number::runAsync([&] { direct.reset(); }, direct).isDone());

  for (int round = 0; round < 300; ++round) {
    const Number source;
    auto pool = Executors::newFixedThreadPool(1);
    const Number stage = source.thenApplyAsync(twice, pool).exceptionally(recover);
    runConcurrently(
        2, [&](int index) { index == 0 ? pool.reset() : static_cast<void>(source.complete(1)); });
    EXPECT_TRUE(stage.getNow(0) == 2 || stage.getNow(0) == -1);
  }
}

TEST(CompletableFuture, CapturesGoBeforeTheStageCompletes) {
  const auto capture = std::make_shared<int>();
  const Number source;
  const Number seen =
      source.thenRun([capture] {}).thenApply([&] { return static_cast<int>(capture.use_count()); });
  source.complete(1);
  EXPECT_EQ(seen.join(), 1);
}

TEST(CompletableFuture, AHandleMayBeDestroyedOnceItIsComplete) {
  raceDestruction(
      2000, [] { return std::make_unique<Number>(); }, [](Number& future) { future.complete(1); },
      [](Number& future) { EXPECT_EQ(future.join(), 1); });
}

TEST(CompletableFuture, AMillionStagesCompleteFailOrAreDroppedWithoutRecursionOrALeak) {
  internal::BlockCache::trim();
  const std::int64_t before = liveAllocations();
  for (int way = 0; way < 4; ++way) {
    const int length = way == 0 || way == 2 ? 1'000'000 : 100'000;
    const Number first;
    Number last = first;
    for (int count = 0; count < length; ++count) {
      if (way == 3) {
        // This chain runs through the captures.
        const Number earlier = std::exchange(last, Number());
        last.thenRun([earlier] {});
      } else {
        last = last.thenApply([](int value) { return value + 1; });
      }
    }
    if (way == 0) {
      EXPECT_TRUE(first.complete(0) && last.join() == length);
    }
    if (way == 1) {
      EXPECT_TRUE(first.cancel(false) && last.isCompletedExceptionally());
    }
  }
  internal::BlockCache::trim();
  EXPECT_LT(liveAllocations() - before, 100);
}

TEST(CompletableFuture, UnfinishedStagesWithTwoSourcesAreDroppedToo) {
  const auto capture = std::make_shared<int>();
  const auto holding = [capture](auto... /*values*/) { return 0; };
  {
    const Number top;
    top.thenCombine(top.thenApply(holding), holding);
    std::vector<Number> row(200'000);
    for (std::size_t index = 1; index < row.size(); ++index)
      row[index - 1].thenCombine(row[index], holding);
    for (Number& each : row) each = top;
  }
  EXPECT_EQ(capture.use_count(), 2);
}

TEST(CompletableFuture, ALongChainOnAnExecutorThatDiscardsDoesNotRecurse) {
  struct Discarding : Executor {
    void execute(Runnable /*task*/) override {}
  } executor;
  const Number first;
  Number last = first;
  for (int count = 0; count < 30'000; ++count) last = last.handleAsync(either, executor);
  first.complete(1);
  EXPECT_THROWS(last.getNow(0), CompletionException, "dropped its task");
}

TEST(CompletableFuture, AnExceptionIsNeverSliced) {
  const Number future;
  const Boom unthrown;
  EXPECT_THROWS(future.completeExceptionally<std::exception>(unthrown), IllegalArgumentException,
                "Boom");
  try {
    fail();
  } catch (const std::exception& caught) {
    future.completeExceptionally(caught);
  }
  EXPECT_THROWS(std::rethrow_exception(future.exceptionNow()), Boom, "boom");
}

TEST(CompletableFuture, AThreadThatExitsInAFunctionFailsItsStage) {
  SKIP_IF(lacks::UNWINDING_EXIT);
  ForkJoinPool pool(1);
  const auto stage = Number::runAsync([] { pthread_exit(nullptr); }, pool).thenRun([] {});
  EXPECT_THROWS(stage.get(LONG), ExecutionException, "exited");
}

}  // namespace
}  // namespace juc::testing
