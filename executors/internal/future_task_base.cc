#include "juc/executors/internal/future_task_base.h"

#include <chrono>
#include <new>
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
  if (!callable_) throw NullPointerException("the task is empty");
}

FutureTaskBase::~FutureTaskBase() { awaitQuiescence(); }

bool FutureTaskBase::leaveNew(State next) noexcept {
  State expected = NEW;
  return state_.compare_exchange_strong(expected, next);
}

bool FutureTaskBase::claimRunner(ThreadRecord* claimant) noexcept {
  ThreadRecord* nobody = nullptr;
  return runner_.compare_exchange_strong(nobody, claimant);
}

void FutureTaskBase::run() { runOnce(/*keepResult=*/true); }

bool FutureTaskBase::runAndReset() {
  const InFlight::Scope inside(inFlight_);
  return runOnce(/*keepResult=*/false) && state_.load() == NEW;
}

bool FutureTaskBase::runOnce(bool keepResult) {
  if (state_.load() != NEW) return false;
  const InFlight::Scope inside(inFlight_);
  if (!claimRunner(&ThreadRecord::current())) return false;

  const Finally stopRunning([this] {
    // Not before the state is settled, or a second thread could run the task again.
    runner_.store(nullptr);
    // Read the state after that store: a canceller either is seen here or finds no runner.
    const State state = state_.load();
    handlePossibleCancellationInterrupt(state);
    if (state != NEW) releaseCallable();
  });

  // Look again: another thread may have run the task from start to finish since the first look.
  if (state_.load() != NEW) return false;

  Any result;
  std::exception_ptr failure;
  try {
    result = callable_.call();
  } catch (...) {
    failure = currentFailure();
    if (isThreadExiting()) {
      concludeOnThreadExit(std::move(failure));
      throw;
    }
  }
  if (!failure && !keepResult) return true;

  const bool returned = !failure;
  conclude(result, std::move(failure));
  return returned;
}

void FutureTaskBase::conclude(Any& result, std::exception_ptr failure) {
  concluding_ = &result;
  const Finally concluded([this] { concluding_ = nullptr; });
  try {
    failure ? setException(std::move(failure)) : passToSet(result);
  } catch (...) {
    /// @deviation If an override throws before the task has ended, the task fails with that
    /// exception. Java leaves it NEW, and its waiters waiting.
    FutureTaskBase::setException(currentFailure());
    throw;
  }
}

void FutureTaskBase::concludeOnThreadExit(std::exception_ptr failure) {
  try {
    Any none;
    conclude(none, std::move(failure));
  } catch (...) {
    // An exception may not take the place of the exit, so what a hook threw goes no further.
    if (isThreadExiting()) throw;
  }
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

void FutureTaskBase::setResult(Any&& result) {
  releaseCallableIfConcluding();
  const InFlight::Scope inside(inFlight_);
  if (!leaveNew(COMPLETING)) return;
  outcome_ = std::move(result);
  state_.store(NORMAL, std::memory_order_release);  // Pairs with the loads that lead to `report`.
  finishCompletion();
}

void FutureTaskBase::setException(std::exception_ptr cause) {
  Any failure = failureOutcome(std::move(cause));
  cause = nullptr;
  releaseCallableIfConcluding();
  const InFlight::Scope inside(inFlight_);
  if (!leaveNew(COMPLETING)) return;
  outcome_ = std::move(failure);
  state_.store(EXCEPTIONAL, std::memory_order_release);  // As in `setResult`.
  finishCompletion();
}

bool FutureTaskBase::cancel(bool mayInterruptIfRunning) {
  if (state_.load() != NEW) return false;
  const InFlight::Scope inside(inFlight_);
  if (!leaveNew(mayInterruptIfRunning ? INTERRUPTING : CANCELLED)) return false;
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
  for (Backoff backoff; state == INTERRUPTING; state = state_.load()) backoff.pause();
}

void FutureTaskBase::finishCompletion() {
  for (Ref<WaitNode> node = waiters_.take(); node; node = node->next.take()) {
    node->thread.clearAndUnpark();
  }
  const Finally release([this] { releaseCallable(); });
  done();
}

// Java nulls the field, and a runner's own reference keeps the callable alive. Here the last of the
// two to leave destroys it, by claiming `runner_` for good. Nobody follows that false pointer: only
// a canceller follows `runner_`, while the state is INTERRUPTING, and both callers have seen a
// later one.
void FutureTaskBase::releaseCallable() noexcept {
  if (claimRunner(reinterpret_cast<ThreadRecord*>(this))) callable_ = Callable();
}

Any& FutureTaskBase::awaitResult() {
  const State state = state_.load();
  return report(state > COMPLETING ? state : awaitDone(/*timed=*/false, 0));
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
  const Nanos deadline = timed ? deadlineAfter(timeout) : FOREVER;
  Ref<WaitNode> node;
  bool queued = false;
  for (Backoff backoff;;) {
    const State state = state_.load();
    if (state > COMPLETING) {
      if (node) node->thread.clear();
      return state;
    }
    if (state == COMPLETING) {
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
    } else if ((!timed || timeUntil(deadline) > 0) && spinInsteadOfParking()) {
      continue;
    } else if (!timed) {
      LockSupport::park(this);
    } else {
      const Nanos left = timeUntil(deadline);
      if (left <= 0) {
        removeWaiter(node);
        return state_.load();
      }
      LockSupport::parkNanos(this, std::chrono::nanoseconds(left));
    }
  }
}

void FutureTaskBase::removeWaiter(const Ref<WaitNode>& node) noexcept {
  if (!node) return;
  node->thread.clear();

  Ref<WaitNode> predecessor;
  Ref<WaitNode> current = waiters_.load();
  while (current) {
    Ref<WaitNode> successor = current->next.load();
    bool raced = false;
    if (current->thread.isPresent()) {
      predecessor = current;
    } else if (predecessor) {
      predecessor->next.store(successor);
      // If the predecessor has given up too, its own thread may have linked `current` back in.
      raced = !predecessor->thread.isPresent();
    } else {
      raced = !waiters_.compareAndSet(current, successor);
    }
    if (raced) predecessor = nullptr;
    current = raced ? waiters_.load() : std::move(successor);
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
  const std::string identity = describeObject(this);
  const State state = state_.load();
  if (state == NORMAL) return identity + "[Completed normally]";
  if (state == EXCEPTIONAL) {
    return identity + "[Completed exceptionally: " + failureIn(outcome_).what() + "]";
  }
  if (state >= CANCELLED) return identity + "[Cancelled]";
  return identity + "[Not completed, task = " + typeName(callableType_) + "]";
}

}  // namespace juc::internal
