#include "juc/internal/threads/uncaught.h"

#include <algorithm>
#include <cstdio>
#include <new>
#include <string>

#include "juc/internal/platform/process.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/threads/failure.h"

namespace juc::internal {
namespace {

void print(const char* opening, const std::exception_ptr& exception) {
  try {
    std::string line = opening + ("\"" + Thread::currentThread().getName() + "\" ");
    line += describeException(exception);
    std::replace(line.begin(), line.end(), '\n', ' ');
    std::fprintf(stderr, "%s\n", line.c_str());
  } catch (const std::bad_alloc&) {
    std::fprintf(stderr, "%s(no memory left to say more)\n", opening);
  }
}

}  // namespace

Synchronized<Thread::UncaughtExceptionHandler>& defaultUncaughtExceptionHandler() noexcept {
  static constinit ProcessWide<Synchronized<Thread::UncaughtExceptionHandler>> handler(
      "default handler");
  return *handler;
}

void dispatchUncaughtException(const std::exception_ptr& exception) {
  try {
    const Thread thread = Thread::currentThread();
    Thread::UncaughtExceptionHandler handler = thread.getUncaughtExceptionHandler();
    if (!handler) handler = Thread::getDefaultUncaughtExceptionHandler();
    if (handler) {
      handler(thread, exception);
    } else {
      print("Exception in thread ", exception);
    }
  } catch (...) {
    if (isThreadExiting()) throw;
    print("Exception in the uncaught-exception handler of thread ", std::current_exception());
  }
}

}  // namespace juc::internal
