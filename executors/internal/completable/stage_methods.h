#pragma once

#include <concepts>
#include <utility>

#include "juc/executors/executor_ref.h"
#include "juc/executors/internal/completable/functions.h"
#include "juc/executors/internal/completable/stage.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::completable {

/// The methods that CompletionStage and CompletableFuture share. Each adds a stage that depends on
/// this one, and returns a `Handle` to it. CompletionStage has the rules.
/// @java CompletionStage
/// @omits handle, thenCompose, toCompletableFuture: An interface's default method has to build this
/// from others.
template <template <class> class Handle, class T>
class StageMethods {
  using TheValue = completable::TheValue<T>;
  template <class U>
  using BothValues = completable::BothValues<T, U>;
  template <bool KEEPS>
  using TheOutcome = completable::TheOutcome<T, KEEPS>;
  template <class Picker, class F>
  using ComposedBy = typename Composed<Returned<Picker, F>>::Type;

 public:
  /// The type of the value.
  using ValueType = T;
  /// Marks the two kinds of handle.
  using IsStage = void;

  // NOLINTBEGIN(modernize-use-nodiscard): a stage is often added just for what it does.

  /// The result of `function(value)`.
  /// @java CompletableFuture#thenApply(Function)
  /// @java CompletionStage#thenApply(Function)
  template <class F>
  Handle<Returned<TheValue, F>> thenApply(F&& function) const {
    return wrap<Returned<TheValue, F>>(peek().uniApplyStage(
        {}, completable::erase<Returned<TheValue, F>, TheValue>(std::forward<F>(function))));
  }

  /// `thenApply` on an executor.
  /// @java CompletableFuture#thenApplyAsync(Function)
  /// @java CompletableFuture#thenApplyAsync(Function,Executor)
  /// @java CompletionStage#thenApplyAsync(Function)
  /// @java CompletionStage#thenApplyAsync(Function,Executor)
  template <class F>
  Handle<Returned<TheValue, F>> thenApplyAsync(F&& function,
                                               ExecutorRef executor = defaultExecutor()) const {
    return wrap<Returned<TheValue, F>>(peek().uniApplyStage(
        screenExecutor(std::move(executor)),
        completable::erase<Returned<TheValue, F>, TheValue>(std::forward<F>(function))));
  }

  /// Calls `function(value)`, and has no value.
  /// @java CompletableFuture#thenAccept(Consumer)
  /// @java CompletionStage#thenAccept(Consumer)
  /// @pairs uniAcceptStage=uniApplyStage
  template <class F>
  Handle<void> thenAccept(F&& function) const {
    return wrap<void>(
        peek().uniApplyStage({}, completable::erase<void, TheValue>(std::forward<F>(function))));
  }

  /// `thenAccept` on an executor.
  /// @java CompletableFuture#thenAcceptAsync(Consumer)
  /// @java CompletableFuture#thenAcceptAsync(Consumer,Executor)
  /// @java CompletionStage#thenAcceptAsync(Consumer)
  /// @java CompletionStage#thenAcceptAsync(Consumer,Executor)
  /// @pairs defaultExecutor=screenExecutor
  /// @pairs uniAcceptStage=uniApplyStage
  template <class F>
  Handle<void> thenAcceptAsync(F&& function, ExecutorRef executor = defaultExecutor()) const {
    return wrap<void>(
        peek().uniApplyStage(screenExecutor(std::move(executor)),
                             completable::erase<void, TheValue>(std::forward<F>(function))));
  }

  /// Calls `function()`, and has no value.
  /// @java CompletableFuture#thenRun(Runnable)
  /// @java CompletionStage#thenRun(Runnable)
  /// @pairs uniRunStage=uniApplyStage
  template <class F>
  Handle<void> thenRun(F&& function) const {
    return wrap<void>(
        peek().uniApplyStage({}, completable::erase<void, Nothing>(std::forward<F>(function))));
  }

