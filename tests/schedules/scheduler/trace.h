#pragma once

/// @file
/// The record of who did what where. It is kept only in a replay, since it is slow.

#include <cstdint>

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

/// Adds to the last event the value of its atomic: first the old one, and then the new.
void recordValue(const void* atomic, std::int64_t value, bool isFlag) noexcept;

/// A column for each thread, and a row for each access to a field.
void printTrace();

}  // namespace juc::schedules
