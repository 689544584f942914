#include "juc/executors/internal/future_task_base.h"

#include <chrono>
#include <new>
#include <string>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/future_task_wait_node.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/failure.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal {
namespace {

/// `compare_exchange_strong` in the form of Java's VarHandle, which takes `expected` by value.
template <class Value>
bool compareAndSet(Atomic<Value>& field, std::type_identity_t<Value> expected,
                   std::type_identity_t<Value> update) noexcept {
  return field.compare_exchange_strong(expected, update);
}

/// The outcome of a task that threw. All waiters share the one ExecutionException's cause, so the
/// thrown object is freed in an order that ThreadSanitizer can follow; it cannot see the counts of
/// `std::exception_ptr`. Without the memory for that, the bare cause will do.
Any failureOutcome(std::exception_ptr cause) noexcept {
  try {
    return Any(ExecutionException(cause));
  } catch (const std::bad_alloc&) {
    return Any(std::move(cause));
  }
}

ExecutionException failureIn(const Any& outcome) {
  const auto* prepared = outcome.as<ExecutionException>();
  return prepared != nullptr ? *prepared : ExecutionException(*outcome.as<std::exception_ptr>());
}

}  // namespace

FutureTaskBase::FutureTaskBase(Callable callable)
    : callable_(std::move(callable)), callableType_(callable_.type()) {
  requireTask(callable_);
}

FutureTaskBase::~FutureTaskBase() { awaitQuiescence(); }

void FutureTaskBase::run() {
  if (state_.load() != NEW) return;
  const InFlight::Scope inside(inFlight_);
  if (!compareAndSet(runner_, nullptr, &ThreadRecord::current())) return;

  const Finally stopRunning([this] {
    // Not before the state is settled, or a second thread could run the task again.
    runner_.store(nullptr);
    // Read the state after that store: a canceller either is seen here or finds no runner.
    const State state = state_.load();
    if (state >= INTERRUPTING) handlePossibleCancellationInterrupt(state);
    if (state != NEW) releaseCallable();
  });

  // Look again: another thread may have run the task from start to finish since the first look.
  if (state_.load() == NEW) {
    Any result;
    bool ran;
    std::exception_ptr failure;
    try {
      result = callable_.call();
      ran = true;
    } catch (...) {
      ran = false;
      failure = failureOfCall();
    }
    // Outside the handler, so that this thread has let go of the exception when a waiter gets it.
    if (!ran) conclude([&] { setException(std::move(failure)); });
    if (ran) conclude(result, [&] { set(result); });
  }
}

// The same steps as in `run`, except that nothing calls `set`.
bool FutureTaskBase::runAndReset() {
  if (state_.load() != NEW) return false;
  const InFlight::Scope inside(inFlight_);
  if (!compareAndSet(runner_, nullptr, &ThreadRecord::current())) return false;

  bool ran = false;
  State state = state_.load();
  {
    const Finally stopRunning([&] {
      runner_.store(nullptr);
      state = state_.load();
      if (state >= INTERRUPTING) handlePossibleCancellationInterrupt(state);
      if (state != NEW) releaseCallable();
    });

    if (state == NEW) {
      std::exception_ptr failure;
      try {
        callable_.call();
        ran = true;
      } catch (...) {
        failure = failureOfCall();
      }
      if (!ran) conclude([&] { setException(std::move(failure)); });
    }
  }
  return ran && state == NEW;
}

void FutureTaskBase::setResult(Any&& result) {
  releaseCallableIfConcluding();
  const InFlight::Scope inside(inFlight_);
  if (compareAndSet(state_, NEW, COMPLETING)) {
    outcome_ = std::move(result);
    state_.store(NORMAL, std::memory_order_release);  // Pairs with the loads that lead to `report`.
    finishCompletion();
  }
}

