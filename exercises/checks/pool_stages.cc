#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include <gtest/gtest.h>

#include "exercises/checks/stage.h"
#include "exercises/interfaces.h"
#include "juc/exceptions.h"

namespace workshop {
namespace {

/// What has become of a task.
struct Fate {
  std::string name;
  bool rejected = false;
  bool started = false;
  bool finished = false;
};

struct NamedTask {
  void operator()() const {
    note(fate->name + " starts");
    require(me().starts_with("worker"), fate->name + " must run on a worker.");
    require(!std::exchange(fate->started, true), fate->name + " runs twice.");
    mayBePreempted();
    if (body) body();
    fate->finished = true;
    note(fate->name + " finishes");
  }

  [[nodiscard]] std::string toString() const { return fate->name; }

  Fate* fate;
  std::function<void()> body;
};

/// The reader's pool, and the fate of each task.
class WatchedPool {
 public:
  explicit WatchedPool(int threads) : pool_(newPool(threads)) {}

  const Fate& execute(const std::string& name, std::function<void()> body = {}) {
    Fate& fate = fates_.emplace_back(Fate{name});
    const bool isLate = isShutDown_;
    note("calls execute(" + name + ")");
    try {
      pool_->execute(NamedTask{&fate, std::move(body)});
    } catch (const juc::RejectedExecutionException&) {
      fate.rejected = true;
      note(name + " is rejected");
    }
    require(!fate.rejected || isShutdownCalled_, name + " is rejected by a running pool.");
    require(fate.rejected || !isLate, name + " is accepted after shutdown has returned.");
    return fate;
  }

  void shutdown() {
    isShutdownCalled_ = true;
    note("calls shutdown");
    pool_->shutdown();
    isShutDown_ = true;
  }

  void awaitTermination() {
    note("calls awaitTermination");
    pool_->awaitTermination();
    require(isShutdownCalled_, "awaitTermination returns before shutdown is called.");
    for (const Fate& fate : fates_) finishedInTime_ += fate.finished ? 1 : 0;
    isTerminated_ = true;
  }

  /// Ends a script in which one thread calls `awaitTermination`.
  void requireCleanEnd() const {
    finish("The pool does not terminate.");
    require(isTerminated_ && liveWorkers() == 0, "A worker outlives awaitTermination.");
    int accepted = 0;
    for (const Fate& fate : fates_) {
      require(fate.rejected || fate.finished, fate.name + " is lost: not rejected, and never run.");
      require(!fate.rejected || !fate.started, fate.name + " is both rejected and run.");
      accepted += fate.rejected ? 0 : 1;
    }
    require(finishedInTime_ == accepted, "awaitTermination returns before every task has run.");
  }

 private:
  std::unique_ptr<Pool> pool_;
  std::deque<Fate> fates_;
  bool isShutdownCalled_ = false;
  bool isShutDown_ = false;
  bool isTerminated_ = false;
  int finishedInTime_ = 0;
};

void requireNoInterrupt() {
  require(!juc::Thread::currentThread().isInterrupted(),
          "A task finds that its thread, " + me() + ", has been interrupted.");
}

TEST(Pool, Stage1WorkersRunTheTasks) {
  check([] {
    WatchedPool pool(2);
    Gate gate;
    const Fate* slow = nullptr;
    const Fate* last = nullptr;
    start("A", [&] {
      slow = &pool.execute("t1", [&] { gate.pass(); });
      pool.execute("t2");
      last = &pool.execute("t3");
    });
    finish("execute must not wait for a task.");
    require(last->finished, "While one worker is busy with t1, the other must run t2 and t3.");
    gate.open();
    settle();
    require(slow->finished, "t1 is never run.");
    require(liveWorkers() == 2, "Both workers must stay, and wait for more tasks.");
    dismissWorkers();
  });
}

TEST(Pool, Stage2ShutdownRunsTheQueuedTasksAndTerminates) {
  for (const int threads : {1, 2}) {
    check([&] {
      WatchedPool pool(threads);
      start("A", [&] {
        pool.execute("t1");
        if (threads == 1) pool.execute("t2");
        pool.shutdown();
        pool.execute("late");
        pool.awaitTermination();
      });
      pool.requireCleanEnd();
    });
  }
}

TEST(Pool, Stage3ATaskIsRejectedOrRunOnce) {
  check([] {
    WatchedPool pool(1);
    start("A", [&] { pool.execute("t1"); });
    start("B", [&] {
      pool.shutdown();
      pool.awaitTermination();
    });
    pool.requireCleanEnd();
  });
}

TEST(Pool, Stage4ShutdownInterruptsNoTask) {
  check([] {
    WatchedPool pool(1);
    start("A", [&] {
      pool.execute("t1", requireNoInterrupt);
      pool.shutdown();
      pool.awaitTermination();
    });
    pool.requireCleanEnd();
  });
  check([] {
    WatchedPool pool(2);
    Gate gate;
    start("A", [&] {
      pool.execute("t1", [&] {
        gate.pass();
        requireNoInterrupt();
      });
    });
    settle();
    start("B", [&] { pool.execute("t2", requireNoInterrupt); });
    start("C", [&] { pool.shutdown(); });
    finish("Neither shutdown nor execute may wait for a running task.");
    start("D", [&] { pool.awaitTermination(); });
    settle();
    gate.open();
    pool.requireCleanEnd();
  });
}

TEST(Pool, Stage5ATaskMayCallShutdown) {
  check([] {
    WatchedPool pool(2);
    start("A", [&] {
      pool.execute("t1", [&] {
        pool.shutdown();
        requireNoInterrupt();
      });
      pool.awaitTermination();
    });
    pool.requireCleanEnd();
  });
}

}  // namespace
}  // namespace workshop
