// A worker's life: how it is started, finds tasks, goes idle, is woken, and leaves.

#include <algorithm>
#include <bit>
#include <chrono>
#include <mutex>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/failure.h"
#include "juc/internal/threads/probe.h"
#include "juc/lock_support.h"

namespace juc::internal::fork_join {
namespace {

struct PoolIds {
  /// @java ForkJoinPool#poolIds
  NativeAtomic<int> last{0};
};
constinit ProcessWide<PoolIds> poolIds("fork-join pool ids");

}  // namespace

Pool::Pool(ForkJoinPool& owner, Settings settings)
    : outer(owner),
      isCommon(settings.isCommon),
      factory(std::move(settings.factory)),
      ueh(std::move(settings.handler)),
      keepAlive_(std::max(settings.keepAlive, TIMEOUT_SLOP)),
      saturate_(std::move(settings.saturate)),
      process_(forkCount()) {
  const int parallelism = settings.parallelism;
  const Index size = 2 * std::bit_ceil(static_cast<Index>(parallelism));
  const int maximum = std::min(settings.maximumPoolSize, MAX_CAP);
  corePoolSize_ = std::clamp(settings.corePoolSize, parallelism, maximum);
  const int maxSpares = maximum - corePoolSize_;
  const int minAvailable = std::clamp(settings.minimumRunnable, 0, MAX_CAP);
  bounds_ = ((minAvailable - parallelism) & SMASK) | (maxSpares << SWIDTH);
  mode.store(parallelism | (settings.asyncMode ? FIFO : 0));
  ctl.store((-corePoolSize_ * TC_UNIT & TC_MASK) | (-parallelism * RC_UNIT & RC_MASK));
  const std::string id =
      isCommon ? ".commonPool" : "-" + std::to_string(poolIds->last.fetch_add(1) + 1);
  workerNamePrefix_ = "ForkJoinPool" + id + "-worker-";
  queues.store(new Queues(size));
}

Pool::~Pool() { delete queues.load(); }

bool Pool::createWorker() {
  bool started = false;
  const Finally uncount([&] {
    if (!started) deregisterWorker(nullptr);
  });
  // A pool that has stopped may have terminated before this worker was counted, and be gone.
  const std::shared_ptr<ForkJoinWorkerThread> worker = mode.load() >= 0 ? factory(outer) : nullptr;
  if (worker) {
    start(worker);
    started = true;
    return true;
  }
  return false;
}

void Pool::start(const std::shared_ptr<ForkJoinWorkerThread>& worker) {
  const Thread& thread = worker->thread();
  if (worker->worker_.pool.get() != this || thread.getState() != Thread::State::NEW) {
    throw IllegalThreadStateException("the factory has returned " + thread.getName() +
                                      ", which is another pool's or has been started");
  }
  std::unique_lock guard(reservesMutex_);
  threads_.add(thread);
  guard.unlock();
  worker->self_ = worker;
  try {
    thread.start();
  } catch (...) {
    worker->self_ = nullptr;
    guard.lock();
    threads_.remove(thread);
    throw;
  }
}

std::string Pool::nextWorkerThreadName() {
  const int number = threadIds_.fetch_add(1) + 1;
  return workerNamePrefix_ + std::to_string(number);
}

WorkQueue& Pool::keep(std::unique_ptr<WorkQueue> queue) noexcept {
  queue->older = std::move(newestQueue_);
  newestQueue_ = std::move(queue);
  return *newestQueue_;
}

void Pool::recycle(WorkQueue& queue) noexcept {
  queue.owner.store({});
  queue.source.store(0);
  queue.nsteals.store(0);
  const std::lock_guard guard(reservesMutex_);
  queue.nextSpare = std::exchange(spareQueues_, &queue);
}

WorkQueue* Pool::takeSpareQueue() noexcept {
  const std::lock_guard guard(reservesMutex_);
  return spareQueues_ != nullptr ? std::exchange(spareQueues_, spareQueues_->nextSpare) : nullptr;
}

void Pool::registerWorker(Worker& worker) noexcept {
  Probes::localInit();
  const std::uint32_t seed = Probes::getProbe();
  const int modeBits = mode.load() & FIFO;
  Index id = seed << 1 | 1;
  const std::lock_guard guard(registrationLock);
  WorkQueue* spare = takeSpareQueue();
  WorkQueue& own = spare != nullptr ? *spare : keep(despiteMemoryShortage([] {
    return std::make_unique<WorkQueue>(/*shared=*/false);
  }));
  worker.workQueue = &own;
  own.owner.store(worker.outer.thread());
  own.stackPred.store(static_cast<int>(seed));  // For `runWorker`.

  Queues& registry = *queues.load();
  const Index length = registry.length;
  Index left = length;
  for (; registry[id].load() != nullptr && left > 0; left -= 2) id -= 2;
  id = left == 0 ? length | 1 : id & (length - 1);
  own.config.store(static_cast<int>(id) | modeBits);
  /// @deviation The version goes on from the last worker's at this index, whose phase a slow
  /// `signalWork` may still expect in `ctl`. JDK 17 starts again from zero.
  despiteMemoryShortage([&] { versions_.resize(std::max<std::size_t>(versions_.size(), id + 1)); });
  own.phase.store(versions_[id] | static_cast<int>(id));
  if (id < length) {
    registry[id].store(&own);
  } else {
    Queues& larger =
        *despiteMemoryShortage([&] { return std::make_unique<Queues>(2 * length); }).release();
    larger[id].store(&own);
    for (Index index = 1; index < length; index += 2) larger[index].store(registry[index].load());
    for (Index index = 0; index < length; index += 2) {
      WorkQueue* shared = registry[index].load();
      if (shared != nullptr) larger[static_cast<Index>(shared->config.load())].store(shared);
    }
    larger.older.reset(&registry);
    queues.store(&larger);
  }
}

void Pool::deregisterWorker(WorkQueue* queue) noexcept {
  int config = 0;
  if (queue != nullptr) {
    config = queue->config.load();
    const std::lock_guard guard(registrationLock);
    (*queues.load())[static_cast<Index>(config)].store(nullptr);
    versions_[static_cast<Index>(config & SMASK)] = queue->phase.load() & ~UNSIGNALLED & ~SMASK;
    stealCount.fetch_add(queue->nsteals.load());
  }
  Ctl control = ctl.load();
  if ((config & QUIET) == 0) {
    while (!compareAndExchangeCtl(control, (RC_MASK & (control - RC_UNIT)) |
                                               (TC_MASK & (control - TC_UNIT)) |
                                               (SP_MASK & control))) {
    }
  } else if ((control & SP_MASK) == 0) {
    config =
        0;  // It has timed out, and there is no other idle worker to start a timer in its turn.
  }
  while (const TaskPtr<> task = queue != nullptr ? queue->pop() : nullptr)
    Access::cancelIgnoringExceptions(*task);
  if (!tryTerminate(/*now=*/false, /*enable=*/false) && (config & SRC) != 0) signalWork();
  if (size() <= 0) {
    const std::lock_guard guard(registrationLock);
    termination.signalAll();
  }
}

std::exception_ptr Pool::signalWork() {
  // A negative `ctl` has too few active workers.
  for (Ctl control = ctl.load(); control < 0;) {
    const int idlePhase = static_cast<int>(control) & ~UNSIGNALLED;
    if (idlePhase == 0) {
      if ((control & ADD_WORKER) == 0) break;
      if (compareAndExchangeCtl(
              control, (RC_MASK & (control + RC_UNIT)) | (TC_MASK & (control + TC_UNIT)))) {
        try {
          createWorker();
        } catch (...) {
          if (isThreadExiting()) throw;
          return std::current_exception();
        }
        break;
      }
    } else {
      WorkQueue* idle = (*queues.load())[static_cast<Index>(idlePhase)].load();
      if (idle == nullptr) {
        /// @deviation Java gives up here. But the worker may only have timed out since we read
        /// `ctl`.
        const Ctl stale = std::exchange(control, ctl.load());
        if (control == stale) break;
        continue;
      }
      const Ctl next = (idle->stackPred.load() & SP_MASK) | (UC_MASK & (control + RC_UNIT));
      if (compareAndExchangeCtl(control, next)) {
        idle->release(idlePhase);
        break;
      }
    }
  }
  return nullptr;
}

void Pool::runWorker(WorkQueue& own) {
  if (mode.load() >= 0) {
    own.config.fetch_or(SRC);
    auto random = static_cast<std::uint32_t>(own.stackPred.load());
    int source = 0;
    do {
      random = xorshift(random);
      source = scan(own, source, random);
      if (source < 0) source = awaitWork(own);
    } while (source >= 0);
  }
}

int Pool::scan(WorkQueue& own, int previousSource, std::uint32_t random) {
  Section section(currentReader());
  Queues& registry = *queues.load();
  // The step is odd and the length a power of two, so this comes to each index once.
  const Index step = random >> 16 | 1;
  for (Index left = registry.length; left > 0; --left, random += step) {
    const Index index = random & (registry.length - 1);
    WorkQueue* victim = registry[index].load();
    if (victim != nullptr) {
      Tasks& tasks = *victim->array.load();
      const Index base = victim->base.load();
      const Index nextBase = base + 1;
      const int source = static_cast<int>(index) | SRC;
      TaskBlock* task = WorkQueue::getSlot(tasks, base);
      if (victim->base.load() != base) return previousSource;
      if (task != nullptr && WorkQueue::casSlotToNull(tasks, base, task)) {
        victim->setBaseOpaque(nextBase);
        section.leave();
        own.source.store(source);
        // A push wakes a worker only for the first task. Each thief wakes one for the next.
        const TaskBlock* next = tasks[nextBase].load();
        if (source != previousSource && next != nullptr) signalWork();
        own.topLevelExec(victim->own(task, base), *victim);
        return source;
      }
      if (tasks[nextBase].load() != nullptr) {
        section.leave();
        own.retries.pause();  // Another thief has not moved `base` yet.
        return previousSource;
      }
    }
  }
  return queues.load() != &registry ? previousSource : -1;
}

bool Pool::hasTasks() const noexcept {
  bool found = false;
  forEachQueue([&](const WorkQueue& queue) {
    Tasks& tasks = *queue.array.load();
    const Index base = queue.base.load();
    found |= tasks[base].load() != nullptr || tasks[base + 1].load() != nullptr ||
             queue.base.load() != base;
  });
  return found;
}

int Pool::awaitWork(WorkQueue& own) {
  const int phase =
      static_cast<int>(static_cast<unsigned>(own.phase.load()) + SS_SEQ) & ~UNSIGNALLED;
  own.phase.store(phase | UNSIGNALLED);
  Ctl previous = ctl.load();
  Ctl control = 0;
  do {
    own.stackPred.store(static_cast<int>(previous));
    control = ((previous - RC_UNIT) & UC_MASK) | (phase & SP_MASK);
  } while (!compareAndExchangeCtl(previous, control));

  Thread::interrupted();  // A task may have left the flag set, and `park` would not wait.
  Nanos deadline = 0;
  const int active = releasedOf(control);
  const int state = mode.load();
  if (state < 0) return -1;
  if ((state & SMASK) + active <= 0) {
    // The last active worker. If it sleeps now, nobody is left to notice anything.
    bool checkTermination = (state & SHUTDOWN) != 0;
    deadline = deadlineAfter(keepAlive_);
    Queues& registry = *queues.load();
    for (Index index = 0; index < registry.length; index += 2) {
      if (ctl.load() != control) {
        checkTermination = false;
        break;
      }
      const WorkQueue* shared = registry[index].load();
      if (shared != nullptr && !shared->isEmpty()) {
        if (compareAndSetCtl(control, previous)) own.phase.store(phase);
        own.retries.pause();  // The submitter may not have finished.
        checkTermination = false;
        break;
      }
    }
    if (checkTermination && tryTerminate(/*now=*/false, /*enable=*/false)) return -1;
  }
  /// @deviation Every worker looks again, as from JDK 19 on. A push since its scan found it not
  /// idle yet and woke nobody, so that task would wait until another worker had finished its own.
  if (own.phase.load() < 0 && hasTasks()) signalWork();

  Backoff backoff;
  for (bool alternate = false;;) {
    if (own.phase.load() >= 0) break;
    if (mode.load() < 0) return -1;
    control = ctl.load();
    alternate = !alternate;
    if (control == previous) {
      backoff.pause();  // A signaller has popped this worker, and is about to set its phase.
    } else if (!alternate) {
      Thread::interrupted();
    } else if (spinInsteadOfParking()) {
      continue;
    } else if (deadline == 0) {
      LockSupport::park(&outer);
    } else if (timeUntil(deadline) > TIMEOUT_SLOP) {
      LockSupport::parkNanos(&outer, std::chrono::nanoseconds(timeUntil(deadline)));
    } else if ((control & SMASK) == (own.config.load() & SMASK) &&
               compareAndSetCtl(control, (control & RC_MASK) | ((control - TC_UNIT) & TC_MASK) |
                                             (previous & SP_MASK))) {
      own.config.fetch_or(QUIET);
      return -1;
    } else {
      deadline = saturatingAdd(deadline, keepAlive_);  // Only the top of the stack can leave it.
    }
  }
  return 0;
}

}  // namespace juc::internal::fork_join
