#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <typeinfo>

#include "juc/executors/any.h"
#include "juc/executors/callable.h"
#include "juc/executors/runnable_future.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/platform.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// FutureTask with its result type erased, as it is at run time in Java. The algorithm is all here.
///
/// There is no lock. One compare-and-set on the state decides how the task ends, and the winner
/// wakes the threads that have pushed themselves on a stack of waiters.
///
///           +--> COMPLETING --> NORMAL
///           |        +--------> EXCEPTIONAL
///     NEW --+--> CANCELLED
///           +--> INTERRUPTING --> INTERRUPTED
///
/// A task is still NEW while it runs: `runner_` is what says so. COMPLETING lasts only as long as
/// it takes to store the outcome, and INTERRUPTING as long as it takes to interrupt the runner.
/// @java FutureTask
class FutureTaskBase : public virtual RunnableFuture {
 public:
  ~FutureTaskBase() override;

  /// Runs the task and records its outcome. Does nothing if it is done, or running elsewhere.
  /// @java FutureTask#run()
  /// @omits result: The result starts empty, so a failed call need not clear it.
  void run() override;

  /// See Future::cancel.
  /// @java FutureTask#cancel(boolean)
  bool cancel(bool mayInterruptIfRunning) override;

  /// See Future::isCancelled.
  /// @java FutureTask#isCancelled()
  [[nodiscard]] bool isCancelled() const override { return state_.load() >= CANCELLED; }

  /// See Future::isDone.
  /// @java FutureTask#isDone()
  [[nodiscard]] bool isDone() const override { return state_.load() != NEW; }

  /// See Future::state.
  [[nodiscard]] FutureState state() const override;

  /// @java FutureTask#get()
  Any& awaitResult() override;

  /// @java FutureTask#get(long,TimeUnit)
  /// @omits unit: A Timeout carries its unit, which cannot be null.
  Any& awaitResult(Timeout timeout) override;

  /// The identity, and how the task ended or what it is.
  /// @java FutureTask#toString()
  /// @pairs callable=callableType_
  /// @omits callable: Only the runner may touch the callable, so this names its type instead.
  [[nodiscard]] std::string toString() const override;

 protected:
  /// @throws NullPointerException if `callable` is empty.
  /// @java FutureTask#FutureTask(Callable)
  explicit FutureTaskBase(Callable callable);

  /// Called once, by the thread that completed or cancelled the task, after it has woken the
  /// waiters.
  /// @java FutureTask#done()
  virtual void done() {}

  /// Ends the task with `result`, unless it has ended. It is the body of FutureTask's `set`.
  /// @java FutureTask#set(V)
  void setResult(Any&& result);

  /// Ends the task as if it had thrown `cause`, unless it has ended. `run` and `runAndReset` call
  /// it with what the callable threw.
  /// @java FutureTask#setException(Throwable)
  virtual void setException(std::exception_ptr cause);

  /// Runs the task but leaves it NEW, so that it can run again. Returns false if it threw, was
  /// cancelled or did not run.
  /// @java FutureTask#runAndReset()
  bool runAndReset();

  /// The callable, for a caller that knows that no other thread can see the task yet.
  Callable& callable() noexcept { return callable_; }

  /// Waits until the threads that ran or cancelled the task have left it, `done()` included.
  void awaitQuiescence() const noexcept { inFlight_.awaitNone(); }

 private:
  template <class V>
  friend class SettableFutureTask;

  enum State : std::uint8_t {
    NEW,           ///< @java FutureTask#NEW
    COMPLETING,    ///< @java FutureTask#COMPLETING
    NORMAL,        ///< @java FutureTask#NORMAL
    EXCEPTIONAL,   ///< @java FutureTask#EXCEPTIONAL
    CANCELLED,     ///< @java FutureTask#CANCELLED
    INTERRUPTING,  ///< @java FutureTask#INTERRUPTING
    INTERRUPTED,   ///< @java FutureTask#INTERRUPTED
  };

  struct WaitNode;

  /// `set` as `run` calls it, with the type erased. It leads to the virtual `set(V)`, which hides
  /// this one, and from there to `setResult`.
  void set(Any& result) { passToSet(result); }

  /// Gives `result` its type back, and calls `set(V)` with it.
  virtual void passToSet(Any& result) = 0;

  /// Runs `step`, which is the runner's own call of `set` or `setException`. `result` is what the
  /// callable returned, if it did.
  template <class Step>
  void conclude(Any& result, Step step);
  template <class Step>
  void conclude(Step step);

  /// Inside `catch (...)`: what the callable threw. If that is the unwinding of `pthread_exit`,
  /// which may not be stopped, this fails the task and rethrows.
  std::exception_ptr failureOfCall();

  /// What the callable returned, if the calling thread is inside `conclude`; or null.
  [[nodiscard]] Any* concludingResult() const noexcept;

  /// Destroys the callable if the calling thread is inside `conclude`. That is not done sooner,
  /// since an override of `set` or `setException` may leave the task NEW, to be run again.
  void releaseCallableIfConcluding() noexcept;

  /// Destroys the callable of a task that has ended, unless a thread is still running it.
  void releaseCallable() noexcept;

  /// @java FutureTask#report(int)
  Any& report(State state);

  /// Keeps the runner inside `run` until a `cancel(true)` has delivered its interrupt. Otherwise
  /// the interrupt could strike whatever that thread runs next.
  /// @java FutureTask#handlePossibleCancellationInterrupt(int)
  void handlePossibleCancellationInterrupt(State state) const noexcept;

  /// Wakes every waiter, calls `done` and drops the callable.
  /// @java FutureTask#finishCompletion()
  /// @pairs callable=releaseCallable
  /// @omits WAITERS, t, next: `take` and `clearAndUnpark` each read a field and clear it in one
  /// atomic step, so there is nothing to check or to try again.
  void finishCompletion();

  /// Waits for a state past COMPLETING, or for the timeout. Returns the state.
  /// @java FutureTask#awaitDone(boolean,long)
  State awaitDone(bool timed, Nanos timeout);

  /// Takes a waiter that gave up off the stack, with any others like it.
  /// @java FutureTask#removeWaiter(WaitNode)
  void removeWaiter(const Ref<WaitNode>& node) noexcept;

  /// @java FutureTask#state
  Atomic<State> state_{NEW};

  /// The threads that are running or ending the task. A waiter can return, and destroy the task,
  /// before they have.
  InFlight inFlight_;

  /// The thread inside `run`, which alone may touch `callable_`. It needs no handle: it cannot
  /// leave while a canceller is using this.
  /// @java FutureTask#runner
  Atomic<ThreadRecord*> runner_{nullptr};

  /// The top of the stack. Each node names an older one.
  /// @java FutureTask#waiters
  Link<WaitNode> waiters_;

  /// Guarded by `runner_`. Empty once the task has ended.
  /// @java FutureTask#callable
  Callable callable_;
  const std::type_info& callableType_;

  /// Guarded by `runner_`. Null outside `conclude`.
  Any* concluding_ = nullptr;

  /// The result, or the failure. Written once, while COMPLETING, and published by the final state.
  /// @java FutureTask#outcome
  Any outcome_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
