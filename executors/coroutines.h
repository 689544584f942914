#pragma once

/// @file
/// Lets a coroutine wait for a CompletableFuture, return one, and move to an executor. Not in Java.
///
/// ```cpp
/// juc::CompletableFuture<Page> load(Url url, juc::Executor& pool) {
///   const Bytes bytes = co_await fetch(url);  // goes on in the thread that completes it
///   co_await juc::resumeOn(pool);
///   co_return parse(bytes);
/// }
/// ```
///
/// Such a coroutine starts at once, on its caller's thread. What it throws fails its future, as in
/// a stage's function. Cancelling that future does not stop it. Its local variables and parameters
/// are destroyed before the future completes. One that waits for a future which never completes is
/// never destroyed. One that has waited must not call `pthread_exit`.

#include <coroutine>
#include <exception>
#include <memory>
#include <type_traits>
#include <utility>

#include "juc/executors/completable_future.h"
#include "juc/executors/executor_ref.h"
#include "juc/internal/memory/postponed.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {
namespace internal::completable {

template <class T>
class Awaiter {
 public:
  explicit Awaiter(CompletableFuture<T> future) noexcept : future_(std::move(future)) {}

  // NOLINTBEGIN(readability-identifier-naming): the standard's names.
  [[nodiscard]] bool await_ready() const { return future_.isDone(); }

  /// Of this call and the completion, the one that comes second lets the coroutine go on. So it is
  /// never resumed from inside this call, which in a loop would recurse.
  bool await_suspend(std::coroutine_handle<> coroutine) {
    future_.whenComplete([this, coroutine](const auto&... /*outcome*/) {
      if (hasArrived_.exchange(true)) coroutine.resume();
    });
    return !hasArrived_.exchange(true);
  }

  T await_resume() {
    try {
      return std::move(future_).join();
    } catch (const CompletionException& wrapper) {
      if (!wrapper.getCause()) throw;
      std::rethrow_exception(wrapper.getCause());
    }
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  CompletableFuture<T> future_;
  Atomic<bool> hasArrived_{false};
};

/// Waits for a stage that an executor completes. Its source is completed last, so that it cannot
/// have happened before the coroutine is waiting.
class Mover {
 public:
  explicit Mover(ExecutorRef executor) noexcept : executor_(std::move(executor)) {}

  // NOLINTBEGIN(readability-identifier-naming): the standard's names.
  static bool await_ready() noexcept { return false; }

  /// If the executor runs or refuses the task there and then, the coroutine just goes on, since to
  /// resume it from in here would recurse. On another thread it may have ended before this returns.
  bool await_suspend(std::coroutine_handle<> coroutine) {
    const CompletableFuture<> start;
    const auto inside = makeShared<Atomic<ThreadId>>(currentThreadId());
    moved_ = start.thenRunAsync([] {}, std::move(executor_));
    moved_.whenComplete([inside, coroutine](const std::exception_ptr& /*failure*/) {
      inside->load() == currentThreadId() ? inside->store(NO_THREAD) : coroutine.resume();
    });
    start.complete();
    return inside->exchange(NO_THREAD) != NO_THREAD;
  }

  void await_resume() { Awaiter<void>(moved_).await_resume(); }
  // NOLINTEND(readability-identifier-naming)

 private:
  ExecutorRef executor_;
  CompletableFuture<> moved_;
};

/// Completes a coroutine's future. That may resume another, which completes its own, and so on: so
/// the dependents of a long chain are put off. It is made beforehand, since the end cannot fail.
class Ending final : public Postponed {
 public:
  static void finish(std::unique_ptr<Ending> ending) noexcept {
    ending->stage->internalComplete(std::move(ending->outcome));
    proceedSoon(*ending.release());
  }

  const Owner stage = Stage::make();
  Ref<Result> outcome;

 private:
  friend class internal::Postponed;

  void proceed() noexcept override {
    const std::unique_ptr<Ending> self(this);
    stage->postComplete();
  }
};

template <class T>
class PromiseBase {
 public:
  // NOLINTBEGIN(readability-identifier-naming): the standard's names.
  CompletableFuture<T> get_return_object() noexcept {
    return Handles::wrap<CompletableFuture<T>>(ending_->stage);
  }

  static std::suspend_never initial_suspend() noexcept { return {}; }

  /// Destroys the coroutine first, so that nothing which it held is still held when its dependents
  /// run.
  struct Farewell : std::suspend_always {
    void await_suspend(std::coroutine_handle<> coroutine) const noexcept {
      std::unique_ptr<Ending> last = std::move(promise.ending_);
      coroutine.destroy();
      Ending::finish(std::move(last));
    }
    PromiseBase& promise;
  };

  Farewell final_suspend() noexcept { return {{}, *this}; }

  void unhandled_exception() {
    ending_->outcome = encodeThrowable(ending_->stage->failureOfCall());
  }
  // NOLINTEND(readability-identifier-naming)

 protected:
  std::unique_ptr<Ending> ending_ = std::make_unique<Ending>();
};

// NOLINTBEGIN(readability-identifier-naming): the standard's names.

template <class T>
struct Promise : PromiseBase<T> {
  void return_value(T value) { this->ending_->outcome = encodeValue<T>(std::move(value)); }
};

template <>
struct Promise<void> : PromiseBase<void> {
  void return_void() { ending_->outcome = encodeValue<void>(); }
};

// NOLINTEND(readability-identifier-naming)

}  // namespace internal::completable

/// Gives a copy of the value, or the value itself if that cannot be copied. It throws the failure
/// itself, without a CompletionException round it.
template <class T>
internal::completable::Awaiter<T> operator co_await(CompletableFuture<T> future) noexcept {
  return internal::completable::Awaiter<T>(std::move(future));
}

/// The same for a CompletionStage.
template <class T>
internal::completable::Awaiter<T> operator co_await(const CompletionStage<T>& stage) {
  return internal::completable::Awaiter<T>(stage.toCompletableFuture());
}

/// `co_await resumeOn(executor)` goes on as a task of `executor`. If that refuses or drops the
/// task, it throws RejectedExecutionException, on the thread where that happens.
[[nodiscard]] inline internal::completable::Mover resumeOn(ExecutorRef executor) noexcept {
  return internal::completable::Mover(std::move(executor));
}

}  // namespace juc

/// Lets a coroutine return a CompletableFuture.
template <class T, class... Arguments>
struct std::coroutine_traits<juc::CompletableFuture<T>, Arguments...> {
  /// The standard's name.
  using promise_type =
      juc::internal::completable::Promise<T>;  // NOLINT(readability-identifier-naming)
};

#include "juc/internal/support/restore_macros.inc"
