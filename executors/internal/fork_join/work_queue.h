#pragma once

#include <cstdint>
#include <memory>

#include "juc/executors/fork_join_task_base.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/control.h"
#include "juc/executors/internal/fork_join/table.h"
#include "juc/executors/managed_blocker.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/synchronized.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::fork_join {

using Tasks = Table<TaskBlock>;

/// Whether `task` is the CountedCompleter `root`, or has it among its completers. It may be null.
bool leadsTo(const TaskPtr<>& task, const ForkJoinTaskBase& root) noexcept;

/// A double-ended queue in a ring. Its owner works at the top, and thieves take from the base.
///
///                base              top
///                 v                 v
///     [   ][   ][ a ][ b ][ c ][ d ][   ][   ]
///       thieves <-+              +-> the owner
///
/// Whoever clears a slot has its task, and then moves `base` or `top`. That one atomic step settles
/// the only race, which is for the last task. A *shared* queue has no owner. Threads outside the
/// pool push to it, and `source` is the lock that they take turns by.
///
/// A slot is one of its task's holders. A queue is freed only with its pool: when a worker leaves,
/// a later one gets its queue. So any thread of the pool may read any queue at any time.
/// @java ForkJoinPool.WorkQueue
/// @pairs top=setTop base=setBaseOpaque
/// @omits VarHandle: The accesses that the fence orders are atomic here, and ordered already.
/// @pairs a=tasks cap=length owner=isShared
class WorkQueue {
 public:
  /// @java ForkJoinPool#INITIAL_QUEUE_CAPACITY
  static constexpr Index INITIAL_QUEUE_CAPACITY = 1 << 8;

  /// @java ForkJoinPool.WorkQueue#WorkQueue(int)
  /// @java ForkJoinPool.WorkQueue#WorkQueue(ForkJoinWorkerThread,boolean)
  /// @deviation A worker's queue gets its owner in `registerWorker`, since it may have had another.
  explicit WorkQueue(bool shared, int id = 0)
      : isShared(shared), phase(-1), config(id), array(new Tasks(INITIAL_QUEUE_CAPACITY)) {}
  WorkQueue(const WorkQueue&) = delete;
  WorkQueue& operator=(const WorkQueue&) = delete;
  ~WorkQueue();

  /// The result is only an address, until `casSlotToNull` has succeeded with it. A thief must be in
  /// a Section from here to there.
  /// @java ForkJoinPool.WorkQueue#getSlot(ForkJoinTask[],int)
  /// @pairs QA=load
  /// @pairs getAcquire=load
  static TaskBlock* getSlot(Tasks& tasks, Index index) noexcept { return tasks[index].load(); }

  /// @java ForkJoinPool.WorkQueue#getAndClearSlot(ForkJoinTask[],int)
  static TaskBlock* getAndClearSlot(Tasks& tasks, Index index) noexcept {
    return tasks[index].exchange(nullptr);
  }

  /// @java ForkJoinPool.WorkQueue#setSlotVolatile(ForkJoinTask[],int,ForkJoinTask)
  /// @pairs setVolatile=store
  [[gnu::always_inline]] static void setSlotVolatile(Tasks& tasks, Index index,
                                                     TaskBlock* task) noexcept {
    tasks[index].store(task);
  }

  /// @java ForkJoinPool.WorkQueue#casSlotToNull(ForkJoinTask[],int,ForkJoinTask)
  [[gnu::always_inline]] static bool casSlotToNull(Tasks& tasks, Index index,
                                                   TaskBlock* task) noexcept {
    return tasks[index].compare_exchange_strong(task, nullptr);
  }

  /// Takes over the hold of the slot at `index`, which the caller has cleared.
  TaskPtr<> own(TaskBlock* task, Index index) const noexcept {
    exposeIfSeen(*task, index);
    return Access::adopt(task);
  }

