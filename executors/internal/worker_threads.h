#pragma once

#include <cstddef>
#include <list>
#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/thread.h"

namespace juc::internal {

/// The threads that a pool has started, for `close` to join. A pool terminates when its last worker
/// has left, but the threads then still have their `thread_local` destructors to run.
///
/// The pool's `mainLock_` guards the list, which no longer changes once the pool has terminated.
class WorkerThreads {
 public:
  /// Adds a thread that is about to be started, and now and then drops those that have ended.
  void add(const Thread& thread);

  /// Takes back a thread that could not be started.
  void remove(const Thread& thread) noexcept;

  /// Waits until the threads have ended. An interrupt only leaves the flag set. If the caller is
  /// one of them it passes over itself, and over any other that is in this call, too.
  void join();

 private:
  struct Entry {
    explicit Entry(Thread started) noexcept : thread(std::move(started)) {}
    const Thread thread;
    Atomic<bool> isJoining{false};
  };

  std::list<Entry> entries_;
  /// Twice what the last sweep left, so that sweeping costs a constant per thread.
  std::size_t sweepAt_ = 0;
};

}  // namespace juc::internal
