#pragma once

#include <cstdint>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/thread_locals.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Finds the id. A thread that the library did not start is given one and, memory permitting, its
/// record.
[[gnu::cold]] ThreadId adoptCurrentThread() noexcept;

/// The calling thread's id. A lock stores this as its owner, since a handle would have to be
/// counted on every `lock` and `unlock`, and an address could be reused by a later thread.
inline ThreadId currentThreadId() noexcept {
  const ThreadId id = threadShortcut.id;
  return id != NO_THREAD ? id : adoptCurrentThread();
}

/// Null if there is no memory for the thread's record.
[[gnu::cold]] Reader* attachCurrentReader() noexcept;

/// What the calling thread needs to enter a Section. Only a thread that has asked has one.
inline Reader* currentReader() noexcept {
  Reader* reader = threadLocals().reader;
  return reader != nullptr ? reader : attachCurrentReader();
}

/// What will end a wait.
enum class Expecting : std::uint8_t {
  /// The one thing that the thread needs, such as a result or a lock.
  HAND_OFF,
  /// Perhaps only the first of many elements. A consumer that pounced on each would fight the
  /// producer for every cache line, so it holds back until some other thread waits, or for a
  /// wake-up's time.
  STREAM,
  /// A lock that newcomers may overtake. If it is taken again as soon as it is released, it is
  /// fastest when one thread keeps it and the others stay away. So there is no looking for the
  /// permit, and one that has come already is held back too, unless the lock has just seemed calm.
  BUSY_LOCK,
};

/// Comes before a park that another thread is likely to end soon. Returns true if that has
/// happened, and the caller must then go on as if it had parked.
bool spinInsteadOfParking(Expecting expecting = Expecting::HAND_OFF) noexcept;

/// Goes up by two with each release of a lock.
using Pulse = Atomic<std::uint16_t>;

/// Comes before queueing for a lock that newcomers may overtake. Unless that is busy, it waits a
/// moment for a release, which costs far less than queueing does.
void spinBeforeQueueing(const Pulse& pulse, const Atomic<int>& state) noexcept;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
