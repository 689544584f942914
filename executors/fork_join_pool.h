#pragma once

#include <chrono>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "juc/executors/abstract_executor_service.h"
#include "juc/executors/fork_join_task.h"
#include "juc/executors/fork_join_worker_thread.h"
#include "juc/executors/managed_blocker.h"
#include "juc/executors/task_ptr.h"
#include "juc/functional_interface.h"
#include "juc/thread.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {
namespace internal::fork_join {

struct Settings;

}  // namespace internal::fork_join

/// A pool for tasks that make more tasks and wait for them. Each worker has a queue of its own, and
/// one that has run out of tasks steals from the others.
///
/// ```cpp
/// juc::ForkJoinPool pool(4);
/// long sum = pool.invoke(juc::makeTask<Sum>(numbers));
/// juc::Future<int> outer = pool.submit([&] {
///   return pool.submit([] { return 1; }).get();  // no deadlock, even with one worker
/// });
/// ```
///
/// A worker that waits for a ForkJoinTask, or for this pool's Future, runs tasks meanwhile. If it
/// waits without a time limit on a Condition, a blocking queue or a CompletableFuture, another
/// worker is woken or started in its place. **It is not replaced in any other wait**, such as for a
/// lock, a latch, a FutureTask or a file, unless that goes through `managedBlock`.
///
/// Workers are started on demand. An idle one uses no processor time, and leaves after a minute.
///
/// **Lifetime.** The destructor is `close()`, and may be called from one of the pool's tasks,
/// unless another of them waits for that one. The workers call no virtual function, so a subclass
/// need only close the pool if its tasks use its members. A child of `fork` cannot use a pool that
/// its parent has used, but it has a common pool of its own.
///
/// **Ordering.** As for any ExecutorService and ForkJoinTask.
/// @java ForkJoinPool
/// @omits VarHandle: The accesses that the fence orders are atomic here, and ordered already.
/// @pairs RC_SHIFT=releasedOf TC_SHIFT=totalOf
/// @pairs ForkJoinWorkerThread=currentWorker currentThread=currentWorker
class ForkJoinPool : public AbstractExecutorService {
 public:
  /// Java's name for it.
  using ManagedBlocker = juc::ManagedBlocker;
  /// Java's name for it.
  using ForkJoinWorkerThreadFactory = juc::ForkJoinWorkerThreadFactory;
  /// Says whether a worker may block without a replacement, when the pool may have no more threads.
  using Saturate = FunctionalInterface<bool(ForkJoinPool&)>;

  /// Makes plain workers, named `ForkJoinPool-N-worker-M`.
  /// @java ForkJoinPool#defaultForkJoinWorkerThreadFactory
  static ForkJoinWorkerThreadFactory defaultForkJoinWorkerThreadFactory();

  /// A pool with a worker for each core that the affinity mask and the cgroup's quota allow.
  /// @java ForkJoinPool#ForkJoinPool()
  ForkJoinPool();

  /// A pool that aims at `parallelism` running workers.
  /// @param parallelism From 1 to 32,767.
  /// @param factory Makes the workers.
  /// @param handler Gets what the tasks given to `execute` throw. It may be empty.
  /// @param asyncMode Whether a worker runs its own tasks oldest first, which suits tasks that are
  /// never joined.
  /// @param corePoolSize How many workers it starts before it lets one block without a replacement.
  /// @param maximumPoolSize The most workers, those that replace blocked ones included.
  /// @param minimumRunnable How many workers must stay unblocked.
  /// @param saturate If it is empty or says no, a `join` or `managedBlock` that would need more
  /// than the maximum throws RejectedExecutionException.
  /// @param keepAliveTime How long the pool is idle before a worker leaves.
  /// @throws IllegalArgumentException, NullPointerException
  /// @java ForkJoinPool#ForkJoinPool(int)
  /// @java ForkJoinPool#ForkJoinPool(int,ForkJoinWorkerThreadFactory,UncaughtExceptionHandler,boolean)
  explicit ForkJoinPool(int parallelism,
                        ForkJoinWorkerThreadFactory factory = defaultForkJoinWorkerThreadFactory(),
                        Thread::UncaughtExceptionHandler handler = nullptr, bool asyncMode = false,
                        int corePoolSize = 0, int maximumPoolSize = 0x7fff, int minimumRunnable = 1,
                        Saturate saturate = nullptr, Timeout keepAliveTime = DEFAULT_KEEPALIVE);

