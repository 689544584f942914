#pragma once

#include "juc/executors/internal/future_task_base.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/threads/waiter.h"
#include "juc/thread.h"

namespace juc::internal {

/// A thread in `get`, on the stack of waiters.
/// @java FutureTask.WaitNode
struct FutureTaskBase::WaitNode final : Counted {
  Ref<Counted> dropLinks() noexcept override { return next.take(); }

  /// Cleared when the thread has been woken or has given up.
  /// @java FutureTask.WaitNode#thread
  Waiter thread{Thread::currentThread()};
  /// @java FutureTask.WaitNode#next
  Link<WaitNode> next;
};

}  // namespace juc::internal
