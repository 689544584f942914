#pragma once

#include <chrono>

#include "juc/executors/thread_pool_executor.h"
#include "juc/runnable.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// An extension, not in Java. A rejection policy that makes the submitter wait for room.
///
/// ```cpp
/// juc::ThreadPoolExecutor pool(4, 4, 0s,
/// std::make_shared<juc::ArrayBlockingQueue<juc::Runnable>>(64),
///                              juc::CallerBlocksPolicy{});
/// for (const Row& row : millionsOfRows) pool.execute([row] { import(row); });
/// ```
///
/// The task is either accepted, or `execute` throws RejectedExecutionException: because the pool
/// has been shut down, the time has run out, or the submitter was interrupted, whose flag then
/// stays set. Room is noticed at once, and a shutdown within 10 ms.
///
/// Tasks that submit to their own pool can all end up waiting for each other. Give them a timeout,
/// or use CallerRunsPolicy.
class CallerBlocksPolicy {
 public:
  /// Waits as long as it takes.
  CallerBlocksPolicy() = default;

  /// Waits for at most `timeout`.
  explicit CallerBlocksPolicy(Timeout timeout) noexcept : timeout_(timeout) {}

  /// Applies the policy.
  void operator()(const Runnable& task, ThreadPoolExecutor& executor) const;

 private:
  Timeout timeout_ = std::chrono::nanoseconds::max();
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