  /// Runs what is queued, and waits for the workers.
  ~ForkJoinPool() override;

  /// The pool that `fork` uses outside any other. It is made on first use, with a worker for each
  /// core but one, or with as many as `JUC_COMMON_PARALLELISM` in the environment says. It cannot
  /// be shut down, and the process does not wait for its tasks: for that, call `awaitQuiescence`.
  /// @throws IllegalArgumentException if that variable is no number from 0 to 32,767.
  /// @java ForkJoinPool#commonPool()
  /// @pairs common=commonPools
  /// @pairs common=commonPool
  static ForkJoinPool& commonPool();

  /// Its parallelism, and at least 1.
  /// @java ForkJoinPool#getCommonPoolParallelism()
  /// @java ForkJoinPool#COMMON_PARALLELISM
  /// @pairs COMMON_PARALLELISM=getParallelism
  [[nodiscard]] static int getCommonPoolParallelism() { return commonPool().getParallelism(); }

  /// Has `task` run, and joins it.
  /// @java ForkJoinPool#invoke(ForkJoinTask)
  /// @pairs externalSubmit=submitAndJoin joinForPoolInvoke=getRawResult
  template <class T>
  auto invoke(TaskPtr<T> task) {
    submitAndJoin(task);
    if constexpr (requires { task->getRawResult(); }) return task->getRawResult();
  }

  /// Has `task` run.
  /// @java ForkJoinPool#execute(ForkJoinTask)
  template <class T>
  void execute(TaskPtr<T> task) {
    externalSubmit(std::move(task));
  }

  /// Has `command` run. What it throws goes to the worker's uncaught-exception handler.
  /// @java ForkJoinPool#execute(Runnable)
  void execute(Runnable command) override;

  using ExecutorService::submit;

  /// Has `task` run, and returns it.
  /// @java ForkJoinPool#submit(ForkJoinTask)
  template <class T>
  TaskPtr<T> submit(TaskPtr<T> task) {
    externalSubmit(task);
    return task;
  }

  /// Runs `blocker` until it is released. On a worker, another is woken or started first if need
  /// be.
  /// @throws RejectedExecutionException if that would take more threads than the pool may have.
  /// @java ForkJoinPool#managedBlock(ManagedBlocker)
  static void managedBlock(ManagedBlocker& blocker);

  /// Refuses tasks from outside the pool. Its own tasks may go on forking.
  /// @java ForkJoinPool#shutdown()
  /// @pairs common=isCommon
  void shutdown() override;

  /// Cancels the queued tasks, and interrupts the workers. It always returns an empty list.
  /// @java ForkJoinPool#shutdownNow()
  /// @omits emptyList: It is `{}`.
  /// @pairs common=isCommon
  std::vector<Runnable> shutdownNow() override;

  /// See ExecutorService::close. It also waits until the workers' threads have ended.
  void close() override;

  /// @java ForkJoinPool#isShutdown()
  [[nodiscard]] bool isShutdown() const override;
  /// Whether it has stopped running tasks, and still has workers.
  /// @java ForkJoinPool#isTerminating()
  [[nodiscard]] bool isTerminating() const;
  /// @java ForkJoinPool#isTerminated()
  [[nodiscard]] bool isTerminated() const override;

  /// For the common pool this is `awaitQuiescence`, except that it returns false.
  /// @java ForkJoinPool#awaitTermination(long,TimeUnit)
  /// @omits newCondition: The condition is made with the pool.
  /// @pairs common=isCommon
  bool awaitTermination(Timeout timeout) override;

  /// Runs tasks on the calling thread until `isQuiescent()` or the timeout, and says which.
  /// @java ForkJoinPool#awaitQuiescence(long,TimeUnit)
  bool awaitQuiescence(Timeout timeout);

  /// The constructor's argument.
  /// @java ForkJoinPool#getFactory()
  [[nodiscard]] ForkJoinWorkerThreadFactory getFactory() const;
  /// The constructor's argument.
  /// @java ForkJoinPool#getUncaughtExceptionHandler()
  [[nodiscard]] Thread::UncaughtExceptionHandler getUncaughtExceptionHandler() const;
  /// The constructor's argument.
  /// @java ForkJoinPool#getParallelism()
  [[nodiscard]] int getParallelism() const;
  /// The constructor's argument.
  /// @java ForkJoinPool#getAsyncMode()
  [[nodiscard]] bool getAsyncMode() const;

