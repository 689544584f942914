#pragma once

#include "juc/internal/memory/link.h"
#include "juc/runnable.h"

namespace juc {
namespace internal {

class ExecutorAnchor;

}  // namespace internal

/// Something that runs tasks, and keeps to itself on which thread and when.
///
/// ```cpp
/// class ThreadPerTask : public juc::Executor {
///  public:
///   void execute(juc::Runnable task) override { juc::Thread(std::move(task)).start(); }
/// };
/// ```
///
/// **Ordering.** What a thread did before `execute` happens before the task begins.
/// @java Executor
class Executor {
 public:
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor();

  /// Has `command` run at some time.
  /// @throws RejectedExecutionException if it cannot be accepted.
  /// @throws NullPointerException if it is empty.
  /// @java Executor#execute(Runnable)
  virtual void execute(Runnable command) = 0;

 protected:
  Executor() = default;

  /// Makes the stages of a CompletableFuture that are yet to be given to this executor fail
  /// instead, and waits for those that are in `execute`. The destructor does that too. But if
  /// another thread may complete a future meanwhile, a class that overrides `execute` must call it
  /// first in its own.
  void refuseStages() noexcept;

 private:
  friend class internal::ExecutorAnchor;

  internal::Link<internal::ExecutorAnchor> anchor_;
};

}  // namespace juc
