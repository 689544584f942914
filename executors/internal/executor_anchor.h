#pragma once

#include "juc/executors/executor.h"
#include "juc/internal/memory/anchor.h"
#include "juc/internal/memory/counted.h"

namespace juc::internal {

/// What a stage has in place of Java's reference to its executor, which it may outlive.
class ExecutorAnchor final : public Counted {
 public:
  explicit ExecutorAnchor(Executor& executor) noexcept : anchor_(executor) {}

  /// The executor's own, made on first use. Null once that refuses stages.
  static Ref<ExecutorAnchor> of(Executor& executor);

  /// @throws RejectedExecutionException if the executor has been destroyed, or `anchor` is null.
  static void execute(const Ref<ExecutorAnchor>& anchor, Runnable task);

  /// Makes later calls fail, and waits for those that other threads are in.
  void lift() noexcept;

 private:
  Ref<Counted> dropLinks() noexcept override { return nullptr; }

  Anchor<Executor> anchor_;
};

}  // namespace juc::internal
