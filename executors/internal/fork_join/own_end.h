#pragma once

/// @file
/// What a worker does at its own end of its queue, for every `fork` and nearly every `join`. It is
/// inline, and reads `top` and `array` relaxed, since no other thread writes them.

#include <memory>
#include <utility>

#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/executors/internal/fork_join/work_queue.h"

namespace juc::internal::fork_join {

inline void WorkQueue::push(TaskPtr<> task, Pool& pool) {
  Tasks& tasks = *array.load(std::memory_order_relaxed);
  const Index index = top.load(std::memory_order_relaxed);
  // Relaxed: with an old base the ring only grows sooner.
  const bool fills = index - base.load(std::memory_order_relaxed) == tasks.length - 1;
  Tasks* larger = fills ? makeLargerArray() : nullptr;
  setTop(index + 1);
  setSlotVolatile(tasks, index, Access::disown(std::move(task)));
  if (fills) growArray(larger);
  // If the slot below has a task, whoever steals that will wake a worker for this one.
  if (fills || tasks[index - 1].load() == nullptr) pool.signalWork();
}

inline bool WorkQueue::tryUnpush(ForkJoinTaskBase& task) noexcept {
  TaskBlock* block = Access::blockOf(task);
  const Index index = top.load(std::memory_order_relaxed) - 1;
  // Relaxed: with an old base the compare-and-set finds the slot empty.
  if (block != nullptr && base.load(std::memory_order_relaxed) != index + 1 &&
      casSlotToNull(*array.load(std::memory_order_relaxed), index, block)) {
    setTop(index);
    exposeIfSeen(*block, index);
    block->releaseSpare();
    return true;
  }
  return false;
}

}  // namespace juc::internal::fork_join