void FutureTaskBase::setException(std::exception_ptr cause) {
  Any failure = failureOutcome(std::exchange(cause, nullptr));
  releaseCallableIfConcluding();
  const InFlight::Scope inside(inFlight_);
  if (compareAndSet(state_, NEW, COMPLETING)) {
    outcome_ = std::move(failure);
    state_.store(EXCEPTIONAL, std::memory_order_release);  // As in `setResult`.
    finishCompletion();
  }
}

bool FutureTaskBase::cancel(bool mayInterruptIfRunning) {
  if (state_.load() != NEW) return false;
  const InFlight::Scope inside(inFlight_);
  if (!compareAndSet(state_, NEW, mayInterruptIfRunning ? INTERRUPTING : CANCELLED)) return false;
  if (mayInterruptIfRunning) {
    ThreadRecord* runner = runner_.load();
    if (runner != nullptr) runner->interrupt();
    // Pairs with the load in `handlePossibleCancellationInterrupt`.
    state_.store(INTERRUPTED, std::memory_order_release);
  }
  finishCompletion();
  return true;
}

void FutureTaskBase::handlePossibleCancellationInterrupt(State state) const noexcept {
  if (state == INTERRUPTING) {
    Backoff backoff;
    while (state_.load() == INTERRUPTING) backoff.pause();
  }
}

void FutureTaskBase::finishCompletion() {
  // `take` reads a link and clears it in one step, so unlike a compare-and-set it needs no retry.
  Ref<WaitNode> node = waiters_.take();
  if (node) {
    while (true) {
      node->thread.clearAndUnpark();
      Ref<WaitNode> next = node->next.take();
      if (!next) break;
      node = std::move(next);
    }
  }
  const Finally release([this] { releaseCallable(); });
  done();
}

Any& FutureTaskBase::awaitResult() {
  State state = state_.load();
  if (state <= COMPLETING) state = awaitDone(/*timed=*/false, 0);
  return report(state);
}

Any& FutureTaskBase::awaitResult(Timeout timeout) {
  State state = state_.load();
  if (state <= COMPLETING) state = awaitDone(/*timed=*/true, timeout.toNanos());
  if (state <= COMPLETING) {
    throw TimeoutException("the task was not done after " + std::to_string(timeout.toNanos()) +
                           " ns");
  }
  return report(state);
}

Any& FutureTaskBase::report(State state) {
  if (state == NORMAL) return outcome_;
  if (state >= CANCELLED) throw CancellationException();
  throw failureIn(outcome_);
}

// Like the loop in AQS, each round takes one step and then looks at the state again.
FutureTaskBase::State FutureTaskBase::awaitDone(bool timed, Nanos timeout) {
  Nanos startTime = 0;  // Zero means "not yet": the clock is read only if this call has to wait.
  Ref<WaitNode> node;
  bool queued = false;
  bool maySpin = true;
  Backoff backoff;
  while (true) {
    const State state = state_.load();
    if (state > COMPLETING) {
      if (node) node->thread.clear();
      return state;
    } else if (state == COMPLETING) {
      // `isDone` already says yes, so this call may neither time out nor be interrupted.
      backoff.pause();
    } else if (Thread::interrupted()) {
      removeWaiter(node);
      throw InterruptedException();
    } else if (!node) {
      if (timed && timeout <= 0) return state;
      node = makeNode<WaitNode>();
    } else if (!queued) {
      const Ref<WaitNode> top = waiters_.load();
      node->next.store(top);
      queued = waiters_.compareAndSet(top, node);
    } else if (timed) {
      Nanos parkNanos;
      if (startTime == 0) {
        startTime = nanoTime();
        if (startTime == 0) startTime = 1;
        parkNanos = timeout;
      } else {
        const Nanos elapsed = nanoTime() - startTime;
        if (elapsed >= timeout) {
          removeWaiter(node);
          return state_.load();
        }
        parkNanos = saturatingAdd(timeout, -elapsed);
      }
      if (maySpin) {
        maySpin = spinInsteadOfParking();  // That takes time, which the next round deducts.
      } else if (state_.load() < COMPLETING) {
        LockSupport::parkNanos(this, std::chrono::nanoseconds(parkNanos));
      }
    } else if (!spinInsteadOfParking()) {
      LockSupport::park(this);
    }
  }
}