  /// `thenRun` on an executor.
  /// @java CompletableFuture#thenRunAsync(Runnable)
  /// @java CompletableFuture#thenRunAsync(Runnable,Executor)
  /// @java CompletionStage#thenRunAsync(Runnable)
  /// @java CompletionStage#thenRunAsync(Runnable,Executor)
  /// @pairs defaultExecutor=screenExecutor
  /// @pairs uniRunStage=uniApplyStage
  template <class F>
  Handle<void> thenRunAsync(F&& function, ExecutorRef executor = defaultExecutor()) const {
    return wrap<void>(
        peek().uniApplyStage(screenExecutor(std::move(executor)),
                             completable::erase<void, Nothing>(std::forward<F>(function))));
  }

  /// The result of `function(value, otherValue)`, once both stages are complete.
  /// @java CompletableFuture#thenCombine(CompletionStage,BiFunction)
  /// @java CompletionStage#thenCombine(CompletionStage,BiFunction)
  template <template <class> class Other, class U, class F>
  Handle<Returned<BothValues<U>, F>> thenCombine(const StageMethods<Other, U>& other,
                                                 F&& function) const {
    return wrap<Returned<BothValues<U>, F>>(stage()->biApplyStage(
        {}, *ownerOf(other),
        completable::erase<Returned<BothValues<U>, F>, BothValues<U>>(std::forward<F>(function))));
  }

  /// `thenCombine` on an executor.
  /// @java CompletableFuture#thenCombineAsync(CompletionStage,BiFunction)
  /// @java CompletableFuture#thenCombineAsync(CompletionStage,BiFunction,Executor)
  /// @java CompletionStage#thenCombineAsync(CompletionStage,BiFunction)
  /// @java CompletionStage#thenCombineAsync(CompletionStage,BiFunction,Executor)
  template <template <class> class Other, class U, class F>
  Handle<Returned<BothValues<U>, F>> thenCombineAsync(
      const StageMethods<Other, U>& other, F&& function,
      ExecutorRef executor = defaultExecutor()) const {
    return wrap<Returned<BothValues<U>, F>>(stage()->biApplyStage(
        screenExecutor(std::move(executor)), *ownerOf(other),
        completable::erase<Returned<BothValues<U>, F>, BothValues<U>>(std::forward<F>(function))));
  }

  /// Calls `function(value, otherValue)` once both are complete, and has no value.
  /// @java CompletableFuture#thenAcceptBoth(CompletionStage,BiConsumer)
  /// @java CompletionStage#thenAcceptBoth(CompletionStage,BiConsumer)
  /// @pairs biAcceptStage=biApplyStage
  template <template <class> class Other, class U, class F>
  Handle<void> thenAcceptBoth(const StageMethods<Other, U>& other, F&& function) const {
    return wrap<void>(stage()->biApplyStage(
        {}, *ownerOf(other), completable::erase<void, BothValues<U>>(std::forward<F>(function))));
  }

  /// `thenAcceptBoth` on an executor.
  /// @java CompletableFuture#thenAcceptBothAsync(CompletionStage,BiConsumer)
  /// @java CompletableFuture#thenAcceptBothAsync(CompletionStage,BiConsumer,Executor)
  /// @java CompletionStage#thenAcceptBothAsync(CompletionStage,BiConsumer)
  /// @java CompletionStage#thenAcceptBothAsync(CompletionStage,BiConsumer,Executor)
  /// @pairs biAcceptStage=biApplyStage
  template <template <class> class Other, class U, class F>
  Handle<void> thenAcceptBothAsync(const StageMethods<Other, U>& other, F&& function,
                                   ExecutorRef executor = defaultExecutor()) const {
    return wrap<void>(
        stage()->biApplyStage(screenExecutor(std::move(executor)), *ownerOf(other),
                              completable::erase<void, BothValues<U>>(std::forward<F>(function))));
  }

  /// Calls `function()` once both are complete, and has no value.
  /// @java CompletableFuture#runAfterBoth(CompletionStage,Runnable)
  /// @java CompletionStage#runAfterBoth(CompletionStage,Runnable)
  /// @pairs biRunStage=biApplyStage
  template <template <class> class Other, class U, class F>
  Handle<void> runAfterBoth(const StageMethods<Other, U>& other, F&& function) const {
    return wrap<void>(stage()->biApplyStage(
        {}, *ownerOf(other), completable::erase<void, Nothing>(std::forward<F>(function))));
  }

