#pragma once

#include <cstdint>
#include <exception>

#include "juc/executors/any.h"
#include "juc/internal/support/task.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// How far a task has come. From JDK 19, where it is `Future.State`.
enum class FutureState : std::uint8_t {
  RUNNING,    ///< It has not finished; it may not have started.
  SUCCESS,    ///< It returned a result.
  FAILED,     ///< It threw.
  CANCELLED,  ///< It was cancelled.
};

/// A task that keeps its own outcome, whatever the type of its result: what a Future points to, and
/// what a pool's queue holds for a submitted task.
///
/// ```cpp
/// void afterExecute(const juc::Runnable& task, std::exception_ptr thrown) override {
///   auto* future = task.as<juc::RunnableFuture>();
///   if (future && future->state() == juc::FutureState::FAILED) thrown = future->exceptionNow();
/// }
/// ```
///
/// A `shared_ptr` to one converts to both Runnable and Future, whose members have the contracts.
/// `Future<V>::from(task)` leads from the one to the other. FutureTask is the implementation.
/// @java RunnableFuture
class RunnableFuture : public internal::Task {
 public:
  /// Runs the task and records its outcome, unless it has been run or cancelled.
  /// @java RunnableFuture#run()
  void run() override = 0;

  /// See Future::cancel.
  virtual bool cancel(bool mayInterruptIfRunning) = 0;

  /// See Future::isCancelled.
  [[nodiscard]] virtual bool isCancelled() const = 0;

  /// See Future::isDone.
  [[nodiscard]] virtual bool isDone() const = 0;

  /// See Future::state.
  [[nodiscard]] virtual FutureState state() const = 0;

  /// Future::get without the cast.
  virtual Any& awaitResult() = 0;

  /// The timed Future::get without the cast.
  virtual Any& awaitResult(Timeout timeout) = 0;

  /// Future::resultNow without the cast.
  [[nodiscard]] Any& resultNow();

  /// See Future::exceptionNow.
  [[nodiscard]] std::exception_ptr exceptionNow();

 private:
  void requireState(FutureState wanted, const char* operation) const;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
