#pragma once

#include <string>
#include <vector>

#include "juc/thread.h"

#include "juc/aqs/internal/annotations.inc"

namespace juc {

/// An extension, not in Java's library. What every thread is waiting for, as `jstack` shows it.
///
/// ```cpp
/// if (!pool.awaitTermination(30s)) std::cerr << juc::ThreadDump::capture().toString();
/// ```
///
/// It knows the live threads that the library started or that have called it. Only an exclusive
/// holder is an owner, so a cycle through a read lock, a semaphore or a future is not reported. It
/// is not for a signal handler: it allocates, and it keeps parked threads from going on while it
/// looks.
struct ThreadDump {
  /// One thread, at the time of the dump.
  struct Entry {
    Thread thread;        ///< The thread itself.
    std::string name;     ///< Its name.
    Thread::State state;  ///< Its state.
    /// `Type@address` of what it is parked on, or empty.
    std::string blocker;
    /// The thread that owns that, or an empty handle.
    Thread owner;
  };

  /// Looks at every thread.
  [[nodiscard, JUC_GIVES_CONTAINER]] static ThreadDump capture();

  /// A line per thread, and one per deadlock.
  [[nodiscard, JUC_GIVES_CONTAINER]] std::string toString() const;

  /// In order of their ids.
  std::vector<Entry> threads;

  /// Each cycle in which every thread waits for a lock that the next one owns.
  std::vector<std::vector<Thread>> deadlocks;
};

}  // namespace juc

#include "juc/aqs/internal/annotations_end.inc"
