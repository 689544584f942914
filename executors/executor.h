#pragma once

#include "juc/runnable.h"

namespace juc {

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
  virtual ~Executor() = default;

  /// Has `command` run at some time.
  /// @throws RejectedExecutionException if it cannot be accepted.
  /// @throws NullPointerException if it is empty.
  /// @java Executor#execute(Runnable)
  virtual void execute(Runnable command) = 0;

 protected:
  Executor() = default;
};

}  // namespace juc
