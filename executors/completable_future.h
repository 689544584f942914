#pragma once

#include <concepts>
#include <exception>
#include <memory>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/exceptions.h"
#include "juc/executors/completion_stage.h"
#include "juc/executors/executor_ref.h"
#include "juc/executors/future.h"
#include "juc/executors/internal/completable/stage_future.h"
#include "juc/executors/internal/fork_join/raw_result.h"
#include "juc/executors/internal/result.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A copyable handle to a result that any thread may supply, and that other steps can be made to
/// follow. CompletionStage lists the methods that add those, and has their rules.
///
/// ```cpp
/// juc::CompletableFuture<Price> price = juc::CompletableFuture<>::supplyAsync(askServer, pool)
///     .thenApply(addTax)
///     .orTimeout(1s)
///     .exceptionally([](std::exception_ptr) { return lastKnownPrice(); });
/// show(price.join());
/// ```
///
/// The static methods deduce their type, so call them on `CompletableFuture<>`. Unlike Future's,
/// the default constructor makes a future. A handle that has been moved from throws
/// NullPointerException.
///
/// `get` and `join` return a copy of the value. If that cannot be copied they return a reference,
/// and on a temporary they move it out. A ForkJoinPool replaces a worker that waits in either.
///
/// **Lifetime.** Dropping a handle neither waits nor cancels. A chain of any length completes, or
/// is destroyed unfinished, without deep recursion.
/// @java CompletableFuture
/// @deviation It is a handle, so there are no subclasses to override `newIncompleteFuture` in.
/// @pairs AltResult=ex
template <class T = void>
class CompletableFuture : public internal::completable::StageMethods<CompletableFuture, T> {
  using Base = internal::completable::StageMethods<CompletableFuture, T>;
  using Handles = internal::completable::Handles;
  using Nothing = internal::completable::Nothing;
  using Owner = internal::completable::Owner;
  using Result = internal::completable::Result;
  using Stage = internal::completable::Stage;
  /// `T`, or `std::nullptr_t` if that is `void`.
  using Value = internal::fork_join::ValueOf<T>;

  static_assert(std::is_void_v<T> || (std::is_object_v<T> && !std::is_const_v<T>),
                "a CompletableFuture holds a value or nothing; for a reference, use a pointer");

 public:
  /// What `state()` returns.
  using State = FutureState;

  /// A new future that is not complete.
  CompletableFuture() : Base(Stage::make()) {}

  /// A future for what `supplier()` returns on `executor`.
  /// @throws RejectedExecutionException if that refuses it.
  /// @java CompletableFuture#supplyAsync(Supplier)
  /// @java CompletableFuture#supplyAsync(Supplier,Executor)
  /// @pairs ASYNC_POOL=defaultExecutor
  template <class F>
  static auto supplyAsync(F&& supplier, ExecutorRef executor = Base::defaultExecutor()) {
    using Held =
        std::conditional_t<std::is_void_v<T>, internal::completable::Returned<Nothing, F>, T>;
    return asyncSupplyStage<Held>(internal::completable::screenExecutor(std::move(executor)),
                                  std::forward<F>(supplier));
  }

  /// The same without a value.
  /// @java CompletableFuture#runAsync(Runnable)
  /// @java CompletableFuture#runAsync(Runnable,Executor)
  /// @pairs ASYNC_POOL=defaultExecutor asyncRunStage=asyncSupplyStage
  template <class F>
  static CompletableFuture<void> runAsync(F&& runnable,
                                          ExecutorRef executor = Base::defaultExecutor()) {
    return asyncSupplyStage<void>(internal::completable::screenExecutor(std::move(executor)),
                                  std::forward<F>(runnable));
  }

  /// A future that has `value`. It is one of `T`, or of the value's own type on
  /// `CompletableFuture<>`.
  /// @java CompletableFuture#completedFuture(U)
  /// @pairs CompletableFuture=make
  template <class U = Value>
  static auto completedFuture(U&& value) {
    using Held = std::conditional_t<std::is_void_v<T>, std::decay_t<U>, T>;
    return Handles::wrap<CompletableFuture<Held>>(
        Stage::make(internal::completable::encodeValue<Held>(std::forward<U>(value))));
  }

  /// A `CompletableFuture<void>` that is complete.
  static CompletableFuture completedFuture()
    requires std::is_void_v<T>
  {
    return Handles::wrap<CompletableFuture>(
        Stage::make(internal::completable::encodeValue<void>()));
  }

