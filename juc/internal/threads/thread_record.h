#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "juc/internal/memory/block_cache.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/platform/parker.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/synchronized.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/blocker.h"
#include "juc/internal/threads/spinner.h"
#include "juc/internal/threads/thread_local_counter.h"
#include "juc/runnable.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// What a Thread handle points to: the fields of `java.lang.Thread`, and the JVM's part too.
///
/// A record lives as long as a handle does. A running thread holds one itself (`self_`), and so
/// does every queue node that names it, which is why a late `unpark` is harmless.
///
///     NEW --start--> RUNNABLE <--> WAITING, TIMED_WAITING
///                        |
///                        +--thread exit--> TERMINATED
class ThreadRecord {
 public:
  ThreadRecord(ThreadId threadId, Runnable task, std::string threadName, std::size_t stackSize);
  ThreadRecord(const ThreadRecord&) = delete;
  ThreadRecord& operator=(const ThreadRecord&) = delete;
  ~ThreadRecord();

  /// Makes a thread in state NEW.
  static Thread create(Runnable task, std::string threadName, std::size_t stackSize);

  /// @java Thread#nextThreadNum()
  /// @pairs threadInitNumber=nextUnnamedNumber
  static std::string nextDefaultName();

  /// The calling thread's record, made on first use for a thread that the library did not start.
  static ThreadRecord& current() {
    ThreadRecord* record = threadLocals().record;
    return record != nullptr ? *record : adopt();
  }

  /// @throws NullPointerException if the handle is empty.
  static ThreadRecord& of(const Thread& thread) { return thread.record(); }

  /// The thread with this id. Empty if it has finished and its last handle is gone.
  static Thread find(ThreadId threadId);

  /// Every thread that still has a record, in order of their ids.
  static std::vector<Thread> all();

  /// The handle that the thread holds to itself. Only that thread may ask.
  [[nodiscard]] const Thread& self() const noexcept { return self_; }

  /// @java Thread#start()
  /// @pairs threadStatus=getState start0=startThread
  /// @omits started: It tells the thread's group of a failure, and there are no groups.
  void start(const Thread& handle);

  /// @java Thread#getState()
  /// @pairs threadStatus=state
  /// @omits toThreadState: The field is a State already.
  [[nodiscard]] Thread::State getState() const noexcept { return state_.load(); }
  [[nodiscard]] bool isAlive() const noexcept;

  /// @java Thread#interrupt()
  /// @pairs interrupt0=unpark
  /// @omits interrupted: Java sets the flag in two places, one of them for a thread that is blocked
  /// in NIO.
  void interrupt() noexcept;
  /// @java Thread#isInterrupted()
  [[nodiscard]] bool isInterrupted() const noexcept { return interrupted_.load(); }
  /// @java Thread#interrupted()
  bool getAndClearInterrupt() noexcept {
    bool interrupted = interrupted_.load();
    if (interrupted) interrupted = interrupted_.exchange(false);
    return interrupted;
  }

  void unpark() noexcept { parker_.unpark(); }

  /// Has `blockUntil` look at its flag again.
  void unblock() noexcept { sleepEvent_.unpark(); }

  // Only the record's own thread may call these seven.
  void spinForRelease(const Pulse& pulse, const Atomic<int>& state) noexcept {
    spinner_.awaitRelease(pulse, state);
  }
  bool spinForPermit(Expecting expecting) noexcept {
    return !isInterrupted() && spinner_.awaitPermit(parker_, expecting);
  }
  void park() noexcept;
  void parkUntilSteady(Nanos deadline) noexcept;
  void parkUntilWall(Nanos deadline) noexcept;
  void sleepUntil(Nanos deadline);
  /// Waits as for a monitor: an interrupt does not end that, and the permit is left alone.
  void blockUntil(const Atomic<bool>& isOver) noexcept;

  /// Has the calling thread wait, in state `waiting`, for this one. Returns false at the deadline.
  /// @java Thread#join(long)
  /// @pairs wait=block
  /// @omits *: One loop serves with and without a limit, since the deadline can be FOREVER.
  bool join(Thread::State waiting, Nanos deadline);

  /// Keeps the record whole across a `fork` that its own thread calls.
  void onOwnFork(Fork moment) noexcept;

  /// In a child of `fork`, for each other thread. One that was running now counts as finished.
  void loseInFork() noexcept;

  /// For a caller that is about to wait for `thread`, which may be empty. `role` says why.
  /// @throws IllegalStateException if it was running in the parent when this process was forked.
  static void requireNotLost(const Thread& thread, const char* role);

  /// The first field in every release, so that any copy of the library can tell whose it is.
  /// @java Thread#tid
  const ThreadId id;
  /// @java Thread#name
  Synchronized<std::string> name;
  /// Emptied as soon as it has returned, which releases its captures.
  /// @java Thread#target
  Synchronized<Runnable> target;
  /// @java Thread#uncaughtExceptionHandler
  Synchronized<Thread::UncaughtExceptionHandler> uncaughtExceptionHandler;
  /// @java Thread#parkBlocker
  Blocker parkBlocker;
  /// Touched only by the thread itself.
  /// @java Thread#threadLocals
  std::vector<ThreadLocalCounter::Entry> counters;
  /// Attached when the thread first needs it.
  Reader reader;

 private:
  /// A thread in `join`. It lives on that thread's stack.
  struct Joiner {
    ThreadRecord& record;
    Joiner* next = nullptr;
  };

  static Thread make(ThreadId threadId, Runnable task, std::string threadName,
                     std::size_t stackSize);
  static ThreadRecord& adopt();
  static void* threadMain(void* record);

  static void exit(void* unused) noexcept;

  /// Runs as the last thing on the thread.
  /// @java Thread#exit()
  /// @omits TerminatingThreadLocal: The system runs the `thread_local` destructors.
  /// @omits target: `threadMain` has dropped it already, while those objects were alive.
  void finish() noexcept;

  /// In a child of `fork`: drops what other threads were doing to this one.
  void forgetOtherThreads() noexcept;

  /// Shows `waiting` as the state during `wait`. An interrupted thread does not wait, but like
  /// HotSpot's it takes the permit, which would otherwise end its next wait at once.
  template <class Wait>
  void block(Thread::State waiting, Parker& parker, Wait wait) noexcept;

  /// @java Thread#stackSize
  const std::size_t stackSize_;
  /// Written under `monitor_` to leave NEW or enter TERMINATED, and otherwise by the thread itself.
  /// @java Thread#threadStatus
  Atomic<Thread::State> state_{Thread::State::NEW};
  /// @java Thread#interrupted
  Atomic<bool> interrupted_{false};

  /// LockSupport's permit.
  Parker parker_;
  /// For `sleep`, `join` and monitors, which must not use up that permit.
  Parker sleepEvent_;

  Spinner spinner_;
  BlockCache cache_;

  /// Stands for the Java object's monitor, on which `start` and `join` synchronize.
  Mutex monitor_;
  Joiner* joiners_ = nullptr;  ///< Guarded by `monitor_`.
  Thread self_;                ///< Set from start to exit.
  bool lostInFork_ = false;    ///< Written while the process has one thread.
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