  /// `getSlot` for a caller that must look at the task before it decides to take it. Null if that
  /// has gone. `index` is what `base` was, or else the top one in the caller's own queue.
  TaskPtr<> share(Tasks& tasks, Index index, bool atBase) const noexcept;

  /// @java ForkJoinPool.WorkQueue#tryLock()
  bool tryLock() noexcept {
    int free = 0;
    return source.compare_exchange_strong(free, 1);
  }

  /// Relaxed: the slots order everything, and this only says where to look.
  /// @java ForkJoinPool.WorkQueue#setBaseOpaque(int)
  /// @pairs setOpaque=store
  void setBaseOpaque(Index index) noexcept { base.store(index, std::memory_order_relaxed); }

  /// @java ForkJoinPool.WorkQueue#getPoolIndex()
  [[nodiscard]] int getPoolIndex() const noexcept { return (config.load() & SMASK) >> 1; }

  /// @java ForkJoinPool.WorkQueue#queueSize()
  [[nodiscard]] int queueSize() const noexcept {
    const int size = distance(base.load(), top.load());
    return size < 0 ? 0 : size;
  }

  /// A shared queue that is locked counts as having a task.
  /// @java ForkJoinPool.WorkQueue#isEmpty()
  [[nodiscard]] bool isEmpty() const noexcept {
    return !((source.load() != 0 && isShared) || distance(base.load(), top.load()) > 0);
  }

  /// For the owner.
  /// @java ForkJoinPool.WorkQueue#push(ForkJoinTask,ForkJoinPool)
  /// @omits a: The array is never null or empty.
  [[gnu::always_inline]] inline void push(TaskPtr<> task, Pool& pool);

  /// For the holder of a shared queue's lock, which this releases. Returns whether to signal.
  /// @java ForkJoinPool.WorkQueue#lockedPush(ForkJoinTask)
  /// @omits *: The array is never null or empty, and the last line returns the condition itself.
  bool lockedPush(TaskPtr<> task);

  /// Takes the newest task.
  /// @java ForkJoinPool.WorkQueue#pop()
  /// @omits t: `own` makes a pointer of it.
  TaskPtr<> pop() noexcept;

  // In the next three, the caller has a hold of its own on `task`.

  /// Pops `task`, if it is the newest.
  /// @java ForkJoinPool.WorkQueue#tryUnpush(ForkJoinTask)
  [[gnu::always_inline]] inline bool tryUnpush(ForkJoinTaskBase& task) noexcept;

  /// The same for a shared queue.
  /// @java ForkJoinPool.WorkQueue#externalTryUnpush(ForkJoinTask)
  /// @omits *: The loop pauses between its rounds.
  /// @pairs yield=pause
  bool externalTryUnpush(ForkJoinTaskBase& task) noexcept;

  /// Takes `task` from wherever it is, and closes the gap.
  /// @java ForkJoinPool.WorkQueue#tryRemove(ForkJoinTask,boolean)
  bool tryRemove(ForkJoinTaskBase& task, bool owned) noexcept;

  /// Steals the oldest task, unless another thread gets in the way.
  /// @java ForkJoinPool.WorkQueue#tryPoll()
  TaskPtr<> tryPoll() noexcept;

  /// The owner's next task: the newest, or the oldest if `settings` has FIFO.
  /// @java ForkJoinPool.WorkQueue#nextLocalTask(int)
  /// @omits a: The array is never null or empty.
  TaskPtr<> nextLocalTask(int settings) noexcept;

  /// @java ForkJoinPool.WorkQueue#nextLocalTask()
  TaskPtr<> nextLocalTask() noexcept { return nextLocalTask(config.load()); }

  /// @java ForkJoinPool.WorkQueue#peek()
  TaskPtr<> peek() noexcept;

  /// Runs a stolen task, then all that it has left here, and then more from `victim`.
  /// @java ForkJoinPool.WorkQueue#topLevelExec(ForkJoinTask,WorkQueue)
  /// @omits INNOCUOUS: There is no SecurityManager.
  void topLevelExec(TaskPtr<> task, WorkQueue& victim);