  /// `completedFuture` as a CompletionStage.
  /// @java CompletableFuture#completedStage(U)
  /// @omits *: It converts what `completedFuture` makes.
  /// @pairs MinimalStage=minimalCompletionStage
  template <class... U>
  static auto completedStage(U&&... value) {
    return completedFuture(std::forward<U>(value)...).asStage();
  }

  /// A future of `U` that has failed with `failure`: a `std::exception_ptr`, or an exception.
  /// @java CompletableFuture#failedFuture(Throwable)
  /// @pairs AltResult=encodeFailure ex=failure
  /// @omits *: `encodeFailure` checks the exception, and wraps it.
  /// @pairs CompletableFuture=make NullPointerException=encodeFailure
  template <class U = T, class Failure>
  static CompletableFuture<U> failedFuture(const Failure& failure) {
    return Handles::wrap<CompletableFuture<U>>(Stage::make(encodeFailure(failure)));
  }

  /// The same as a CompletionStage.
  /// @java CompletableFuture#failedStage(Throwable)
  /// @omits *: It converts what `failedFuture` makes.
  /// @pairs MinimalStage=failedFuture
  template <class U = T, class Failure>
  static CompletionStage<U> failedStage(const Failure& failure) {
    return failedFuture<U>(failure);
  }

  /// A future that completes when all of `futures` have. If any has failed, so does this.
  /// @java CompletableFuture#allOf(CompletableFuture[])
  template <internal::completable::AnyStage... Futures>
  static CompletableFuture<void> allOf(const Futures&... futures) {
    return Handles::wrap<CompletableFuture<void>>(
        Stage::andTree(std::vector<Owner>{Handles::ownerOf(futures)...}));
  }

  /// The same for a range of them.
  template <std::ranges::input_range Range>
  static CompletableFuture<void> allOf(Range&& futures) {
    return Handles::wrap<CompletableFuture<void>>(Stage::andTree(ownersOf(futures)));
  }

  /// A future with the outcome of whichever completes first. It has no value unless all have the
  /// same type of value. With none, it never completes.
  template <internal::completable::AnyStage... Futures>
  static auto anyOf(const Futures&... futures) {
    using Common =
        typename internal::completable::CommonValue<typename Futures::ValueType...>::Type;
    return Handles::wrap<CompletableFuture<Common>>(
        Stage::anyOf(std::vector<Owner>{Handles::ownerOf(futures)...}));
  }

  /// The same for a range of them.
  template <std::ranges::input_range Range>
  static auto anyOf(Range&& futures) {
    using Common = typename std::ranges::range_value_t<Range>::ValueType;
    return Handles::wrap<CompletableFuture<Common>>(Stage::anyOf(ownersOf(futures)));
  }

  /// An executor that passes each task to `executor` after `delay`.
  /// @java CompletableFuture#delayedExecutor(long,TimeUnit)
  static std::shared_ptr<Executor> delayedExecutor(Timeout delay,
                                                   ExecutorRef executor = Base::defaultExecutor()) {
    return internal::completable::delayedExecutor(delay, std::move(executor));
  }

  // NOLINTBEGIN(modernize-use-nodiscard): these are also called just for what they do.

  /// Completes it with `value` unless it is complete, and says whether this call did. Then it runs
  /// the stages that were waiting.
  bool complete(Value value) const {
    return this->stage()->complete(internal::completable::encodeValue<T>(std::move(value)));
  }

  /// The same for a `CompletableFuture<void>`.
  bool complete() const
    requires std::is_void_v<T>
  {
    return complete(nullptr);
  }

  /// The same with `failure`: a `std::exception_ptr`, or an exception.
  /// @throws NullPointerException if that is null.
  /// @throws IllegalArgumentException if it is a reference to a base of some exception other than
  /// the one that is being handled, since a copy would be sliced.
  template <class Failure>
  bool completeExceptionally(const Failure& failure) const {
    return this->stage()->complete(encodeFailure(failure));
  }

  /// Has `executor` complete it with what `supplier()` returns. Returns this future.
  /// @java CompletableFuture#completeAsync(Supplier)
  template <class F>
  CompletableFuture completeAsync(F&& supplier,
                                  const ExecutorRef& executor = Base::defaultExecutor()) const {
    CompletableFuture self = *this;
    self.peek().completeAsync(internal::completable::erase<T, Nothing>(std::forward<F>(supplier)),
                              executor);
    return self;
  }

