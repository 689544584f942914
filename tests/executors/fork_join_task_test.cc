// ForkJoinTask and its three subclasses.

#include "juc/executors/fork_join_task.h"

#include <algorithm>
#include <atomic>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "juc/executors/counted_completer.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/recursive_action.h"
#include "juc/executors/recursive_task.h"
#include "juc/internal/platform/platform.h"
#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

template <class Function>
auto adapt(Function function) {
  return ForkJoinTask<>::adapt(std::move(function));
}

/// Runs `body` on the only worker of a pool, so that nothing is stolen.
template <class Body>
void onLoneWorker(Body body) {
  ForkJoinPool(1).invoke(adapt(body));
}

struct Fibonacci : RecursiveTask<long> {
  explicit Fibonacci(int index) : number(index) {}
  long compute() override {
    if (number < 2) return number;
    auto left = makeTask<Fibonacci>(number - 1);
    left->fork();
    const long right = Fibonacci(number - 2).compute();
    return right + left->join();
  }
  int number;
};

TEST(RecursiveTask, ComputesInAnyPoolOrInNone) {
  for (const int workers : {1, 2, 8})
    EXPECT_EQ(ForkJoinPool(workers).invoke(makeTask<Fibonacci>(21)), 10'946);
  EXPECT_EQ(Fibonacci(15).invoke(), 610);
}

TEST(RecursiveTask, AForkHardlyEverAllocates) {
  SKIP_IF(internal::mayRecycleMemory() ? nullptr : "the sanitizer turns the block cache off");
  onLoneWorker([] {
    Fibonacci(15).compute();
    const std::int64_t before = allocationsByThisThread();
    Fibonacci(21).compute();  // 17,710 forks.
    EXPECT_LT(allocationsByThisThread() - before, 177);
  });
}

TEST(RecursiveTask, AResultMayBeMoveOnlyOverAlignedOrTaken) {
  struct alignas(64) Wide : RecursiveTask<std::vector<int>> {
    std::vector<int> compute() override { return {1, 2, 3}; }
  };
  const auto wide = makeTask<Wide>();
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(wide.get()) % 64, 0U);
  EXPECT_EQ(wide->invoke().size(), 3U);
  EXPECT_EQ(wide->take().size(), 3U);
  EXPECT_TRUE(wide->join().empty());
  EXPECT_EQ(*adapt([] { return std::make_unique<int>(7); })->invoke(), 7);
}

TEST(RecursiveAction, InvokeAllRunsTwoSeveralOrARange) {
  struct Fill : RecursiveAction {
    explicit Fill(std::span<int> part) : cells(part) {}
    void compute() override {
      const std::size_t third = cells.size() / 3;
      if (cells.size() == 1) {
        ++cells[0];
      } else if (cells.size() == 2) {
        invokeAll(makeTask<Fill>(cells.first(1)), makeTask<Fill>(cells.last(1)));
      } else if (cells.size() > 9) {
        invokeAll(makeTask<Fill>(cells.first(third)), makeTask<Fill>(cells.subspan(third, third)),
                  makeTask<Fill>(cells.subspan(2 * third)));
      } else {
        std::vector<TaskPtr<Fill>> all;
        for (int& cell : cells) all.push_back(makeTask<Fill>(std::span(&cell, 1)));
        invokeAll(all);
      }
    }
    std::span<int> cells;
  };
  for (const int size : {2, 1000}) {
    std::vector<int> cells(size);
    ForkJoinPool(3).invoke(makeTask<Fill>(cells));
    EXPECT_EQ(std::ranges::count(cells, 1), size);
  }
}

TEST(ForkJoinTask, InvokeAllCancelsTheRestAfterAFailure) {
  onLoneWorker([] {
    const auto second = adapt([] {});
    const auto third = adapt([] {});
    EXPECT_THROWS(ForkJoinTask<>::invokeAll(adapt(fail), second), Boom, "boom");
    EXPECT_THROWS(ForkJoinTask<>::invokeAll(adapt([] {}), adapt(fail), third), Boom, "boom");
    EXPECT_TRUE(second->isCancelled() && third->isCancelled());
    const int queued = ForkJoinTask<>::getQueuedTaskCount();
    EXPECT_THROWS(ForkJoinTask<>::invokeAll(TaskPtr<>(), second, third), NullPointerException,
                  "null");
    EXPECT_EQ(ForkJoinTask<>::getQueuedTaskCount(), queued);
  });
}

