// The timeouts and delays, which share one thread.

#include <memory>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/asynchronous_completion_task.h"
#include "juc/executors/internal/completable/stage.h"
#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/per_process.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/threads/uncaught.h"

namespace juc::internal::completable {
namespace {

/// @java CompletableFuture.Delayer
/// @java CompletableFuture.Delayer#delayer
constinit ProcessWide<PerProcess<ScheduledThreadPoolExecutor>> delayers("delayer");

std::unique_ptr<ScheduledThreadPoolExecutor> makeDelayer() {
  auto delayer = std::make_unique<ScheduledThreadPoolExecutor>(
      1, [](Runnable body) { return Thread(std::move(body), "CompletableFutureDelayScheduler"); });
  delayer->setRemoveOnCancelPolicy(true);
  return delayer;
}

/// @java CompletableFuture.Delayer#delay(Runnable,long,TimeUnit)
template <class Command>
Future<void> delay(Command command, Timeout time) {
  return delayers->get(makeDelayer).schedule(std::move(command), time);
}

/// Cancels a stage's timer however the stage ends, as JDK 17 does since JDK-8303742.
/// @java CompletableFuture.Canceller
class Canceller final : public Function {
 public:
  /// @java CompletableFuture.Canceller#Canceller(Future)
  /// @pairs f=timer_
  explicit Canceller(Future<void> timer) noexcept : timer_(std::move(timer)) {}

  /// @java CompletableFuture.Canceller#accept(Object,Throwable)
  Ref<Result> apply(Result* /*first*/, Result* /*second*/) override {
    if (!timer_.isDone()) timer_.cancel(/*mayInterruptIfRunning=*/false);
    return nullptr;
  }

 private:
  /// @java CompletableFuture.Canceller#f
  const Future<void> timer_;
};

/// @java CompletableFuture.DelayedExecutor
class DelayedExecutor final : public Executor {
 public:
  /// @java CompletableFuture.DelayedExecutor#DelayedExecutor(long,TimeUnit,Executor)
  /// @omits unit: A Timeout carries its unit, which cannot be null.
  DelayedExecutor(Timeout delay, ExecutorRef executor) noexcept
      : delay_(delay), executor_(std::move(executor)) {}

  /// @java CompletableFuture.DelayedExecutor#execute(Runnable)
  /// @deviation If the executor then refuses a task, the delayer's uncaught-exception handler is
  /// told. In Java nobody is.
  void execute(Runnable task) override {
    requireTask(task);
    delay(
        [executor = executor_, task = std::move(task)] {
          // A stage reports that by itself, when its task is dropped.
          if (task.as<AsynchronousCompletionTask>() != nullptr) return executor.execute(task);
          reportingFailure([&] { executor.execute(task); });
        },
        delay_);
  }

 private:
  const Timeout delay_;         ///< @java CompletableFuture.DelayedExecutor#delay
  const ExecutorRef executor_;  ///< @java CompletableFuture.DelayedExecutor#executor
};

Ref<Result> timedOut(Timeout timeout) noexcept {
  return despiteMemoryShortage([&] {
    return makeNode<Result>(std::make_exception_ptr(TimeoutException(
        "the stage was not complete after " + std::to_string(timeout.toNanos()) + " ns")));
  });
}

}  // namespace

void Stage::completeOnTimeout(Ref<Result> outcome, Timeout timeout) {
  if (result.load() == nullptr) {
    const auto expire = [stage = own(), outcome = std::move(outcome), timeout] {
      if (stage->result.load() == nullptr) stage->complete(outcome ? outcome : timedOut(timeout));
    };
    uniWhenCompleteStage({}, std::make_unique<Canceller>(delay(expire, timeout)));
  }
}

std::shared_ptr<Executor> delayedExecutor(Timeout delay, ExecutorRef executor) {
  if (!executor) throw NullPointerException("the executor is null");
  return std::make_shared<DelayedExecutor>(delay, std::move(executor));
}

}  // namespace juc::internal::completable
