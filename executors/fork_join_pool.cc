#include "juc/executors/fork_join_pool.h"

#include <algorithm>
#include <mutex>
#include <ranges>

#include "juc/exceptions.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/adapters.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/executors/internal/fork_join/task_future.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/processors.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/uncaught.h"

namespace juc {

using internal::Nanos;
using internal::fork_join::Access;
using internal::fork_join::AdaptedCallable;
using internal::fork_join::AdaptedInterruptibleCallable;
using internal::fork_join::currentWorker;
using internal::fork_join::FIFO;
using internal::fork_join::Index;
using internal::fork_join::InvokeAnyRoot;
using internal::fork_join::InvokeAnyTask;
using internal::fork_join::MAX_CAP;
using internal::fork_join::Pool;
using internal::fork_join::Queues;
using internal::fork_join::releasedOf;
using internal::fork_join::RunnableExecuteAction;
using internal::fork_join::Settings;
using internal::fork_join::SMASK;
using internal::fork_join::TaskFuture;
using internal::fork_join::Worker;
using internal::fork_join::WorkQueue;

namespace {

Settings checked(Settings settings) {
  const std::string parallelism = std::to_string(settings.parallelism);
  if (settings.parallelism <= 0 || settings.parallelism > MAX_CAP) {
    throw IllegalArgumentException("parallelism must be from 1 to 32767, but is " + parallelism);
  }
  if (settings.parallelism > settings.maximumPoolSize) {
    throw IllegalArgumentException("maximumPoolSize is " +
                                   std::to_string(settings.maximumPoolSize) +
                                   ", which is less than the parallelism of " + parallelism);
  }
  if (settings.keepAlive <= 0) {
    throw IllegalArgumentException("keepAliveTime must be positive, but is " +
                                   std::to_string(settings.keepAlive) + " ns");
  }
  if (!settings.factory) throw NullPointerException("the factory is empty");
  return settings;
}

template <class T>
std::shared_ptr<RunnableFuture> futureOf(const TaskPtr<T>& task) {
  return internal::makeShared<TaskFuture<internal::fork_join::ResultTask<Any>>>(task);
}

void requireTasks(const std::vector<Callable>& tasks) {
  for (const Callable& task : tasks) internal::requireTask(task);
}

}  // namespace

ForkJoinWorkerThreadFactory ForkJoinPool::defaultForkJoinWorkerThreadFactory() {
  return [](ForkJoinPool& pool) { return std::make_shared<ForkJoinWorkerThread>(pool); };
}

ForkJoinPool::ForkJoinPool() : ForkJoinPool(std::min(MAX_CAP, internal::availableProcessors())) {}

ForkJoinPool::ForkJoinPool(int parallelism, ForkJoinWorkerThreadFactory factory,
                           Thread::UncaughtExceptionHandler handler, bool asyncMode,
                           int corePoolSize, int maximumPoolSize, int minimumRunnable,
                           Saturate saturate, Timeout keepAliveTime)
    : ForkJoinPool(checked({parallelism, std::move(factory), std::move(handler), asyncMode,
                            corePoolSize, maximumPoolSize, minimumRunnable, std::move(saturate),
                            keepAliveTime.toNanos()})) {}

ForkJoinPool::ForkJoinPool(Settings&& settings)
    : pool_(std::make_shared<Pool>(*this, std::move(settings))) {}

ForkJoinPool::~ForkJoinPool() {
  if (pool_->isLostInFork()) {
    std::construct_at(&pool_);  // Threads that are gone may have been half-way through it.
    return;
  }
  do {
    internal::reportingFailure([this] { pool_->close(); });
  } while (!ForkJoinPool::isTerminated());
  refuseStages();
}

std::shared_ptr<Pool> ForkJoinPool::enter() const {
  if (pool_->isLostInFork()) {
    throw IllegalStateException(internal::describeObject(this) +
                                " was inherited through fork(), and its workers exist only in the "
                                "parent process. Make a new pool in the child.");
  }
  return pool_;
}

void ForkJoinPool::externalSubmit(TaskPtr<> task) {
  const Worker* worker = currentWorker();
  // A worker has a share already.
  if (worker != nullptr && worker->pool == pool_)
    return worker->pool->externalSubmit(std::move(task));
  enter()->externalSubmit(std::move(task));
}

void ForkJoinPool::submitAndJoin(const TaskPtr<>& task) {
  const std::shared_ptr<Pool> pool = enter();
  pool->externalSubmit(task);
  Access::joinForPoolInvoke(*task, *pool);
}

void ForkJoinPool::execute(Runnable command) {
  externalSubmit(makeTask<RunnableExecuteAction>(std::move(command)));
}

std::shared_ptr<RunnableFuture> ForkJoinPool::newTaskFor(Callable callable) {
  return futureOf(makeTask<AdaptedCallable>(std::move(callable)));
}

std::shared_ptr<RunnableFuture> ForkJoinPool::doSubmit(Callable task) {
  TaskPtr<AdaptedCallable> adapted = makeTask<AdaptedCallable>(std::move(task));
  std::shared_ptr<RunnableFuture> future = futureOf(adapted);
  externalSubmit(std::move(adapted));
  return future;
}

ForkJoinPool::Futures ForkJoinPool::doInvokeAll(std::vector<Callable> tasks,
                                                std::optional<Timeout> timeout) {
  requireTasks(tasks);
  const std::shared_ptr<Pool> pool = enter();
  Futures futures;
  std::vector<TaskPtr<AdaptedCallable>> submitted;
  try {
    for (Callable& callable : tasks) {
      const TaskPtr<AdaptedCallable> task =
          makeTask<AdaptedInterruptibleCallable>(std::move(callable));
      submitted.push_back(task);
      futures.push_back(futureOf(task));
      pool->externalSubmit(task);
    }
    const Nanos deadline =
        timeout ? internal::deadlineAfter(timeout->toNanos()) : internal::FOREVER;
    for (const TaskPtr<AdaptedCallable>& task : std::views::reverse(submitted)) {
      if (!timeout) {
        Access::awaitPoolInvoke(*task, *pool);
      } else if (!task->isDone()) {
        Access::awaitPoolInvoke(*task, *pool, internal::timeUntil(deadline));
        if (!task->isDone()) Access::cancelIgnoringExceptions(*task);
      }
    }
    return futures;
  } catch (...) {
    for (const TaskPtr<AdaptedCallable>& task : submitted) Access::cancelIgnoringExceptions(*task);
    throw;
  }
}

std::shared_ptr<RunnableFuture> ForkJoinPool::doInvokeAny(std::vector<Callable> tasks,
                                                          std::optional<Timeout> timeout) {
  if (tasks.empty()) throw IllegalArgumentException("invokeAny needs at least one task");
  requireTasks(tasks);
  const std::shared_ptr<Pool> pool = enter();
  const auto root = makeTask<InvokeAnyRoot>(tasks.size(), *pool);
  std::vector<TaskPtr<>> submitted;
  const internal::Finally cancelRest([&] {
    for (const TaskPtr<>& task : submitted) Access::cancelIgnoringExceptions(*task);
  });
  for (Callable& callable : tasks) {
    const TaskPtr<> task = makeTask<InvokeAnyTask>(root, std::move(callable));
    submitted.push_back(task);
    pool->externalSubmit(task);
    if (root->isDone()) break;
  }
  Access::getForPoolInvoke(*root, pool.get(), timeout.has_value(),
                           timeout ? timeout->toNanos() : 0);
  return futureOf(root);
}

void ForkJoinPool::managedBlock(ManagedBlocker& blocker) {
  if (const Worker* worker = currentWorker()) {
    worker->pool->compensatedBlock(blocker);
  } else {
    Pool::unmanagedBlock(blocker);
  }
}

void ForkJoinPool::shutdown() {
  if (!pool_->isCommon) enter()->tryTerminate(/*now=*/false, /*enable=*/true);
}

std::vector<Runnable> ForkJoinPool::shutdownNow() {
  if (!pool_->isCommon) enter()->tryTerminate(/*now=*/true, /*enable=*/true);
  return {};
}

void ForkJoinPool::close() {
  if (!pool_->isCommon && !pool_->isLostInFork()) enter()->close();
}

bool ForkJoinPool::isShutdown() const {
  return (pool_->mode.load() & internal::fork_join::SHUTDOWN) != 0;
}

bool ForkJoinPool::isTerminating() const {
  return (pool_->mode.load() & (internal::fork_join::STOP | internal::fork_join::TERMINATED)) ==
         internal::fork_join::STOP;
}

bool ForkJoinPool::isTerminated() const {
  return (pool_->mode.load() & internal::fork_join::TERMINATED) != 0;
}

bool ForkJoinPool::awaitTermination(Timeout timeout) {
  const std::shared_ptr<Pool> pool = enter();
  std::chrono::nanoseconds nanos(timeout.toNanos());
  bool terminated = (pool->mode.load() & internal::fork_join::TERMINATED) != 0;
  if (pool->isCommon) {
    const Worker* worker = currentWorker();
    const int outcome =
        worker != nullptr && worker->pool == pool
            ? pool->helpQuiescePool(*worker->workQueue, nanos.count(), /*interruptible=*/true)
            : pool->externalHelpQuiescePool(nanos.count(), /*interruptible=*/true);
    if (outcome < 0) throw InterruptedException();
  } else if (!terminated) {
    const std::lock_guard guard(pool->registrationLock);
    while ((pool->mode.load() & internal::fork_join::TERMINATED) == 0 && nanos.count() > 0)
      nanos = pool->termination.awaitNanos(nanos);
    terminated = (pool->mode.load() & internal::fork_join::TERMINATED) != 0;
  }
  return terminated;
}

bool ForkJoinPool::awaitQuiescence(Timeout timeout) {
  const Nanos nanos = timeout.toNanos();
  const std::shared_ptr<Pool> pool = enter();
  const Worker* worker = currentWorker();
  const int outcome =
      worker != nullptr && worker->pool == pool
          ? pool->helpQuiescePool(*worker->workQueue, nanos, /*interruptible=*/false)
          : pool->externalHelpQuiescePool(nanos, /*interruptible=*/false);
  return outcome > 0;
}

ForkJoinWorkerThreadFactory ForkJoinPool::getFactory() const { return pool_->factory; }

Thread::UncaughtExceptionHandler ForkJoinPool::getUncaughtExceptionHandler() const {
  return pool_->ueh;
}

int ForkJoinPool::getParallelism() const {
  const int parallelism = pool_->mode.load() & SMASK;
  return parallelism > 0 ? parallelism : 1;
}

bool ForkJoinPool::getAsyncMode() const { return (pool_->mode.load() & FIFO) != 0; }

int ForkJoinPool::getPoolSize() const { return pool_->size(); }

int ForkJoinPool::getRunningThreadCount() const {
  int count = 0;
  Queues& registry = *pool_->queues.load();
  for (Index index = 1; index < registry.length; index += 2) {
    const WorkQueue* queue = registry[index].load();
    if (queue != nullptr && queue->isApparentlyUnblocked()) ++count;
  }
  return count;
}

int ForkJoinPool::getActiveThreadCount() const {
  const int count = (pool_->mode.load() & SMASK) + releasedOf(pool_->ctl.load());
  return count <= 0 ? 0 : count;
}

bool ForkJoinPool::isQuiescent() const { return pool_->canStop(); }

std::int64_t ForkJoinPool::getStealCount() const {
  std::int64_t count = pool_->stealCount.load();
  Queues& registry = *pool_->queues.load();
  for (Index index = 1; index < registry.length; index += 2) {
    const WorkQueue* queue = registry[index].load();
    if (queue != nullptr) count += queue->nsteals.load();
  }
  return count;
}

std::int64_t ForkJoinPool::getQueuedTaskCount() const {
  std::int64_t count = 0;
  Queues& registry = *pool_->queues.load();
  for (Index index = 1; index < registry.length; index += 2) {
    const WorkQueue* queue = registry[index].load();
    if (queue != nullptr) count += queue->queueSize();
  }
  return count;
}

int ForkJoinPool::getQueuedSubmissionCount() const {
  int count = 0;
  Queues& registry = *pool_->queues.load();
  for (Index index = 0; index < registry.length; index += 2) {
    const WorkQueue* queue = registry[index].load();
    if (queue != nullptr) count += queue->queueSize();
  }
  return count;
}

bool ForkJoinPool::hasQueuedSubmissions() const {
  Queues& registry = *pool_->queues.load();
  for (Index index = 0; index < registry.length; index += 2) {
    const WorkQueue* queue = registry[index].load();
    if (queue != nullptr && !queue->isEmpty()) return true;
  }
  return false;
}

TaskPtr<> ForkJoinPool::pollSubmission() {
  TaskPtr<> task = pool_->pollScan(/*submissionsOnly=*/true);
  enter()->tryTerminate(/*now=*/false,
                        /*enable=*/false);  // The last worker may have seen it queued.
  return task;
}

int ForkJoinPool::drainTasksTo(std::vector<TaskPtr<>>& tasks) {
  int count = 0;
  while (true) {
    tasks.emplace_back();  // First, so that no task is lost if there is no memory.
    tasks.back() = pool_->pollScan(/*submissionsOnly=*/false);
    if (!tasks.back()) break;
    ++count;
  }
  tasks.pop_back();
  enter()->tryTerminate(/*now=*/false, /*enable=*/false);  // As in `pollSubmission`.
  return count;
}

std::string ForkJoinPool::toString() const {
  const int state = pool_->mode.load();
  const char* level = (state & internal::fork_join::TERMINATED) != 0 ? "Terminated"
                      : (state & internal::fork_join::STOP) != 0     ? "Terminating"
                      : (state & internal::fork_join::SHUTDOWN) != 0 ? "Shutting down"
                                                                     : "Running";
  return internal::describeObject(this) + "[" + level +
         ", parallelism = " + std::to_string(state & SMASK) +
         ", size = " + std::to_string(getPoolSize()) +
         ", active = " + std::to_string(getActiveThreadCount()) +
         ", running = " + std::to_string(getRunningThreadCount()) +
         ", steals = " + std::to_string(getStealCount()) +
         ", tasks = " + std::to_string(getQueuedTaskCount()) +
         ", submissions = " + std::to_string(getQueuedSubmissionCount()) + "]";
}

}  // namespace juc