TEST(ForkJoinTask, JoinThrowsTheFailureAndGetWrapsIt) {
  ForkJoinPool pool(2);
  const auto task = pool.submit(adapt(fail));
  EXPECT_THROWS(task->join(), Boom, "boom");
  EXPECT_THROWS(task->get(), ExecutionException, "boom");
  EXPECT_THROWS(std::rethrow_exception(task->getException()), Boom, "boom");
  EXPECT_TRUE(task->isDone() && task->isCompletedAbnormally());
  EXPECT_FALSE(task->cancel(true) || task->isCancelled() || task->isCompletedNormally());
}

TEST(ForkJoinTask, ACancelledOneNeverRuns) {
  const auto task = adapt([] { ADD_FAILURE(); });
  const BlockedThread waiter([&] { EXPECT_THROWS(task->join(), CancellationException, ""); });
  EXPECT_TRUE(task->cancel(false) && task->cancel(false));
  EXPECT_THROWS(task->invoke(), CancellationException, "");
  EXPECT_THROWS(task->get(), CancellationException, "");
  EXPECT_EQ(task->state(), FutureState::CANCELLED);
}

TEST(ForkJoinTask, CanBeCompletedFromOutsideAndRunAgain) {
  const auto task = adapt([] { return std::string("computed"); });
  EXPECT_EQ(task->getRawResult(), "");
  BlockedThread waiter([&] { EXPECT_EQ(task->get(), "given"); });
  task->complete("given");
  waiter.finish();
  task->reinitialize();
  task->completeExceptionally(std::make_exception_ptr(Boom()));
  EXPECT_THROWS(task->join(), Boom, "boom");
  task->reinitialize();
  EXPECT_EQ(task->invoke(), "computed");
  EXPECT_THROWS(task->completeExceptionally(nullptr), NullPointerException, "null");
}

TEST(ForkJoinTask, GetCanBeInterruptedOrTimeOutAndJoinCannot) {
  const auto task = adapt([] { return 1; });
  EXPECT_TRUE(
      takesAtLeast(SHORT, [&] { EXPECT_THROWS(task->get(SHORT), TimeoutException, "in time"); }));
  EXPECT_THROWS(task->get(NO_TIME), TimeoutException, "in time");
  const BlockedThread getter([&] { EXPECT_THROWS(task->get(FOREVER), InterruptedException, ""); });
  const BlockedThread joiner([&] {
    EXPECT_EQ(task->join(), 1);
    EXPECT_TRUE(Thread::interrupted());
  });
  getter.interrupt();
  joiner.interrupt();
  getter.finish();
  AWAIT(!joiner.isInterrupted() && isBlocked(joiner));
  task->invoke();
}

TEST(ForkJoinTask, WaitersThatGiveUpLeaveNothingBehind) {
  const auto task = adapt([] {});
  const BlockedThread patient([&] { task->join(); });
  const auto giveUp = [&] {
    runConcurrently(3, [&](int) {
      for (int round = 0; round < 300; ++round) EXPECT_THROWS(task->get(1us), TimeoutException, "");
    });
  };
  giveUp();
  const std::int64_t before = liveAllocations();
  giveUp();
  EXPECT_LT(liveAllocations() - before, 100);
  task->invoke();
}

TEST(ForkJoinTask, ServesAsAFuture) {
  ForkJoinPool pool(1);
  const Future<long> future = pool.submit(makeTask<Fibonacci>(10));
  EXPECT_EQ(future.get(), 55);
  interruptSelf();
  EXPECT_EQ(future.resultNow(), 55);
  EXPECT_TRUE(Thread::interrupted());
  const Future<void> failed = TaskPtr<>(pool.submit(adapt(fail)));
  EXPECT_THROWS(failed.get(LONG), ExecutionException, "boom");
  EXPECT_EQ(failed.state(), FutureState::FAILED);
}

