#pragma once

#include <memory>
#include <mutex>
#include <type_traits>
#include <utility>

#include "juc/executors/any.h"
#include "juc/executors/runnable_future.h"
#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// The base of what a Future points to for a ForkJoinTask or a CompletableFuture. Those keep their
/// results in other forms, so the first `get` makes an Any, and every `get` shows that one.
class FutureAdapter : public RunnableFuture {
 protected:
  template <class Read>
  Any& keep(Read read) {
    const std::lock_guard guard(mutex_);
    if constexpr (!std::is_void_v<std::invoke_result_t<Read>>) {
      if (!isKept_) result_ = Any(read());
    }
    isKept_ = true;
    return result_;
  }

 private:
  Mutex mutex_;
  bool isKept_ = false;
  Any result_;
};

}  // namespace juc::internal
