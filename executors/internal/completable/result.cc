#include "juc/executors/internal/completable/result.h"

#include "juc/exceptions.h"
#include "juc/internal/platform/despite_memory.h"

namespace juc::internal::completable {
namespace {

std::exception_ptr causeOf(const std::exception_ptr& completion) {
  try {
    std::rethrow_exception(completion);
  } catch (const CompletionException& wrapper) {
    return wrapper.getCause();
  }
}

}  // namespace

Result::Kind Result::kindOf(const std::exception_ptr& thrown) noexcept {
  try {
    std::rethrow_exception(thrown);
  } catch (const CancellationException&) {
    return CANCELLATION;
  } catch (const CompletionException&) {
    return COMPLETION;
  } catch (...) {
    return OTHER;
  }
}

// Nobody could be told if this failed, and the stage's dependents would wait for ever.
Ref<Result> encodeThrowable(const std::exception_ptr& thrown) noexcept {
  return despiteMemoryShortage([&] {
    return makeNode<Result>(Result::kindOf(thrown) == Result::COMPLETION
                                ? thrown
                                : std::make_exception_ptr(CompletionException(thrown)));
  });
}

Ref<Result> encodeThrowable(Result& source) noexcept { return encodeRelay(source); }

Ref<Result> encodeRelay(Result& result) noexcept {
  if (result.ex && result.kind != Result::COMPLETION) return encodeThrowable(result.ex);
  return result.share();
}

Result& reportGet(Result* result) {
  if (result == nullptr) throw InterruptedException();
  if (result->ex) {
    std::exception_ptr thrown = result->ex;
    if (result->kind == Result::CANCELLATION) std::rethrow_exception(thrown);
    if (result->kind == Result::COMPLETION && causeOf(thrown)) thrown = causeOf(thrown);
    throw ExecutionException(thrown);
  }
  return *result;
}

Result& reportJoin(Result& result) {
  if (result.ex) {
    if (result.kind == Result::CANCELLATION) std::rethrow_exception(result.ex);
    if (result.kind == Result::COMPLETION) std::rethrow_exception(result.ex);
    throw CompletionException(result.ex);
  }
  return result;
}

}  // namespace juc::internal::completable
