#include "tests/executors/pools.h"

#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/linked_blocking_queue.h"

namespace juc::testing {

std::shared_ptr<BlockingQueue<Runnable>> boundedQueue(int capacity) {
  return std::make_shared<ArrayBlockingQueue<Runnable>>(capacity);
}

std::shared_ptr<BlockingQueue<Runnable>> unboundedQueue() {
  return std::make_shared<LinkedBlockingQueue<Runnable>>();
}

Runnable Blockers::task() {
  return [state = state_] {
    ++state->started;
    try {
      EXPECT_TRUE(state->release.await(LONG));
    } catch (const InterruptedException&) {
      ++state->interrupted;
    }
  };
}

void Log::add(const std::string& event) {
  const std::lock_guard guard(mutex_);
  text_ += (text_.empty() ? "" : " ") + event;
}

Runnable Log::task(const std::string& event) {
  return [this, event] { add(event); };
}

std::string Log::text() const {
  const std::lock_guard guard(mutex_);
  return text_;
}

Threads::~Threads() {
  for (const Thread& thread : all()) AWAIT(!thread.isAlive());
}

ThreadFactory Threads::factory() {
  return [this](Runnable worker) {
    const std::size_t stackSize = startsLeft_-- > 0 ? 0 : HUGE_STACK;
    const Thread thread(std::move(worker), "worker", stackSize);
    thread.setUncaughtExceptionHandler(
        [this](const Thread&, const std::exception_ptr&) { ++uncaught_; });
    const std::lock_guard guard(mutex_);
    return threads_.emplace_back(thread);
  };
}

std::vector<Thread> Threads::all() const {
  const std::lock_guard guard(mutex_);
  return threads_;
}

}  // namespace juc::testing
