#include "juc/executors/abstract_executor_service.h"

#include "juc/executors/executor_completion_service.h"
#include "juc/executors/executors.h"
#include "juc/executors/future_task.h"
#include "tests/executors/pools.h"

namespace juc::testing {
namespace {

using Calls = std::vector<std::function<int()>>;

int sleepForever() {
  Thread::sleep(FOREVER);
  return 0;
}

/// The smallest ExecutorService: it runs `budget` tasks on the caller, and keeps the others.
struct DirectService : AbstractExecutorService {
  void execute(Runnable task) override {
    if (stopped) throw RejectedExecutionException("stopped");
    budget-- > 0 ? task.run() : kept.push_back(task);
  }
  void shutdown() override { stopped = true; }
  std::vector<Runnable> shutdownNow() override { return std::exchange(kept, {}); }
  [[nodiscard]] bool isShutdown() const override { return stopped; }
  [[nodiscard]] bool isTerminated() const override { return stopped && kept.empty(); }
  bool awaitTermination(Timeout timeout) override {
    Thread::sleep(timeout);
    return isTerminated();
  }

  int budget = 100;
  bool stopped = false;
  std::vector<Runnable> kept;
};

class Invoke : public ::testing::Test {
 protected:
  ThreadPoolExecutor pool_{3, 3, 0s, unboundedQueue()};
};

TEST(Submit, TakesEveryKindOfTask) {
  struct Job {
    void run() { ++runs; }
    int runs = 0;
  };
  const auto job = std::make_shared<Job>();
  DirectService service;
  EXPECT_EQ(service.submit([owned = std::make_unique<int>(42)] { return *owned; }).get(), 42);
  EXPECT_EQ(*service.submit(job, std::make_unique<int>(7)).get(), 7);
  service.submit(job).get();
  service.submit(Runnable(job)).get();
  EXPECT_EQ(job->runs, 3);
  EXPECT_THROWS(service.submit(fail).get(), ExecutionException, "boom");
}

TEST(Submit, RefusesAnEmptyTaskBeforeAnythingRuns) {
  DirectService service;
  EXPECT_THROWS(service.submit(Runnable()), NullPointerException, "empty");
  EXPECT_THROWS(service.submit(Runnable(), 1), NullPointerException, "empty");
  EXPECT_THROWS(service.invokeAll(Calls{fail, nullptr}), NullPointerException, "task 1 is empty");
  EXPECT_THROWS(service.invokeAny(Calls{fail, nullptr}), NullPointerException, "task 1 is empty");
  EXPECT_THROWS(service.invokeAny(Calls{}), IllegalArgumentException, "at least one");
  EXPECT_TRUE(service.invokeAll(Calls{}).empty());
  EXPECT_EQ(service.budget, 100);
}

TEST(Submit, EveryTaskIsWrappedByNewTaskFor) {
  struct Marked : FutureTask<> {
    using FutureTask::FutureTask;
  };
  struct Service : DirectService {
    std::shared_ptr<RunnableFuture> newTaskFor(Callable callable) override {
      return ++wrapped > 3 ? nullptr : std::make_shared<Marked>(std::move(callable));
    }
    int wrapped = 0;
  } service;
  const Calls one{[] { return 1; }};
  EXPECT_NE(service.submit(one[0]).as<Marked>(), nullptr);
  EXPECT_NE(service.invokeAll(one)[0].as<Marked>(), nullptr);
  EXPECT_EQ(service.invokeAny(one), 1);
  EXPECT_THROWS(service.submit(one[0]), NullPointerException, "newTaskFor() returned null");
}

TEST_F(Invoke, AllReturnsFinishedFuturesInOrder) {
  const Calls calls{[] { return 1; }, fail, [] { return 3; }};
  for (const auto& futures : {pool_.invokeAll(calls), pool_.invokeAll(calls, FOREVER)}) {
    ASSERT_EQ(futures.size(), 3U);
    EXPECT_EQ(futures[0].resultNow(), 1);
    EXPECT_EQ(futures[1].state(), FutureState::FAILED);
    EXPECT_EQ(futures[2].resultNow(), 3);
  }
}

TEST_F(Invoke, TakesMoveOnlyTasksAndResultsFromATemporary) {
  const auto tasks = [] {
    return std::array{[owned = std::make_unique<int>(5)]() mutable { return std::move(owned); }};
  };
  EXPECT_EQ(*pool_.invokeAll(tasks())[0].get(), 5);
  EXPECT_EQ(*pool_.invokeAny(tasks()), 5);
}

TEST(InvokeAll, CancelsWhatIsNotDoneInTime) {
  DirectService service;
  service.budget = 0;
  std::vector<Future<int>> futures;
  EXPECT_TRUE(takesAtLeast(SHORT, [&] { futures = service.invokeAll(Calls{fail}, SHORT); }));
  EXPECT_TRUE(futures.at(0).isCancelled());
  service.budget = 100;
  EXPECT_TRUE(service.invokeAll(Calls{fail}, NO_TIME).at(0).isCancelled());
}

TEST_F(Invoke, AllKeepsWhatFinishedAndStartsNothingAfterTheDeadline) {
  DirectService service;
  const auto slow = [] { return Thread::sleep(2 * SHORT), 1; };
  const auto futures = service.invokeAll(Calls{slow, fail}, SHORT);
  EXPECT_EQ(futures[0].resultNow(), 1);
  EXPECT_TRUE(futures[1].isCancelled());
}

TEST_F(Invoke, AnInterruptedCallerCancelsItsTasks) {
  const Calls calls{sleepForever, sleepForever};
  const std::array<Runnable, 2> forms{[&] { pool_.invokeAll(calls); },
                                      [&] { pool_.invokeAny(calls); }};
  for (const Runnable& form : forms) {
    BlockedThread([&] { EXPECT_THROWS(form(), InterruptedException, ""); }).interrupt();
  }
  pool_.shutdown();
  EXPECT_TRUE(pool_.awaitTermination(LONG));
}

TEST(InvokeAll, ARejectionCancelsTheTasksBeforeIt) {
  ThreadPoolExecutor pool(1, 1, 0s, boundedQueue(1));
  EXPECT_THROWS(pool.invokeAll(Calls(3, sleepForever)), RejectedExecutionException, "");
  pool.shutdown();
  EXPECT_TRUE(pool.awaitTermination(LONG));
}

TEST_F(Invoke, AnyGivesTheFirstSuccessAndCancelsTheRest) {
  EXPECT_EQ(pool_.invokeAny(Calls{fail, sleepForever, [] { return 3; }}), 3);
  EXPECT_EQ(pool_.invokeAny(Calls{sleepForever, [] { return 4; }}, FOREVER), 4);
  pool_.shutdown();
  EXPECT_TRUE(pool_.awaitTermination(LONG));
}

TEST_F(Invoke, AnyFailsWhenAllFailOrTimeRunsOut) {
  EXPECT_THROWS(pool_.invokeAny(Calls{fail, fail}), ExecutionException, "boom");
  EXPECT_TRUE(takesAtLeast(SHORT, [&] {
    EXPECT_THROWS(pool_.invokeAny(Calls{fail, sleepForever}, SHORT), TimeoutException, "none of 2");
  }));
  EXPECT_THROWS(pool_.invokeAny(Calls{sleepForever}, NO_TIME), TimeoutException, "");
}

TEST(InvokeAny, StartsNoTaskOnceItHasAResult) {
  DirectService service;
  EXPECT_EQ(service.invokeAny(Calls{fail, [] { return 2; }, fail}), 2);
  EXPECT_EQ(service.budget, 98);
}

TEST(Close, WhenInterruptedItCancelsWhatItDropsAndKeepsTheFlag) {
  DirectService service;
  service.budget = 0;
  const Future<int> dropped = service.submit(fail);
  interruptSelf();
  service.close();
  EXPECT_TRUE(Thread::interrupted());
  EXPECT_TRUE(service.isTerminated());
  EXPECT_TRUE(dropped.isCancelled());
}

/// Its futures report any failure by throwing `thrown`.
struct TranslatingService : DirectService {
  struct Task : FutureTask<> {
    using FutureTask::awaitResult;
    using FutureTask::FutureTask;
    Any& awaitResult() override {
      if (state() == FutureState::FAILED) std::rethrow_exception(thrown);
      return FutureTask::awaitResult();
    }
    std::exception_ptr thrown;
  };

