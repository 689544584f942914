#pragma once

#include "juc/functional_interface.h"
#include "juc/runnable.h"

namespace juc {

class ThreadPoolExecutor;

/// Decides what becomes of a task that a pool cannot take, because it is saturated or shut down:
/// any callable that takes the task and the pool.
///
/// ```cpp
/// pool.setRejectedExecutionHandler([&](juc::Runnable task, juc::ThreadPoolExecutor&) {
///   overflow.execute(std::move(task));
/// });
/// ```
///
/// It runs inside `execute`, with no lock held, and what it throws goes to that caller.
/// ThreadPoolExecutor has four ready-made ones.
/// @java RejectedExecutionHandler
/// @java RejectedExecutionHandler#rejectedExecution(Runnable,ThreadPoolExecutor)
using RejectedExecutionHandler = FunctionalInterface<void(Runnable, ThreadPoolExecutor&)>;

}  // namespace juc
