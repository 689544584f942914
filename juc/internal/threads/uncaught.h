#pragma once

#include <exception>

#include "juc/internal/platform/synchronized.h"
#include "juc/internal/threads/failure.h"
#include "juc/thread.h"

namespace juc::internal {

/// @java Thread#defaultUncaughtExceptionHandler
Synchronized<Thread::UncaughtExceptionHandler>& defaultUncaughtExceptionHandler() noexcept;

/// Reports an exception that has no caller to go to: to the calling thread's handler, or else the
/// default one, or else stderr. What a handler throws is printed, and goes no further.
/// @java Thread#dispatchUncaughtException(Throwable)
/// @pairs uncaughtException=handler
void dispatchUncaughtException(const std::exception_ptr& exception);

/// Runs `step`, and reports what it throws in that way instead of passing it on.
template <class Step>
void reportingFailure(Step step) {
  try {
    step();
  } catch (...) {
    if (isThreadExiting()) throw;
    dispatchUncaughtException(std::current_exception());
  }
}

}  // namespace juc::internal
