#pragma once

#include <concepts>
#include <cstdint>
#include <exception>
#include <initializer_list>
#include <limits>
#include <ranges>
#include <span>
#include <string>
#include <vector>

#include "juc/executors/internal/fork_join/task_block.h"
#include "juc/executors/runnable_future.h"
#include "juc/executors/task_ptr.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/waiter.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

class CountedCompleterBase;
class ForkJoinPool;

namespace internal::fork_join {

class Pool;

/// A thread that waits for a task, or what the task has thrown. A task never needs both at once, so
/// they share a field.
/// @java ForkJoinTask.Aux
struct Aux final : Counted {
  /// @java ForkJoinTask.Aux#Aux(Thread,Throwable)
  /// @omits *: A waiter has only a thread, and a failure only an exception.
  explicit Aux(Thread waiting) noexcept : thread(std::move(waiting)) {}
  explicit Aux(const std::exception_ptr& thrown) : ex(thrown), isFailure(true) {}

  /// @java ForkJoinTask.Aux#casNext(Aux,Aux)
  bool casNext(const Ref<Aux>& expected, const Ref<Aux>& update) noexcept {
    return next.compareAndSet(expected, update);
  }

  /// Cleared by a waiter that gives up.
  /// @java ForkJoinTask.Aux#thread
  Waiter thread;
  /// What `get` throws. Its cause is what the task threw.
  /// @java ForkJoinTask.Aux#ex
  const ExecutionException ex;
  const bool isFailure = false;
  /// An older waiter.
  /// @java ForkJoinTask.Aux#next
  Link<Aux> next;

 private:
  Ref<Counted> dropLinks() noexcept override { return next.take(); }
};

}  // namespace internal::fork_join

/// A ForkJoinTask, whatever the type of its result: Java's `ForkJoinTask<?>`. ForkJoinTask has the
/// contract, and the members that need that type.
///
/// One word says how the task has ended. Its bits are only ever set:
///
///     0 --> DONE                      completed normally
///       +-> DONE | ABNORMAL           cancelled
///       +-> DONE | ABNORMAL | THROWN  threw
///
/// Nothing says that the task is running. Whoever takes it out of a queue runs it.
/// @java ForkJoinTask
/// @pairs mode=isAborted
/// @pairs ForkJoinWorkerThread=currentWorker currentThread=currentWorker ex=isFailure awaitDone=awaitJoin
class ForkJoinTaskBase {
 public:
  ForkJoinTaskBase(const ForkJoinTaskBase&) = delete;
  ForkJoinTaskBase& operator=(const ForkJoinTaskBase&) = delete;
  virtual ~ForkJoinTaskBase() {
    if (!inFlight_.isEmpty()) awaitCallers();
  }

  /// Pushes the task on the calling worker's queue. Any other thread gives it to the common pool.
  /// Fork a task only once, unless it has ended and been reinitialized.
  /// @throws IllegalStateException if `makeTask` has not made it.
  /// @throws RejectedExecutionException if the queue cannot grow.
  /// @java ForkJoinTask#fork()
  ForkJoinTaskBase& fork();

  /// Waits for the task, however it ends.
  /// @java ForkJoinTask#quietlyJoin()
  void quietlyJoin();

  /// Runs the task on this thread and waits for it, however it ends.
  /// @java ForkJoinTask#quietlyInvoke()
  void quietlyInvoke();

  /// Runs the first task and forks the second, and returns when both are done. If one fails this
  /// throws what `join` would. The other is then cancelled, but may still be running.
  /// @java ForkJoinTask#invokeAll(ForkJoinTask,ForkJoinTask)
  static void invokeAll(const TaskPtr<>& first, const TaskPtr<>& second);

  /// The same for any other number of tasks.
  template <std::convertible_to<TaskPtr<>>... Tasks>
    requires(sizeof...(Tasks) != 2)
  static void invokeAll(const Tasks&... tasks) {
    invokeEach(std::initializer_list<TaskPtr<>>{tasks...});
  }

