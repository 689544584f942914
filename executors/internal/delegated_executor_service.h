#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "juc/executors/executor_service.h"

namespace juc::internal {

/// Shows only the ExecutorService members of another executor, so that it cannot be reconfigured.
/// @java Executors.DelegatedExecutorService
/// @java Executors.FinalizableDelegatedExecutorService
/// @pairs e=executor_ submit=doSubmit invokeAll=doInvokeAll invokeAny=doInvokeAny
/// @omits reachabilityFence: There is no finalizer that could shut the executor down in mid-call.
class DelegatedExecutorService : public virtual ExecutorService {
 public:
  /// @java Executors.DelegatedExecutorService#DelegatedExecutorService(ExecutorService)
  explicit DelegatedExecutorService(std::shared_ptr<ExecutorService> executor) noexcept
      : owner_(std::move(executor)), executor_(owner_.get()) {}

  ~DelegatedExecutorService() override { letGo(); }

  /// @java Executors.DelegatedExecutorService#execute(Runnable)
  void execute(Runnable command) override { executor_->execute(std::move(command)); }

  /// @java Executors.DelegatedExecutorService#shutdown()
  void shutdown() override { executor_->shutdown(); }

  /// @java Executors.DelegatedExecutorService#shutdownNow()
  std::vector<Runnable> shutdownNow() override { return executor_->shutdownNow(); }

  /// @java Executors.DelegatedExecutorService#isShutdown()
  [[nodiscard]] bool isShutdown() const override { return executor_->isShutdown(); }

  /// @java Executors.DelegatedExecutorService#isTerminated()
  [[nodiscard]] bool isTerminated() const override { return executor_->isTerminated(); }

  /// @java Executors.DelegatedExecutorService#awaitTermination(long,TimeUnit)
  bool awaitTermination(Timeout timeout) override { return executor_->awaitTermination(timeout); }

  void close() override { executor_->close(); }

 protected:
  /// For destructors, while this object is whole: the tasks that a closing pool runs may still call
  /// it.
  void letGo() noexcept {
    refuseStages();
    owner_.reset();
  }

  /// @java Executors.DelegatedExecutorService#submit(Callable)
  /// @java Executors.DelegatedExecutorService#submit(Runnable)
  /// @java Executors.DelegatedExecutorService#submit(Runnable,T)
  std::shared_ptr<RunnableFuture> doSubmit(Callable task) override {
    return executor_->doSubmit(std::move(task));
  }

  /// @java Executors.DelegatedExecutorService#invokeAll(Collection)
  /// @java Executors.DelegatedExecutorService#invokeAll(Collection,long,TimeUnit)
  Futures doInvokeAll(std::vector<Callable> tasks, std::optional<Timeout> timeout) override {
    return executor_->doInvokeAll(std::move(tasks), timeout);
  }

  /// @java Executors.DelegatedExecutorService#invokeAny(Collection)
  /// @java Executors.DelegatedExecutorService#invokeAny(Collection,long,TimeUnit)
  std::shared_ptr<RunnableFuture> doInvokeAny(std::vector<Callable> tasks,
                                              std::optional<Timeout> timeout) override {
    return executor_->doInvokeAny(std::move(tasks), timeout);
  }

 private:
  std::shared_ptr<ExecutorService> owner_;
  /// @java Executors.DelegatedExecutorService#e
  ExecutorService* const executor_;
};

}  // namespace juc::internal
