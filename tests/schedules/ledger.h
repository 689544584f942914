#pragma once

#include <array>
#include <memory>
#include <vector>

#include "juc/executors/thread_pool_executor.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {

/// Keeps account of a pool's tasks: each must run once, be handed back, be cancelled, or be
/// refused.
class Ledger {
 public:
  struct Job {
    void operator()() const {
      ++*endings;
      step("task");
    }
    int* endings;
  };

  Ledger() = default;
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;

  /// Declare the ledger before the pool, so that this comes after the pool's end.
  ~Ledger() {
    for (int job = 0; job < jobs_; ++job) {
      const bool cancelledUnrun =
          futures_[job] && futures_[job].isCancelled() && endings_[job] == 0;
      EXPECT_TRUE(endings_[job] == 1 || cancelledUnrun)
          << "task " << job << " ended " << endings_[job] << " times";
    }
  }

  void execute(Executor& pool) {
    offer([&](int /*index*/, Job job) { pool.execute(job); });
  }

  /// `start` takes a Job and returns its future.
  template <class Start>
  void submit(Start start) {
    offer([&](int index, Job job) { futures_[index] = start(job); });
  }

  /// Runs what `shutdownNow` returned, which is each one's ending.
  static void handBack(const std::vector<Runnable>& tasks) {
    for (const Runnable& task : tasks) failsWith<Error>(task);
    Thread::interrupted();  // A `cancel(true)` may have found this thread running its task.
  }

 private:
  template <class Give>
  void offer(Give give) {
    const int index = jobs_++;
    try {
      if (!survives([&] { give(index, Job{&endings_.at(index)}); })) ++endings_[index];
    } catch (const RejectedExecutionException&) {
      ++endings_[index];
    }
  }

  int jobs_ = 0;
  std::array<int, 8> endings_{};
  std::array<Future<void>, 8> futures_;
};

/// Threads that report nothing when a task or an injected fault kills them.
inline ThreadFactory quietThreads() {
  return [quiet = Thread::UncaughtExceptionHandler(
              [](const Thread&, const std::exception_ptr&) {})](Runnable worker) {
    Thread thread(std::move(worker), "worker");
    thread.setUncaughtExceptionHandler(quiet);
    return thread;
  };
}

/// Waits for termination with none of the help that `close` gives a pool that has lost its workers.
inline void expectTermination(ExecutorService& pool) {
  EXPECT_TRUE(pool.awaitTermination(std::chrono::hours::max()));
}

}  // namespace juc::schedules
