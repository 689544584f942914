#pragma once

#include <exception>
#include <utility>

#include "juc/executors/fork_join_task_base.h"
#include "juc/executors/internal/fork_join/task_block.h"
#include "juc/executors/task_ptr.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::fork_join {

/// The members of a task that are private to Java's package.
struct Access {
  /// Turns a pointer into what a queue's slot holds.
  static TaskBlock* disown(TaskPtr<> task) noexcept {
    return std::exchange(task.task_, nullptr)->block_;
  }

  /// And back. `block` may be null.
  static TaskPtr<> adopt(TaskBlock* block) noexcept {
    TaskPtr<> task;
    task.task_ = block != nullptr ? block->task : nullptr;
    return task;
  }

  static TaskBlock* blockOf(const ForkJoinTaskBase& task) noexcept { return task.block_; }
  static int status(const ForkJoinTaskBase& task) noexcept { return task.status_.load(); }
  static int doExec(ForkJoinTaskBase& task) { return task.doExec(); }
  static CountedCompleterBase* asCompleter(ForkJoinTaskBase& task) noexcept {
    return task.asCompleter();
  }
  static bool isAsynchronousCompletion(const ForkJoinTaskBase& task) noexcept {
    return task.isAsynchronousCompletion();
  }
  static void cancelIgnoringExceptions(ForkJoinTaskBase& task) {
    ForkJoinTaskBase::cancelIgnoringExceptions(&task);
  }
  static int trySetThrown(ForkJoinTaskBase& task, const std::exception_ptr& thrown) noexcept {
    return task.trySetThrown(thrown);
  }
  static bool isExceptionalStatus(int status) noexcept {
    return ForkJoinTaskBase::isExceptionalStatus(status);
  }

  /// @java ForkJoinTask#awaitPoolInvoke(ForkJoinPool)
  static void awaitPoolInvoke(ForkJoinTaskBase& task, Pool& pool) {
    task.awaitDone(&pool, /*ran=*/false, /*interruptible=*/false, /*timed=*/false, 0);
  }

  /// @java ForkJoinTask#awaitPoolInvoke(ForkJoinPool,long)
  /// @deviation Java clears an interrupt here and goes on, though `invokeAll` promises to throw.
  static void awaitPoolInvoke(ForkJoinTaskBase& task, Pool& pool, Nanos nanos) {
    const int status =
        task.awaitDone(&pool, /*ran=*/false, /*interruptible=*/true, /*timed=*/true, nanos);
    if (status == ForkJoinTaskBase::ABNORMAL) throw InterruptedException();
  }

  /// @java ForkJoinTask#joinForPoolInvoke(ForkJoinPool)
  /// @omits getRawResult: The caller reads the result, since it knows its type.
  static void joinForPoolInvoke(ForkJoinTaskBase& task, Pool& pool) {
    const int status =
        task.awaitDone(&pool, /*ran=*/false, /*interruptible=*/false, /*timed=*/false, 0);
    if ((status & ForkJoinTaskBase::ABNORMAL) != 0) task.reportException(status);
  }

  /// `get`, without the result. `pool` may be null.
  /// @java ForkJoinTask#getForPoolInvoke(ForkJoinPool)
  /// @java ForkJoinTask#getForPoolInvoke(ForkJoinPool,long)
  /// @omits getRawResult: The caller reads the result, since it knows its type.
  static void getForPoolInvoke(ForkJoinTaskBase& task, Pool* pool, bool timed, Nanos nanos) {
    const int status = task.awaitDone(pool, /*ran=*/false, /*interruptible=*/true, timed, nanos);
    if (status >= 0 || (status & ForkJoinTaskBase::ABNORMAL) != 0)
      task.reportExecutionException(status);
  }

  /// Throws what `get` must, if the task has not completed normally. It has ended.
  static void requireNormal(const ForkJoinTaskBase& task) {
    if (task.isCompletedAbnormally()) task.reportExecutionException(status(task));
  }
};

}  // namespace juc::internal::fork_join

#include "juc/internal/support/restore_macros.inc"
