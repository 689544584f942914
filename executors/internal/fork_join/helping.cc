// What a thread does instead of just waiting: it runs other tasks, or has another worker do that.

#include <chrono>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/lock_support.h"

namespace juc::internal::fork_join {
namespace {

/// The index of the queue that the worker at `index` has stolen its task from; or -1 if it is gone.
int sourceOf(Queues& registry, int index) noexcept {
  const WorkQueue* queue = index >= 0 ? registry[static_cast<Index>(index)].load() : nullptr;
  return queue != nullptr ? queue->source.load() & SMASK : -1;
}

/// Whether a queue whose base slot is empty has tasks all the same, since a thief is half-way.
bool isLagging(const WorkQueue& queue, Tasks& tasks, Index base) noexcept {
  return tasks[base + 1].load() != nullptr || queue.top.load() != base;
}

constexpr Nanos FIRST_PARK_TIME = 1 << 10;

/// Doubles up to a millisecond, or to a small part of the whole wait.
Nanos longerParkTime(Nanos parkTime, Nanos nanos) noexcept {
  return parkTime < nanos >> 8 && parkTime < 1 << 20 ? parkTime << 1 : parkTime;
}

}  // namespace

int Pool::tryCompensate(Ctl control) {
  const int minActive = static_cast<std::int16_t>(bounds_ & SMASK);
  const int maxTotal = bounds_ >> SWIDTH;
  const int active = releasedOf(control);
  const int total = totalOf(control);
  const int idlePhase = static_cast<int>(control) & ~UNSIGNALLED;
  if ((mode.load() & SMASK) == 0) return 0;
  if (total >= 0) {
    if (idlePhase != 0) {
      // An idle worker takes the caller's place, so the counts stay as they are.
      WorkQueue* idle = (*queues.load())[static_cast<Index>(idlePhase)].load();
      if (idle != nullptr) {
        const Ctl next = (idle->stackPred.load() & SP_MASK) | (UC_MASK & control);
        if (compareAndSetCtl(control, next)) {
          idle->release(idlePhase);
          return UNCOMPENSATE;
        }
      }
      /// @deviation A pool that has stopped keeps no stack, so JDK 17 would go on trying.
      if (idle == nullptr && mode.load() < 0) return 0;
      return -1;
    }
    if (active > minActive) {
      // Enough others are running. The caller only stops counting as active.
      const Ctl next = (RC_MASK & (control - RC_UNIT)) | (~RC_MASK & control);
      return compareAndSetCtl(control, next) ? UNCOMPENSATE : -1;
    }
  }
  if (total < maxTotal) {
    const Ctl next = ((control + TC_UNIT) & TC_MASK) | (control & ~TC_MASK);
    return !compareAndSetCtl(control, next) ? -1 : !createSpare() ? 0 : UNCOMPENSATE;
  }
  if (!compareAndSetCtl(control, control)) return -1;
  if (saturate_ && saturate_(outer)) return 0;
  throw RejectedExecutionException(
      "a worker that must block cannot be replaced, since the pool has its maximum of " +
      std::to_string(corePoolSize_ + maxTotal) + " threads");
}

bool Pool::createSpare() {
  bool started = false;
  const Finally restore([&] {
    if (!started) uncompensate();  // `deregisterWorker` has taken it out of RC too.
  });
  started = createWorker();
  return started;
}

int Pool::helpJoin(ForkJoinTaskBase& task, WorkQueue& own, bool canHelp) {
  const int ownSource = own.source.load();
  const int ownId = own.config.load() & SMASK;
  auto rover = static_cast<Index>(ownId + 2);
  bool scan = true;
  Ctl control = 0;
  int status = 0;
  Backoff backoff;
  while (true) {
    status = Access::status(task);
    if (status < 0) break;
    scan = !scan;
    if (scan) {
      // The last scan found nothing. Block, unless workers have come or gone since the one before.
      if (mode.load() < 0) {
        Access::cancelIgnoringExceptions(task);
      } else if (const Ctl before = std::exchange(control, ctl.load()); control == before) {
        status = tryCompensate(control);
        if (status >= 0) break;
      }
    } else if (canHelp) {
      Section section(currentReader());
      Queues& registry = *queues.load();
      for (Index left = registry.length; left > 0; left -= 2, rover += 2) {
        const Index index = rover & (registry.length - 1);
        WorkQueue* victim = registry[index].load();
        if (victim != nullptr) {
          const int itsSource = victim->source.load() & SMASK;
          Tasks& tasks = *victim->array.load();
          const Index base = victim->base.load();
          const int source = static_cast<int>(index) | SRC;
          TaskBlock* found = WorkQueue::getSlot(tasks, base);
          // Only a thief of ours, or a thief of that thief, can have a part of what we wait for.
          const int nextSource = sourceOf(registry, itsSource);
          const bool eligible =
              itsSource == ownId || nextSource == ownId || sourceOf(registry, nextSource) == ownId;
          status = Access::status(task);
          if (status < 0) break;
          if ((victim->source.load() & SMASK) != itsSource || victim->base.load() != base) {
            scan = true;
          } else if (found == nullptr) {
            scan |= isLagging(*victim, tasks, base);
          } else if (eligible) {
            if (WorkQueue::casSlotToNull(tasks, base, found)) {
              victim->setBaseOpaque(base + 1);
              section.leave();
              own.source.store(source);
              Access::doExec(*victim->own(found, base));
              own.source.store(ownSource);
              backoff = {};
            }
            scan = true;
            break;
          }
        }
      }
      section.leave();
      if (scan) backoff.pause();
    }
  }
  return status;
}

int Pool::helpComplete(ForkJoinTaskBase& task, WorkQueue& own, bool owned) {
  auto rover = static_cast<Index>(own.config.load());
  bool scan = true;
  bool locals = true;
  Ctl control = 0;
  int status = 0;
  Backoff backoff;
  while (true) {
    if (locals) {
      status = own.helpComplete(task, owned, /*limit=*/0);
      if (status < 0) break;
      locals = false;
      continue;
    }
    status = Access::status(task);
    if (status < 0) break;
    scan = !scan;
    if (scan) {
      if (const Ctl before = std::exchange(control, ctl.load()); control == before) break;
    } else {
      Queues& registry = *queues.load();
      for (Index left = registry.length; left > 0; --left, ++rover) {
        WorkQueue* victim = registry[rover].load();
        if (victim != nullptr) {
          Tasks& tasks = *victim->array.load();
          const Index base = victim->base.load();
          const TaskPtr<> found = victim->share(tasks, base, /*atBase=*/true);
          const bool eligible = leadsTo(found, task);
          status = Access::status(task);
          if (status < 0) break;
          if (victim->base.load() != base) {
            scan = true;
          } else if (!found) {
            scan |= isLagging(*victim, tasks, base);
          } else if (eligible) {
            if (WorkQueue::casSlotToNull(tasks, base, Access::blockOf(*found))) {
              victim->setBaseOpaque(base + 1);
              Access::doExec(*victim->own(Access::blockOf(*found), base));
              locals = true;
              backoff = {};
            }
            scan = true;
            break;
          }
        }
      }
      if (scan) backoff.pause();
    }
  }
  return status;
}

TaskPtr<> Pool::pollScan(bool submissionsOnly) noexcept {
  Index rover = scanRover_.fetch_add(0x61c88647) + 0x61c88647;
  if (submissionsOnly) rover &= ~1U;
  const Index step = submissionsOnly ? 2 : 1;
  for (Backoff backoff;; backoff.pause()) {
    const Section section(currentReader());
    Queues& registry = *queues.load();
    bool scan = false;
    for (Index offset = 0; offset < registry.length; offset += step) {
      WorkQueue* victim = registry[rover + offset].load();
      if (victim != nullptr) {
        Tasks& tasks = *victim->array.load();
        const Index base = victim->base.load();
        TaskBlock* task = WorkQueue::getSlot(tasks, base);
        if (victim->base.load() != base) {  // NOLINT(bugprone-branch-clone): Java's cases.
          scan = true;
        } else if (task == nullptr) {
          scan |= isLagging(*victim, tasks, base);
        } else if (WorkQueue::casSlotToNull(tasks, base, task)) {
          victim->setBaseOpaque(base + 1);
          return victim->own(task, base);
        } else {
          scan = true;
        }
      }
    }
    if (!scan && queues.load() == &registry) break;
  }
  return nullptr;
}

TaskPtr<> Pool::nextTaskFor(WorkQueue& own) noexcept {
  TaskPtr<> task = own.nextLocalTask(own.config.load());
  if (!task) task = pollScan(/*submissionsOnly=*/false);
  return task;
}

int Pool::helpQuiescePool(WorkQueue& own, Nanos nanos, bool interruptible) {
  const Nanos deadline = deadlineAfter(nanos);
  Nanos parkTime = 0;
  const int previousSource = own.source.load();
  const int settings = own.config.load();
  auto rover = static_cast<Index>(settings + 1);
  Backoff backoff;
  for (bool active = true, locals = true;;) {
    bool busy = false;
    bool scan = false;
    if (std::exchange(locals, false)) {
      while (const TaskPtr<> task = own.nextLocalTask(settings)) Access::doExec(*task);
    }
    Section section(currentReader());
    Queues& registry = *queues.load();
    for (Index left = registry.length; left > 0; --left, ++rover) {
      const Index index = rover & (registry.length - 1);
      WorkQueue* victim = registry[index].load();
      if (victim != nullptr && victim != &own) {
        Tasks& tasks = *victim->array.load();
        const Index base = victim->base.load();
        const int source = static_cast<int>(index) | SRC;
        TaskBlock* task = WorkQueue::getSlot(tasks, base);
        if (victim->base.load() != base) {
          busy = scan = true;
        } else if (task != nullptr) {
          busy = scan = true;
          if (!active) {
            active = true;
            getAndAddCtl(RC_UNIT);  // First, or the pool could look quiescent while the task runs.
          }
          if (WorkQueue::casSlotToNull(tasks, base, task)) {
            victim->setBaseOpaque(base + 1);
            section.leave();
            own.source.store(source);
            Access::doExec(*victim->own(task, base));
            own.source.store(previousSource);
            locals = true;
            backoff = {};
          }
          break;
        } else if (!busy) {
          if (isLagging(*victim, tasks, base)) {
            busy = scan = true;
          } else if (victim->source.load() != QUIET && victim->phase.load() >= 0) {
            busy = true;
          }
        }
      }
    }
    section.leave();
    if (scan || queues.load() != &registry) {
      backoff.pause();
      continue;
    }
    if (!busy) {
      own.source.store(previousSource);
      if (!active) getAndAddCtl(RC_UNIT);
      return 1;
    }
    own.source.store(QUIET);
    if (active) {
      active = false;
      parkTime = 0;
      getAndAddCtl(-RC_UNIT);
    } else if (parkTime == 0) {
      parkTime = FIRST_PARK_TIME;
      Thread::yield();
    } else if (const bool interrupted = interruptible && Thread::interrupted();
               interrupted || timeUntil(deadline) <= 0) {
      own.source.store(previousSource);  // Java leaves it QUIET, and the worker then looks idle.
      getAndAddCtl(RC_UNIT);
      return interrupted ? -1 : 0;
    } else {
      LockSupport::parkNanos(&outer, std::chrono::nanoseconds(parkTime));
      parkTime = longerParkTime(parkTime, nanos);
    }
  }
}

int Pool::externalHelpQuiescePool(Nanos nanos, bool interruptible) {
  const Nanos deadline = deadlineAfter(nanos);
  for (Nanos parkTime = 0;;) {
    if (const TaskPtr<> task = pollScan(/*submissionsOnly=*/false)) {
      Access::doExec(*task);
      tryTerminate(/*now=*/false,
                   /*enable=*/false);  // The last worker may have seen it still queued.
      parkTime = 0;
    } else if (canStop()) {
      return 1;
    } else if (parkTime == 0) {
      parkTime = FIRST_PARK_TIME;
      Thread::yield();
    } else if (timeUntil(deadline) <= 0) {
      return 0;
    } else if (interruptible && Thread::interrupted()) {
      return -1;
    } else {
      LockSupport::parkNanos(&outer, std::chrono::nanoseconds(parkTime));
      parkTime = longerParkTime(parkTime, nanos);
    }
  }
}

void Pool::compensatedBlock(ManagedBlocker& blocker) {
  while (true) {
    const Ctl control = ctl.load();
    if (blocker.isReleasable()) break;
    const int compensation = tryCompensate(control);
    if (compensation >= 0) {
      const Ctl post = compensation == 0 ? 0 : RC_UNIT;
      const Finally restore([&] { getAndAddCtl(post); });
      const bool done = blocker.block();
      if (done) break;
    }
  }
}

void Pool::unmanagedBlock(ManagedBlocker& blocker) {
  while (!blocker.isReleasable() && !blocker.block()) {
  }
}

int Pool::getSurplusQueuedTaskCount() noexcept {
  if (const Worker* worker = currentWorker()) {
    const int parallelism = worker->pool->mode.load() & SMASK;
    const int active = parallelism + releasedOf(worker->pool->ctl.load());
    const int queued = distance(worker->workQueue->base.load(), worker->workQueue->top.load());
    // The more workers are idle, the more tasks should be kept ready for them.
    return queued - (active > parallelism / 2    ? 0
                     : active > parallelism / 4  ? 1
                     : active > parallelism / 8  ? 2
                     : active > parallelism / 16 ? 4
                                                 : 8);
  }
  return 0;
}

}  // namespace juc::internal::fork_join
