#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string>

#include "juc/exceptions.h"
#include "juc/functional_interface.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/traits.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A copyable handle to a thread that can be interrupted, parked and observed.
///
/// ```cpp
/// juc::Thread sleeper([] {
///   try { juc::Thread::sleep(1h); } catch (const juc::InterruptedException&) {}
/// }, "sleeper");
/// sleeper.start();
/// sleeper.interrupt();
/// sleeper.join();
/// ```
///
/// **Lifetime.** Dropping a handle neither joins nor stops the thread. A handle stays usable after
/// its thread has finished, and never comes to mean another thread. Threads that the library did
/// not start, `main` among them, have a handle too. An empty handle is Java's `null`: its members
/// throw NullPointerException. Unlike the JVM, the process does not wait for threads when `main`
/// returns.
///
/// **Ordering.** `start` happens before the thread's first action. Its last action, `thread_local`
/// destructors included, happens before `join` returns or `isAlive` gives false. `interrupt`
/// happens before the interrupt is noticed.
/// @java Thread
class Thread {
 public:
  /// What a thread is doing. Only the library's own waits show: a thread that blocks in a system
  /// call or on a `std::mutex` stays RUNNABLE.
  /// @java Thread.State
  /// @java Thread.State#NEW
  /// @java Thread.State#RUNNABLE
  /// @java Thread.State#BLOCKED
  /// @java Thread.State#WAITING
  /// @java Thread.State#TIMED_WAITING
  /// @java Thread.State#TERMINATED
  enum class State : std::uint8_t {
    NEW,            ///< Not started yet.
    RUNNABLE,       ///< Running, or able to.
    BLOCKED,        ///< Never reported, since C++ has no `synchronized`.
    WAITING,        ///< In `park` or `join` with no time limit.
    TIMED_WAITING,  ///< In `sleep`, or in `park` or `join` with a time limit.
    TERMINATED,     ///< Finished.
  };

  /// Called on a thread that is about to end because its task threw.
  /// @java Thread.UncaughtExceptionHandler
  /// @java Thread.UncaughtExceptionHandler#uncaughtException(Thread,Throwable)
  using UncaughtExceptionHandler = FunctionalInterface<void(const Thread&, std::exception_ptr)>;

  /// An empty handle.
  Thread() = default;

  /// A new thread named `Thread-N`, which will run `target` once it is started.
  /// @throws NullPointerException if `target` is empty.
  /// @java Thread#Thread(Runnable)
  /// @deviation Java allows a null target, for subclasses that override `run`; a handle has none.
  /// @pairs nextThreadNum=nextDefaultName
  explicit Thread(Runnable target);

  /// A new thread with a name, and with a stack size in bytes unless that is zero. As in Java that
  /// is a hint: the thread gets at least 64 KiB, and room for its `thread_local` variables on top.
  /// @throws NullPointerException if `target` is empty.
  /// @java Thread#Thread(Runnable,String)
  /// @java Thread#Thread(ThreadGroup,Runnable,String,long)
  Thread(Runnable target, std::string name, std::size_t stackSize = 0);

  /// The calling thread.
  /// @java Thread#currentThread()
  static Thread currentThread();

  /// Offers the processor to another thread.
  /// @java Thread#yield()
  static void yield() noexcept { internal::yieldThread(); }

  /// Tells the processor that the caller is spinning.
  /// @java Thread#onSpinWait()
  static void onSpinWait() noexcept { internal::spinPause(); }

  /// Sleeps for at least `duration`. It leaves the LockSupport permit alone.
  /// @throws InterruptedException if the thread is interrupted before or during the sleep.
  /// @java Thread#sleep(long)
  /// @java Thread#sleep(long,int)
  /// @deviation A negative duration is no error and does not sleep, as with JDK 19's
  /// `sleep(Duration)`.
  /// @pairs sleep=sleepUntil
  /// @omits millis, nanos: One duration stands for the milliseconds and the nanoseconds, and any
  /// value is allowed.
  static void sleep(Timeout duration);

  /// Returns the calling thread's interrupt flag and clears it.
  /// @java Thread#interrupted()
  /// @pairs currentThread=threadLocals
  static bool interrupted() noexcept;

