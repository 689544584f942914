#pragma once

#include <exception>
#include <utility>

#include "juc/executors/executor_ref.h"
#include "juc/executors/internal/completable/stage.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::completable {

/// Something to do once a stage is complete: a node of that stage's stack.
/// @java CompletableFuture.Completion
/// @deviation Java's is also the task that an executor runs. Here `submit` wraps it in one.
class Completion : public Counted {
 public:
  /// Does it, if its sources are complete and nobody else has. Any number of threads may try.
  /// Returns the stage that it has completed, if the caller must fire that one's completions.
  /// @java CompletableFuture.Completion#tryFire(int)
  virtual Owner tryFire(Mode mode) = 0;

  /// Whether it may still have something to do.
  /// @java CompletableFuture.Completion#isLive()
  [[nodiscard]] virtual bool isLive() const noexcept = 0;

  /// An older one.
  /// @java CompletableFuture.Completion#next
  Link<Completion> next;

 private:
  Ref<Counted> dropLinks() noexcept final { return next.take(); }
};

inline void requireFunction(const FunctionPtr& function) {
  if (!function) throw NullPointerException("the stage's function is empty");
}

/// Calls a function once, and destroys it before the stage completes and so wakes anybody.
inline Ref<Result> call(FunctionPtr& function, Result* first, Result* second = nullptr) {
  const FunctionPtr own = std::move(function);
  return own->apply(first, second);
}

/// A completion with a source, a function and a dependent.
///
/// Java sets its fields to null when it has fired, while other threads may be reading them. Here
/// they stay, and `retire` sets a flag.
/// @java CompletableFuture.UniCompletion
class UniCompletion : public Completion {
 public:
  /// @java CompletableFuture.UniCompletion#UniCompletion(Executor,CompletableFuture,CompletableFuture)
  UniCompletion(ExecutorRef executor, Owner dependent, Stage& source,
                FunctionPtr function = nullptr) noexcept
      : dep(std::move(dependent)),
        src(source.share()),
        fn(std::move(function)),
        executor_(std::move(executor)) {}

  /// Returns true to the one thread that may call the function. If there is an executor, that
  /// thread hands the completion to it instead, and gets false like the others.
  /// @java CompletableFuture.UniCompletion#claim()
  /// @omits e: Only the thread that has the claim may read the field.
  /// @pairs compareAndSetForkJoinTaskTag=claimed_ execute=handOver
  bool claim();

  /// @java CompletableFuture.UniCompletion#isLive()
  /// @pairs dep=live_
  [[nodiscard]] bool isLive() const noexcept final { return live_.load(); }

  /// @java CompletableFuture.UniCompletion#dep
  const Owner dep;
  /// @java CompletableFuture.UniCompletion#src
  const Ref<Stage> src;

 protected:
  /// Marks it as fired, and destroys the function unless another thread has claimed that.
  void retire(Mode mode) noexcept;

  /// What the `uni...` and `bi...` methods of a Stage must claim.
  UniCompletion* toClaim(Mode mode) noexcept { return mode == ASYNC ? nullptr : this; }

  /// Only for the thread that has claimed it, or the executor's.
  /// @java CompletableFuture.UniApply#fn
  FunctionPtr fn;

 private:
  /// Guarded like `fn`.
  /// @java CompletableFuture.UniCompletion#executor
  ExecutorRef executor_;
  Atomic<bool> claimed_{false};
  Atomic<bool> live_{true};
};

/// Has `executor` fire the completion.
/// @deviation If the executor drops the task, as `shutdownNow` and DiscardPolicy do, the dependent
/// fails with RejectedExecutionException. In Java it never completes.
void submit(const ExecutorRef& executor, Ref<UniCompletion> completion);

/// A completion with two sources.
/// @java CompletableFuture.BiCompletion
class BiCompletion : public UniCompletion {
 public:
  /// @java CompletableFuture.BiCompletion#BiCompletion(Executor,CompletableFuture,CompletableFuture,CompletableFuture)
  /// @pairs super=UniCompletion
  BiCompletion(ExecutorRef executor, Owner dependent, Stage& source, Stage& second,
               FunctionPtr function = nullptr) noexcept
      : UniCompletion(std::move(executor), std::move(dependent), source, std::move(function)),
        snd(second.share()) {}

  /// @java CompletableFuture.BiCompletion#snd
  const Ref<Stage> snd;
};

/// Stands for a BiCompletion on its second source's stack, since a node has only one `next`.
/// @java CompletableFuture.CoCompletion
class CoCompletion final : public Completion {
 public:
  /// @java CompletableFuture.CoCompletion#CoCompletion(BiCompletion)
  explicit CoCompletion(Ref<BiCompletion> base) noexcept : base_(std::move(base)) {}

  /// @java CompletableFuture.CoCompletion#tryFire(int)
  /// @omits *: `base` is never set to null.
  Owner tryFire(Mode mode) override { return base_->tryFire(mode); }

  /// @java CompletableFuture.CoCompletion#isLive()
  /// @pairs dep=isLive
  [[nodiscard]] bool isLive() const noexcept override { return base_->isLive(); }

 private:
  /// @java CompletableFuture.CoCompletion#base
  const Ref<BiCompletion> base_;
};

}  // namespace juc::internal::completable

#include "juc/internal/support/restore_macros.inc"
