#include "juc/executors/executor.h"

#include <cstdint>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/executor_anchor.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc {
namespace internal {

/// A call of `execute` that this thread is in. The executor may run the task there and then, and
/// the task may destroy the executor, which must not wait for that very call.
class ExecutorHold {
 public:
  explicit ExecutorHold(const ExecutorAnchor& held) noexcept
      : anchor(held), outer(std::exchange(threadLocals().holds, this)) {}
  ExecutorHold(const ExecutorHold&) = delete;
  ExecutorHold& operator=(const ExecutorHold&) = delete;
  ~ExecutorHold() { threadLocals().holds = outer; }

  const ExecutorAnchor& anchor;
  const ExecutorHold* const outer;
};

Ref<ExecutorAnchor> ExecutorAnchor::of(Executor& executor) {
  if (executor.anchor_.isNull()) {
    executor.anchor_.compareAndSet(Ref<ExecutorAnchor>(), makeNode<ExecutorAnchor>(executor));
  }
  return executor.anchor_.load();
}

void ExecutorAnchor::execute(const Ref<ExecutorAnchor>& anchor, Runnable task) {
  if (anchor) {
    const Anchor<Executor>::Hold executor(anchor->anchor_);
    const ExecutorHold noted(*anchor);
    if (executor) return executor->execute(std::move(task));
  }
  throw RejectedExecutionException("the stage's executor has been destroyed");
}

void ExecutorAnchor::lift() noexcept {
  std::uint32_t own = 0;
  for (const ExecutorHold* hold = threadLocals().holds; hold != nullptr; hold = hold->outer) {
    if (&hold->anchor == this) ++own;
  }
  anchor_.lift(own);
}

}  // namespace internal

Executor::~Executor() { refuseStages(); }

void Executor::refuseStages() noexcept {
  while (!anchor_.isSealed()) {
    const internal::Ref<internal::ExecutorAnchor> anchor = anchor_.load();
    if (anchor_.compareAndSeal(anchor) && anchor) anchor->lift();
  }
}

}  // namespace juc