  /// `runAfterBoth` on an executor.
  /// @java CompletableFuture#runAfterBothAsync(CompletionStage,Runnable)
  /// @java CompletableFuture#runAfterBothAsync(CompletionStage,Runnable,Executor)
  /// @java CompletionStage#runAfterBothAsync(CompletionStage,Runnable)
  /// @java CompletionStage#runAfterBothAsync(CompletionStage,Runnable,Executor)
  /// @pairs biRunStage=biApplyStage
  template <template <class> class Other, class U, class F>
  Handle<void> runAfterBothAsync(const StageMethods<Other, U>& other, F&& function,
                                 ExecutorRef executor = defaultExecutor()) const {
    return wrap<void>(
        stage()->biApplyStage(screenExecutor(std::move(executor)), *ownerOf(other),
                              completable::erase<void, Nothing>(std::forward<F>(function))));
  }

  /// The result of `function(value)`, for whichever stage completes first. If that fails, so does
  /// this.
  /// @java CompletableFuture#applyToEither(CompletionStage,Function)
  /// @java CompletionStage#applyToEither(CompletionStage,Function)
  template <template <class> class Other, class F>
  Handle<Returned<TheValue, F>> applyToEither(const StageMethods<Other, T>& other,
                                              F&& function) const {
    return wrap<Returned<TheValue, F>>(stage()->orApplyStage(
        {}, *ownerOf(other),
        completable::erase<Returned<TheValue, F>, TheValue>(std::forward<F>(function))));
  }

  /// `applyToEither` on an executor.
  /// @java CompletableFuture#applyToEitherAsync(CompletionStage,Function)
  /// @java CompletableFuture#applyToEitherAsync(CompletionStage,Function,Executor)
  /// @java CompletionStage#applyToEitherAsync(CompletionStage,Function)
  /// @java CompletionStage#applyToEitherAsync(CompletionStage,Function,Executor)
  template <template <class> class Other, class F>
  Handle<Returned<TheValue, F>> applyToEitherAsync(const StageMethods<Other, T>& other,
                                                   F&& function,
                                                   ExecutorRef executor = defaultExecutor()) const {
    return wrap<Returned<TheValue, F>>(stage()->orApplyStage(
        screenExecutor(std::move(executor)), *ownerOf(other),
        completable::erase<Returned<TheValue, F>, TheValue>(std::forward<F>(function))));
  }

  /// Calls `function(value)` for whichever completes first, and has no value.
  /// @java CompletableFuture#acceptEither(CompletionStage,Consumer)
  /// @java CompletionStage#acceptEither(CompletionStage,Consumer)
  /// @pairs orAcceptStage=orApplyStage
  template <template <class> class Other, class F>
  Handle<void> acceptEither(const StageMethods<Other, T>& other, F&& function) const {
    return wrap<void>(stage()->orApplyStage(
        {}, *ownerOf(other), completable::erase<void, TheValue>(std::forward<F>(function))));
  }

  /// `acceptEither` on an executor.
  /// @java CompletableFuture#acceptEitherAsync(CompletionStage,Consumer)
  /// @java CompletableFuture#acceptEitherAsync(CompletionStage,Consumer,Executor)
  /// @java CompletionStage#acceptEitherAsync(CompletionStage,Consumer)
  /// @java CompletionStage#acceptEitherAsync(CompletionStage,Consumer,Executor)
  /// @pairs orAcceptStage=orApplyStage
  template <template <class> class Other, class F>
  Handle<void> acceptEitherAsync(const StageMethods<Other, T>& other, F&& function,
                                 ExecutorRef executor = defaultExecutor()) const {
    return wrap<void>(
        stage()->orApplyStage(screenExecutor(std::move(executor)), *ownerOf(other),
                              completable::erase<void, TheValue>(std::forward<F>(function))));
  }

  /// Calls `function()` when the first completes, and has no value.
  /// @java CompletableFuture#runAfterEither(CompletionStage,Runnable)
  /// @java CompletionStage#runAfterEither(CompletionStage,Runnable)
  /// @pairs orRunStage=orApplyStage
  template <template <class> class Other, class U, class F>
  Handle<void> runAfterEither(const StageMethods<Other, U>& other, F&& function) const {
    return wrap<void>(stage()->orApplyStage(
        {}, *ownerOf(other), completable::erase<void, Nothing>(std::forward<F>(function))));
  }

