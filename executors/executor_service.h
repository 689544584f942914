#pragma once

#include <iterator>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/executors/callable.h"
#include "juc/executors/executor.h"
#include "juc/executors/future.h"
#include "juc/executors/runnable_future.h"
#include "juc/internal/support/debug_mode.h"
#include "juc/internal/support/traits.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

namespace juc {
namespace internal {

class DelegatedExecutorService;

/// What `invokeAll` makes a task from: an element of the range, moved if the range allows.
template <class Range>
using TaskIn = decltype(forwardElement<Range>(*std::ranges::begin(std::declval<Range&>())));

}  // namespace internal

/// A range of callables. They are copied, or moved if the range is a temporary container.
template <class Range>
concept TaskRange = std::ranges::input_range<Range> && TaskFunction<internal::TaskIn<Range>>;

/// An Executor that gives out futures and can be shut down.
///
/// ```cpp
/// std::unique_ptr<juc::ExecutorService> pool = juc::Executors::newFixedThreadPool(4);
/// juc::Future<int> one = pool->submit([] { return 1; });
/// std::vector<juc::Future<Page>> pages = pool->invokeAll(downloads);
/// Page fastest = pool->invokeAny(mirrors, 5s);
/// pool->close();
/// ```
///
/// Every member that takes tasks throws NullPointerException for an empty one, before it starts
/// any, and RejectedExecutionException for one that cannot be accepted.
///
/// **Ordering.** What a thread did before submitting happens before the task begins, and what the
/// task did happens before `get` returns or termination is seen.
/// @java ExecutorService
class ExecutorService : public Executor {
 public:
  /// Refuses new tasks, and lets those that were accepted run. It does not wait for them.
  /// @java ExecutorService#shutdown()
  virtual void shutdown() = 0;

  /// Refuses new tasks, interrupts those that are running, and returns those that never started.
  /// Their futures stay incomplete until the caller runs or cancels them.
  /// @java ExecutorService#shutdownNow()
  virtual std::vector<Runnable> shutdownNow() = 0;

  /// Whether it has been shut down.
  /// @java ExecutorService#isShutdown()
  [[nodiscard]] virtual bool isShutdown() const = 0;

  /// Whether it has been shut down and every task has ended.
  /// @java ExecutorService#isTerminated()
  [[nodiscard]] virtual bool isTerminated() const = 0;

  /// Waits for at most `timeout` until `isTerminated()`, and returns that.
  /// @throws InterruptedException
  /// @java ExecutorService#awaitTermination(long,TimeUnit)
  virtual bool awaitTermination(Timeout timeout) = 0;

  /// Shuts down and waits for termination. From JDK 19.
  ///
  /// An interrupt turns it into `shutdownNow`, after which it goes on waiting, and returns with the
  /// flag set. The futures of the tasks that this drops are cancelled, since nobody else could.
  virtual void close();

  /// Has `task` run, and returns a future for its result.
  /// @java ExecutorService#submit(Callable)
  /// @java ExecutorService#submit(Runnable)
  template <TaskFunction Function>
  Future<ResultOf<Function>> submit(Function&& task) {
    return doSubmit(std::forward<Function>(task));
  }

  /// Has `object->run()` called, and returns a future for its end.
  template <class Object>
    requires std::convertible_to<std::shared_ptr<Object>, Runnable>
  Future<void> submit(std::shared_ptr<Object> object) {
    return submit(Runnable(std::move(object)));
  }

  /// Has `task` run, and returns a future that will then hold `result`.
  /// @java ExecutorService#submit(Runnable,T)
  template <std::move_constructible V>
  Future<V> submit(Runnable task, V result) {
    return submit(internal::RunnableAdapter<V>(std::move(task), std::move(result)));
  }

  /// Runs all of `tasks`, and returns their futures, in the same order, once all are done. Those
  /// that are not done by `timeout`, or when this throws, are cancelled.
  /// @throws InterruptedException
  /// @java ExecutorService#invokeAll(Collection)
  /// @java ExecutorService#invokeAll(Collection,long,TimeUnit)
  template <TaskRange Range>
  std::vector<Future<ResultOf<internal::TaskIn<Range>>>> invokeAll(
      Range&& tasks, std::optional<Timeout> timeout = std::nullopt) {
    const Futures futures = doInvokeAll(erase(std::forward<Range>(tasks)), timeout);
    return {futures.begin(), futures.end()};
  }

  /// Runs `tasks` until one returns, gives its result, and cancels the rest.
  /// @throws ExecutionException if all of them threw. The cause is the last one's.
  /// @throws TimeoutException if none had returned by `timeout`.
  /// @throws IllegalArgumentException if there are none.
  /// @throws InterruptedException
  /// @java ExecutorService#invokeAny(Collection)
  /// @java ExecutorService#invokeAny(Collection,long,TimeUnit)
  /// @java AbstractExecutorService#invokeAny(Collection)
  /// @java AbstractExecutorService#invokeAny(Collection,long,TimeUnit)
  /// @omits assert, null: C++ has no checked exceptions, so there is no TimeoutException to hide.
  template <TaskRange Range>
  ResultOf<internal::TaskIn<Range>> invokeAny(Range&& tasks,
                                              std::optional<Timeout> timeout = std::nullopt) {
    return internal::takeResult<ResultOf<internal::TaskIn<Range>>>(
        doInvokeAny(erase(std::forward<Range>(tasks)), timeout)->awaitResult());
  }

 protected:
  /// Futures whose result type has been erased.
  using Futures = std::vector<std::shared_ptr<RunnableFuture>>;

  // The templates above erase the types, as Java's compiler does, and call these.

  /// `submit`.
  virtual std::shared_ptr<RunnableFuture> doSubmit(Callable task) = 0;

  /// `invokeAll`.
  virtual Futures doInvokeAll(std::vector<Callable> tasks, std::optional<Timeout> timeout) = 0;

  /// `invokeAny`. Returns the future of the task that succeeded.
  virtual std::shared_ptr<RunnableFuture> doInvokeAny(std::vector<Callable> tasks,
                                                      std::optional<Timeout> timeout) = 0;

  /// `shutdownNow` for a caller that has nobody to hand the dropped tasks to: cancels their
  /// futures.
  void abandonTasks();

 private:
  friend class internal::DelegatedExecutorService;

  template <class Range>
  static std::vector<Callable> erase(Range&& tasks) {
    std::vector<Callable> erased;
    if constexpr (std::ranges::sized_range<Range>) erased.reserve(std::ranges::size(tasks));
    // NOLINTNEXTLINE(performance-inefficient-vector-operation): reserved, if the size is known.
    for (auto&& task : tasks) erased.emplace_back(internal::forwardElement<Range>(task));
    return erased;
  }
};

}  // namespace juc