  /// The same for a range of them.
  /// @java ForkJoinTask#invokeAll(Collection)
  /// @omits *: Java repeats the method for arrays here, to save copying a list.
  template <std::ranges::input_range Range>
    requires std::convertible_to<std::ranges::range_reference_t<Range>, TaskPtr<>>
  static void invokeAll(Range&& tasks) {
    std::vector<TaskPtr<>> all;
    // NOLINTNEXTLINE(performance-inefficient-vector-operation): the size need not be known.
    for (auto&& task : tasks) all.emplace_back(task);
    invokeEach(all);
  }

  /// Cancels the task unless it has ended, and says whether it is now cancelled. One that has not
  /// started never will. One that is running goes on, and is not interrupted.
  /// @java ForkJoinTask#cancel(boolean)
  virtual bool cancel(bool mayInterruptIfRunning);

  /// Whether it has ended, in any way.
  /// @java ForkJoinTask#isDone()
  [[nodiscard]] bool isDone() const noexcept { return status_.load() < 0; }

  /// Whether it was cancelled.
  /// @java ForkJoinTask#isCancelled()
  [[nodiscard]] bool isCancelled() const noexcept {
    return (status_.load() & (ABNORMAL | THROWN)) == ABNORMAL;
  }

  /// Whether it threw or was cancelled.
  /// @java ForkJoinTask#isCompletedAbnormally()
  [[nodiscard]] bool isCompletedAbnormally() const noexcept {
    return (status_.load() & ABNORMAL) != 0;
  }

  /// Whether it has ended in neither of those ways.
  /// @java ForkJoinTask#isCompletedNormally()
  [[nodiscard]] bool isCompletedNormally() const noexcept {
    return (status_.load() & (DONE | ABNORMAL)) == DONE;
  }

  /// See Future::state.
  [[nodiscard]] FutureState state() const noexcept;

  /// What it threw, or a CancellationException if it was cancelled, or else null.
  /// @java ForkJoinTask#getException()
  [[nodiscard]] std::exception_ptr getException() const { return getException(status_.load()); }

  /// Ends the task as if it had thrown `cause`, unless it has ended.
  /// @throws NullPointerException if that is null.
  /// @java ForkJoinTask#completeExceptionally(Throwable)
  /// @deviation Java wraps a checked exception, which `join` could not throw.
  virtual void completeExceptionally(std::exception_ptr cause);

  /// Ends the task normally, and leaves its result as it is.
  /// @java ForkJoinTask#quietlyComplete()
  void quietlyComplete() noexcept;

  /// Lets a task that has ended be forked again. No other thread may be using it.
  /// @java ForkJoinTask#reinitialize()
  virtual void reinitialize();

  /// Takes the task back, if it is the last that this thread has forked and nobody has stolen it.
  /// @java ForkJoinTask#tryUnfork()
  bool tryUnfork();

  /// Runs the pool's tasks until it is quiescent. That is the common pool, unless this is a worker.
  /// @java ForkJoinTask#helpQuiesce()
  /// @pairs MAX_VALUE=FOREVER
  static void helpQuiesce();

  /// The calling worker's pool, or null on any other thread.
  /// @java ForkJoinTask#getPool()
  [[nodiscard]] static ForkJoinPool* getPool() noexcept;

  /// Whether the calling thread is a worker.
  /// @java ForkJoinTask#inForkJoinPool()
  [[nodiscard]] static bool inForkJoinPool() noexcept;

  /// About how many tasks this thread has forked that are still queued.
  /// @java ForkJoinTask#getQueuedTaskCount()
  [[nodiscard]] static int getQueuedTaskCount() noexcept;

  /// About how many more of those there are than idle workers could steal. Above 3 or so, another
  /// fork is not worth its cost.
  /// @java ForkJoinTask#getSurplusQueuedTaskCount()
  [[nodiscard]] static int getSurplusQueuedTaskCount() noexcept;

  /// A mark for the task's owner to use, as when it must visit a graph's node only once.
  /// @java ForkJoinTask#getForkJoinTaskTag()
  [[nodiscard]] short getForkJoinTaskTag() const noexcept {
    return static_cast<short>(status_.load());
  }

  /// Sets that mark, and returns the old one.
  /// @java ForkJoinTask#setForkJoinTaskTag(short)
  short setForkJoinTaskTag(short newValue) noexcept;

