#include "juc/executors/internal/fork_join/adapters.h"

#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/asynchronous_completion_task.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/uncaught.h"

namespace juc::internal::fork_join {

RunnableExecuteAction::RunnableExecuteAction(Runnable runnable) : runnable_(std::move(runnable)) {
  requireTask(runnable_);
}

bool RunnableExecuteAction::exec() {
  runnable_.run();
  return true;
}

int RunnableExecuteAction::trySetException(const std::exception_ptr& thrown) {
  const int status = Access::trySetThrown(*this, thrown);
  if (Access::isExceptionalStatus(status)) dispatchUncaughtException(thrown);
  return status;
}

bool RunnableExecuteAction::isAsynchronousCompletion() const noexcept {
  return runnable_.as<AsynchronousCompletionTask>() != nullptr;
}

AdaptedCallable::AdaptedCallable(Callable callable)
    : callable_(std::move(callable)), callableType_(callable_.type()) {
  requireTask(callable_);
}

bool AdaptedCallable::exec() { return !claimed_.exchange(true) && call(std::move(callable_)); }

bool AdaptedCallable::call(Callable callable) {
  result_.computeBy([&] { return callable.call(); });
  return true;
}

bool AdaptedCallable::cancel(bool mayInterruptIfRunning) {
  const TaskPtr<> self(this);
  const bool cancelled = ResultTask::cancel(mayInterruptIfRunning);
  if (cancelled && !claimed_.exchange(true)) {
    callable_ = {};
    skip();
  }
  return cancelled;
}

std::string AdaptedCallable::toString() const {
  return ResultTask::toString() + "[Wrapped task = " + typeName(callableType_) + "]";
}

bool AdaptedInterruptibleCallable::exec() {
  Thread::interrupted();
  runner_.store(Thread::currentThread());
  const Finally stopRunning([this] {
    runner_.store({});
    Thread::interrupted();
  });
  // Look again: a canceller that came before the store above has found nobody to interrupt.
  return isDone() || AdaptedCallable::exec();
}

bool AdaptedInterruptibleCallable::cancel(bool mayInterruptIfRunning) {
  const TaskPtr<> self(this);
  const bool cancelled = AdaptedCallable::cancel(/*mayInterruptIfRunning=*/false);
  runner_.read([&](const Thread& runner) {
    if (mayInterruptIfRunning && runner) runner.interrupt();
  });
  return cancelled;
}

void InvokeAnyRoot::tryComplete(Callable callable) {
  std::exception_ptr thrown;
  bool failed = false;
  if (!callable || Thread::interrupted() || pool_.isAborted()) {
    failed = true;
  } else if (!isDone()) {
    try {
      complete(callable.call());
    } catch (...) {
      thrown = currentFailure();
      failed = true;
      if (isThreadExiting()) {
        tryComplete({});
        throw;
      }
    }
  }
  if (!isDone() && (pool_.isAborted() || (failed && count_.fetch_sub(1) <= 1))) {
    Access::trySetThrown(*this, thrown ? thrown : std::make_exception_ptr(CancellationException()));
  }
}

bool InvokeAnyTask::call(Callable callable) {
  root_->tryComplete(std::move(callable));
  return true;
}

}  // namespace juc::internal::fork_join