  /// Starts the thread.
  /// @throws IllegalThreadStateException if it has been started before.
  /// @throws OutOfMemoryError if the system refuses. The thread is still NEW then.
  /// @java Thread#start()
  void start() const;

  /// Runs the target on the calling thread, unless this thread has already finished with it.
  /// @java Thread#run()
  void run() const;

  /// Sets the interrupt flag, and wakes the thread if it is in one of the library's waits.
  /// @java Thread#interrupt()
  void interrupt() const;

  /// Returns the interrupt flag without clearing it.
  /// @java Thread#isInterrupted()
  [[nodiscard]] bool isInterrupted() const;

  /// Whether the thread has been started and has not finished.
  /// @java Thread#isAlive()
  [[nodiscard]] bool isAlive() const;

  /// Waits until the thread is not alive. Any number of threads may do so, any number of times.
  /// @throws InterruptedException if the caller is interrupted while the thread is alive.
  /// @java Thread#join()
  void join() const;

  /// Like `join()`, but gives up after `timeout`. Returns whether the thread is not alive.
  /// @java Thread#join(long)
  /// @java Thread#join(long,int)
  /// @deviation Zero does not mean "for ever" but "do not wait", as with JDK 19's `join(Duration)`.
  /// @omits millis, nanos, IllegalArgumentException: One duration stands for the milliseconds and
  /// the nanoseconds, and any value is allowed.
  bool join(Timeout timeout) const;  // NOLINT(modernize-use-nodiscard)

  /// The thread's name.
  /// @java Thread#getName()
  [[nodiscard]] std::string getName() const;

  /// Renames the thread. Debuggers see the name that a thread has when it starts or gives itself.
  /// @java Thread#setName(String)
  /// @omits NullPointerException: A string cannot be null.
  void setName(std::string name) const;

  /// A positive number that no other thread has had or will have.
  /// @java Thread#getId()
  /// @pairs tid=id
  [[nodiscard]] std::int64_t getId() const;

  /// What the thread is doing. It may have changed by the time the caller looks.
  /// @java Thread#getState()
  [[nodiscard]] State getState() const;

  /// `Thread[name]`.
  /// @java Thread#toString()
  [[nodiscard]] std::string toString() const;

  /// Sets the handler for threads that have none of their own. Without either, an uncaught
  /// exception prints one line on stderr and ends only its thread.
  /// @java Thread#setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler)
  /// @omits sm: There is no SecurityManager.
  static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler);

  /// The default handler, or an empty one.
  /// @java Thread#getDefaultUncaughtExceptionHandler()
  static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler();

  /// Sets this thread's handler, which is dropped when the thread finishes.
  /// @java Thread#setUncaughtExceptionHandler(UncaughtExceptionHandler)
  void setUncaughtExceptionHandler(UncaughtExceptionHandler handler) const;

  /// This thread's handler, or an empty one.
  /// @java Thread#getUncaughtExceptionHandler()
  /// @deviation Java falls back on the thread's group, and groups are not ported.
  [[nodiscard]] UncaughtExceptionHandler getUncaughtExceptionHandler() const;

  /// Whether there is a thread.
  explicit operator bool() const noexcept { return record_ != nullptr; }

  /// Whether both name the same thread.
  bool operator==(const Thread& other) const noexcept = default;

 private:
  friend class internal::ThreadRecord;
  friend struct std::hash<Thread>;

  [[nodiscard]] internal::ThreadRecord& record() const;

  std::shared_ptr<internal::ThreadRecord> record_;
};

/// The state's name, such as `"WAITING"`.
std::string toString(Thread::State state);

template <>
inline constexpr bool internal::IS_HANDLE<Thread> = true;

}  // namespace juc

/// Lets a Thread be the key of an unordered container.
template <>
struct std::hash<juc::Thread> {
  /// A hash of the thread's identity.
  std::size_t operator()(const juc::Thread& thread) const noexcept {
    return std::hash<const void*>()(thread.record_.get());
  }
};

#include "juc/internal/support/restore_macros.inc"
