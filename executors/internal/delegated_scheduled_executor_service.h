#pragma once

#include <memory>
#include <utility>

#include "juc/executors/internal/delegated_executor_service.h"
#include "juc/executors/scheduled_executor_service.h"

namespace juc::internal {

/// Shows only the ScheduledExecutorService members of another executor.
/// @java Executors.DelegatedScheduledExecutorService
/// @pairs e=executor_ schedule=doSchedule
class DelegatedScheduledExecutorService final : public DelegatedExecutorService,
                                                public ScheduledExecutorService {
 public:
  /// @java Executors.DelegatedScheduledExecutorService#DelegatedScheduledExecutorService(ScheduledExecutorService)
  explicit DelegatedScheduledExecutorService(
      const std::shared_ptr<ScheduledExecutorService>& executor) noexcept
      : DelegatedExecutorService(executor), executor_(executor.get()) {}

  ~DelegatedScheduledExecutorService() override { letGo(); }

  /// @java Executors.DelegatedScheduledExecutorService#scheduleAtFixedRate(Runnable,long,long,TimeUnit)
  ScheduledFuture<void> scheduleAtFixedRate(Runnable command, Timeout initialDelay,
                                            Timeout period) override {
    return executor_->scheduleAtFixedRate(std::move(command), initialDelay, period);
  }

  /// @java Executors.DelegatedScheduledExecutorService#scheduleWithFixedDelay(Runnable,long,long,TimeUnit)
  ScheduledFuture<void> scheduleWithFixedDelay(Runnable command, Timeout initialDelay,
                                               Timeout delay) override {
    return executor_->scheduleWithFixedDelay(std::move(command), initialDelay, delay);
  }

 private:
  /// @java Executors.DelegatedScheduledExecutorService#schedule(Callable,long,TimeUnit)
  /// @java Executors.DelegatedScheduledExecutorService#schedule(Runnable,long,TimeUnit)
  std::shared_ptr<RunnableScheduledFuture> doSchedule(Callable task, Timeout delay) override {
    return executor_->doSchedule(std::move(task), delay);
  }

  /// @java Executors.DelegatedScheduledExecutorService#e
  ScheduledExecutorService* const executor_;
};

}  // namespace juc::internal
