#pragma once

#include <string>
#include <utility>

#include "juc/executors/internal/fork_join/access.h"
#include "juc/executors/internal/future_adapter.h"
#include "juc/executors/task_ptr.h"

namespace juc::internal::fork_join {

/// What a Future points to for a ForkJoinTask.
template <class T>
class TaskFuture final : public FutureAdapter {
 public:
  explicit TaskFuture(TaskPtr<T> task) noexcept : task_(std::move(task)) {}

  void run() override { base().quietlyInvoke(); }
  bool cancel(bool mayInterruptIfRunning) override { return base().cancel(mayInterruptIfRunning); }
  [[nodiscard]] bool isCancelled() const override { return base().isCancelled(); }
  [[nodiscard]] bool isDone() const override { return base().isDone(); }
  [[nodiscard]] FutureState state() const override { return base().state(); }
  [[nodiscard]] std::string toString() const override { return base().toString(); }
  Any& awaitResult() override { return await(/*timed=*/false, 0); }
  Any& awaitResult(Timeout timeout) override { return await(/*timed=*/true, timeout.toNanos()); }

 private:
  [[nodiscard]] ForkJoinTaskBase& base() const noexcept { return *task_.get(); }

  Any& await(bool timed, Nanos nanos) {
    // Unlike the task's own `get`, a Future's ignores an interrupt if it need not wait.
    if (!isDone()) Access::getForPoolInvoke(base(), nullptr, timed, nanos);
    Access::requireNormal(base());
    return keep([&] {
      if constexpr (requires { task_->getRawResult(); }) return task_->getRawResult();
    });
  }

  const TaskPtr<T> task_;
};

}  // namespace juc::internal::fork_join
