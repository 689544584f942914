#pragma once

#include <cstdint>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Names a thread. An id is never used twice. Its top bits are the `family()` that gave it out.
using ThreadId = std::uint64_t;
inline constexpr ThreadId NO_THREAD = 0;

class BlockCache;
struct CallbackFrame;
class ExecutorHold;
class Hazard;
class ManagedThread;
class Postponed;
class Reader;
class ThreadRecord;
namespace hash_map {
class Call;
}

/// All that the library keeps per thread. It has no destructor, so it can still be read while the
/// thread's other `thread_local` objects are being destroyed.
struct ThreadLocals {
  ThreadId id = NO_THREAD;
  ThreadRecord* record = nullptr;
  const CallbackFrame* callbacks = nullptr;
  BlockCache* cache = nullptr;
  Reader* reader = nullptr;
  /// How often the thread's exit callback has run.
  int exitRounds = 0;

  /// Set on a ForkJoinPool's worker.
  ManagedThread* worker = nullptr;
  /// The innermost call of an executor on behalf of a stage.
  const ExecutorHold* holds = nullptr;
  /// How many calls of `Postponed::proceedSoon` are under way, and what they have put off.
  int depth = 0;
  Postponed* postponed = nullptr;
  /// ThreadLocalRandom's.
  std::uint32_t probe = 0;
  std::uint64_t seed = 0;

  /// The hazards that the thread owns and is not using.
  Hazard* hazards = nullptr;
  /// The innermost call of a ConcurrentHashMap.
  hash_map::Call* mapCall = nullptr;
  /// Where the thread last went in an Exchanger's arena.
  struct ArenaPlace {
    int index = 0;
    unsigned bound = 0;
    int collides = 0;
  } arena{};
};

/// The ThreadLocals belong to the first copy of the library in the process: see process.h. This is
/// each copy's shortcut to them. It holds only what never changes, so it does not matter which
/// copies the loader has share one.
struct ThreadShortcut {
  ThreadLocals* locals = nullptr;
  ThreadId id = NO_THREAD;
};
[[gnu::visibility("default")]] extern constinit thread_local ThreadShortcut threadShortcut;

/// Fills the shortcut in.
[[gnu::cold]] ThreadLocals& findThreadLocals() noexcept;

inline ThreadLocals& threadLocals() noexcept {
  ThreadLocals* locals = threadShortcut.locals;
  return locals != nullptr ? *locals : findThreadLocals();
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