  /// Sets it if it is `expect`.
  /// @java ForkJoinTask#compareAndSetForkJoinTaskTag(short,short)
  bool compareAndSetForkJoinTaskTag(short expect, short update) noexcept;

  /// The task's type and address.
  [[nodiscard]] virtual std::string toString() const;

 protected:
  /// @java ForkJoinTask#ForkJoinTask()
  ForkJoinTaskBase() = default;

  /// Does the work, and says whether the task has thereby completed.
  /// @java ForkJoinTask#exec()
  virtual bool exec() = 0;

  /// The task that this thread would run next, which stays queued; or null.
  /// @java ForkJoinTask#peekNextLocalTask()
  static TaskPtr<> peekNextLocalTask() noexcept;

  /// Takes that task out of a worker's queue.
  /// @java ForkJoinTask#pollNextLocalTask()
  static TaskPtr<> pollNextLocalTask() noexcept;

  /// The same, but it steals one if there is none.
  /// @java ForkJoinTask#pollTask()
  static TaskPtr<> pollTask() noexcept;

  /// Takes a task that a thread outside the worker's pool has submitted.
  /// @java ForkJoinTask#pollSubmission()
  static TaskPtr<> pollSubmission() noexcept;

 private:
  template <class V, class Base>
  friend class ForkJoinTask;
  template <class T>
  friend class TaskPtr;
  /// @cond
  template <class Made, class... Arguments>
  friend TaskPtr<Made> makeTask(Arguments&&... arguments);
  /// @endcond
  friend class CountedCompleterBase;
  friend class internal::fork_join::TaskBlock;
  friend struct internal::fork_join::Access;

  /// The sign bit, so the test for it is `status < 0`.
  /// @java ForkJoinTask#DONE
  static constexpr int DONE = std::numeric_limits<int>::min();
  static constexpr int ABNORMAL = 1 << 16;  ///< @java ForkJoinTask#ABNORMAL
  static constexpr int THROWN = 1 << 17;    ///< @java ForkJoinTask#THROWN
  /// The tag's bits.
  /// @java ForkJoinTask#SMASK
  static constexpr int SMASK = 0xffff;

  /// @java ForkJoinTask#getAndBitwiseOrStatus(int)
  /// @pairs getAndBitwiseOr=fetch_or
  int getAndBitwiseOrStatus(int bits) noexcept { return status_.fetch_or(bits); }

  /// @java ForkJoinTask#casStatus(int,int)
  bool casStatus(int expected, int update) noexcept {
    return status_.compare_exchange_strong(expected, update);
  }

  /// @java ForkJoinTask#casAux(Aux,Aux)
  bool casAux(const internal::Ref<internal::fork_join::Aux>& expected,
              const internal::Ref<internal::fork_join::Aux>& update) noexcept {
    return aux_.compareAndSet(expected, update);
  }

  /// Takes the whole stack of waiters, and unparks them.
  /// @java ForkJoinTask#signalWaiters()
  /// @pairs currentThread=isCurrentThread
  void signalWaiters() noexcept;

  /// Each of these three returns the status.
  /// @java ForkJoinTask#setDone()
  int setDone() noexcept;
  /// @java ForkJoinTask#trySetCancelled()
  int trySetCancelled() noexcept;
  /// The exception goes in before the status changes, so whoever sees THROWN finds it.
  /// @java ForkJoinTask#trySetThrown(Throwable)
  int trySetThrown(const std::exception_ptr& thrown) noexcept;

  /// `trySetThrown`, for the subclasses that must do more.
  /// @java ForkJoinTask#trySetException(Throwable)
  virtual int trySetException(const std::exception_ptr& thrown) { return trySetThrown(thrown); }

  /// @java ForkJoinTask#isExceptionalStatus(int)
  static bool isExceptionalStatus(int status) noexcept { return (status & THROWN) != 0; }

  /// Runs the task unless it has ended, and records the outcome. Returns the status.
  /// @java ForkJoinTask#doExec()
  /// @omits completed: It is false from the start.
  int doExec();

  /// Inside `catch (...)`: `trySetException` with what was caught. The unwinding of `pthread_exit`
  /// may not be stopped, so that fails the task and goes on.
  std::exception_ptr failureOfCall();