  // The rest are estimates while tasks run.

  /// How many workers there are.
  /// @java ForkJoinPool#getPoolSize()
  /// @pairs mode=size ctl=size SMASK=size TC_SHIFT=size
  /// @deviation JDK 17's is too low by as much as the core size exceeds the parallelism.
  [[nodiscard]] int getPoolSize() const;
  /// How many of them are not parked.
  /// @java ForkJoinPool#getRunningThreadCount()
  [[nodiscard]] int getRunningThreadCount() const;
  /// How many are running a task or looking for one.
  /// @java ForkJoinPool#getActiveThreadCount()
  [[nodiscard]] int getActiveThreadCount() const;
  /// Whether every worker is idle and every queue empty.
  /// @java ForkJoinPool#isQuiescent()
  [[nodiscard]] bool isQuiescent() const;
  /// How many tasks the workers have taken from other queues than their own.
  /// @java ForkJoinPool#getStealCount()
  [[nodiscard]] std::int64_t getStealCount() const;
  /// How many tasks the workers' queues hold.
  /// @java ForkJoinPool#getQueuedTaskCount()
  [[nodiscard]] std::int64_t getQueuedTaskCount() const;
  /// How many tasks from outside the pool have yet to start.
  /// @java ForkJoinPool#getQueuedSubmissionCount()
  [[nodiscard]] int getQueuedSubmissionCount() const;
  /// Whether there are any.
  /// @java ForkJoinPool#hasQueuedSubmissions()
  [[nodiscard]] bool hasQueuedSubmissions() const;

  /// The identity, the run state and those counts.
  /// @java ForkJoinPool#toString()
  /// @omits *: It asks the getters, where Java counts everything in one pass.
  [[nodiscard]] std::string toString() const;

 protected:
  /// Takes out a task from outside the pool that has yet to start, if there is one.
  /// @java ForkJoinPool#pollSubmission()
  TaskPtr<> pollSubmission();

  /// Moves every queued task to `tasks`, and returns how many those were.
  /// @java ForkJoinPool#drainTasksTo(Collection)
  int drainTasksTo(std::vector<TaskPtr<>>& tasks);

  /// For ExecutorCompletionService.
  /// @java ForkJoinPool#newTaskFor(Callable)
  /// @java ForkJoinPool#newTaskFor(Runnable,T)
  /// @pairs AdaptedRunnable=AdaptedCallable
  std::shared_ptr<RunnableFuture> newTaskFor(Callable callable) override;

  /// @java ForkJoinPool#submit(Callable)
  /// @java ForkJoinPool#submit(Runnable)
  /// @java ForkJoinPool#submit(Runnable,T)
  std::shared_ptr<RunnableFuture> doSubmit(Callable task) override;

  /// Joins the tasks last to first, so a worker finds each on top of its queue. As in Java, only
  /// the timed form can be interrupted.
  /// @java ForkJoinPool#invokeAll(Collection)
  /// @java ForkJoinPool#invokeAll(Collection,long,TimeUnit)
  /// @pairs ArrayList=Futures size=reverse futures=submitted
  /// @omits *: One loop serves with and without a limit. Once the time is up each wait returns at
  /// once.
  Futures doInvokeAll(std::vector<Callable> tasks, std::optional<Timeout> timeout) override;

  /// @java ForkJoinPool#invokeAny(Collection)
  /// @java ForkJoinPool#invokeAny(Collection,long,TimeUnit)
  /// @omits n: It asks whether the list is empty.
  std::shared_ptr<RunnableFuture> doInvokeAny(std::vector<Callable> tasks,
                                              std::optional<Timeout> timeout) override;

 private:
  friend class ForkJoinWorkerThread;
  friend class internal::fork_join::Pool;

  /// @java ForkJoinPool#DEFAULT_KEEPALIVE
  static constexpr std::chrono::seconds DEFAULT_KEEPALIVE{60};

  explicit ForkJoinPool(internal::fork_join::Settings&& settings);

  /// A share of the pool, for a call after whose effect another thread may destroy this object.
  /// @throws IllegalStateException if the pool was inherited through `fork`.
  [[nodiscard]] std::shared_ptr<internal::fork_join::Pool> enter() const;

  void externalSubmit(TaskPtr<> task);
  void submitAndJoin(const TaskPtr<>& task);

  std::shared_ptr<internal::fork_join::Pool> pool_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