TEST(ForkJoinTask, OneOnTheStackCannotBeForked) {
  EXPECT_THROWS(Fibonacci(3).fork(), IllegalStateException, "makeTask");
  EXPECT_THROWS(TaskPtr<Fibonacci>()->fork(), NullPointerException, "null");
  EXPECT_THROWS(adapt(std::function<int()>()), NullPointerException, "empty");
}

TEST(ForkJoinTask, AWorkerSeesAndUndoesItsForks) {
  struct Prober : RecursiveAction {
    void compute() override {
      const TaskPtr<> first = adapt([] {});
      const TaskPtr<> second = adapt([] {});
      const TaskPtr<> third = adapt([] {});
      for (const TaskPtr<>& task : {first, second, third}) task->fork();
      EXPECT_EQ(getQueuedTaskCount(), 3);
      EXPECT_EQ(getSurplusQueuedTaskCount(), 3);
      EXPECT_TRUE(peekNextLocalTask() == third);
      EXPECT_FALSE(first->tryUnfork());
      EXPECT_TRUE(third->tryUnfork());
      first->quietlyJoin();  // From below the top.
      EXPECT_TRUE(pollNextLocalTask() == second);
      EXPECT_FALSE(pollTask() || pollSubmission() || second->isDone());
      first->reinitialize();
      first->fork();
      helpQuiesce();
      EXPECT_TRUE(first->isDone() && inForkJoinPool() && getPool()->getParallelism() == 1);
    }
  };
  ForkJoinPool(1).invoke(makeTask<Prober>());
  EXPECT_FALSE(ForkJoinTask<>::inForkJoinPool() || ForkJoinTask<>::getPool() != nullptr);
}

TEST(ForkJoinTask, AQueueGrowsOrRefusesWithoutLosingATask) {
  std::atomic<int> ran{0};
  int forked = 0;
  onLoneWorker([&] {
    for (; forked < 5000; ++forked) {
      const auto task = adapt([&] { ++ran; });
      if (forked == 255) {
        const FailingAllocations failing(0, 1);
        EXPECT_THROW(task->fork(), RejectedExecutionException);
      }
      task->fork();
    }
  });
  EXPECT_EQ(ran.load(), forked);
}

TEST(ForkJoinTask, TheTagLeavesTheStatusAlone) {
  const auto task = adapt([] {});
  EXPECT_EQ(task->setForkJoinTaskTag(-1), 0);
  EXPECT_FALSE(task->isDone() || task->compareAndSetForkJoinTaskTag(0, 5));
  task->invoke();
  EXPECT_TRUE(task->compareAndSetForkJoinTaskTag(-1, 5) && task->isCompletedNormally());
  EXPECT_EQ(task->getForkJoinTaskTag(), 5);
}

