// Where a stage runs if it is given no executor.

#include <utility>

#include "juc/executors/callable.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/completable/stage.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/internal/platform/process.h"
#include "juc/thread.h"

namespace juc::internal::completable {
namespace {

/// @java CompletableFuture.ThreadPerTaskExecutor
class ThreadPerTaskExecutor final : public Executor {
 public:
  /// @java CompletableFuture.ThreadPerTaskExecutor#execute(Runnable)
  /// @pairs requireNonNull=requireTask
  void execute(Runnable task) override {
    requireTask(task);
    Thread(std::move(task)).start();
  }
};

constinit ProcessWide<ThreadPerTaskExecutor> threadPerTask("thread per task");

/// With one worker, a stage that blocks would hold up every other.
bool usesCommonPool() { return ForkJoinPool::getCommonPoolParallelism() > 1; }

}  // namespace

Executor& asyncPool() {
  if (usesCommonPool()) return ForkJoinPool::commonPool();
  return *threadPerTask;
}

ExecutorRef screenExecutor(ExecutorRef executor) {
  const fork_join::Pool* common = fork_join::Pool::commonIfStarted();
  if (common != nullptr && executor == common->outer && !usesCommonPool()) return asyncPool();
  if (!executor) throw NullPointerException("the executor is null");
  return executor;
}

}  // namespace juc::internal::completable