void FutureTaskBase::removeWaiter(const Ref<WaitNode>& node) noexcept {
  if (node) {
    node->thread.clear();
    // Java's `retry:` loop. After a race with another thread, the walk starts again from the top.
    while (true) {
      bool retry = false;
      Ref<WaitNode> predecessor;
      Ref<WaitNode> successor;
      for (Ref<WaitNode> current = waiters_.load(); current && !retry;
           current = std::move(successor)) {
        successor = current->next.load();
        if (current->thread.isPresent()) {
          predecessor = current;
        } else if (predecessor) {
          predecessor->next.store(successor);
          // If the predecessor has given up too, its own thread may have linked `current` back in.
          if (!predecessor->thread.isPresent()) retry = true;
        } else if (!waiters_.compareAndSet(current, successor)) {
          retry = true;
        }
      }
      if (!retry) break;
    }
  }
}

FutureState FutureTaskBase::state() const {
  State state = state_.load();
  for (Backoff backoff; state == COMPLETING; state = state_.load()) backoff.pause();
  if (state == NEW) return FutureState::RUNNING;
  if (state == NORMAL) return FutureState::SUCCESS;
  return state == EXCEPTIONAL ? FutureState::FAILED : FutureState::CANCELLED;
}

std::string FutureTaskBase::toString() const {
  std::string status;
  switch (state_.load()) {
    case NORMAL:
      status = "[Completed normally]";
      break;
    case EXCEPTIONAL:
      status = std::string("[Completed exceptionally: ") + failureIn(outcome_).what() + "]";
      break;
    case CANCELLED:
    case INTERRUPTING:
    case INTERRUPTED:
      status = "[Cancelled]";
      break;
    default:
      status = "[Not completed, task = " + typeName(callableType_) + "]";
  }
  return describeObject(this) + status;
}

// The rest of this file has no counterpart in Java.

template <class Step>
void FutureTaskBase::conclude(Any& result, Step step) {
  concluding_ = &result;
  const Finally concluded([this] { concluding_ = nullptr; });
  try {
    step();
  } catch (...) {
    /// @deviation If an override throws before the task has ended, the task fails with that
    /// exception. Java leaves it NEW, and its waiters waiting.
    FutureTaskBase::setException(currentFailure());
    throw;
  }
}

template <class Step>
void FutureTaskBase::conclude(Step step) {
  Any none;
  conclude(none, step);
}

std::exception_ptr FutureTaskBase::failureOfCall() {
  std::exception_ptr failure = currentFailure();
  if (!isThreadExiting()) return failure;
  try {
    conclude([&] { setException(std::move(failure)); });
  } catch (...) {
    // An exception may not take the place of the exit, so what a hook threw goes no further.
    if (isThreadExiting()) throw;
  }
  throw;
}

Any* FutureTaskBase::concludingResult() const noexcept {
  const ThreadRecord* runner = runner_.load();
  return runner != nullptr && runner == threadLocals().record ? concluding_ : nullptr;
}

void FutureTaskBase::releaseCallableIfConcluding() noexcept {
  /// @deviation The callable goes before the outcome is published, not after, so that its captures
  /// are released by the time `get` returns.
  if (concludingResult() != nullptr) callable_ = Callable();
}

// Java nulls the field, and a runner's own reference keeps the callable alive. Here the last of the
// two to leave destroys it, by claiming `runner_` for good. Nobody follows that false pointer: only
// a canceller follows `runner_`, while the state is INTERRUPTING, and both callers have seen a
// later one.
void FutureTaskBase::releaseCallable() noexcept {
  if (compareAndSet(runner_, nullptr, reinterpret_cast<ThreadRecord*>(this)))
    callable_ = Callable();
}

}  // namespace juc::internal