  /// Fails it with TimeoutException, unless it is complete by then. Returns this future. The
  /// dependent stages then run on the one thread that all timeouts share, so give slow ones an
  /// executor.
  CompletableFuture orTimeout(Timeout timeout) const {
    CompletableFuture self = *this;
    self.peek().completeOnTimeout(nullptr, timeout);
    return self;
  }

  /// The same, but it completes it with `value`.
  CompletableFuture completeOnTimeout(Value value, Timeout timeout) const {
    CompletableFuture self = *this;
    self.peek().completeOnTimeout(internal::completable::encodeValue<T>(std::move(value)), timeout);
    return self;
  }

  /// Fails it with CancellationException unless it is complete, and says whether it is now
  /// cancelled. It neither interrupts nor stops what was to complete it, and does not reach its
  /// sources.
  bool cancel([[maybe_unused]] bool mayInterruptIfRunning) const { return this->stage()->cancel(); }

  /// Waits, and returns the value.
  /// @throws ExecutionException whose cause is the failure, without its CompletionException.
  /// @throws CancellationException, InterruptedException
  decltype(auto) get() const& { return read(await()); }
  /// `get()` on a temporary.
  T get() && { return readOrMove(await()); }

  /// Like `get()`, but waits for at most `timeout`.
  /// @throws TimeoutException
  decltype(auto) get(Timeout timeout) const& { return read(await(timeout)); }
  /// `get(timeout)` on a temporary.
  T get(Timeout timeout) && { return readOrMove(await(timeout)); }

  /// Like `get()`, but an interrupt does not end the wait.
  /// @throws CompletionException, CancellationException
  decltype(auto) join() const& { return read(awaitUninterruptibly()); }
  /// `join()` on a temporary.
  T join() && { return readOrMove(awaitUninterruptibly()); }

  /// `join`, but it moves the value out even if that could be copied. One thread may do that once,
  /// and only if no stage is still to read it. Not in Java.
  T take() const {
    [[maybe_unused]] Result& outcome = awaitUninterruptibly();
    if constexpr (!std::is_void_v<T>) return std::move(*internal::completable::valueIn<T>(outcome));
  }

  // NOLINTEND(modernize-use-nodiscard)

  /// What `join` on a temporary gives if the future is complete, and otherwise `valueIfAbsent`.
  /// @java CompletableFuture#getNow(T)
  [[nodiscard]] T getNow([[maybe_unused]] Value valueIfAbsent) const {
    Result* outcome = this->peek().result.load();
    if (outcome != nullptr) return readOrMove(internal::completable::reportJoin(*outcome));
    if constexpr (!std::is_void_v<T>) return valueIfAbsent;
  }

  /// Whether it is complete, in any way.
  /// @java CompletableFuture#isDone()
  [[nodiscard]] bool isDone() const { return this->peek().result.load() != nullptr; }

  /// Whether it has failed with a bare CancellationException.
  [[nodiscard]] bool isCancelled() const { return this->peek().isCancelled(); }

  /// Whether it has failed or been cancelled.
  /// @java CompletableFuture#isCompletedExceptionally()
  [[nodiscard]] bool isCompletedExceptionally() const {
    const Result* outcome = this->peek().result.load();
    return outcome != nullptr && outcome->ex;
  }

  /// See Future::state.
  [[nodiscard]] State state() const {
    if (!isDone()) return State::RUNNING;
    if (isCancelled()) return State::CANCELLED;
    return isCompletedExceptionally() ? State::FAILED : State::SUCCESS;
  }

  /// See Future::resultNow. A value that cannot be copied is moved out.
  [[nodiscard]] T resultNow() const { return Future<T>(*this).resultNow(); }

  /// See Future::exceptionNow.
  [[nodiscard]] std::exception_ptr exceptionNow() const { return Future<T>(*this).exceptionNow(); }

  /// Sets the value even if the future is complete. Stages that have run are not run again. The old
  /// outcome is kept for as long as the future.
  void obtrudeValue(Value value) const {
    this->stage()->obtrude(internal::completable::encodeValue<T>(std::move(value)));
  }

  /// The same with a failure.
  template <class Failure>
  void obtrudeException(const Failure& failure) const {
    this->stage()->obtrude(encodeFailure(failure));
  }

