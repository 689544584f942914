#include "juc/executors/abstract_executor_service.h"

#include <chrono>
#include <exception>
#include <new>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/executor_completion_service.h"
#include "juc/executors/future_task.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/failure.h"

namespace juc {
namespace {

using internal::checkNewTask;
using internal::Nanos;
using internal::timeUntil;

using Futures = std::vector<std::shared_ptr<RunnableFuture>>;

/// @deviation Java finds a null task only when it gets there, after starting those before it.
void requireNoEmptyTask(const std::vector<Callable>& tasks) {
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    if (!tasks[index]) throw NullPointerException("task " + std::to_string(index) + " is empty");
  }
}

/// Cancels the futures from the index `first` on.
/// @java AbstractExecutorService#cancelAll(ArrayList,int)
void cancelAll(const Futures& futures, std::size_t first) {
  for (std::size_t index = first; index < futures.size(); ++index) {
    futures[index]->cancel(/*mayInterruptIfRunning=*/true);
  }
}

/// @java AbstractExecutorService#cancelAll(ArrayList)
void cancelAll(const Futures& futures) { cancelAll(futures, 0); }

/// Inside `catch (...)`, after a future's `get`: rethrows what is not the task's failure but the
/// caller's. Any other exception counts as Java's RuntimeException does, since C++ has no checked
/// ones.
void rethrowUnlessRuntimeException() {
  if (internal::isThreadExiting()) throw;
  try {
    throw;
  } catch (const InterruptedException&) {
    throw;
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    return;
  }
}

}  // namespace

void internal::checkNewTask(const std::shared_ptr<RunnableFuture>& future) {
  if (!future) throw NullPointerException("newTaskFor() returned null");
}

std::shared_ptr<RunnableFuture> AbstractExecutorService::newTaskFor(Callable callable) {
  return internal::makeShared<FutureTask<>>(std::move(callable));
}

std::shared_ptr<RunnableFuture> AbstractExecutorService::doSubmit(Callable task) {
  internal::requireTask(task);
  std::shared_ptr<RunnableFuture> future = newTaskFor(std::move(task));
  checkNewTask(future);
  execute(future);
  return future;
}

Futures AbstractExecutorService::doInvokeAll(std::vector<Callable> tasks,
                                             std::optional<Timeout> timeout) {
  return timeout ? invokeAllTimed(tasks, *timeout) : invokeAllUntimed(tasks);
}

Futures AbstractExecutorService::invokeAllUntimed(std::vector<Callable>& tasks) {
  requireNoEmptyTask(tasks);
  Futures futures;
  futures.reserve(tasks.size());
  try {
    for (Callable& task : tasks) {
      std::shared_ptr<RunnableFuture> future = newTaskFor(std::move(task));
      checkNewTask(future);
      futures.push_back(std::move(future));
      execute(futures.back());
    }
    for (std::size_t index = 0; index < futures.size(); ++index) {
      RunnableFuture& future = *futures[index];
      if (!future.isDone()) {
        try {
          future.awaitResult();
        } catch (const CancellationException&) {
          continue;  // The caller finds it in the future.
        } catch (const ExecutionException&) {
          continue;
        }
      }
    }
    return futures;
  } catch (...) {
    cancelAll(futures);
    throw;
  }
}

Futures AbstractExecutorService::invokeAllTimed(std::vector<Callable>& tasks, Timeout timeout) {
  requireNoEmptyTask(tasks);
  const Nanos nanos = timeout.toNanos();
  const Nanos deadline = internal::deadlineAfter(nanos);
  Futures futures;
  futures.reserve(tasks.size());
  std::size_t finished = 0;
  bool timedOut = false;  // Stands for Java's label `timedOut:`.
  try {
    for (Callable& task : tasks) {
      std::shared_ptr<RunnableFuture> future = newTaskFor(std::move(task));
      checkNewTask(future);
      futures.push_back(std::move(future));
    }
    const std::size_t size = futures.size();

    // The clock is read between tasks, because `execute` may run each one on this very thread.
    for (std::size_t index = 0; index < size; ++index) {
      if ((index == 0 ? nanos : timeUntil(deadline)) <= 0) {
        timedOut = true;
        break;
      }
      execute(futures[index]);
    }

    for (; !timedOut && finished < size; ++finished) {
      RunnableFuture& future = *futures[finished];
      if (!future.isDone()) {
        try {
          future.awaitResult(std::chrono::nanoseconds(timeUntil(deadline)));
        } catch (const CancellationException&) {
          continue;  // The caller finds it in the future.
        } catch (const ExecutionException&) {
          continue;
        } catch (const TimeoutException&) {
          timedOut = true;
          break;
        }
      }
    }
    if (!timedOut) return futures;
  } catch (...) {
    cancelAll(futures);
    throw;
  }
  cancelAll(futures, finished);
  return futures;
}

std::shared_ptr<RunnableFuture> AbstractExecutorService::doInvokeAny(
    std::vector<Callable> tasks, std::optional<Timeout> timeout) {
  requireNoEmptyTask(tasks);
  std::size_t unsubmitted = tasks.size();
  if (unsubmitted == 0) throw IllegalArgumentException("invokeAny() needs at least one task");
  Futures futures;
  futures.reserve(unsubmitted);
  ExecutorCompletionService<Any> completions(*this);

  const auto firstSuccess = [&] {
    std::exception_ptr lastFailure;
    const Nanos deadline = timeout ? internal::deadlineAfter(timeout->toNanos()) : 0;
    auto nextTask = tasks.begin();

    futures.push_back(internal::taskOf(completions.submit(std::move(*nextTask++))));
    --unsubmitted;
    std::size_t active = 1;

    while (true) {
      std::optional<Future<Any>> finished = completions.poll();
      if (!finished) {
        if (unsubmitted > 0) {
          --unsubmitted;
          futures.push_back(internal::taskOf(completions.submit(std::move(*nextTask++))));
          ++active;
        } else if (active == 0) {
          break;
        } else if (timeout) {
          finished = completions.poll(std::chrono::nanoseconds(timeUntil(deadline)));
          if (!finished) {
            throw TimeoutException("none of " + std::to_string(tasks.size()) +
                                   " tasks had returned after " +
                                   std::to_string(timeout->toNanos()) + " ns");
          }
        } else {
          finished = completions.take();
        }
      }
      if (finished) {
        --active;
        try {
          finished->get();
          return internal::taskOf(*finished);
        } catch (const ExecutionException&) {
          lastFailure = std::current_exception();
        } catch (...) {
          rethrowUnlessRuntimeException();
          lastFailure = std::make_exception_ptr(ExecutionException(std::current_exception()));
        }
      }
    }
    std::rethrow_exception(lastFailure);
  };

  // Java's `finally` is written out twice. It may call `done()`, which may throw, and a destructor
  // must not.
  std::shared_ptr<RunnableFuture> winner;
  try {
    winner = firstSuccess();
  } catch (...) {
    cancelAll(futures);
    throw;
  }
  cancelAll(futures);
  return winner;
}

}  // namespace juc
