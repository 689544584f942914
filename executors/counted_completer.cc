#include "juc/executors/counted_completer.h"

#include "juc/executors/internal/fork_join/pool.h"
#include "juc/executors/internal/fork_join/work_queue.h"
#include "juc/executors/internal/fork_join/worker.h"

namespace juc {

using internal::fork_join::currentWorker;
using internal::fork_join::Pool;
using internal::fork_join::Worker;
using internal::fork_join::WorkQueue;

int CountedCompleterBase::decrementPendingCountUnlessZero() noexcept {
  int count = pending_.load();
  while (count != 0 && !weakCompareAndSetPendingCount(count, count - 1)) count = pending_.load();
  return count;
}

CountedCompleterBase* CountedCompleterBase::getRoot() noexcept {
  CountedCompleterBase* task = this;
  while (task->completer_) task = task->completer_.get();
  return task;
}

void CountedCompleterBase::tryComplete() {
  CountedCompleterBase* task = this;
  CountedCompleterBase* caller = task;
  while (true) {
    const int count = task->pending_.load();
    if (count == 0) {
      // Everything else that `task` was waiting for has been here before us.
      task->onCompletion(*caller);
      caller = std::exchange(task, task->completer_.get());
      if (task == nullptr) {
        caller->quietlyComplete();
        return;
      }
    } else if (task->weakCompareAndSetPendingCount(count, count - 1)) {
      return;
    }
  }
}

void CountedCompleterBase::propagateCompletion() noexcept {
  CountedCompleterBase* task = this;
  while (true) {
    const int count = task->pending_.load();
    if (count == 0) {
      CountedCompleterBase* caller = std::exchange(task, task->completer_.get());
      if (task == nullptr) {
        caller->quietlyComplete();
        return;
      }
    } else if (task->weakCompareAndSetPendingCount(count, count - 1)) {
      return;
    }
  }
}

CountedCompleterBase* CountedCompleterBase::firstComplete() noexcept {
  while (true) {
    const int count = pending_.load();
    if (count == 0) return this;
    if (weakCompareAndSetPendingCount(count, count - 1)) return nullptr;
  }
}

CountedCompleterBase* CountedCompleterBase::nextComplete() noexcept {
  if (completer_) return completer_.get()->firstComplete();
  quietlyComplete();
  return nullptr;
}

void CountedCompleterBase::quietlyCompleteRoot() noexcept {
  for (CountedCompleterBase* task = this;;) {
    CountedCompleterBase* parent = task->completer_.get();
    if (parent == nullptr) {
      task->quietlyComplete();
      return;
    }
    task = parent;
  }
}

void CountedCompleterBase::helpComplete(int maxTasks) {
  const Worker* worker = currentWorker();
  const bool owned = worker != nullptr;
  WorkQueue* queue = owned ? worker->workQueue : Pool::commonQueue();
  if (queue != nullptr && maxTasks > 0) queue->helpComplete(*this, owned, maxTasks);
}

int CountedCompleterBase::trySetException(const std::exception_ptr& thrown) {
  CountedCompleterBase* task = this;
  CountedCompleterBase* caller = task;
  while (isExceptionalStatus(task->trySetThrown(thrown)) &&
         task->onExceptionalCompletion(thrown, *caller)) {
    caller = std::exchange(task, task->completer_.get());
    if (task == nullptr || task->status_.load() < 0) break;
  }
  return status_.load();
}

}  // namespace juc
