#pragma once

#include <chrono>
#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <typeinfo>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/executors/abstract_executor_service.h"
#include "juc/executors/internal/pool_control.h"
#include "juc/executors/internal/worker_set.h"
#include "juc/executors/internal/worker_threads.h"
#include "juc/executors/rejected_execution_handler.h"
#include "juc/executors/thread_factory.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/native_atomic.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/synchronized.h"
#include "juc/internal/threads/failure.h"
#include "juc/queues/blocking_queue.h"
#include "juc/runnable.h"
#include "juc/thread.h"
#include "juc/time_unit.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// Runs tasks on a pool of threads that grows and shrinks with the load.
///
/// ```cpp
/// juc::ThreadPoolExecutor pool(/*core=*/2, /*maximum=*/4, /*keepAlive=*/60s,
///                              std::make_shared<juc::ArrayBlockingQueue<juc::Runnable>>(100),
///                              juc::ThreadPoolExecutor::CallerRunsPolicy{});
/// pool.execute([] { work(); });
/// int answer = pool.submit([] { return 42; }).get();
/// ```
///
/// A new task takes the first of these that is possible:
/// 1. a new worker, while there are fewer than the *core* size;
/// 2. a place in the queue;
/// 3. a new worker, while there are fewer than the *maximum* size;
/// 4. the RejectedExecutionHandler.
///
/// So the pool grows past its core size only when the queue is full, which an unbounded queue never
/// is. Those extra workers leave after being idle for the keep-alive time. If a task given to
/// `execute` throws, the exception goes to its thread's uncaught-exception handler and a new worker
/// takes over; given to `submit`, the exception waits in the future.
///
/// **Lifetime.** The destructor calls `close()`, so it runs what is queued and joins the threads.
/// One of the pool's own tasks may destroy it. A *subclass* must stop the workers before its own
/// members die: create it as `AutoClosing<Subclass>`, or call `close()` in its destructor. In a
/// child of `fork`, a pool that had workers throws IllegalStateException, and its `close()` does
/// nothing.
///
/// **Ordering.** See ExecutorService.
/// @java ThreadPoolExecutor
class ThreadPoolExecutor : public AbstractExecutorService {
 public:
  /// The default policy: `execute` throws RejectedExecutionException.
  /// @java ThreadPoolExecutor.AbortPolicy
  /// @java ThreadPoolExecutor.AbortPolicy#AbortPolicy()
  struct AbortPolicy {
    /// Applies the policy.
    /// @java ThreadPoolExecutor.AbortPolicy#rejectedExecution(Runnable,ThreadPoolExecutor)
    void operator()(const Runnable& task, ThreadPoolExecutor& executor) const;
  };

  /// The submitter runs the task itself, which slows it down. After shutdown the task is dropped.
  /// @java ThreadPoolExecutor.CallerRunsPolicy
  /// @java ThreadPoolExecutor.CallerRunsPolicy#CallerRunsPolicy()
  struct CallerRunsPolicy {
    /// Applies the policy.
    /// @java ThreadPoolExecutor.CallerRunsPolicy#rejectedExecution(Runnable,ThreadPoolExecutor)
    void operator()(const Runnable& task, ThreadPoolExecutor& executor) const;
  };

  /// The new task is dropped. If it has a future, that never completes.
  /// @java ThreadPoolExecutor.DiscardPolicy
  /// @java ThreadPoolExecutor.DiscardPolicy#DiscardPolicy()
  struct DiscardPolicy {
    /// Applies the policy.
    /// @java ThreadPoolExecutor.DiscardPolicy#rejectedExecution(Runnable,ThreadPoolExecutor)
    void operator()(const Runnable& task, ThreadPoolExecutor& executor) const;
  };

  /// The head of the queue is dropped, and the new task is tried again. After shutdown the new task
  /// is dropped. The future of a dropped task never completes. With a SynchronousQueue there is no
  /// head, and `execute` throws RejectedExecutionException.
  /// @java ThreadPoolExecutor.DiscardOldestPolicy
  /// @java ThreadPoolExecutor.DiscardOldestPolicy#DiscardOldestPolicy()
  struct DiscardOldestPolicy {
    /// Applies the policy.
    /// @java ThreadPoolExecutor.DiscardOldestPolicy#rejectedExecution(Runnable,ThreadPoolExecutor)
    void operator()(const Runnable& task, ThreadPoolExecutor& executor) const;
  };