  /// About how many stages and threads wait for it.
  [[nodiscard]] int getNumberOfDependents() const { return this->peek().getNumberOfDependents(); }

  /// A new future that gets this one's outcome. Completing it does not affect this one.
  /// @java CompletableFuture#copy()
  [[nodiscard]] CompletableFuture copy() const {
    return Handles::wrap<CompletableFuture>(this->stage()->uniCopyStage());
  }

  /// The same as a CompletionStage.
  /// @java CompletableFuture#minimalCompletionStage()
  /// @pairs uniAsMinimalStage=copy
  [[nodiscard]] CompletionStage<T> minimalCompletionStage() const { return copy(); }

  /// This future.
  /// @java CompletableFuture#toCompletableFuture()
  [[nodiscard]] CompletableFuture toCompletableFuture() const { return *this; }

  /// The identity, and how far it has come.
  [[nodiscard]] std::string toString() const { return this->peek().toString(); }

  /// This future, without the methods that complete it or wait for it.
  operator CompletionStage<T>() const { return asStage(); }

  /// A Future for it. Each conversion gives one that equals only its own copies.
  operator Future<T>() const {
    return internal::makeShared<internal::completable::StageFuture<CompletableFuture>>(*this);
  }

 private:
  template <class U>
  friend class CompletableFuture;
  friend struct internal::completable::Handles;
  friend class internal::completable::StageFuture<CompletableFuture>;

  CompletableFuture(Handles /*key*/, Owner stage) noexcept : Base(std::move(stage)) {}

  [[nodiscard]] CompletionStage<T> asStage() const {
    return Handles::wrap<CompletionStage<T>>(this->stage());
  }

  /// @java CompletableFuture#asyncSupplyStage(Executor,Supplier)
  /// @java CompletableFuture#asyncRunStage(Executor,Runnable)
  /// @omits f: `completeAsync` checks the function.
  /// @pairs execute=completeAsync
  template <class U, class F>
  static CompletableFuture<U> asyncSupplyStage(const ExecutorRef& executor, F&& supplier) {
    CompletableFuture<U> dependent;
    dependent.peek().completeAsync(
        internal::completable::erase<U, Nothing>(std::forward<F>(supplier)), executor);
    return dependent;
  }

  // NOLINTBEGIN(modernize-use-nodiscard): these are also called just to wait.

  /// @java CompletableFuture#get()
  Result& await() const {
    Result* outcome = this->peek().result.load();
    if (outcome == nullptr) outcome = this->peek().waitingGet(/*interruptible=*/true);
    return internal::completable::reportGet(outcome);
  }

  /// @java CompletableFuture#get(long,TimeUnit)
  Result& await(Timeout timeout) const {
    const internal::Nanos nanos = timeout.toNanos();
    Result* outcome = this->peek().result.load();
    if (outcome == nullptr) outcome = this->peek().timedGet(nanos);
    return internal::completable::reportGet(outcome);
  }

  /// @java CompletableFuture#join()
  Result& awaitUninterruptibly() const {
    Result* outcome = this->peek().result.load();
    if (outcome == nullptr) outcome = this->peek().waitingGet(/*interruptible=*/false);
    return internal::completable::reportJoin(*outcome);
  }

  // NOLINTEND(modernize-use-nodiscard)

  template <class U = T>
  static internal::Result<U> read([[maybe_unused]] Result& outcome) {
    if constexpr (!std::is_void_v<U>) return *internal::completable::valueIn<U>(outcome);
  }

  static T readOrMove([[maybe_unused]] Result& outcome) {
    if constexpr (!std::is_void_v<T>) {
      return static_cast<internal::completable::Passed<T>>(
          *internal::completable::valueIn<T>(outcome));
    }
  }

  template <class Failure>
  static internal::Ref<Result> encodeFailure(const Failure& failure) {
    std::exception_ptr thrown = internal::completable::pointerTo(failure);
    if (!thrown) throw NullPointerException("the exception is null");
    return internal::makeNode<Result>(std::move(thrown));
  }

  template <class Range>
  static std::vector<Owner> ownersOf(Range& futures) {
    std::vector<Owner> owners;
    // NOLINTNEXTLINE(performance-inefficient-vector-operation): the size need not be known.
    for (const auto& future : futures) owners.push_back(Handles::ownerOf(future));
    return owners;
  }
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
