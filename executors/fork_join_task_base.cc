#include "juc/executors/fork_join_task_base.h"

#include <chrono>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/fork_join/own_end.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/executors/internal/fork_join/work_queue.h"
#include "juc/executors/internal/fork_join/worker.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/failure.h"
#include "juc/lock_support.h"

namespace juc {

using internal::Nanos;
using internal::Ref;
using internal::fork_join::Aux;
using internal::fork_join::currentWorker;
using internal::fork_join::Pool;
using internal::fork_join::UNCOMPENSATE;
using internal::fork_join::Worker;
using internal::fork_join::WorkQueue;

[[gnu::noinline]] void ForkJoinTaskBase::signalWaiters() noexcept {
  for (Ref<Aux> node = aux_.load(); node && !node->isFailure; node = aux_.load()) {
    if (casAux(node, nullptr)) {
      for (; node; node = node->next.load()) {
        if (!node->thread.isCurrentThread()) node->thread.unpark();
      }
      break;
    }
  }
}

int ForkJoinTaskBase::setDone() noexcept {
  const int status = getAndBitwiseOrStatus(DONE) | DONE;
  if (!aux_.isNull()) signalWaiters();
  return status;
}

int ForkJoinTaskBase::trySetCancelled() noexcept {
  int status = status_.load();
  while (status >= 0) {
    status =
        casStatus(status, status | DONE | ABNORMAL) ? status | DONE | ABNORMAL : status_.load();
  }
  signalWaiters();
  return status;
}

[[gnu::noinline]] int ForkJoinTaskBase::trySetThrown(const std::exception_ptr& thrown) noexcept {
  const Ref<Aux> failure =
      internal::despiteMemoryShortage([&] { return internal::makeNode<Aux>(thrown); });
  Ref<Aux> waiters;
  bool installed = false;
  int status = status_.load();
  for (internal::Backoff backoff; status >= 0; status = status_.load()) {
    const Ref<Aux> top = aux_.load();
    if (!installed && (!top || !top->isFailure) && casAux(top, failure)) {
      installed = true;
      waiters = top;
    }
    if (installed && casStatus(status, status | DONE | ABNORMAL | THROWN)) {
      status |= DONE | ABNORMAL | THROWN;
      break;
    }
    backoff.pause();  // Another thread may have put its exception in first.
  }
  for (; waiters; waiters = waiters->next.load()) waiters->thread.unpark();
  return status;
}

[[gnu::noinline]] std::exception_ptr ForkJoinTaskBase::failureOfCall() {
  if (!internal::isThreadExiting()) return std::current_exception();
  trySetException(internal::currentFailure());
  throw;
}

int ForkJoinTaskBase::doExec() {
  int status = status_.load();
  if (status >= 0) {
    bool completed = false;
    std::exception_ptr thrown;
    try {
      completed = exec();
    } catch (...) {
      thrown = failureOfCall();
    }
    // Outside the handler, so that this thread has let go of the exception when a waiter gets it.
    if (thrown) status = trySetException(thrown);
    if (completed) status = setDone();
  }
  return status;
}

[[gnu::noinline]] int ForkJoinTaskBase::awaitDone(Pool* pool, bool ran, bool interruptible,
                                                  bool timed, Nanos nanos) {
  // A worker can help in its own pool. Any other thread can help only in the common pool.
  Pool* helped = nullptr;
  WorkQueue* queue = nullptr;
  bool isInternal = false;
  if (const Worker* worker = currentWorker()) {
    helped = worker->pool.get();
    if (pool == nullptr) pool = helped;
    isInternal = pool == helped;
    if (isInternal) queue = worker->workQueue;
  } else {
    helped = Pool::commonIfStarted();
    if (pool == nullptr) pool = helped;
    if (pool == helped && helped != nullptr) queue = helped->externalQueue();
  }
  if (interruptible && Thread::interrupted()) return ABNORMAL;
  int status = status_.load();
  if (status < 0) return status;
  Nanos deadline = internal::FOREVER;
  if (timed) {
    if (nanos <= 0) return 0;
    deadline = internal::deadlineAfter(nanos);
  }

  bool uncompensate = false;
  if (queue != nullptr) {
    // A task may take any time, so a timed wait runs one only if there are no workers at all.
    const bool canHelp = !timed || helped->parallelism() == 0;
    if (canHelp) {
      if (asCompleter() != nullptr) {
        status = helped->helpComplete(*this, *queue, isInternal);
        if (status < 0) return status;
      }
      // The usual case: nobody has stolen the task, so this thread takes it back and runs it.
      if (!ran && ((!isInternal && queue->externalTryUnpush(*this)) ||
                   queue->tryRemove(*this, isInternal))) {
        status = doExec();
        if (status < 0) return status;
      }
    }
    if (isInternal) {
      status = helped->helpJoin(*this, *queue, canHelp);
      if (status < 0) return status;
      if (status == UNCOMPENSATE) uncompensate = true;
    }
  }

  bool interrupted = false;
  bool queued = false;
  bool parked = false;
  Ref<Aux> node;
  internal::Backoff backoff;
  for (status = status_.load(); status >= 0; status = status_.load()) {
    if (pool != nullptr && pool->isAborted()) {
      casStatus(status, status | DONE | ABNORMAL);  // The pool has stopped, and will never run it.
    } else if (parked && Thread::interrupted()) {
      if (interruptible) {
        status = ABNORMAL;
        break;
      }
      interrupted = true;
    } else if (queued) {
      if (timed) {
        const Nanos left = internal::timeUntil(deadline);
        if (left <= 0) break;
        LockSupport::parkNanos(this, std::chrono::nanoseconds(left));
      } else if (!internal::spinInsteadOfParking()) {
        LockSupport::park(this);
      }
      parked = true;
    } else if (node) {
      const Ref<Aux> top = aux_.load();
      if (top && top->isFailure) {
        backoff.pause();  // The status is about to follow.
      } else {
        node->next.store(top);
        queued = casAux(top, node);
      }
    } else {
      node = internal::despiteMemoryShortage(
          [] { return internal::makeNode<Aux>(Thread::currentThread()); });
    }
  }
  if (uncompensate) pool->uncompensate();

  if (queued && status >= 0) {
    node->thread.clear();
    removeWaiters();
  } else if (status < 0) {
    signalWaiters();  // If this thread has cancelled the task, nobody else will.
    if (interrupted) Thread::currentThread().interrupt();
  }
  return status;
}

[[gnu::flatten]] int ForkJoinTaskBase::awaitJoin() {
  const Worker* worker = currentWorker();
  const bool ran = worker != nullptr && worker->workQueue->tryUnpush(*this);
  const int status = ran ? doExec() : 0;
  return status < 0 ? status : awaitDone(nullptr, ran, /*interruptible=*/false, /*timed=*/false, 0);
}

void ForkJoinTaskBase::removeWaiters() noexcept {
  Ref<Aux> trail;
  for (Ref<Aux> node = aux_.load(); node && !node->isFailure;) {
    const Ref<Aux> next = node->next.load();
    if (node->thread.isPresent()) {
      trail = std::exchange(node, next);
    } else if (trail ? trail->casNext(node, next) && trail->thread.isPresent()
                     : casAux(node, next)) {
      node = next;
    } else {
      trail = nullptr;
      node = aux_.load();
    }
  }
}

void ForkJoinTaskBase::cancelIgnoringExceptions(ForkJoinTaskBase* task) {
  if (task != nullptr) {
    try {
      task->cancel(/*mayInterruptIfRunning=*/true);
    } catch (...) {
      if (internal::isThreadExiting()) throw;
    }
  }
}

std::exception_ptr ForkJoinTaskBase::getThrowableException() const noexcept {
  const Ref<Aux> failure = aux_.load();
  return failure ? failure->ex.getCause() : nullptr;
}

std::exception_ptr ForkJoinTaskBase::getException(int status) const {
  std::exception_ptr thrown = (status & THROWN) != 0 ? getThrowableException() : nullptr;
  if ((status & ABNORMAL) != 0 && !thrown)
    thrown = std::make_exception_ptr(CancellationException());
  return thrown;
}

void ForkJoinTaskBase::reportException(int status) const {
  std::rethrow_exception(getException(status));
}

void ForkJoinTaskBase::reportExecutionException(int status) const {
  if (status == ABNORMAL) throw InterruptedException();
  if (status >= 0) throw TimeoutException("the task was not done in time");
  if ((status & THROWN) != 0) throw ExecutionException(aux_.load()->ex);
  throw CancellationException();
}

[[gnu::noinline]] void ForkJoinTaskBase::throwNotCounted() const {
  throw IllegalStateException(internal::describeObject(this) +
                              " cannot be forked or pointed to: juc::makeTask has not made it, or "
                              "its constructor is still running");
}

void ForkJoinTaskBase::awaitCallers() const noexcept { inFlight_.awaitNone(); }

ForkJoinTaskBase& ForkJoinTaskBase::fork() {
  if (const Worker* worker = currentWorker()) {
    worker->workQueue->push(TaskPtr<>(this), *worker->pool);
  } else {
    Pool::common().externalPush(TaskPtr<>(this));
  }
  return *this;
}

void ForkJoinTaskBase::invokeAll(const TaskPtr<>& first, const TaskPtr<>& second) {
  if (!first || !second) throw NullPointerException("invokeAll was given a null task");
  second->fork();
  int firstStatus = first->doExec();
  if (firstStatus >= 0)
    firstStatus =
        first->awaitDone(nullptr, /*ran=*/true, /*interruptible=*/false, /*timed=*/false, 0);
  if ((firstStatus & ABNORMAL) != 0) {
    cancelIgnoringExceptions(second.get());
    first->reportException(firstStatus);
  }
  const int secondStatus = second->awaitJoin();
  if ((secondStatus & ABNORMAL) != 0) second->reportException(secondStatus);
}

void ForkJoinTaskBase::invokeEach(std::span<const TaskPtr<>> tasks) {
  for (const TaskPtr<>& task : tasks) {
    if (!task) throw NullPointerException("invokeAll was given a null task");
  }
  std::exception_ptr thrown;
  // Last to first, so that they come off this thread's queue in their own order.
  for (std::size_t index = tasks.size(); index-- > 0;) {
    ForkJoinTaskBase& task = *tasks[index];
    if (index == 0) {
      int status = task.doExec();
      if (status >= 0)
        status = task.awaitDone(nullptr, /*ran=*/true, /*interruptible=*/false, /*timed=*/false, 0);
      if ((status & ABNORMAL) != 0) thrown = task.getException(status);
      break;
    }
    task.fork();
  }
  for (std::size_t index = 1; index < tasks.size() && !thrown; ++index) {
    ForkJoinTaskBase& task = *tasks[index];
    int status = task.status_.load();
    if (status >= 0) status = task.awaitJoin();
    if ((status & ABNORMAL) != 0) thrown = task.getException(status);
  }
  if (thrown) {
    for (std::size_t index = 1; index < tasks.size(); ++index)
      cancelIgnoringExceptions(tasks[index].get());
    std::rethrow_exception(thrown);
  }
}

bool ForkJoinTaskBase::cancel(bool /*mayInterruptIfRunning*/) {
  const KeepAlive self(*this);
  return (trySetCancelled() & (ABNORMAL | THROWN)) == ABNORMAL;
}

FutureState ForkJoinTaskBase::state() const noexcept {
  const int status = status_.load();
  if (status >= 0) return FutureState::RUNNING;
  if ((status & THROWN) != 0) return FutureState::FAILED;
  return (status & ABNORMAL) != 0 ? FutureState::CANCELLED : FutureState::SUCCESS;
}

void ForkJoinTaskBase::completeExceptionally(std::exception_ptr cause) {
  if (!cause) throw NullPointerException("completeExceptionally was given a null exception");
  const KeepAlive self(*this);
  trySetException(cause);
}

void ForkJoinTaskBase::quietlyComplete() noexcept {
  const KeepAlive self(*this);
  setDone();
}

void ForkJoinTaskBase::quietlyJoin() {
  if (status_.load() >= 0) awaitJoin();
}

void ForkJoinTaskBase::quietlyInvoke() {
  if (doExec() >= 0) awaitDone(nullptr, /*ran=*/true, /*interruptible=*/false, /*timed=*/false, 0);
}

void ForkJoinTaskBase::helpQuiesce() {
  if (const Worker* worker = currentWorker()) {
    worker->pool->helpQuiescePool(*worker->workQueue, internal::FOREVER, /*interruptible=*/false);
  } else {
    Pool::common().externalHelpQuiescePool(internal::FOREVER, /*interruptible=*/false);
  }
}

void ForkJoinTaskBase::reinitialize() {
  aux_.clear();
  status_.store(0);
}

ForkJoinPool* ForkJoinTaskBase::getPool() noexcept {
  const Worker* worker = currentWorker();
  return worker != nullptr ? &worker->pool->outer : nullptr;
}

bool ForkJoinTaskBase::inForkJoinPool() noexcept { return currentWorker() != nullptr; }

bool ForkJoinTaskBase::tryUnfork() {
  const Worker* worker = currentWorker();
  WorkQueue* queue = worker != nullptr ? worker->workQueue : Pool::commonQueue();
  return queue != nullptr &&
         (worker != nullptr ? queue->tryUnpush(*this) : queue->externalTryUnpush(*this));
}

int ForkJoinTaskBase::getQueuedTaskCount() noexcept {
  const Worker* worker = currentWorker();
  const WorkQueue* queue = worker != nullptr ? worker->workQueue : Pool::commonQueue();
  return queue == nullptr ? 0 : queue->queueSize();
}

int ForkJoinTaskBase::getSurplusQueuedTaskCount() noexcept {
  return Pool::getSurplusQueuedTaskCount();
}

TaskPtr<> ForkJoinTaskBase::peekNextLocalTask() noexcept {
  const Worker* worker = currentWorker();
  WorkQueue* queue = worker != nullptr ? worker->workQueue : Pool::commonQueue();
  return queue == nullptr ? nullptr : queue->peek();
}

TaskPtr<> ForkJoinTaskBase::pollNextLocalTask() noexcept {
  const Worker* worker = currentWorker();
  return worker != nullptr ? worker->workQueue->nextLocalTask() : nullptr;
}

TaskPtr<> ForkJoinTaskBase::pollTask() noexcept {
  const Worker* worker = currentWorker();
  return worker != nullptr ? worker->pool->nextTaskFor(*worker->workQueue) : nullptr;
}

TaskPtr<> ForkJoinTaskBase::pollSubmission() noexcept {
  const Worker* worker = currentWorker();
  return worker != nullptr ? worker->pool->pollScan(/*submissionsOnly=*/true) : nullptr;
}

short ForkJoinTaskBase::setForkJoinTaskTag(short newValue) noexcept {
  while (true) {
    const int status = status_.load();
    if (casStatus(status, (status & ~SMASK) | (newValue & SMASK)))
      return static_cast<short>(status);
  }
}

bool ForkJoinTaskBase::compareAndSetForkJoinTaskTag(short expect, short update) noexcept {
  while (true) {
    const int status = status_.load();
    if (static_cast<short>(status) != expect) return false;
    if (casStatus(status, (status & ~SMASK) | (update & SMASK))) return true;
  }
}

std::string ForkJoinTaskBase::toString() const { return internal::describeObject(this); }

}  // namespace juc