  /// A pool with no threads yet. The shorter forms use `Executors::defaultThreadFactory()` and
  /// AbortPolicy.
  /// @throws IllegalArgumentException unless `0 <= corePoolSize <= maximumPoolSize`,
  /// `0 < maximumPoolSize` and `0 <= keepAliveTime`.
  /// @throws NullPointerException if the queue, the factory or the handler is empty.
  /// @java ThreadPoolExecutor#ThreadPoolExecutor(int,int,long,TimeUnit,BlockingQueue,ThreadFactory,RejectedExecutionHandler)
  ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                     std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                     ThreadFactory threadFactory, RejectedExecutionHandler handler);

  /// With the default factory and handler.
  /// @java ThreadPoolExecutor#ThreadPoolExecutor(int,int,long,TimeUnit,BlockingQueue)
  ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                     std::shared_ptr<BlockingQueue<Runnable>> workQueue);

  /// With the default handler.
  /// @java ThreadPoolExecutor#ThreadPoolExecutor(int,int,long,TimeUnit,BlockingQueue,ThreadFactory)
  /// @java ThreadPoolExecutor#defaultHandler
  ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                     std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                     ThreadFactory threadFactory);

  /// With the default factory.
  /// @java ThreadPoolExecutor#ThreadPoolExecutor(int,int,long,TimeUnit,BlockingQueue,RejectedExecutionHandler)
  ThreadPoolExecutor(int corePoolSize, int maximumPoolSize, Timeout keepAliveTime,
                     std::shared_ptr<BlockingQueue<Runnable>> workQueue,
                     RejectedExecutionHandler handler);

  /// Calls `close()`, and waits until no other thread can touch the pool.
  ~ThreadPoolExecutor() override;

  /// Has `command` run, or gives it to the RejectedExecutionHandler.
  /// @throws NullPointerException if it is empty.
  /// @throws OutOfMemoryError, or what the ThreadFactory threw, if a worker could not be started.
  /// The task will not run then.
  /// @java ThreadPoolExecutor#execute(Runnable)
  void execute(Runnable command) override;

  /// Refuses new tasks, and lets the queue drain. Running tasks are not interrupted.
  /// @java ThreadPoolExecutor#shutdown()
  void shutdown() override;

  /// Refuses new tasks, interrupts every worker, and returns the queued tasks in order.
  /// @java ThreadPoolExecutor#shutdownNow()
  std::vector<Runnable> shutdownNow() override;

  /// See ExecutorService::close. It also waits until the workers' threads have ended, their
  /// `thread_local` destructors included. Two cases in which Java's would wait for ever return
  /// here:
  /// - Called by one of the pool's own tasks, it first takes that task's worker out of the pool.
  ///   The task then gets no `afterExecute`, and is not counted as completed.
  /// - If tasks are queued and no worker can be started, the caller runs them, without the hooks.
  /// @throws IllegalStateException if called from `terminated()`.
  void close() override;

  /// Whether the pool has been shut down.
  /// @java ThreadPoolExecutor#isShutdown()
  [[nodiscard]] bool isShutdown() const override;

  /// Whether the pool has been shut down, but has not terminated yet.
  /// @java ThreadPoolExecutor#isTerminating()
  [[nodiscard]] bool isTerminating() const;

  /// Whether the pool has been shut down, every task has ended and `terminated()` has returned.
  /// @java ThreadPoolExecutor#isTerminated()
  [[nodiscard]] bool isTerminated() const override;

  /// Waits for at most `timeout` until `isTerminated()`, and returns that.
  /// @throws InterruptedException
  /// @java ThreadPoolExecutor#awaitTermination(long,TimeUnit)
  bool awaitTermination(Timeout timeout) override;

  /// Sets what makes the workers' threads from now on.
  /// @throws NullPointerException if it is empty.
  /// @java ThreadPoolExecutor#setThreadFactory(ThreadFactory)
  void setThreadFactory(ThreadFactory threadFactory);

  /// What makes the workers' threads.
  /// @java ThreadPoolExecutor#getThreadFactory()
  [[nodiscard]] ThreadFactory getThreadFactory() const { return threadFactory_.load(); }

  /// Sets what becomes of rejected tasks.
  /// @throws NullPointerException if it is empty.
  /// @java ThreadPoolExecutor#setRejectedExecutionHandler(RejectedExecutionHandler)
  void setRejectedExecutionHandler(RejectedExecutionHandler handler);

  /// What becomes of rejected tasks.
  /// @java ThreadPoolExecutor#getRejectedExecutionHandler()
  [[nodiscard]] RejectedExecutionHandler getRejectedExecutionHandler() const {
    return handler_.load();
  }

  /// Sets the core size. Raising it starts workers for queued tasks; lowering it lets the surplus
  /// leave once idle.
  /// @throws IllegalArgumentException if it is negative or above the maximum size.
  /// @java ThreadPoolExecutor#setCorePoolSize(int)
  void setCorePoolSize(int corePoolSize);

  /// How many workers stay even when idle.
  /// @java ThreadPoolExecutor#getCorePoolSize()
  [[nodiscard]] int getCorePoolSize() const noexcept { return corePoolSize_.load(); }

  /// Starts an idle core worker unless all have been started, and says whether it did.
  /// @java ThreadPoolExecutor#prestartCoreThread()
  bool prestartCoreThread();

  /// Starts the missing core workers, and returns how many.
  /// @java ThreadPoolExecutor#prestartAllCoreThreads()
  int prestartAllCoreThreads();

  /// Whether the keep-alive time applies to core workers too.
  /// @java ThreadPoolExecutor#allowsCoreThreadTimeOut()
  [[nodiscard]] bool allowsCoreThreadTimeOut() const noexcept {
    return allowCoreThreadTimeOut_.load();
  }

  /// Sets whether the keep-alive time applies to core workers too.
  /// @throws IllegalArgumentException if it should, and is zero.
  /// @java ThreadPoolExecutor#allowCoreThreadTimeOut(boolean)
  void allowCoreThreadTimeOut(bool value);

  /// Sets the maximum size. Surplus workers leave as soon as they are idle.
  /// @throws IllegalArgumentException unless it is positive and at least the core size.
  /// @java ThreadPoolExecutor#setMaximumPoolSize(int)
  void setMaximumPoolSize(int maximumPoolSize);

  /// The most workers that there may be.
  /// @java ThreadPoolExecutor#getMaximumPoolSize()
  [[nodiscard]] int getMaximumPoolSize() const noexcept { return maximumPoolSize_.load(); }

  /// Sets how long a surplus worker waits for a task before it leaves.
  /// @throws IllegalArgumentException if it is negative, or zero while core workers may time out.
  /// @java ThreadPoolExecutor#setKeepAliveTime(long,TimeUnit)
  void setKeepAliveTime(Timeout time);

  /// How long a surplus worker waits for a task before it leaves.
  [[nodiscard]] std::chrono::nanoseconds getKeepAliveTime() const noexcept {
    return std::chrono::nanoseconds(keepAliveTime_.load());
  }

  /// The keep-alive time in whole `unit`s.
  /// @java ThreadPoolExecutor#getKeepAliveTime(TimeUnit)
  [[nodiscard]] std::int64_t getKeepAliveTime(TimeUnit unit) const {
    return unit.convert(getKeepAliveTime());
  }

  /// The live queue of waiting tasks, mainly for monitoring.
  /// @java ThreadPoolExecutor#getQueue()
  [[nodiscard]] BlockingQueue<Runnable>& getQueue() const noexcept { return *workQueue_; }

  /// Takes `task` out of the queue, and says whether it was there. For a submitted task, pass
  /// `future.asRunnable()`.
  /// @java ThreadPoolExecutor#remove(Runnable)
  bool remove(const Runnable& task);

  /// Takes cancelled futures out of the queue, where they would stay until a worker reached them.
  /// @java ThreadPoolExecutor#purge()
  /// @pairs remove=removeIf
  /// @omits *: A queue here has no live iterator, so `removeIf` does the walk.
  void purge();

  /// How many workers there are.
  /// @java ThreadPoolExecutor#getPoolSize()
  [[nodiscard]] int getPoolSize() const;

  /// About how many workers are running a task.
  /// @java ThreadPoolExecutor#getActiveCount()
  [[nodiscard]] int getActiveCount() const;

  /// The most workers that there have been at once.
  /// @java ThreadPoolExecutor#getLargestPoolSize()
  [[nodiscard]] int getLargestPoolSize() const;

  /// About how many tasks are completed, running or queued.
  /// @java ThreadPoolExecutor#getTaskCount()
  [[nodiscard]] std::int64_t getTaskCount() const;

  /// How many tasks have returned or thrown. It never decreases.
  /// @java ThreadPoolExecutor#getCompletedTaskCount()
  [[nodiscard]] std::int64_t getCompletedTaskCount() const;

  /// The identity, the run state and the counts.
  /// @java ThreadPoolExecutor#toString()
  [[nodiscard]] virtual std::string toString() const;

 protected:
  /// Called on the worker's thread before each task. If it throws, the task does not run.
  /// @java ThreadPoolExecutor#beforeExecute(Thread,Runnable)
  virtual void beforeExecute(const Thread& thread, const Runnable& task);

  /// Called on the worker's thread after each task, with what it threw or null. A future keeps its
  /// exception to itself: ask `Future<void>::from(task)`.
  /// @java ThreadPoolExecutor#afterExecute(Runnable,Throwable)
  virtual void afterExecute(const Runnable& task, std::exception_ptr thrown);

  /// Called once, when the pool has been shut down and its last worker has left.
  /// @java ThreadPoolExecutor#terminated()
  virtual void terminated();

 private:
  template <class Pool>
  friend class AutoClosing;
  friend class CallerBlocksPolicy;
  friend class ScheduledThreadPoolExecutor;

  class Worker;

  /// @java ThreadPoolExecutor#ONLY_ONE
  static constexpr bool ONLY_ONE = true;

  // Changing `ctl_`.

  /// @java ThreadPoolExecutor#compareAndIncrementWorkerCount(int)
  bool compareAndIncrementWorkerCount(int expect) noexcept {
    return ctl_.compare_exchange_strong(expect, expect + 1);
  }

  /// @java ThreadPoolExecutor#compareAndDecrementWorkerCount(int)
  bool compareAndDecrementWorkerCount(int expect) noexcept {
    return ctl_.compare_exchange_strong(expect, expect - 1);
  }

  /// @java ThreadPoolExecutor#decrementWorkerCount()
  void decrementWorkerCount() noexcept { ctl_.fetch_sub(1); }

  /// Raises the run state to `targetState`, unless it is there or beyond.
  /// @java ThreadPoolExecutor#advanceRunState(int)
  void advanceRunState(int targetState) noexcept;

  // A worker's life: thread_pool_executor.cc.

  /// Starts a worker if the run state and the core or maximum size allow, and says whether it did.
  /// @java ThreadPoolExecutor#addWorker(Runnable,boolean)
  bool addWorker(const Runnable& firstTask, bool core);

  /// Undoes `addWorker`. `worker` is null if it could not even be made.
  /// @java ThreadPoolExecutor#addWorkerFailed(Worker)
  void addWorkerFailed(Worker* worker);

  /// A worker's whole life.
  /// @java ThreadPoolExecutor#runWorker(Worker)
  void runWorker(Worker& worker);

  /// Takes the next task, or returns an empty one when this worker must exit. The worker count has
  /// already been lowered in that case.
  /// @java ThreadPoolExecutor#getTask()
  Runnable getTask();

  /// Strikes a worker off, and replaces it if it failed or is still needed.
  /// @java ThreadPoolExecutor#processWorkerExit(Worker,boolean)
  void processWorkerExit(Worker& worker, bool completedAbruptly);

  /// Makes sure that there is a worker, even if the core size is zero.
  /// @java ThreadPoolExecutor#ensurePrestart()
  void ensurePrestart();

  /// Ends the call that `inside` counts, and gives the task to the handler.
  /// @java ThreadPoolExecutor#reject(Runnable)
  /// @pairs rejectedExecution=handler
  void reject(const Runnable& command, internal::InFlight::Scope& inside);

  // What only the port does in a worker's life: the end of thread_pool_executor.cc.

  /// Lets a worker that has just joined `workers_` run, and makes `close` and the destructor wait
  /// for it. The caller holds `mainLock_`.
  void enlist(Worker& worker);

  /// Undoes `enlist`, or as much of it as was done. Returns the worker's thread, which holds the
  /// worker and so must be dropped, once the caller has released `mainLock_`.
  [[nodiscard]] Thread undoEnlist(Worker& worker) noexcept;

  /// Starts a worker for the tasks that were queued on the strength of one that then did not start.
  /// @deviation Java does not. If a `shutdown` is what stopped that worker, an accepted task never
  /// runs and the pool never terminates.
  void ensureQueueIsServed();

  /// Runs `startWorker`, the step that finds a worker for a task that has just been queued.
  /// @deviation If that fails, Java throws and leaves the task queued, so it may run after all.
  /// Here it is withdrawn, and if it is too late for that the call succeeds.
  template <class Step>
  void withdrawingOnFailure(const Runnable& task, Step startWorker) {
    try {
      startWorker();
    } catch (...) {
      if (remove(task) || internal::isThreadExiting()) throw;
    }
  }

  // Shutting down: thread_pool_shutdown.cc.

  /// Terminates the pool if nothing is left to do. Every step that could make that true calls it.
  /// @java ThreadPoolExecutor#tryTerminate()
  void tryTerminate();

  /// @java ThreadPoolExecutor#interruptWorkers()
  void interruptWorkers();

  /// Wakes workers that are waiting for a task, so that they look at the pool's state again.
  /// @java ThreadPoolExecutor#interruptIdleWorkers(boolean)
  void interruptIdleWorkers(bool onlyOne);

  /// @java ThreadPoolExecutor#interruptIdleWorkers()
  void interruptIdleWorkers() { interruptIdleWorkers(/*onlyOne=*/false); }

  /// Moves the queued tasks to `tasks`, in which the caller has made room beforehand.
  /// @java ThreadPoolExecutor#drainQueue()
  /// @omits taskList: The caller makes the list, while running out of memory is still harmless.
  void drainQueue(std::vector<Runnable>& tasks);

  /// For the scheduled pool, which drops some of its tasks now.
  /// @java ThreadPoolExecutor#onShutdown()
  virtual void onShutdown() {}

  /// @java ThreadPoolExecutor#isStopped()
  [[nodiscard]] bool isStopped() const noexcept;

  // Closing, which Java leaves to the collector: thread_pool_closing.cc.

  /// Begins a call that may go on after its effect can be seen. The destructor waits for its end.
  /// @throws IllegalStateException if the workers are in the parent of this process.
  [[nodiscard]] internal::InFlight::Scope enter() {
    if (isLostInFork()) throwLostInFork();
    return internal::InFlight::Scope(inFlight_);
  }

  /// Whether this process inherited the pool while threads were in it. If none were, it adopts it.
  bool isLostInFork() noexcept;
  [[noreturn]] void throwLostInFork() const;

  /// `close()` up to the point where the pool has terminated.
  void shutDownAndWait();

  /// `close()` for a destructor: failures go to the uncaught-exception handler.
  virtual void closeForDestruction() noexcept;

  /// Says on stderr that a subclass has been destroyed under its workers, if the pool is one.
  void warnIfSubclassOf(const std::type_info& libraryClass) noexcept;

  /// The calling thread's worker, or null.
  [[nodiscard]] Worker* currentWorker() const;

  /// Waits until the pool has terminated, and returns true; or has lost its last worker with tasks
  /// still queued.
  bool awaitTerminationOrNoWorkers();

  /// Gets the queue moving when there are no workers.
  void serveOrphanedQueue();

  /// The run state and the number of workers that have been allowed to start and have not been told
  /// to stop, which for a moment can differ from the size of `workers_`.
  /// @java ThreadPoolExecutor#ctl
  internal::Atomic<int> ctl_{internal::pool_control::RUNNING};

  /// Whether it is empty is asked with `isEmpty`: a delay queue's `poll` gives nothing though it is
  /// not.
  /// @java ThreadPoolExecutor#workQueue
  std::shared_ptr<BlockingQueue<Runnable>> workQueue_;

  /// Guards the next six fields, and keeps two threads from interrupting the workers at once.
  /// @java ThreadPoolExecutor#mainLock
  mutable ReentrantLock mainLock_;
  /// @java ThreadPoolExecutor#workers
  internal::WorkerSet<Worker> workers_;
  /// @java ThreadPoolExecutor#termination
  const Condition termination_ = mainLock_.newCondition();
  /// @java ThreadPoolExecutor#largestPoolSize
  int largestPoolSize_ = 0;
  /// The tasks of the workers that have left. A live worker keeps its own count.
  /// @java ThreadPoolExecutor#completedTaskCount
  std::int64_t completedTaskCount_ = 0;
  /// The pool's class as its workers have known it. A destructor can no longer ask.
  const std::type_info* dynamicType_ = nullptr;

  /// Shared with `close`, which joins them when it has left the pool: one of them may destroy it.
  std::shared_ptr<internal::WorkerThreads> threads_ = std::make_shared<internal::WorkerThreads>();

  // The settings. Each decision reads them afresh, so they need no lock.

  /// @java ThreadPoolExecutor#threadFactory
  internal::Synchronized<ThreadFactory> threadFactory_;
  /// @java ThreadPoolExecutor#handler
  internal::Synchronized<RejectedExecutionHandler> handler_;
  /// @java ThreadPoolExecutor#keepAliveTime
  internal::Atomic<internal::Nanos> keepAliveTime_;
  /// @java ThreadPoolExecutor#allowCoreThreadTimeOut
  internal::Atomic<bool> allowCoreThreadTimeOut_{false};
  /// @java ThreadPoolExecutor#corePoolSize
  internal::Atomic<int> corePoolSize_;
  /// @java ThreadPoolExecutor#maximumPoolSize
  internal::Atomic<int> maximumPoolSize_;

  /// The `forkCount()` of the process that the workers are in.
  internal::NativeAtomic<std::uint32_t> process_{internal::forkCount()};

  [[maybe_unused]] internal::CacheLineGap afterSettings_;

  /// The workers, and the calls that go on after they have queued a task or let the pool terminate.
  /// The destructor waits for them all.
  internal::InFlight inFlight_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
