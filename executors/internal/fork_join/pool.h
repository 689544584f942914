#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/executors/fork_join_task_base.h"
#include "juc/executors/fork_join_worker_thread.h"
#include "juc/executors/internal/fork_join/control.h"
#include "juc/executors/internal/fork_join/table.h"
#include "juc/executors/internal/fork_join/work_queue.h"
#include "juc/executors/internal/worker_threads.h"
#include "juc/executors/managed_blocker.h"
#include "juc/functional_interface.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::fork_join {

using Queues = Table<WorkQueue>;

/// The arguments of ForkJoinPool's longest constructor.
struct Settings {
  int parallelism;
  ForkJoinWorkerThreadFactory factory;
  Thread::UncaughtExceptionHandler handler;
  bool asyncMode;
  int corePoolSize;
  int maximumPoolSize;
  int minimumRunnable;
  FunctionalInterface<bool(ForkJoinPool&)> saturate;
  Nanos keepAlive;
  bool isCommon = false;
};

/// The fields and the private methods of a ForkJoinPool. Its workers and the calls that are under
/// way share it, so they can go on when another thread has destroyed the ForkJoinPool.
///
///     queues:  [0]        [1]        [2]        [3]
///              shared     worker's   shared     worker's
///                ^          ^  |
///     submit ----+   fork --+  +--> pop, and once it is empty, steal from any other
///
/// There is no queue that all threads use, and no lock on the way of a task. Threads meet only at a
/// queue's base, and at `ctl` (control.h) when a worker goes idle or is woken.
///
/// A worker that joins a stolen task finds the thief by its queue's `source`, and steals back from
/// it. If there is nothing to steal it *compensates*: it wakes or starts another worker, and then
/// parks.
/// @java ForkJoinPool
/// @pairs base=setBaseOpaque top=isLagging
/// @omits VarHandle: The accesses that the fence orders are atomic here, and ordered already.
/// @pairs qs=registry n=length a=tasks cap=length RC_SHIFT=releasedOf TC_SHIFT=totalOf
/// @pairs ForkJoinWorkerThread=currentWorker currentThread=currentWorker
class Pool {
 public:
  /// @java ForkJoinPool#ForkJoinPool(int,ForkJoinWorkerThreadFactory,UncaughtExceptionHandler,boolean,int,int,int,Predicate,long,TimeUnit)
  /// @pairs numberOfLeadingZeros=bit_ceil min=clamp max=clamp
  /// @omits IllegalArgumentException, factory: ForkJoinPool has checked the arguments.
  /// @omits registrationLock: It is a member, and so is made already.
  Pool(ForkJoinPool& owner, Settings settings);
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool();

  /// @java ForkJoinPool#common
  static Pool& common();
  static Pool* commonIfStarted() noexcept;

  [[nodiscard]] int parallelism() const noexcept { return mode.load() & SMASK; }
  /// How many workers there are, with those that are about to start.
  [[nodiscard]] int size() const noexcept { return corePoolSize_ + totalOf(ctl.load()); }

  [[nodiscard]] bool isAborted() const noexcept { return (mode.load() & ABORTED) != 0; }

  /// Calls `visit` with each queue.
  template <class Visit>
  void forEachQueue(Visit visit) const {
    Queues& registry = *queues.load();
    for (Index index = 0; index < registry.length; ++index) {
      if (WorkQueue* queue = registry[index].load()) visit(*queue);
    }
  }

  // Workers: workers.cc.

  /// @java ForkJoinPool#nextWorkerThreadName()
  /// @omits prefix: The common pool has a prefix too.
  /// @pairs getAndAddThreadIds=threadIds_
  std::string nextWorkerThreadName();

  /// Gives the calling worker a queue, at an odd index that is free.
  /// @java ForkJoinPool#registerWorker(WorkQueue)
  /// @omits w, an: The queue is made here, with its array, and a Table masks an index itself.
  void registerWorker(Worker& worker) noexcept;