  template <class Thrown>
  explicit TranslatingService(Thrown exception) : thrown(std::make_exception_ptr(exception)) {}

  std::shared_ptr<RunnableFuture> newTaskFor(Callable callable) override {
    const auto task = std::make_shared<Task>(std::move(callable));
    task->thrown = thrown;
    return task;
  }

  std::exception_ptr thrown;
};

TEST(InvokeAnyOverOwnFutures, RethrowsTheVeryExecutionException) {
  struct Detailed : ExecutionException {};
  TranslatingService service{Detailed()};
  try {
    service.invokeAny(Calls{fail, fail});
    ADD_FAILURE();
  } catch (const Detailed&) {
    EXPECT_EQ(std::current_exception(), service.thrown);
  }
}

TEST(InvokeAnyOverOwnFutures, CountsAnotherExceptionAsOneFailedTask) {
  const Calls calls{fail, [] { return 7; }};
  EXPECT_EQ(TranslatingService(IllegalStateException()).invokeAny(calls), 7);
  EXPECT_EQ(TranslatingService(42).invokeAny(calls), 7);
  EXPECT_THROWS(TranslatingService(Boom()).invokeAny(Calls{fail}), ExecutionException, "boom");
  EXPECT_THROWS(TranslatingService(InterruptedException()).invokeAny(calls), InterruptedException,
                "");
  EXPECT_THROWS(TranslatingService(Error()).invokeAny(calls), Error, "");
  EXPECT_THROWS(TranslatingService(std::bad_alloc()).invokeAny(calls), std::bad_alloc, "");
}

int consume(std::unique_ptr<int> value) { return *value; }

TEST(Submit, NewTaskForSeesTheJobThroughEveryAdapter) {
  struct Job {
    void run() {}
    int operator()() && { return 1; }
  };
  struct Watching : DirectService {
    std::shared_ptr<RunnableFuture> newTaskFor(Callable callable) override {
      seen += callable.as<Job>() != nullptr ? "+" : "-";
      return DirectService::newTaskFor(std::move(callable));
    }
    std::string seen;
  } service;
  const auto job = std::make_shared<Job>();
  service.submit(job, 5);
  service.submit(Job(), 5);
  service.submit(Job());
  service.submit(Executors::callable(job));
  ExecutorCompletionService<long> completions(service);
  completions.submit(job, 5);
  completions.submit(Job());
  completions.submit(Executors::callable(job, 5));
  service.invokeAny(std::vector{Executors::callable(job, 5)});
  service.submit([] {}, Job());
  EXPECT_EQ(service.seen, "++++++++-");
}

TEST(Submit, TakesATaskThatIsCallableOnlyAsAnRvalue) {
  const auto task = [](int value) {
    return std::bind_front(consume, std::make_unique<int>(value));
  };
  const auto tasks = [&](int value) {
    std::vector<decltype(task(0))> one;
    one.push_back(task(value));
    return one;
  };
  ScheduledThreadPoolExecutor pool(1);
  EXPECT_EQ(pool.submit(task(1)).get(), 1);
  EXPECT_EQ(pool.submit(task(0), 2).get(), 2);
  EXPECT_EQ(pool.schedule(task(3), 0s).get(), 3);
  EXPECT_EQ(pool.invokeAll(tasks(4)).front().get(), 4);
  EXPECT_EQ(pool.invokeAny(tasks(5)), 5);
  EXPECT_EQ(ExecutorCompletionService<long>(pool).submit(task(6)).get(), 6);
  EXPECT_THROWS(pool.scheduleAtFixedRate(task(0), 0s, 1ns).get(), ExecutionException,
                "has been run before");
}

TEST(Submit, AHookFindsTheFutureInTheRunnable) {
  DirectService service;
  service.budget = 0;
  const Future<int> future = service.submit([] { return 3; });
  const Runnable task = service.kept.front();
  task.run();
  EXPECT_EQ(Future<int>::from(task), future);
  EXPECT_EQ(Future<void>::from(task).state(), FutureState::SUCCESS);
  EXPECT_EQ(*Future<Any>::from(task).get().as<int>(), 3);
  EXPECT_FALSE(Future<void>::from([] {}));
  EXPECT_FALSE(Future<void>::from(nullptr));
  EXPECT_FALSE(ScheduledFuture<void>::from(task));

  ScheduledThreadPoolExecutor timer(1);
  const ScheduledFuture<void> later = timer.schedule([] {}, 1h);
  EXPECT_EQ(ScheduledFuture<void>::from(*timer.getQueue().peek()), later);
}

}  // namespace
}  // namespace juc::testing
