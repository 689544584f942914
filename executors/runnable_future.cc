#include "juc/executors/runnable_future.h"

#include <array>
#include <string>

#include "juc/exceptions.h"

namespace juc {

Any& RunnableFuture::resultNow() {
  requireState(FutureState::SUCCESS, "resultNow");
  return awaitResult();
}

std::exception_ptr RunnableFuture::exceptionNow() {
  requireState(FutureState::FAILED, "exceptionNow");
  try {
    awaitResult();
  } catch (const ExecutionException& failure) {
    return failure.getCause();
  }
  throw IllegalStateException("the task's state is FAILED, yet it has a result");
}

void RunnableFuture::requireState(FutureState wanted, const char* operation) const {
  constexpr std::array DESCRIPTIONS{"has not completed", "completed with a result",
                                    "completed with an exception", "was cancelled"};
  const FutureState actual = state();
  if (actual != wanted) {
    throw IllegalStateException(std::string(operation) + "() on a task that " +
                                DESCRIPTIONS.at(static_cast<std::size_t>(actual)));
  }
}

}  // namespace juc
