#pragma once

/// @file
/// What the executors' tests share.

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/thread_pool_executor.h"
#include "tests/support/support.h"

namespace juc::testing {

/// An ArrayBlockingQueue.
std::shared_ptr<BlockingQueue<Runnable>> boundedQueue(int capacity);

/// A LinkedBlockingQueue.
std::shared_ptr<BlockingQueue<Runnable>> unboundedQueue();

/// Tasks that occupy their workers until released or interrupted.
class Blockers {
 public:
  Runnable task();
  void release() { state_->release.countDown(); }
  [[nodiscard]] int started() const { return state_->started; }
  [[nodiscard]] int interrupted() const { return state_->interrupted; }

  /// Declare it after the pool, whose destructor would otherwise wait for ever after a failed
  /// ASSERT.
  ~Blockers() { release(); }

 private:
  struct State {
    CountDownLatch release{1};
    std::atomic<int> started{0};
    std::atomic<int> interrupted{0};
  };
  const std::shared_ptr<State> state_ = std::make_shared<State>();
};

/// A list of events that any thread may add to.
class Log {
 public:
  void add(const std::string& event);
  Runnable task(const std::string& event);
  /// The events, with a space between them.
  [[nodiscard]] std::string text() const;

 private:
  mutable std::mutex mutex_;
  std::string text_;
};

/// Makes a pool's threads, remembers them, and counts their uncaught exceptions. Declare it before
/// the pool.
class Threads {
 public:
  ~Threads();
  ThreadFactory factory();
  [[nodiscard]] std::vector<Thread> all() const;
  [[nodiscard]] int uncaught() const { return uncaught_; }

  /// Makes every thread after the next `successes` too large to start.
  void failAfter(int successes) { startsLeft_ = successes; }

 private:
  mutable std::mutex mutex_;
  std::vector<Thread> threads_;
  std::atomic<int> uncaught_{0};
  std::atomic<int> startsLeft_{INT32_MAX};
};

}  // namespace juc::testing