  /// `runAfterEither` on an executor.
  /// @java CompletableFuture#runAfterEitherAsync(CompletionStage,Runnable)
  /// @java CompletableFuture#runAfterEitherAsync(CompletionStage,Runnable,Executor)
  /// @java CompletionStage#runAfterEitherAsync(CompletionStage,Runnable)
  /// @java CompletionStage#runAfterEitherAsync(CompletionStage,Runnable,Executor)
  /// @pairs orRunStage=orApplyStage
  template <template <class> class Other, class U, class F>
  Handle<void> runAfterEitherAsync(const StageMethods<Other, U>& other, F&& function,
                                   ExecutorRef executor = defaultExecutor()) const {
    return wrap<void>(
        stage()->orApplyStage(screenExecutor(std::move(executor)), *ownerOf(other),
                              completable::erase<void, Nothing>(std::forward<F>(function))));
  }

  /// The outcome of the stage that `function(value)` returns.
  /// @java CompletableFuture#thenCompose(Function)
  /// @java CompletionStage#thenCompose(Function)
  template <class F>
  Handle<ComposedBy<TheValue, F>> thenCompose(F&& function) const {
    return wrap<ComposedBy<TheValue, F>>(stage()->uniComposeStage(
        {}, completable::erase<Owner, TheValue>(std::forward<F>(function))));
  }

  /// `thenCompose` on an executor.
  /// @java CompletableFuture#thenComposeAsync(Function)
  /// @java CompletableFuture#thenComposeAsync(Function,Executor)
  /// @java CompletionStage#thenComposeAsync(Function)
  /// @java CompletionStage#thenComposeAsync(Function,Executor)
  template <class F>
  Handle<ComposedBy<TheValue, F>> thenComposeAsync(F&& function,
                                                   ExecutorRef executor = defaultExecutor()) const {
    return wrap<ComposedBy<TheValue, F>>(
        stage()->uniComposeStage(screenExecutor(std::move(executor)),
                                 completable::erase<Owner, TheValue>(std::forward<F>(function))));
  }

  /// The result of `function(optionalValue, failure)`, however this stage ends. One of the two is
  /// empty. For `void` it is `function(failure)`.
  /// @java CompletableFuture#handle(BiFunction)
  /// @java CompletionStage#handle(BiFunction)
  template <class F>
  Handle<Returned<TheOutcome<false>, F>> handle(F&& function) const {
    return wrap<Returned<TheOutcome<false>, F>>(stage()->uniHandleStage(
        {}, completable::erase<Returned<TheOutcome<false>, F>, TheOutcome<false>>(
                std::forward<F>(function))));
  }

  /// `handle` on an executor.
  /// @java CompletableFuture#handleAsync(BiFunction)
  /// @java CompletableFuture#handleAsync(BiFunction,Executor)
  /// @java CompletionStage#handleAsync(BiFunction)
  /// @java CompletionStage#handleAsync(BiFunction,Executor)
  template <class F>
  Handle<Returned<TheOutcome<false>, F>> handleAsync(
      F&& function, ExecutorRef executor = defaultExecutor()) const {
    return wrap<Returned<TheOutcome<false>, F>>(stage()->uniHandleStage(
        screenExecutor(std::move(executor)),
        completable::erase<Returned<TheOutcome<false>, F>, TheOutcome<false>>(
            std::forward<F>(function))));
  }

  /// Calls `function` as `handle` does, but has this stage's own outcome. If `function` throws, a
  /// success becomes that failure.
  /// @java CompletableFuture#whenComplete(BiConsumer)
  /// @java CompletionStage#whenComplete(BiConsumer)
  template <class F>
  Handle<T> whenComplete(F&& function) const {
    return wrap<T>(stage()->uniWhenCompleteStage(
        {}, completable::erase<void, TheOutcome<true>>(std::forward<F>(function))));
  }