  /// Pops and runs the descendants of `root`, up to `limit` unless that is zero. Returns its
  /// status.
  /// @java ForkJoinPool.WorkQueue#helpComplete(ForkJoinTask,boolean,int)
  /// @omits *: `share` reads the slot, and `leadsTo` follows the completers.
  /// @pairs yield=pause completer=leadsTo
  /// @deviation It stops at another root's task. JDK 17 spins until a thief has taken that.
  int helpComplete(ForkJoinTaskBase& root, bool owned, int limit);

  /// Runs the oldest tasks for as long as they are stages, and `blocker` must wait.
  /// @java ForkJoinPool.WorkQueue#helpAsyncBlocker(ManagedBlocker)
  void helpAsyncBlocker(ManagedBlocker& blocker);

  /// @java ForkJoinPool.WorkQueue#isApparentlyUnblocked()
  [[nodiscard]] bool isApparentlyUnblocked() const;

  /// Wakes the owner, whom the caller has popped from the stack of idle workers.
  void release(int newPhase) noexcept;

  const bool isShared;
  /// The index and a version, with UNSIGNALLED while the owner is idle.
  /// @java ForkJoinPool.WorkQueue#phase
  Atomic<int> phase;
  /// What SP was before the owner went idle.
  /// @java ForkJoinPool.WorkQueue#stackPred
  Atomic<int> stackPred{0};
  /// The index in the registry, and flags.
  /// @java ForkJoinPool.WorkQueue#config
  Atomic<int> config;
  /// The oldest task. It lags while a thief has cleared that slot and not moved this yet.
  /// @java ForkJoinPool.WorkQueue#base
  Atomic<Index> base{0};
  /// @java ForkJoinPool.WorkQueue#array
  Atomic<Tasks*> array;
  /// @java ForkJoinPool.WorkQueue#owner
  Synchronized<Thread> owner;

  /// The pool's lists of all its queues, and of those that await a worker.
  std::unique_ptr<WorkQueue> older;
  WorkQueue* nextSpare = nullptr;

  // The owner writes these often, and a thief's scan does not read them.
  [[maybe_unused]] CacheLineGap beforeTop{};
  /// Where the next task goes.
  /// @java ForkJoinPool.WorkQueue#top
  Atomic<Index> top{0};
  /// The queue that the owner's task was stolen from, or zero between tasks; or a shared one's
  /// lock.
  /// @java ForkJoinPool.WorkQueue#source
  Atomic<int> source{0};
  /// @java ForkJoinPool.WorkQueue#nsteals
  Atomic<std::int64_t> nsteals{0};
  /// For the owner's rounds that find another thread half-way through a step.
  Backoff retries;
  [[maybe_unused]] CacheLineGap afterTop{};

 private:
  /// Relaxed, like `setBaseOpaque`.
  void setTop(Index index) noexcept { top.store(index, std::memory_order_relaxed); }

  /// A thief reads `base` before it reads the slot. So if one has seen the task, this sees that
  /// base.
  [[gnu::always_inline]] void exposeIfSeen(TaskBlock& task, Index index) const noexcept {
    if (isShared || distance(base.load(), index) <= 0) task.expose();
  }

  /// A ring twice the size, for a push that will fill this one, and must give it to `growArray`.
  /// @throws RejectedExecutionException
  /// @deviation Java makes it after the push, and if that fails a thief may still run the task.
  Tasks* makeLargerArray();

  /// @java ForkJoinPool.WorkQueue#growArray()
  /// @pairs k=left s=index oldCap=length
  /// @omits newCap, top, owner, source, RejectedExecutionException: `makeLargerArray` does that.
  void growArray(Tasks* newArray) noexcept;
};

}  // namespace juc::internal::fork_join

#include "juc/internal/support/restore_macros.inc"
