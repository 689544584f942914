#pragma once

/// @file
/// Runs a workshop's test on the controlled scheduler. Unlike in tests/schedules, a thread is
/// preempted only before a call of a piece, and the trace has only those calls. The library is
/// taken to be right, so the search is small and the trace is about the reader's own lines.

#include <cstdint>
#include <functional>
#include <string>

#include "juc/runnable.h"
#include "juc/thread.h"

namespace workshop {

enum class WakeUps : std::uint8_t { ONLY_REAL, ALSO_SPURIOUS };

/// Runs `script` under every schedule with no preemption, then with one, and so on up to three,
/// while a budget lasts. So the failure that it reports is among the simplest. A script must leave
/// every call that could block to the threads that it starts.
void check(const std::function<void()>& script, WakeUps wakeUps = WakeUps::ONLY_REAL);

/// Starts a thread of the test's.
void start(const char* name, juc::Runnable body);

/// Waits until every other thread has finished or is blocked.
void settle();

/// Like `settle`, and fails with `advice` unless every thread of the test's has finished.
void finish(const std::string& advice);

/// Prints `message` and the trace, and ends the process, so that no later stage runs.
[[noreturn]] void fail(const std::string& message);

inline void require(bool holds, const std::string& message) {
  if (!holds) fail(message);
}

/// Lets the scheduler run another thread here.
void mayBePreempted();

/// Adds a row to the trace, in the calling thread's column.
void note(const std::string& text, int line = 0);

/// The calling thread's name.
std::string me();

/// Holds threads back, unseen by the trace and deaf to interrupts.
class Gate {
 public:
  void pass() const;
  void open();

 private:
  bool isOpen_ = false;
};

/// A thread of the reader's, which is not started yet.
juc::Thread newWorker(juc::Runnable body);
int liveWorkers();

/// Ends the workers of a pool that cannot shut down yet: their `take` throws Dismissed.
void dismissWorkers();
bool areWorkersDismissed();
struct Dismissed {};

/// Whether the `park` that has just returned was woken for no reason.
bool wokeSpuriously();

}  // namespace workshop
