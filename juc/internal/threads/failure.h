#pragma once

/// @file
/// What a `catch (...)` needs in order not to swallow `pthread_exit`, which unwinds the stack with
/// a foreign exception. Unless that one is rethrown, the process aborts.

#include <exception>

#include "juc/exceptions.h"

namespace juc::internal {

/// Inside `catch (...)`: whether the thread is exiting, in which case the handler must rethrow.
inline bool isThreadExiting() noexcept { return std::current_exception() == nullptr; }

/// Inside `catch (...)`: what was caught, with ThreadDeath standing in for `pthread_exit`.
inline std::exception_ptr currentFailure() noexcept {
  return isThreadExiting() ? std::make_exception_ptr(ThreadDeath()) : std::current_exception();
}

}  // namespace juc::internal
