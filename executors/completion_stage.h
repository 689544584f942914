#pragma once

#include <utility>

#include "juc/executors/internal/completable/stage_methods.h"

namespace juc {

template <class T>
class CompletableFuture;

/// A step of a computation that others can be made to follow. It is a CompletableFuture that its
/// holder can neither complete nor wait for.
///
/// ```cpp
/// juc::CompletionStage<Page> fetch(Url url);
/// fetch(url).thenApply(parse).thenAcceptAsync(show, screen).exceptionally(report);
/// ```
///
/// Each method adds a stage and returns it. They are listed with
/// internal::completable::StageMethods.
///
/// | to run | on this value | on two values | on the first of two | on any outcome | on a failure |
/// | --- | --- | --- | --- | --- | --- |
/// | for a new value | `thenApply` | `thenCombine` | `applyToEither` | `handle` | `exceptionally` |
/// | for a new stage | `thenCompose` | | | | `exceptionallyCompose` |
/// | for its effect | `thenAccept` | `thenAcceptBoth` | `acceptEither` | `whenComplete` | |
/// | without the values | `thenRun` | `runAfterBoth` | `runAfterEither` | | |
///
/// **Which thread.** The function runs on the thread that completes the source, or on the caller if
/// that has happened, or on a thread that has just waited for it. Each method has an `...Async`
/// form, which hands it to an executor instead. If that refuses it, drops it or has been destroyed,
/// the stage fails with RejectedExecutionException as the cause.
///
/// **Failure.** If the function throws or the source has failed, the stage fails with a
/// CompletionException whose cause is that exception. So `handle` sees the bare exception only if
/// the stage right before it was given it by `completeExceptionally`, `cancel` or `orTimeout`.
///
/// **Values.** A function gets a `const T&`, or nothing for `void`. A `T` that cannot be copied
/// comes as a `T&&`, and only one function or caller of `get` may move from it. The function may be
/// move-only.
///
/// **Lifetime.** A function is destroyed once it has run. A stage lives for as long as a handle or
/// one of its sources could complete it; after that, what depends on it is destroyed without having
/// run. A function that captures a handle to its own source is a cycle until that completes. One
/// that calls `pthread_exit` fails its stage, but its source's other dependents then do not run.
///
/// **Ordering.** What a thread did before it completed a stage happens before the dependent
/// functions.
/// @java CompletionStage
/// @java CompletableFuture.MinimalStage
/// @deviation Where Java's minimal stage throws UnsupportedOperationException, this has no method.
template <class T = void>
class CompletionStage : public internal::completable::StageMethods<CompletionStage, T> {
  using Base = internal::completable::StageMethods<CompletionStage, T>;

 public:
  /// A new future that gets this stage's outcome. Completing it does not affect this stage.
  /// @java CompletionStage#toCompletableFuture()
  /// @java CompletableFuture.MinimalStage#toCompletableFuture()
  /// @omits *: These are the steps of `uniCopyStage`.
  [[nodiscard]] CompletableFuture<T> toCompletableFuture() const {
    return internal::completable::Handles::wrap<CompletableFuture<T>>(
        this->stage()->uniCopyStage());
  }

 private:
  friend struct internal::completable::Handles;

  CompletionStage(internal::completable::Handles /*key*/,
                  internal::completable::Owner stage) noexcept
      : Base(std::move(stage)) {}
};

}  // namespace juc
