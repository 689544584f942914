#pragma once

#include "juc/internal/support/task.h"

namespace juc {

/// Marks the tasks that a CompletableFuture gives to an executor, for a hook that wants to know.
///
/// ```cpp
/// const bool isStage = task.as<juc::AsynchronousCompletionTask>() != nullptr;
/// ```
/// @java CompletableFuture.AsynchronousCompletionTask
class AsynchronousCompletionTask : public internal::Task {};

}  // namespace juc
