#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/executor.h"
#include "juc/executors/internal/executor_anchor.h"
#include "juc/runnable.h"

namespace juc {

/// How a CompletableFuture is told where a stage is to run. An executor converts to it, and so does
/// a smart pointer to one.
///
/// ```cpp
/// juc::ForkJoinPool pool(2);
/// page.thenApplyAsync(parse, pool);
/// ```
///
/// **Lifetime.** A `shared_ptr` keeps its executor alive until the stage has been handed over. Any
/// other executor may be destroyed first, and the stage then fails with RejectedExecutionException.
class ExecutorRef {
 public:
  /// None: the stage runs on the thread that completes its source.
  ExecutorRef() = default;

  /// Does not keep `executor` alive.
  ExecutorRef(Executor& executor)
      : address_(&executor), anchor_(internal::ExecutorAnchor::of(executor)) {}

  /// Does not keep it alive either.
  /// @throws NullPointerException
  template <std::derived_from<Executor> Derived>
  ExecutorRef(const std::unique_ptr<Derived>& executor) : ExecutorRef(checked(executor.get())) {}

  /// Shares it.
  /// @throws NullPointerException
  template <std::derived_from<Executor> Derived>
  ExecutorRef(std::shared_ptr<Derived> executor)
      : address_(&checked(executor.get())), shared_(std::move(executor)) {}

  /// Has `task` run.
  /// @throws RejectedExecutionException if the executor refuses it, or has been destroyed.
  void execute(Runnable task) const {
    shared_ ? shared_->execute(std::move(task))
            : internal::ExecutorAnchor::execute(anchor_, std::move(task));
  }

  /// Whether it names an executor.
  explicit operator bool() const noexcept { return address_ != nullptr; }

  /// Whether that is `executor`.
  bool operator==(const Executor& executor) const noexcept { return address_ == &executor; }

 private:
  static Executor& checked(Executor* executor) {
    if (executor == nullptr) throw NullPointerException("the executor is null");
    return *executor;
  }

  const Executor* address_ = nullptr;
  internal::Ref<internal::ExecutorAnchor> anchor_;
  std::shared_ptr<Executor> shared_;
};

}  // namespace juc
