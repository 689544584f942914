#include "juc/executors/internal/fork_join/work_queue.h"

#include <new>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/counted_completer.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/lock_support.h"

namespace juc::internal::fork_join {

bool leadsTo(const TaskPtr<>& task, const ForkJoinTaskBase& root) noexcept {
  const CountedCompleterBase* each = task ? Access::asCompleter(*task.get()) : nullptr;
  while (each != nullptr && each != &root) each = each->getCompleter();
  return each != nullptr;
}

WorkQueue::~WorkQueue() {
  while (pop()) {
  }
  delete array.load();
  while (older) older = std::move(older->older);
}

TaskPtr<> WorkQueue::share(Tasks& tasks, Index index, bool atBase) const noexcept {
  const Section section(currentReader());
  if (atBase && base.load() != index) return nullptr;
  TaskBlock* task = getSlot(tasks, index);
  if (task == nullptr || (atBase && base.load() != index) || !task->tryRetain()) return nullptr;
  return Access::adopt(task);
}

bool WorkQueue::lockedPush(TaskPtr<> task) {
  Tasks& tasks = *array.load();
  const Index index = top.load();
  const bool fills = index - base.load() == tasks.length - 1;
  Tasks* larger = fills ? makeLargerArray() : nullptr;
  setTop(index + 1);
  setSlotVolatile(tasks, index, Access::disown(std::move(task)));
  if (fills) growArray(larger);
  source.store(0);
  return fills || tasks[index - 1].load() == nullptr;
}

Tasks* WorkQueue::makeLargerArray() {
  constexpr Index LARGEST = 1 << 30;
  const Index length = array.load()->length;
  try {
    if (length == LARGEST) throw std::bad_alloc();
    return new Tasks(2 * length);
  } catch (const std::bad_alloc&) {
    if (isShared) source.store(0);
    throw RejectedExecutionException("a queue of " + std::to_string(length - 1) +
                                     " tasks cannot grow");
  }
}

void WorkQueue::growArray(Tasks* newArray) noexcept {
  Tasks* oldArray = array.load();
  Index index = top.load() - 1;
  // Thieves go on meanwhile, from the other end. An empty slot is where the two meet.
  for (Index left = oldArray->length; left > 0; --left, --index) {
    TaskBlock* task = getAndClearSlot(*oldArray, index);
    if (task == nullptr) break;
    (*newArray)[index].store(task,
                             std::memory_order_relaxed);  // The store to `array` publishes it.
  }
  newArray->older.reset(oldArray);
  array.store(newArray);
}

TaskPtr<> WorkQueue::pop() noexcept {
  const Index index = top.load() - 1;
  TaskBlock* task = base.load() != index + 1 ? getAndClearSlot(*array.load(), index) : nullptr;
  if (task == nullptr) return nullptr;
  setTop(index);
  return own(task, index);
}

bool WorkQueue::externalTryUnpush(ForkJoinTaskBase& task) noexcept {
  TaskBlock* block = Access::blockOf(task);
  bool taken = false;
  for (Backoff backoff;; backoff.pause()) {
    const Index oldTop = top.load();
    Tasks* tasks = array.load();
    if (block == nullptr || (*tasks)[oldTop - 1].load() != block) break;
    if (tryLock()) {
      if (top.load() == oldTop && array.load() == tasks) {
        taken = casSlotToNull(*tasks, oldTop - 1, block);
        if (taken) {
          setTop(oldTop - 1);
          source.store(0);
          own(block, oldTop - 1);
          break;
        }
      }
      source.store(0);
    }
  }
  return taken;
}

bool WorkQueue::tryRemove(ForkJoinTaskBase& task, bool owned) noexcept {
  TaskBlock* block = Access::blockOf(task);
  bool taken = false;
  const Index oldTop = top.load();
  Tasks& tasks = *array.load();
  const Index last = oldTop - 1;
  int left = block != nullptr ? distance(base.load(), oldTop) : 0;
  for (Index index = last; left > 0; --index, --left) {
    if (tasks[index].load() == block) {
      if (owned || tryLock()) {
        taken = (owned || (array.load() == &tasks && top.load() == oldTop)) &&
                casSlotToNull(tasks, index, block);
        if (taken) {
          own(block, index);
          for (Index gap = index; gap != last; ++gap)
            tasks[gap].store(getAndClearSlot(tasks, gap + 1));
          setTop(last);
        }
        if (!owned) source.store(0);
      }
      break;
    }
  }
  return taken;
}

TaskPtr<> WorkQueue::tryPoll() noexcept {
  const Section section(currentReader());
  Tasks& tasks = *array.load();
  const Index index = base.load();
  TaskBlock* task = getSlot(tasks, index);
  if (base.load() == index && task != nullptr && casSlotToNull(tasks, index, task)) {
    setBaseOpaque(index + 1);
    return own(task, index);
  }
  return nullptr;
}

TaskPtr<> WorkQueue::nextLocalTask(int settings) noexcept {
  const Index oldTop = top.load();
  Tasks& tasks = *array.load();
  TaskBlock* task = nullptr;
  Index index = oldTop - 1;
  for (Backoff backoff;; backoff.pause()) {
    const Index oldBase = base.load();
    const int size = distance(oldBase, oldTop);
    if (size <= 0) break;
    if (size == 1 || (settings & FIFO) == 0) {
      task = getAndClearSlot(tasks, index);  // Null if a thief has got the last one.
      if (task != nullptr) setTop(index);
      break;
    }
    task = getAndClearSlot(tasks, oldBase);
    if (task != nullptr) {
      index = oldBase;
      setBaseOpaque(oldBase + 1);
      break;
    }
  }
  return task != nullptr ? own(task, index) : nullptr;
}

TaskPtr<> WorkQueue::peek() noexcept {
  const bool atBase = (config.load() & FIFO) != 0;
  return share(*array.load(), atBase ? base.load() : top.load() - 1, atBase);
}

void WorkQueue::topLevelExec(TaskPtr<> task, WorkQueue& victim) {
  const int settings = config.load();
  int stolen = 1;
  while (task) {
    Access::doExec(*task);
    task = nullptr;  // Its destructor may fork.
    task = nextLocalTask(settings);
    if (!task) {
      task = victim.tryPoll();
      if (task) ++stolen;
    }
  }
  nsteals.store(nsteals.load() + stolen, std::memory_order_relaxed);  // It is only a statistic.
  source.store(0);
  retries = {};
}

int WorkQueue::helpComplete(ForkJoinTaskBase& root, bool owned, int limit) {
  int status = Access::status(root);
  for (Backoff backoff; status >= 0; status = Access::status(root)) {
    Tasks& tasks = *array.load();
    const Index oldTop = top.load();
    const Index index = oldTop - 1;
    const TaskPtr<> task = share(tasks, index, /*atBase=*/false);
    if (!leadsTo(task, root)) break;
    TaskBlock* block = Access::blockOf(*task);
    bool taken = false;
    if (owned) {
      taken = casSlotToNull(tasks, index, block);
      if (taken) setTop(index);
    } else if (tryLock()) {
      taken = top.load() == oldTop && array.load() == &tasks && casSlotToNull(tasks, index, block);
      if (taken) setTop(index);
      source.store(0);
    }
    if (taken) {
      Access::doExec(*own(block, index));
    } else if (!owned) {
      backoff.pause();
    }
    if (taken && limit != 0 && --limit == 0) break;  // NOLINT(bugprone-inc-dec-in-conditions)
  }
  return status;
}

void WorkQueue::helpAsyncBlocker(ManagedBlocker& blocker) {
  for (Backoff backoff;;) {
    const Index index = base.load();
    const int size = distance(index, top.load());
    Tasks& tasks = *array.load();
    const TaskPtr<> task = size > 0 ? share(tasks, index, /*atBase=*/true) : nullptr;
    if (!(task ? Access::isAsynchronousCompletion(*task) : size > 1) || blocker.isReleasable())
      return;
    if (task && base.load() == index && casSlotToNull(tasks, index, Access::blockOf(*task))) {
      setBaseOpaque(index + 1);
      Access::doExec(*own(Access::blockOf(*task), index));
    } else {
      backoff.pause();
    }
  }
}

bool WorkQueue::isApparentlyUnblocked() const {
  const Thread thread = owner.load();
  return thread && thread.getState() != Thread::State::WAITING &&
         thread.getState() != Thread::State::TIMED_WAITING;
}

void WorkQueue::release(int newPhase) noexcept {
  const Thread thread = owner.load();
  phase.store(newPhase);
  LockSupport::unpark(thread);
}

}  // namespace juc::internal::fork_join
