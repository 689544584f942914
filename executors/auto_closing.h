#pragma once

#include <concepts>

#include "juc/executors/thread_pool_executor.h"

namespace juc {

/// Makes a subclass of a pool safe to destroy.
///
/// ```cpp
/// class TimingPool : public juc::ThreadPoolExecutor { ... };  // hooks that use its members
///
/// juc::AutoClosing<TimingPool> pool(2, 4, 60s, queue);
/// ```
///
/// C++ destroys a subclass before its base, so ThreadPoolExecutor's own destructor comes too late:
/// workers may still be in hooks whose members are gone. This wrapper is destroyed first of all,
/// and closes the pool while it is whole.
template <class Pool>
class AutoClosing final : public Pool {
  static_assert(std::derived_from<Pool, ThreadPoolExecutor>, "AutoClosing wraps a thread pool");

 public:
  using Pool::Pool;

  ~AutoClosing() override { static_cast<ThreadPoolExecutor&>(*this).closeForDestruction(); }
};

}  // namespace juc