  /// Uncounts a worker that has ended. `queue` is null if it never started.
  /// @java ForkJoinPool#deregisterWorker(ForkJoinWorkerThread,Throwable)
  /// @pairs qs=queues w=queue
  /// @omits w: The caller passes the queue, and not the thread.
  /// @deviation JDK 17 goes on counting a worker that its factory could not make.
  /// @omits ex: The caller's exception passes by itself.
  void deregisterWorker(WorkQueue* queue) noexcept;

  /// Keeps the queue of a worker that has ended, for a later one.
  void recycle(WorkQueue& queue) noexcept;

  /// Wakes an idle worker, or starts one if there are too few. Returns what starting one has
  /// thrown.
  /// @java ForkJoinPool#signalWork()
  /// @pairs v=idle
  /// @omits qs: The registry is never null, and a Table masks an index itself.
  /// @pairs unpark=release phase=release
  /// @deviation Java throws that from `fork`, whose caller would then unwind under a queued task.
  /// The workers that there are run the task, so only `externalPush` needs to know.
  std::exception_ptr signalWork();

  /// @java ForkJoinPool#runWorker(WorkQueue)
  /// @omits r: The three shifts are in `xorshift`.
  void runWorker(WorkQueue& own);

  // Waiting for a task, or for all of them: helping.cc.

  /// Runs tasks that descend from `task`, until that is done or this worker must block. Returns its
  /// status; or UNCOMPENSATE or zero, as `tryCompensate` does.
  /// @java ForkJoinPool#helpJoin(ForkJoinTask,WorkQueue,boolean)
  /// @omits *: The task and the queue are references, and a plain `break` leads to the same look at
  /// the status.
  /// @pairs s=status c=control
  int helpJoin(ForkJoinTaskBase& task, WorkQueue& own, bool canHelp);

  /// The same for a CountedCompleter, whose descendants say so themselves. It does not compensate.
  /// @java ForkJoinPool#helpComplete(ForkJoinTask,WorkQueue,boolean)
  /// @omits *: The task and the queue are references, `leadsTo` follows the completers, and a plain
  /// `break` leads to the same look at the status.
  /// @pairs s=status c=control
  /// @pairs getSlot=share completer=leadsTo
  int helpComplete(ForkJoinTaskBase& task, WorkQueue& own, bool owned);

  /// @java ForkJoinPool#uncompensate()
  void uncompensate() noexcept { getAndAddCtl(RC_UNIT); }

  /// @java ForkJoinPool#compensatedBlock(ManagedBlocker)
  /// @omits blocker: It is a reference here, and cannot be null.
  void compensatedBlock(ManagedBlocker& blocker);

  /// @java ForkJoinPool#unmanagedBlock(ManagedBlocker)
  /// @omits blocker: It is a reference here, and cannot be null.
  static void unmanagedBlock(ManagedBlocker& blocker);

  /// Steals from any queue, or from any shared one.
  /// @java ForkJoinPool#pollScan(boolean)
  /// @pairs t=task
  /// @omits t: `own` makes a pointer of it.
  TaskPtr<> pollScan(bool submissionsOnly) noexcept;

  /// @java ForkJoinPool#nextTaskFor(WorkQueue)
  TaskPtr<> nextTaskFor(WorkQueue& own) noexcept;

  /// Runs tasks until no worker has one. Returns 1 then, 0 after a timeout, and -1 after an
  /// interrupt.
  /// @java ForkJoinPool#helpQuiescePool(WorkQueue,long,boolean)
  /// @omits 0, wsrc: The queue is a reference, and its source is simply written again.
  /// @pairs 10=FIRST_PARK_TIME 1=FIRST_PARK_TIME
  /// @omits parkTime: `longerParkTime` doubles it.
  /// @pairs startTime=deadline
  int helpQuiescePool(WorkQueue& own, Nanos nanos, bool interruptible);

  /// The same for a thread that is no worker.
  /// @java ForkJoinPool#externalHelpQuiescePool(long,boolean)
  /// @pairs 10=FIRST_PARK_TIME 1=FIRST_PARK_TIME
  /// @omits parkTime: `longerParkTime` doubles it.
  /// @pairs startTime=deadline
  int externalHelpQuiescePool(Nanos nanos, bool interruptible);

  /// @java ForkJoinPool#getSurplusQueuedTaskCount()
  static int getSurplusQueuedTaskCount() noexcept;

