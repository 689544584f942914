#include "tests/support/support.h"

#include <cstdio>
#include <cstdlib>
#include <list>
#include <thread>
#include <utility>

#include "juc/internal/support/describe.h"

GTEST_DECLARE_bool_(death_test_use_fork);

namespace juc::testing {

using ::testing::AssertionFailure;
using ::testing::AssertionResult;
using ::testing::AssertionSuccess;
using Clock = std::chrono::steady_clock;

void awaitCondition(internal::FunctionRef<bool()> condition, const char* text, const char* file,
                    int line) {
  const Clock::time_point start = Clock::now();
  while (!condition()) {
    const Clock::duration waited = Clock::now() - start;
    if (waited > LONG) {
      std::fprintf(stderr, "%s:%d: Failure\nstill false after a minute: %s\n", file, line, text);
      std::abort();
    }
    if (waited < 200us) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(100us);
    }
  }
}

AssertionResult throws(internal::FunctionRef<void()> action, const std::type_info& type,
                       const std::string& fragment) {
  try {
    action();
  } catch (const std::exception& thrown) {
    if (typeid(thrown) == type) return contains(thrown.what(), fragment);
    return AssertionFailure() << "threw " << internal::describeException(std::current_exception());
  }
  return AssertionFailure() << "threw nothing";
}

AssertionResult contains(const std::string& text, const std::string& fragment) {
  if (text.find(fragment) != std::string::npos) return AssertionSuccess();
  return AssertionFailure() << "\"" << text << "\" lacks \"" << fragment << "\"";
}

AssertionResult takesAtLeast(std::chrono::nanoseconds duration,
                             internal::FunctionRef<void()> action) {
  const Clock::time_point start = Clock::now();
  action();
  const std::chrono::nanoseconds taken = Clock::now() - start;
  if (taken >= duration) return AssertionSuccess();
  return AssertionFailure() << "returned after only " << taken.count() << " ns";
}

void restartForDeathTests() {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  // With `clone`, GoogleTest guesses the stack's direction, and AddressSanitizer's fake stack fools
  // it.
  GTEST_FLAG_SET(death_test_use_fork, true);
}

bool isBlocked(const Thread& thread) {
  const Thread::State state = thread.getState();
  return state == Thread::State::WAITING || state == Thread::State::TIMED_WAITING;
}

TestThread::TestThread(Runnable body, std::string name) : Thread(std::move(body), std::move(name)) {
  setUncaughtExceptionHandler([](const Thread& thread, const std::exception_ptr& exception) {
    ADD_FAILURE() << thread.toString() << " threw " << internal::describeException(exception);
  });
  start();
}

void TestThread::finish() const { AWAIT(!isAlive()); }

BlockedThread::BlockedThread(Runnable body, std::string name)
    : TestThread(std::move(body), std::move(name)) {
  AWAIT(isBlocked(*this) || !isAlive());
  EXPECT_TRUE(isAlive()) << "the thread finished instead of blocking";
}

void Gate::pass() {
  ++arrivals_;
  AWAIT(open_.load());
}

std::shared_ptr<void> onDestruction(std::function<void()> action) {
  return {nullptr, [action = std::move(action)](void*) { action(); }};
}

void runConcurrently(int threads, internal::FunctionRef<void(int)> body) {
  Gate start;
  std::list<TestThread> running;
  for (int index = 0; index < threads; ++index) {
    running.emplace_back([&start, body, index] {
      start.pass();
      body(index);
    });
  }
  start.open();
}

}  // namespace juc::testing