TEST(ForkJoinTask, ALongChainIsDestroyedWithoutRecursion) {
  const auto end = std::make_shared<int>();
  TaskPtr<> chain = adapt([end] {});
  for (int length = 0; length < 200'000; ++length) chain = adapt([next = chain] {});
  chain = nullptr;
  EXPECT_EQ(end.use_count(), 1);
}

/// Adds up the numbers from `low` to `high`. Each stores its sum in its completer.
struct Adder : CountedCompleter<long> {
  Adder(Adder* parent, long* result, int from, int to, int bad = -1)
      : CountedCompleter(parent), target(result), low(from), high(to), poison(bad) {}
  void compute() override {
    if (high - low == 1) {
      left = low == poison ? fail() : low;
    } else {
      setPendingCount(2);
      makeTask<Adder>(this, &left, low, (low + high) / 2, poison)->fork();
      makeTask<Adder>(this, &right, (low + high) / 2, high, poison)->fork();
    }
    tryComplete();
  }
  void onCompletion(CountedCompleterBase& /*caller*/) override {
    if (target != nullptr) *target = left + right;
  }
  long getRawResult() override { return left + right; }

  long* target;
  int low;
  int high;
  int poison;
  long left = 0;
  long right = 0;
};

TEST(CountedCompleter, TheLastSubtaskCompletesItsParent) {
  EXPECT_EQ(ForkJoinPool(3).invoke(makeTask<Adder>(nullptr, nullptr, 0, 5000)), 12'497'500);
  onLoneWorker([] { EXPECT_EQ(makeTask<Adder>(nullptr, nullptr, 0, 100)->invoke(), 4950); });
  EXPECT_EQ(makeTask<Adder>(nullptr, nullptr, 0, 1000)->invoke(), 499'500);
}

TEST(CountedCompleter, AFailureReachesTheRoot) {
  EXPECT_THROWS(ForkJoinPool(2).invoke(makeTask<Adder>(nullptr, nullptr, 0, 100, 42)), Boom,
                "boom");
}

struct Link : CountedCompleter<> {
  explicit Link(Link* parent, int pending = 0) : CountedCompleter(parent, pending) {}
  void compute() override { tryComplete(); }
  void onCompletion(CountedCompleterBase& /*caller*/) override { ++completions; }
  bool onExceptionalCompletion(std::exception_ptr /*thrown*/,
                               CountedCompleterBase& /*caller*/) override {
    return passesFailure;
  }
  int completions = 0;
  bool passesFailure = true;
};

TEST(CountedCompleter, EachWayOfCompletingCountsAsItsJavadocSays) {
  const auto root = makeTask<Link>(nullptr, 3);
  const auto child = makeTask<Link>(root.get(), 1);
  EXPECT_TRUE(child->getRoot() == root.get() && child->getCompleter() == root.get());
  EXPECT_EQ(child->firstComplete(), nullptr);
  EXPECT_EQ(child->firstComplete(), child.get());
  EXPECT_EQ(child->nextComplete(), nullptr);
  child->propagateCompletion();
  EXPECT_EQ(child->completions, 0);
  child->complete(nullptr);
  EXPECT_TRUE(child->isDone() && child->completions == 1 && !root->isDone());
  EXPECT_EQ(root->decrementPendingCountUnlessZero(), 0);
  root->addToPendingCount(2);
  EXPECT_TRUE(!root->compareAndSetPendingCount(1, 9) && root->compareAndSetPendingCount(2, 9));
  child->quietlyCompleteRoot();
  EXPECT_TRUE(root->isCompletedNormally() && root->completions == 0 &&
              root->getPendingCount() == 9);
}

TEST(CountedCompleter, AHookCanKeepAFailureToItself) {
  const auto root = makeTask<Link>(nullptr);
  const auto middle = makeTask<Link>(root.get());
  middle->passesFailure = false;
  makeTask<Link>(middle.get())->completeExceptionally(std::make_exception_ptr(Boom()));
  EXPECT_TRUE(middle->isCompletedAbnormally() && !root->isDone());
}

TEST(CountedCompleter, HelpCompleteRunsOnlyItsOwnAndOnlySoMany) {
  onLoneWorker([] {
    const auto root = makeTask<Link>(nullptr, 2);
    const auto stranger = makeTask<Link>(nullptr);
    stranger->fork();
    for (int count = 0; count < 2; ++count) makeTask<Link>(root.get())->fork();
    root->helpComplete(1);
    EXPECT_EQ(root->getPendingCount(), 1);
    root->helpComplete(5);
    EXPECT_TRUE(root->getPendingCount() == 0 && !stranger->isDone());
  });
}

TEST(CountedCompleter, ALongLineOfCompletersEndsWithoutRecursion) {
  const auto root = makeTask<Link>(nullptr);
  auto last = root;
  for (int length = 0; length < 200'000; ++length) last = makeTask<Link>(last.get());
  last->tryComplete();
  EXPECT_TRUE(root->isDone());
  Link onStack(nullptr);
  EXPECT_THROWS(makeTask<Link>(&onStack), IllegalStateException, "makeTask");
}

}  // namespace
}  // namespace juc::testing