  // Submissions: submissions.cc.

  /// @java ForkJoinPool#externalSubmit(ForkJoinTask)
  /// @omits task: The caller keeps a pointer if it needs one.
  void externalSubmit(TaskPtr<> task);

  /// @java ForkJoinPool#externalPush(ForkJoinTask)
  /// @deviation If there is no worker and none can be started, the task is withdrawn before this
  /// throws. One that another thread has submitted meanwhile waits for the next submission, or for
  /// `close`.
  void externalPush(TaskPtr<> task);

  /// The shared queue that the calling thread would use, or null.
  /// @java ForkJoinPool#externalQueue()
  WorkQueue* externalQueue() const noexcept;

  /// @java ForkJoinPool#commonQueue()
  /// @omits *: It is the common pool's `externalQueue`.
  static WorkQueue* commonQueue() noexcept;

  // Termination: termination.cc.

  /// Whether no worker is active and every queue is empty.
  /// @java ForkJoinPool#canStop()
  /// @omits outer: `busy` ends both loops.
  /// @deviation JDK 17 looks only at the workers' queues, so a shutdown can cancel a submission.
  [[nodiscard]] bool canStop() const noexcept;

  /// Takes the run state as far as it can go. Returns whether that is STOP.
  /// @param now Stop even if there are tasks.
  /// @param enable Shut down, if that has not been done.
  /// @java ForkJoinPool#tryTerminate(boolean,boolean)
  /// @omits changed: See the deviation in the body.
  /// @omits termination: The condition is made with the pool.
  /// @pairs getAndBitwiseOrMode=mode
  bool tryTerminate(bool now, bool enable);

  /// Shuts down, and waits until every worker's thread has ended.
  void close();

  /// Whether this process has inherited the pool through `fork`, and so has lost its workers.
  [[nodiscard]] bool isLostInFork() noexcept;

  /// For the factory and `saturate`. It outlives the last worker.
  ForkJoinPool& outer;
  const bool isCommon;
  /// @java ForkJoinPool#factory
  const ForkJoinWorkerThreadFactory factory;
  /// @java ForkJoinPool#ueh
  const Thread::UncaughtExceptionHandler ueh;
  /// The parallelism, FIFO, and the run state.
  /// @java ForkJoinPool#mode
  Atomic<int> mode{0};
  /// Written under the lock, and read without it.
  /// @java ForkJoinPool#queues
  Atomic<Queues*> queues{nullptr};
  /// What the workers that have left had stolen.
  /// @java ForkJoinPool#stealCount
  Atomic<std::int64_t> stealCount{0};
  /// @java ForkJoinPool#registrationLock
  ReentrantLock registrationLock;
  /// Also signalled when the last worker leaves, for `close`.
  /// @java ForkJoinPool#termination
  Condition termination = registrationLock.newCondition();

  [[maybe_unused]] CacheLineGap beforeCtl{};
  /// @java ForkJoinPool#ctl
  Atomic<Ctl> ctl{0};
  [[maybe_unused]] CacheLineGap afterCtl{};

 private:
  /// A worker that wakes this much before its time counts as having timed out.
  /// @java ForkJoinPool#TIMEOUT_SLOP
  static constexpr Nanos TIMEOUT_SLOP = 20'000'000;

  /// @java ForkJoinPool#compareAndSetCtl(long,long)
  bool compareAndSetCtl(Ctl expected, Ctl update) noexcept {
    return ctl.compare_exchange_strong(expected, update);
  }

  /// If it fails, `expected` becomes what `ctl` was.
  /// @java ForkJoinPool#compareAndExchangeCtl(long,long)
  /// @pairs compareAndExchange=compare_exchange_strong
  bool compareAndExchangeCtl(Ctl& expected, Ctl update) noexcept {
    return ctl.compare_exchange_strong(expected, update);
  }

  /// @java ForkJoinPool#getAndAddCtl(long)
  Ctl getAndAddCtl(Ctl amount) noexcept { return ctl.fetch_add(amount); }

