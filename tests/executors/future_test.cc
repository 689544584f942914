#include "juc/executors/future.h"

#include "juc/executors/future_task.h"
#include "tests/support/support.h"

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

}  // namespace
}  // namespace juc::testing
