#pragma once

/// @file
/// What every test uses. Tests never sleep to put threads in order: they wait for a state that they
/// can observe, under a deadline that only a hang reaches.

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <typeinfo>

#include <gtest/gtest.h>

#include "juc/internal/support/function_ref.h"
#include "juc/runnable.h"
#include "juc/thread.h"

namespace juc {

inline void PrintTo(const Thread& thread, std::ostream* out) { *out << thread.toString(); }
inline void PrintTo(const Runnable& task, std::ostream* out) { *out << task.toString(); }
inline void PrintTo(Thread::State state, std::ostream* out) { *out << toString(state); }

namespace testing {

using namespace std::chrono_literals;

/// For a wait that is expected to succeed.
inline constexpr std::chrono::seconds LONG = 60s;
/// For a wait that is expected to time out.
inline constexpr std::chrono::milliseconds SHORT = 10ms;
inline constexpr std::chrono::hours FOREVER = std::chrono::hours::max();
inline constexpr std::chrono::hours NO_TIME = std::chrono::hours::min();

/// A stack size with which no thread can start.
inline constexpr std::size_t HUGE_STACK =
    std::min<std::uint64_t>(std::uint64_t{1} << 60, SIZE_MAX - 0xFF'FFFF);

/// Why this platform cannot run a kind of test, or null if it can. For SKIP_IF.
namespace lacks {

#ifdef __linux__
inline constexpr const char* PROC = nullptr;
#else
inline constexpr const char* PROC = "needs Linux's /proc";
#endif

#ifdef JUC_UNDER_QEMU
inline constexpr const char* DEATH_TESTS = "a program under qemu-user cannot start itself again";
#else
inline constexpr const char* DEATH_TESTS = nullptr;
#endif

#if defined(__MINGW32__)
inline constexpr const char* UNWINDING_EXIT = "winpthreads' pthread_exit does not unwind the stack";
#elif defined(_LIBCPP_VERSION)
inline constexpr const char* UNWINDING_EXIT = "glibc's pthread_exit crashes in LLVM's unwinder";
#else
inline constexpr const char* UNWINDING_EXIT = nullptr;
#endif

#ifdef __MINGW32__
inline constexpr const char* THREADS_IN_DESTRUCTORS =
    "a thread_local's destructor hangs if it joins a thread";
#else
inline constexpr const char* THREADS_IN_DESTRUCTORS = nullptr;
#endif

}  // namespace lacks

/// Leaves the rest of the test out, if there is a reason to.
#define SKIP_IF(reason) \
  if (const char* const why = (reason)) GTEST_SKIP() << why

/// Polls until `condition` holds. After LONG it ends the process, since other threads are stuck.
void awaitCondition(internal::FunctionRef<bool()> condition, const char* text, const char* file,
                    int line);

#define AWAIT(...)                                                                               \
  ::juc::testing::awaitCondition([&] { return static_cast<bool>((__VA_ARGS__)); }, #__VA_ARGS__, \
                                 __FILE__, __LINE__)

/// Whether `action` throws exactly `type`, with `fragment` in its message.
::testing::AssertionResult throws(internal::FunctionRef<void()> action, const std::type_info& type,
                                  const std::string& fragment);

#define EXPECT_THROWS(expression, Type, fragment) \
  EXPECT_TRUE(                                    \
      ::juc::testing::throws([&] { static_cast<void>(expression); }, typeid(Type), fragment))

::testing::AssertionResult contains(const std::string& text, const std::string& fragment);

/// Whether `action` took at least `duration`. There is no upper bound: that would be a benchmark.
::testing::AssertionResult takesAtLeast(std::chrono::nanoseconds duration,
                                        internal::FunctionRef<void()> action);

/// What tests throw from user code.
struct Boom : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "boom"; }
};

/// A task with a result, which it never gets to.
inline int fail() { throw Boom(); }

/// Makes the death tests of the current test run in a new process, which has no stray threads.
void restartForDeathTests();

bool isBlocked(const Thread& thread);

inline void interruptSelf() { Thread::currentThread().interrupt(); }

/// A started thread that is joined at the end of its scope. An exception fails the test.
class TestThread : public Thread {
 public:
  explicit TestThread(Runnable body, std::string name = "helper");
  TestThread(const TestThread&) = delete;
  TestThread& operator=(const TestThread&) = delete;
  ~TestThread() { finish(); }

  void finish() const;
};

/// A TestThread whose constructor returns once the thread is parked.
class BlockedThread : public TestThread {
 public:
  explicit BlockedThread(Runnable body, std::string name = "helper");
};

/// Holds threads up without using the library, so it neither parks them nor notices interrupts.
class Gate {
 public:
  void open() { open_.store(true); }
  void pass();
  [[nodiscard]] int arrivals() const { return arrivals_.load(); }

 private:
  std::atomic<bool> open_{false};
  std::atomic<int> arrivals_{0};
};

/// A handle that calls `action` when its last copy dies: a capture with a destructor.
std::shared_ptr<void> onDestruction(std::function<void()> action);

/// Runs `body(index)` on that many threads at once.
void runConcurrently(int threads, internal::FunctionRef<void(int)> body);

/// Again and again: makes an object, has another thread `give` to it while this one does `receive`,
/// and destroys it the moment that returns. The sanitizers catch a giver that is still inside.
template <class Make, class Give, class Receive>
void raceDestruction(int rounds, Make make, Give give, Receive receive) {
  std::atomic<typename decltype(make())::pointer> current{nullptr};
  std::atomic<int> given{0};
  TestThread giver([&] {
    for (int round = 0; round < rounds; ++round) {
      AWAIT(current.load() != nullptr);
      give(*current.exchange(nullptr));
      ++given;
    }
  });
  for (int round = 0; round < rounds; ++round) {
    const auto object = make();
    current.store(object.get());
    receive(*object);
  }
  giver.finish();
  EXPECT_EQ(given.load(), rounds);
}

}  // namespace testing
}  // namespace juc