  /// Starts a worker that has been counted already. If that fails, it is uncounted.
  /// @java ForkJoinPool#createWorker()
  /// @omits wt: It is declared where it gets its value.
  /// @pairs newThread=factory
  /// @omits ex: The exception passes by itself.
  bool createWorker();

  /// Starts the thread of what the factory has made.
  void start(const std::shared_ptr<ForkJoinWorkerThread>& worker);

  /// One that `recycle` has kept, or null.
  WorkQueue* takeSpareQueue() noexcept;

  /// A queue that lives as long as the pool. The caller holds the lock.
  WorkQueue& keep(std::unique_ptr<WorkQueue> queue) noexcept;

  /// Steals a task from one of the queues, in an order that `random` decides, and runs it. Returns
  /// its source; or `previousSource` if it is worth looking again at once; or else -1.
  /// @java ForkJoinPool#scan(WorkQueue,int,int)
  /// @pairs prevSrc=previousSource
  /// @omits prevSrc: The store to `source` has a line of its own, before the test.
  int scan(WorkQueue& own, int previousSource, std::uint32_t random);

  /// Goes on the stack of idle workers, and parks. Returns 0 once woken, or -1 if the worker must
  /// end.
  /// @java ForkJoinPool#awaitWork(WorkQueue)
  /// @pairs top=isEmpty base=isEmpty source=isEmpty array=isEmpty
  /// @omits w, 1, 1L: The queue is a reference, and a deadline is never zero.
  /// @omits setCurrentBlocker: `park` is given the blocker.
  /// @pairs currentTimeMillis=deadline parkUntil=parkNanos onSpinWait=pause
  int awaitWork(WorkQueue& own);

  /// Whether `scan` would find anything.
  [[nodiscard]] bool hasTasks() const noexcept;

  /// Makes up for a worker that is about to block. Returns UNCOMPENSATE if it has, zero if the
  /// caller is to block without that, and -1 if `ctl` is no longer `control`.
  /// @throws RejectedExecutionException if the pool may have no more threads.
  /// @java ForkJoinPool#tryCompensate(long)
  /// @pairs v=idle
  /// @omits md, qs: It reads the fields where it needs them, and the registry is never null.
  /// @pairs unpark=release phase=release createWorker=createSpare
  int tryCompensate(Ctl control);

  /// `createWorker` for a spare, which has been counted in TC alone.
  bool createSpare();

  /// A shared queue, locked; or null after a shutdown.
  /// @java ForkJoinPool#submissionQueue()
  /// @pairs q=queue
  /// @omits registrationLock: The lock is never null.
  WorkQueue* submissionQueue();

  /// Waits for the pushes that began before the shutdown.
  void awaitSubmitters() const noexcept;

  /// For `close`: runs the queued tasks on the calling thread, since no worker could be started.
  void serveOrphanedQueues();

  /// @java ForkJoinPool#keepAlive
  const Nanos keepAlive_;
  /// The fewest active workers in the lower half, and the most workers in the upper, as RC and TC
  /// count them.
  /// @java ForkJoinPool#bounds
  int bounds_ = 0;
  /// What TC is less than the number of workers.
  /// @deviation JDK 17 adds the parallelism instead, so with a larger core size it terminates too
  /// soon.
  int corePoolSize_ = 0;
  /// @java ForkJoinPool#saturate
  const FunctionalInterface<bool(ForkJoinPool&)> saturate_;
  /// @java ForkJoinPool#workerNamePrefix
  std::string workerNamePrefix_;
  /// @java ForkJoinPool#scanRover
  Atomic<std::uint32_t> scanRover_{0};
  /// @java ForkJoinPool#threadIds
  Atomic<int> threadIds_{0};
  /// The `forkCount` of the process that the workers are in.
  Atomic<std::uint32_t> process_;

  // Guarded by `registrationLock`.
  std::unique_ptr<WorkQueue> newestQueue_;
  /// By index, the last phase of a worker that has left.
  std::vector<int> versions_;

  /// Guards the next two, which Java has no need of.
  Mutex reservesMutex_;
  WorkQueue* spareQueues_ = nullptr;
  WorkerThreads threads_;
};

}  // namespace juc::internal::fork_join

#include "juc/internal/support/restore_macros.inc"
