#include "juc/runnable.h"

#include "juc/functional_interface.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

struct Ranked {
  int rank = 7;
};
struct Job {
  virtual ~Job() = default;
  virtual void run() { ++runs; }
  int runs = 0;
};
struct RankedJob : Job, Ranked {
  [[nodiscard]] static std::string toString() { return "ranked job"; }
};
struct RankedFunctor : Ranked {
  void operator()() const {}
};

TEST(Runnable, RunsAMoveOnlyCallableThatKeepsItsState) {
  int seen = 0;
  const Runnable task = [&seen, count = std::make_unique<int>(0)] { return seen = ++*count; };
  task.run();
  Runnable(task).run();
  EXPECT_EQ(seen, 2);
}

TEST(Runnable, IsEmptyWhereJavaHasNull) {
  EXPECT_FALSE(Runnable());
  EXPECT_FALSE(Runnable(std::function<void()>()));
  EXPECT_FALSE(Runnable(static_cast<void (*)()>(nullptr)));
  EXPECT_FALSE(Runnable(std::shared_ptr<Job>()));
  EXPECT_EQ(Runnable().as<Job>(), nullptr);
  EXPECT_THROWS(Runnable().run(), NullPointerException, "empty");
}

TEST(Runnable, HasIdentity) {
  const auto body = [] {};
  const Runnable task = body;
  EXPECT_EQ(Runnable(task), task);
  EXPECT_NE(Runnable(body), task);
  EXPECT_NE(Runnable(), task);
  const auto job = std::make_shared<RankedJob>();
  EXPECT_EQ(Runnable(job), Runnable(std::shared_ptr<Job>(job)));
  EXPECT_NE(Runnable(job), Runnable(std::make_shared<RankedJob>()));
}

TEST(Runnable, CastsLikeInstanceof) {
  const auto job = std::make_shared<RankedJob>();
  const Runnable task = std::shared_ptr<Job>(job);
  task.run();
  EXPECT_EQ(job->runs, 1);
  EXPECT_EQ(task.as<RankedJob>(), job.get());
  EXPECT_EQ(task.as<Job>(), job.get());
  EXPECT_EQ(task.as<Ranked>(), job.get());
  EXPECT_EQ(task.as<RankedFunctor>(), nullptr);
  EXPECT_EQ(task.as<int>(), nullptr);
  EXPECT_EQ(Runnable(RankedFunctor()).as<const Ranked>()->rank, 7);
}

TEST(Runnable, ReleasesItsCapturesWithTheLastHandle) {
  bool released = false;
  Runnable task = [capture = onDestruction([&] { released = true; })] {};
  Runnable copy = task;
  task = nullptr;
  EXPECT_FALSE(released);
  copy = nullptr;
  EXPECT_TRUE(released);
}

TEST(Runnable, DescribesItself) {
  EXPECT_EQ(Runnable(std::make_shared<RankedJob>()).toString(), "ranked job");
  EXPECT_TRUE(contains(Runnable(RankedFunctor()).toString(), "RankedFunctor@"));
  EXPECT_EQ(Runnable().toString(), "null");
}

TEST(FunctionalInterface, CopiesShareOneMoveOnlyCallable) {
  using Adder = FunctionalInterface<int(int)>;
  const Adder add = [total = std::make_unique<int>(0)](int amount) { return *total += amount; };
  EXPECT_EQ(add(1), 1);
  EXPECT_EQ(Adder(add)(2), 3);
  EXPECT_EQ(Adder(add), add);
}

TEST(FunctionalInterface, CanBeEmptyOrCast) {
  using Action = FunctionalInterface<void()>;
  EXPECT_FALSE(Action(std::function<void()>()));
  EXPECT_THROWS(Action()(), NullPointerException, "empty");
  EXPECT_NE(Action(RankedFunctor()).as<RankedFunctor>(), nullptr);
  EXPECT_EQ(Action(RankedFunctor()).as<Job>(), nullptr);
}

TEST(Runnable, ACallableThatNeedsAnRvalueRunsOnce) {
  struct Once {
    void operator()() && { ++calls; }
    int calls = 0;
  };
  const Runnable task = Once();
  task.run();
  EXPECT_THROWS(task.run(), IllegalStateException, "has been run before");
  EXPECT_EQ(task.as<Once>()->calls, 1);
}

TEST(Runnable, CastsToEachBaseThatTheLanguageAllows) {
  struct Shared {
    int shared = 1;
  };
  struct Twice {
    int twice = 2;
  };
  struct Hidden {
    int hidden = 3;
  };
  struct Left : private virtual Shared, Twice {};
  struct Right : virtual Shared, Twice {};
  struct Both : Left, Right, private Hidden {};
  struct Whole : Both {
    void run() {}
  };
  const auto whole = std::make_shared<Whole>();
  const Runnable task = whole;
  EXPECT_EQ(task.as<Both>(), whole.get());
  EXPECT_EQ(task.as<const Right>(), static_cast<Right*>(whole.get()));
  EXPECT_EQ(task.as<Shared>(), static_cast<Shared*>(static_cast<Right*>(whole.get())));
  EXPECT_EQ(task.as<Twice>(), nullptr);
  EXPECT_EQ(task.as<Hidden>(), nullptr);
  EXPECT_EQ(task.as<std::string>(), nullptr);
}

}  // namespace
}  // namespace juc::testing
