#include "juc/executors/caller_blocks_policy.h"

#include <algorithm>
#include <exception>
#include <string>

#include "juc/exceptions.h"
#include "juc/executors/internal/pool_control.h"
#include "juc/internal/platform/deadline.h"

namespace juc {
namespace {

using internal::pool_control::isRunning;
using internal::pool_control::workerCountOf;

/// A queue wakes a producer only for room, so one that waits looks at the pool this often.
constexpr internal::Nanos LOOK_EVERY = 10'000'000;

[[noreturn]] void refuse(const Runnable& task, const std::string& reason,
                         const std::exception_ptr& cause = nullptr) {
  throw RejectedExecutionException("Task " + task.toString() + " rejected: " + reason, cause);
}

}  // namespace

void CallerBlocksPolicy::operator()(const Runnable& task, ThreadPoolExecutor& executor) const {
  const internal::InFlight::Scope inside = executor.enter();
  const internal::Nanos deadline = internal::deadlineAfter(timeout_.toNanos());
  while (!executor.isShutdown()) {
    try {
      const std::chrono::nanoseconds slice(std::min(internal::timeUntil(deadline), LOOK_EVERY));
      if (executor.getQueue().offer(task, slice)) {
        // Look again, for the same reasons as `execute` does.
        const int recheck = executor.ctl_.load();
        if (!isRunning(recheck) && executor.remove(task)) break;
        if (workerCountOf(recheck) == 0)
          executor.withdrawingOnFailure(task, [&] { executor.ensurePrestart(); });
        return;
      }
    } catch (const InterruptedException&) {
      Thread::currentThread().interrupt();
      refuse(task, "the submitter was interrupted", std::current_exception());
    }
    // A worker may have left, or the pool may have been enlarged.
    if (executor.addWorker(task, /*core=*/false)) return;
    if (internal::timeUntil(deadline) <= 0)
      refuse(task, "there was no room after " + std::to_string(timeout_.toNanos()) + " ns");
  }
  refuse(task, "the pool has been shut down");
}

}  // namespace juc
