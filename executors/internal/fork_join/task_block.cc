#include "juc/executors/internal/fork_join/task_block.h"

#include "juc/executors/fork_join_task_base.h"
#include "juc/internal/threads/current_thread.h"

namespace juc::internal::fork_join {

void throwNullTask() { throw NullPointerException("the TaskPtr is null"); }

bool TaskBlock::tryRetain() noexcept {
  std::uint32_t holders = holders_.load();
  while (holders != 0 && !holders_.compare_exchange_weak(holders, holders + 1)) {
  }
  return holders != 0;
}

void TaskBlock::proceed() noexcept {
  task->block_ = nullptr;  // Its destructor must not make another holder.
  task->~ForkJoinTaskBase();
  if (!isExposed()) return dispose();
  currentReader();  // Without one, each block would need a search for readers.
  retire();
}

void TaskBlock::dispose() noexcept {
  const std::size_t size = std::size_t{8} * words_;
  this->~TaskBlock();
  BlockCache::deallocate(this, size);
}

}  // namespace juc::internal::fork_join