  /// Helps if it can, and then parks. Returns the status; or ABNORMAL alone after an interrupt, or
  /// something else that is not negative after a timeout.
  /// @param pool The pool that has the task, if the caller knows.
  /// @param ran Whether the caller has run it, so that it is in no queue.
  /// @java ForkJoinTask#awaitDone(ForkJoinPool,boolean,boolean,boolean,long)
  /// @pairs common=commonIfStarted
  /// @omits deadline: The flag `timed` says whether there is a deadline, so any value will do.
  /// @omits setCurrentBlocker: `park` is given the blocker.
  /// @omits fail: See the deviation.
  /// @omits trail, outer: `removeWaiters` unlinks the node.
  /// @deviation Java cancels the task if there is no memory for a node. This waits for memory.
  int awaitDone(internal::fork_join::Pool* pool, bool ran, bool interruptible, bool timed,
                internal::Nanos nanos);

  /// `awaitDone` for a join.
  /// @java ForkJoinTask#awaitDone(ForkJoinPool,boolean,boolean,boolean,long)
  /// @deviation It first looks at the top of the worker's queue, as JDK 8 does, since that is
  /// short.
  int awaitJoin();

  /// Takes the waiters that have given up off the stack.
  /// @deviation Java unlinks its own node in `awaitDone`, and spins until that is the top one.
  void removeWaiters() noexcept;

  /// @java ForkJoinTask#cancelIgnoringExceptions(Future)
  static void cancelIgnoringExceptions(ForkJoinTaskBase* task);

  /// @java ForkJoinTask#getThrowableException()
  /// @deviation Java gives another thread a copy, for the sake of its stack trace.
  /// @omits *: There is no stack trace, so every thread gets the exception itself.
  [[nodiscard]] std::exception_ptr getThrowableException() const noexcept;

  /// @java ForkJoinTask#getException(int)
  /// @omits ex: The first line gives it its value.
  [[nodiscard]] std::exception_ptr getException(int status) const;

  /// Throws what `join` must.
  /// @java ForkJoinTask#reportException(int)
  /// @pairs uncheckedThrow=rethrow_exception getThrowableException=getException
  [[noreturn]] void reportException(int status) const;

  /// Throws what `get` must.
  /// @java ForkJoinTask#reportExecutionException(int)
  /// @omits *: Each case throws by itself, since C++ has no checked exceptions to hide.
  [[noreturn]] void reportExecutionException(int status) const;

  /// @java ForkJoinTask#invokeAll(ForkJoinTask[])
  /// @omits *: The null tasks have been dealt with, and the second loop ends at the first failure.
  /// @pairs rethrow=rethrow_exception
  /// @deviation A null task is found before any has been forked.
  static void invokeEach(std::span<const TaskPtr<>> tasks);

  /// Java's `instanceof CountedCompleter`.
  virtual CountedCompleterBase* asCompleter() noexcept { return nullptr; }
  /// Java's `instanceof AsynchronousCompletionTask`.
  [[nodiscard]] virtual bool isAsynchronousCompletion() const noexcept { return false; }

  /// Keeps the task through a call that wakes a thread, which may destroy it: by a pointer if there
  /// can be one, and otherwise by making the destructor wait.
  struct KeepAlive {
    explicit KeepAlive(ForkJoinTaskBase& task) noexcept
        : pointer(task.block_ != nullptr ? &task : nullptr) {
      if (!pointer) call.enter(task.inFlight_);
    }
    const TaskPtr<> pointer;
    internal::InFlight::Scope call;
  };
  void awaitCallers() const noexcept;

  [[nodiscard]] internal::fork_join::TaskBlock& checkedBlock() const {
    if (block_ == nullptr) throwNotCounted();
    return *block_;
  }
  [[noreturn]] void throwNotCounted() const;

  /// Null unless `makeTask` has made the task.
  internal::fork_join::TaskBlock* block_ = nullptr;
  /// The top of the stack of waiters, or the failure.
  /// @java ForkJoinTask#aux
  internal::Link<internal::fork_join::Aux> aux_;
  /// @java ForkJoinTask#status
  internal::Atomic<int> status_{0};
  internal::InFlight inFlight_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
