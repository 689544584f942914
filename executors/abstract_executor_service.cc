#include "juc/executors/abstract_executor_service.h"

#include <chrono>
#include <exception>
#include <new>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/executor_completion_service.h"
#include "juc/executors/future_task.h"
#include "juc/executors/internal/task_factory.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/failure.h"

namespace juc {
namespace {

using Futures = std::vector<std::shared_ptr<RunnableFuture>>;

/// @deviation Java finds a null task only when it gets there, after starting those before it.
void requireNoEmptyTask(const std::vector<Callable>& tasks) {
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    if (!tasks[index]) throw NullPointerException("task " + std::to_string(index) + " is empty");
  }
}

/// @java AbstractExecutorService#cancelAll(ArrayList)
/// @java AbstractExecutorService#cancelAll(ArrayList,int)
void cancelAll(const Futures& futures) {
  for (const auto& future : futures) future->cancel(/*mayInterruptIfRunning=*/true);
}

std::chrono::nanoseconds left(internal::Nanos deadline) {
  return std::chrono::nanoseconds(internal::timeUntil(deadline));
}

/// Waits for one future. Returns false if the deadline, if there is one, came first.
bool awaitDone(RunnableFuture& future, std::optional<internal::Nanos> deadline) {
  if (future.isDone()) return true;
  try {
    deadline ? future.awaitResult(left(*deadline)) : future.awaitResult();
  } catch (const TimeoutException&) {
    return false;
  } catch (const ExecutionException&) {
    return true;  // The caller finds it in the future.
  } catch (const CancellationException&) {
    return true;
  }
  return true;
}

/// Inside `catch (...)`, after a future's `get`: the ExecutionException that stands for that task.
/// Rethrows what is not the task's failure but the caller's. Any other exception counts as Java's
/// RuntimeException does, since C++ has no checked ones.
std::exception_ptr failureOfGet() {
  if (internal::isThreadExiting()) throw;
  try {
    throw;
  } catch (const ExecutionException&) {
    return std::current_exception();
  } catch (const InterruptedException&) {
    throw;
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    return std::make_exception_ptr(ExecutionException(std::current_exception()));
  }
}

std::optional<internal::Nanos> deadlineFor(std::optional<Timeout> timeout) {
  if (!timeout) return std::nullopt;
  return internal::deadlineAfter(timeout->toNanos());
}

}  // namespace

std::shared_ptr<RunnableFuture> AbstractExecutorService::newTaskFor(Callable callable) {
  return internal::makeShared<FutureTask<>>(std::move(callable));
}

std::shared_ptr<RunnableFuture> AbstractExecutorService::doSubmit(Callable task) {
  std::shared_ptr<RunnableFuture> future = internal::TaskFactory(this).newTaskFor(std::move(task));
  execute(future);
  return future;
}

Futures AbstractExecutorService::doInvokeAll(std::vector<Callable> tasks,
                                             std::optional<Timeout> timeout) {
  requireNoEmptyTask(tasks);
  const std::optional<internal::Nanos> deadline = deadlineFor(timeout);
  Futures futures;
  futures.reserve(tasks.size());
  try {
    const internal::TaskFactory factory(this);
    for (Callable& task : tasks) futures.push_back(factory.newTaskFor(std::move(task)));

    // The clock is read between tasks, because `execute` may run each one on this very thread.
    bool inTime = !timeout || timeout->toNanos() > 0;
    for (auto future = futures.begin(); inTime && future != futures.end();) {
      execute(*future++);
      inTime = future == futures.end() || !deadline || internal::timeUntil(*deadline) > 0;
    }
    for (const auto& future : futures) inTime = inTime && awaitDone(*future, deadline);
  } catch (...) {
    cancelAll(futures);
    throw;
  }
  cancelAll(futures);  // Does nothing to those that are done.
  return futures;
}

std::shared_ptr<RunnableFuture> AbstractExecutorService::doInvokeAny(
    std::vector<Callable> tasks, std::optional<Timeout> timeout) {
  if (tasks.empty()) throw IllegalArgumentException("invokeAny() needs at least one task");
  requireNoEmptyTask(tasks);
  const std::optional<internal::Nanos> deadline = deadlineFor(timeout);
  ExecutorCompletionService<Any> completions(*this);
  Futures futures;
  futures.reserve(tasks.size());

  const auto firstSuccess = [&] {
    std::exception_ptr lastFailure;
    for (std::size_t failures = 0; failures < tasks.size();) {
      std::optional<Future<Any>> finished = completions.poll();
      if (!finished && futures.size() < tasks.size()) {
        futures.push_back(internal::taskOf(completions.submit(std::move(tasks[futures.size()]))));
        continue;
      }
      if (!finished) finished = deadline ? completions.poll(left(*deadline)) : completions.take();
      if (!finished) {
        throw TimeoutException("none of " + std::to_string(tasks.size()) +
                               " tasks had returned after " +
                               std::to_string(timeout.value().toNanos()) + " ns");
      }
      try {
        finished->get();
        return internal::taskOf(*finished);
      } catch (...) {
        lastFailure = failureOfGet();
      }
      ++failures;
    }
    std::rethrow_exception(lastFailure);
  };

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
