#include "juc/executors/executor_completion_service.h"

#include "tests/support/support.h"

namespace juc::testing {
namespace {

/// Keeps its tasks, for the test to run in an order of its own.
struct ManualExecutor : Executor {
  void execute(Runnable task) override { tasks.push_back(std::move(task)); }
  std::vector<Runnable> tasks;
};

class CompletionService : public ::testing::Test {
 protected:
  ManualExecutor executor_;
  ExecutorCompletionService<long> service_{executor_};
};

TEST_F(CompletionService, HandsBackFuturesInTheOrderInWhichTheyFinish) {
  const Future<long> first = service_.submit([] { return 1; });
  const Future<long> second = service_.submit([] {}, 2);
  const Future<long> third = service_.submit([]() -> long { throw Boom(); });
  EXPECT_FALSE(service_.poll());
  for (const int index : {2, 0, 1}) executor_.tasks[index].run();
  EXPECT_TRUE(service_.take() == third);
  EXPECT_TRUE(service_.poll() == first);
  EXPECT_TRUE(service_.poll(NO_TIME) == second);
  EXPECT_EQ(first.resultNow() + second.resultNow(), 3);
  EXPECT_THROWS(third.get(), ExecutionException, "boom");
}

TEST_F(CompletionService, WaitsCanSucceedTimeOutOrBeInterrupted) {
  service_.submit([] { return 1; });
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { EXPECT_FALSE(service_.poll(SHORT)); }));
  BlockedThread([&] { EXPECT_THROWS(service_.take(), InterruptedException, ""); }).interrupt();
  const BlockedThread taker([&] { EXPECT_EQ(service_.take().get(), 1); });
  executor_.tasks[0].run();
}

TEST_F(CompletionService, ATaskCancelledByEitherSideIsHandedBackCancelled) {
  service_.submit([] { return 1; }).cancel(false);
  service_.submit([] { return 2; });
  executor_.tasks[0].run();
  executor_.tasks[1].as<RunnableFuture>()->cancel(false);
  EXPECT_TRUE(service_.take().isCancelled());
  EXPECT_TRUE(service_.take().isCancelled());
}

TEST_F(CompletionService, UsesTheQueueThatItIsGivenEvenAfterItIsGone) {
  const auto queue = std::make_shared<LinkedBlockingQueue<Future<void>>>();
  ExecutorCompletionService<void>(executor_, queue).submit([] {});
  executor_.tasks[0].run();
  EXPECT_TRUE(queue->take().isDone());
}

TEST_F(CompletionService, RefusesAnEmptyTaskOrQueue) {
  EXPECT_THROWS(service_.submit(std::function<long()>()), NullPointerException, "empty");
  EXPECT_THROWS(ExecutorCompletionService<long>(executor_, nullptr), NullPointerException,
                "completionQueue");
  EXPECT_TRUE(executor_.tasks.empty());
}

}  // namespace
}  // namespace juc::testing
