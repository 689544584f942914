#pragma once

/// @file
/// The record of who did what where. It is kept only in a replay, since it is slow.

namespace juc::schedules {

inline bool tracing = false;

void record(int thread, const char* event, bool withStack) noexcept;

inline void trace(int thread, const char* event) noexcept {
  if (tracing) record(thread, event, /*withStack=*/false);
}

/// Also notes the source line that the calling thread is at.
inline void traceHere(int thread, const char* event) noexcept {
  if (tracing) record(thread, event, /*withStack=*/true);
}

void printTrace();

}  // namespace juc::schedules