  /// `whenComplete` on an executor.
  /// @java CompletableFuture#whenCompleteAsync(BiConsumer)
  /// @java CompletableFuture#whenCompleteAsync(BiConsumer,Executor)
  /// @java CompletionStage#whenCompleteAsync(BiConsumer)
  /// @java CompletionStage#whenCompleteAsync(BiConsumer,Executor)
  template <class F>
  Handle<T> whenCompleteAsync(F&& function, ExecutorRef executor = defaultExecutor()) const {
    return wrap<T>(stage()->uniWhenCompleteStage(
        screenExecutor(std::move(executor)),
        completable::erase<void, TheOutcome<true>>(std::forward<F>(function))));
  }

  /// This stage's value; or, if it fails, the result of `function(failure)`.
  /// @java CompletableFuture#exceptionally(Function)
  /// @java CompletionStage#exceptionally(Function)
  template <class F>
  Handle<T> exceptionally(F&& function) const {
    return wrap<T>(stage()->uniExceptionallyStage(
        {}, completable::erase<T, TheFailure>(std::forward<F>(function))));
  }

  /// `exceptionally` on an executor.
  /// @java CompletableFuture#exceptionallyAsync(Function)
  /// @java CompletableFuture#exceptionallyAsync(Function,Executor)
  /// @java CompletionStage#exceptionallyAsync(Function)
  /// @java CompletionStage#exceptionallyAsync(Function,Executor)
  template <class F>
  Handle<T> exceptionallyAsync(F&& function, ExecutorRef executor = defaultExecutor()) const {
    return wrap<T>(stage()->uniExceptionallyStage(
        screenExecutor(std::move(executor)),
        completable::erase<T, TheFailure>(std::forward<F>(function))));
  }

  /// This stage's value; or, if it fails, the outcome of the stage that `function(failure)`
  /// returns.
  /// @java CompletableFuture#exceptionallyCompose(Function)
  /// @java CompletionStage#exceptionallyCompose(Function)
  template <class F>
  Handle<T> exceptionallyCompose(F&& function) const {
    return wrap<T>(
        stage()->uniComposeExceptionallyStage({}, eraseRecovery(std::forward<F>(function))));
  }

  /// `exceptionallyCompose` on an executor.
  /// @java CompletableFuture#exceptionallyComposeAsync(Function)
  /// @java CompletableFuture#exceptionallyComposeAsync(Function,Executor)
  /// @java CompletionStage#exceptionallyComposeAsync(Function)
  /// @java CompletionStage#exceptionallyComposeAsync(Function,Executor)
  template <class F>
  Handle<T> exceptionallyComposeAsync(F&& function,
                                      ExecutorRef executor = defaultExecutor()) const {
    return wrap<T>(stage()->uniComposeExceptionallyStage(screenExecutor(std::move(executor)),
                                                         eraseRecovery(std::forward<F>(function))));
  }

  // NOLINTEND(modernize-use-nodiscard)

  /// Where the `...Async` methods run a stage unless they are told otherwise: the common pool; or,
  /// if that has only one worker, a new thread for each.
  /// @java CompletableFuture#defaultExecutor()
  /// @pairs ASYNC_POOL=asyncPool
  static Executor& defaultExecutor() { return asyncPool(); }

  /// Whether both name the same stage.
  bool operator==(const StageMethods& other) const noexcept = default;

 protected:
  explicit StageMethods(Owner stage) noexcept : stage_(std::move(stage)) {}

  /// A copy, since a function that the call runs, or a thread that it wakes, may destroy the
  /// handle.
  [[nodiscard]] Owner stage() const { return Handles::ownerOf(*this); }

  /// For a call that does neither, or makes that copy itself when it must.
  [[nodiscard]] Stage& peek() const { return *Handles::ownerOf(*this); }

 private:
  friend struct Handles;

  template <class U>
  static Handle<U> wrap(Owner stage) noexcept {
    return Handles::wrap<Handle<U>>(std::move(stage));
  }

  template <class Other>
  static Owner ownerOf(const Other& other) {
    return Handles::ownerOf(other);
  }

  template <class F>
  static FunctionPtr eraseRecovery(F&& function) {
    static_assert(!AnyStage<Returned<TheFailure, F>> || std::same_as<ComposedBy<TheFailure, F>, T>,
                  "the stage's function must return a future with this one's type of value");
    return completable::erase<Owner, TheFailure>(std::forward<F>(function));
  }

  Owner stage_;
};

}  // namespace juc::internal::completable

#include "juc/internal/support/restore_macros.inc"
