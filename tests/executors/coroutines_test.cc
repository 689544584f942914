#include "juc/executors/coroutines.h"

#include <memory>

#include "juc/executors/executors.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using Number = CompletableFuture<int>;

Number plusOne(Number source) { co_return co_await source + 1; }

CompletableFuture<Thread> threadAfterMovingTo(Executor& executor) {
  co_await resumeOn(executor);
  co_return Thread::currentThread();
}

TEST(Coroutines, AwaitAFutureWhetherOrNotItIsComplete) {
  const Number source;
  const Number result = plusOne(source);
  EXPECT_FALSE(result.isDone());
  source.complete(1);
  EXPECT_EQ(result.getNow(0), 2);
  EXPECT_EQ(plusOne(source).getNow(0), 2);
}

TEST(Coroutines, SeeTheBareFailureAndFailTheirFuture) {
  const auto catching = [](CompletionStage<int> source) -> CompletableFuture<> {
    try {
      co_await source;
    } catch (const Boom&) {
      co_return;
    }
    ADD_FAILURE();
  };
  const Number failed = plusOne(Number::failedFuture(Boom()));
  EXPECT_THROWS(failed.get(), ExecutionException, "boom");
  catching(failed).join();
}

TEST(Coroutines, PassMoveOnlyValuesAndDestroyTheirParametersFirst) {
  using Box = CompletableFuture<std::unique_ptr<int>>;
  const auto local = std::make_shared<int>();
  const auto relay = [](Box source, std::shared_ptr<int> /*held*/) -> Box {
    co_return co_await source;
  };
  const Box source;
  const auto seen = relay(source, local).thenApply([&](std::unique_ptr<int> box) {
    return *box + local.use_count();
  });
  source.complete(std::make_unique<int>(10));
  EXPECT_EQ(seen.join(), 11);
}

TEST(Coroutines, MoveToAnExecutorOrAreRejected) {
  const auto pool = Executors::newFixedThreadPool(1);
  const Thread worker = pool->submit(Thread::currentThread).get();
  for (int round = 0; round < 2000; ++round) ASSERT_EQ(threadAfterMovingTo(*pool).join(), worker);
  pool->shutdown();
  EXPECT_THROWS(threadAfterMovingTo(*pool).get(), ExecutionException, "RejectedExecutionException");
}

TEST(Coroutines, MayWaitForAChainThatTheyHaveCompletedAtAnyDepth) {
  const auto nested = [](Number source) -> Number {
    const int value = co_await source;
    const Number first;
    Number last = first;
    for (int count = 0; count < 40; ++count) last = plusOne(last);
    first.complete(value);
    co_return last.getNow(-1'000'000);
  };
  const Number first;
  Number last = first;
  for (int count = 0; count < 40; ++count) last = nested(last);
  first.complete(0);
  EXPECT_EQ(last.getNow(0), 1600);
}

TEST(Coroutines, MovingToAnExecutorThatRunsThemInPlaceDoesNotRecurse) {
  struct Direct : Executor {
    void execute(Runnable task) override { task.run(); }
  } direct;
  const auto loop = [&]() -> CompletableFuture<> {
    for (int count = 0; count < 50'000; ++count) co_await resumeOn(direct);
  };
  EXPECT_EQ(loop().state(), FutureState::SUCCESS);
}

TEST(Coroutines, ALongChainAndALongLoopDoNotRecurse) {
  const Number first;
  Number last = first;
  for (int count = 0; count < 100'000; ++count) last = plusOne(last);
  first.complete(0);
  EXPECT_EQ(last.getNow(0), 100'000);

  ForkJoinPool pool(2);
  const auto loop = [&]() -> Number {
    int sum = 0;
    for (int count = 0; count < 20'000; ++count)
      sum += co_await Number::supplyAsync([] { return 1; }, pool);
    co_return sum;
  };
  EXPECT_EQ(loop().join(), 20'000);
}

}  // namespace
}  // namespace juc::testing
